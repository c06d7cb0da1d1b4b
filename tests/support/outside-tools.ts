import { spawnSync } from 'node:child_process';
import { test } from 'vitest';

/**
 * `test`, for a case that needs programs from outside the project. Without them the case is
 * skipped and says why, except in CI, where it runs and fails.
 */
export function testWith(...programs: string[]) {
  const missing = programs.filter((name) => spawnSync('which', [name]).status !== 0);
  return (title: string, body: () => unknown, timeout?: number) => {
    if (missing.length === 0 || process.env.CI) return test(title, body, timeout);
    process.stderr.write(`Skipped, for want of ${missing.join(' and ')}: ${title}\n`);
    return test.skip(title, body);
  };
}

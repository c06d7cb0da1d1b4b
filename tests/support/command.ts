/** The built `greenbar` command, for tests that use it as a person would. */
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { bundleCommand, writeImage } from '../../tools/cli/build/package.ts';
import { generatedSystem, PROJECT_ROOT } from './system.ts';

let built: Promise<string> | undefined;

/** Built once in each test process, inside the project so that it finds node_modules. */
export function builtCommand() {
  const folder = join(PROJECT_ROOT, '.cache', `command-${process.env.VITEST_POOL_ID}`);
  return (built ??= bundleCommand(PROJECT_ROOT, folder).then((path) => {
    writeImage(folder, generatedSystem());
    return path;
  }));
}

/** A folder to work in, with a system of its own. It is removed when the test ends. */
export async function workplace() {
  const command = await builtCommand();
  const folder = mkdtempSync(join(tmpdir(), 'greenbar-'));
  const system = join(folder, 'system');
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));

  /** Starts the command, and does not wait for it. */
  function start(...args: string[]) {
    const env = { ...process.env, GREENBAR_SYSTEM: system };
    const child = spawn(process.execPath, [command, ...args], { cwd: folder, env });
    const printed = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (printed.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (printed.stderr += text));
    child.stdin.on('error', () => {});
    const ended = new Promise<{ status: number | null; stdout: string; stderr: string }>(
      (resolve) => child.on('close', (status) => resolve({ status, ...printed })),
    );
    onTestFinished(async () => {
      child.kill('SIGKILL');
      await ended;
    });
    async function shows(pattern: RegExp) {
      await expect
        .poll(() => printed.stdout + printed.stderr, { interval: 10, timeout: 60_000 })
        .toMatch(pattern);
      return printed.stdout;
    }
    return { child, ended, shows };
  }

  function pipe(input: string, ...args: string[]) {
    const { child, ended } = start(...args);
    child.stdin.end(input);
    return ended;
  }

  function write(name: string, contents: string | Uint8Array) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }

  return {
    command,
    folder,
    system,
    start,
    pipe,
    write,
    greenbar: (...args: string[]) => pipe('', ...args),
  };
}

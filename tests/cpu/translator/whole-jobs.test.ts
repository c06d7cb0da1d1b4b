import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT_ROOT, startSystem, type TestSystemOptions } from '../../support/system.ts';

/** Set ALL_JOBS to compare every job of tests/jobs, and not just a sample. */
const EVERY = process.env.ALL_JOBS ? 1 : 25;
const JOBS = join(PROJECT_ROOT, 'tests', 'jobs');

async function runJobs(options: TestSystemOptions) {
  const decks = readdirSync(JOBS, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.jcl'),
  );
  const system = await startSystem({ deterministic: true, ...options });
  const jobs = [];
  for (const deck of decks.sort().filter((_, index) => index % EVERY === 0)) {
    jobs.push(await system.run(readFileSync(join(JOBS, deck), 'utf8')));
  }
  const { instructions, translator } = system.mainframe.hardware.machine.cpu;
  await system.stop();
  return { jobs, instructions, translated: translator?.instructions ?? 0 };
}

test(
  'jobs print the same with and without the translator, to the last time stamp',
  { timeout: 1_800_000 },
  async () => {
    const interpreted = await runJobs({ jit: false });
    const { jobs, instructions, translated } = await runJobs({ jitThreshold: 10 });
    expect([jobs, instructions]).toEqual([interpreted.jobs, interpreted.instructions]);
    expect(translated / instructions).toBeGreaterThan(0.2);
  },
);

import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { workplace } from '../../support/command.ts';

const COPY_JOB = `//COPY JOB
//STEP1 EXEC PGM=IEBGENER
//SYSPRINT DD SYSOUT=*
//SYSIN DD DUMMY
//SYSUT1 DD *
WRITTEN BY A JOB
//SYSUT2 DD DSN=IBMUSER.KEPT,DISP=(NEW,CATLG),UNIT=SYSDA,SPACE=(TRK,1)
`;
const HEADLESS = ['ipl', '--headless', '--http', '0', '--tn3270', '0'];

test.each(['SIGTERM', 'SIGKILL'] as const)(
  'commands talk to a running system, and their work is still there after %s',
  async (signal) => {
    const { greenbar, pipe, start, system } = await workplace();
    const running = start(...HEADLESS);
    await running.shows(/READY/);
    const job = JSON.parse((await pipe(COPY_JOB, 'submit', '-', '--json')).stdout);
    expect(job).toMatchObject({ jobname: 'COPY', jobid: 'JOB00001', retcode: 'CC 0000' });
    running.child.stdin.end('D T\n');
    await running.shows(/HASP395 COPY[^]*IEE136I/);
    expect((await greenbar(...HEADLESS)).stderr).toContain('already running');

    running.child.kill(signal);
    expect((await running.ended).status).toBe(signal === 'SIGTERM' ? 0 : null);
    expect(existsSync(join(system, 'lock'))).toBe(signal === 'SIGKILL');
    expect((await greenbar('get', 'IBMUSER.KEPT')).stdout).toBe('WRITTEN BY A JOB\n');
    expect(JSON.parse((await greenbar('jobs', 'JOB00001', '--json')).stdout)).toEqual(job);
  },
);

test('commands that start together on a new folder all get their work done', async () => {
  const { greenbar, pipe, system } = await workplace();
  const names = ['MY.A', 'MY.B', 'MY.C'];
  const results = await Promise.all(names.map((name) => pipe(name, 'put', '-', name)));
  expect(
    results.map(({ stderr, status }) => status || stderr.replace(/.*waiting.*\n/, '')),
  ).toEqual(['', '', '']);
  expect(JSON.parse((await greenbar('ls', 'MY', '--json')).stdout)).toHaveLength(3);
  const bytes = readdirSync(system).reduce(
    (sum, name) => sum + statSync(join(system, name)).size,
    0,
  );
  expect(bytes).toBeLessThan(30e6);
});

test('a folder of other things, or of a newer format, is refused untouched', async () => {
  const { greenbar, write, system } = await workplace();
  write('system/thesis.txt', 'mine');
  expect((await greenbar('ls')).stderr).toContain('is not empty');
  write('system/system.json', '{"format": 99}');
  expect((await greenbar('ls')).stderr).toContain('newer Greenbar');
  expect(readdirSync(system).sort()).toEqual(['system.json', 'thesis.txt']);
  expect(readFileSync(join(system, 'system.json'), 'utf8')).toBe('{"format": 99}');
});

test('the exit status tells a good job from a bad one and from a wrong file', async () => {
  const { pipe } = await workplace();
  const good = await pipe('//A JOB\n//S EXEC PGM=IEFBR14\n', 'submit', '-');
  expect(good).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/S +IEFBR14 +CC 0000\nA JOB00001 CC 0000\n$/),
  });
  expect((await pipe('//A JOB\n//S EXEC PGM=NOSUCH\n', 'submit', '-')).status).toBe(1);
  const cobol = await pipe('       IDENTIFICATION DIVISION.\n', 'submit', '-');
  expect(cobol).toMatchObject({ status: 2, stderr: expect.stringContaining('greenbar run') });
});

import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeArchive } from '../../../tools/cli/folder/archive.ts';
import { workplace } from '../../support/command.ts';
import { testWith } from '../../support/outside-tools.ts';

test('a running system is checked and backed up, and the backup restores it', async () => {
  const { greenbar, pipe, start, system, folder } = await workplace();
  const running = start('ipl', '--headless', '--tn3270', '0', '--http', '0');
  await running.shows(/READY/);
  await pipe('FIRST\n', 'put', '-', 'IBMUSER.NOTES(A)');
  expect((await greenbar('check')).stdout).toMatch(/^Checked .*WORK02.*: clean/);
  expect((await greenbar('backup', 'one.tgz')).status).toBe(0);
  expect((await greenbar('restore', 'one.tgz', '--replace')).stderr).toMatch(/is running/);
  await pipe('SECOND\n', 'put', '-', 'IBMUSER.NOTES(A)');
  running.child.kill('SIGKILL');
  await running.ended;
  expect(readdirSync(system).filter((name) => name.startsWith('.'))).toEqual([]);
  expect(statSync(join(folder, 'one.tgz')).mode & 0o077).toBe(0);

  expect((await greenbar('restore', 'one.tgz')).stderr).toMatch(/holds a system.*--replace/);
  const { stdout } = await greenbar('restore', 'one.tgz', '--replace');
  const aside = /is now in (.*)\.\n/.exec(stdout)![1];
  expect((await greenbar('get', 'IBMUSER.NOTES(A)')).stdout).toBe('FIRST\n');
  expect((await greenbar('get', 'IBMUSER.NOTES(A)', '--system', aside)).stdout).toBe('SECOND\n');

  truncateSync(join(system, 'SYSCAT.cckd'), 3000);
  const damaged = await greenbar('check', '--json');
  expect(damaged.status).toBe(1);
  expect(JSON.parse(damaged.stdout).findings[0].text).toMatch(/SYSCAT.cckd: is cut short/);
});

test('a backup that is cut short, newer or no backup at all is refused, and nothing is made', async () => {
  const { greenbar, write, system, folder } = await workplace();
  write('newer/system.json', '{"format":99}');
  await writeArchive(join(folder, 'newer.tgz'), join(folder, 'newer'), ['system.json']);
  await writeArchive(join(folder, 'climbs.tgz'), folder, ['newer/../newer/system.json']);
  write('short.tgz', readFileSync(join(folder, 'newer.tgz')).subarray(0, -4));
  const refusals = {
    'newer.tgz': /newer.tgz was written by a newer Greenbar/,
    'climbs.tgz': /not a whole Greenbar backup: it holds the name/,
    'short.tgz': /not a whole Greenbar backup/,
  };
  for (const [file, text] of Object.entries(refusals)) {
    const { status, stderr } = await greenbar('restore', file);
    expect([status, stderr]).toEqual([2, expect.stringMatching(text)]);
    expect(readdirSync(system)).toEqual([]);
  }
  expect((await greenbar('backup', 'none.tgz')).stderr).toMatch(/There is no system in/);
  expect(existsSync(join(folder, 'none.tgz'))).toBe(false);
});

testWith('tar')('tar reads a backup', async () => {
  const { write, folder } = await workplace();
  write('tapes/T00001.aws', 'x'.repeat(513));
  await writeArchive(join(folder, 'one.tgz'), folder, ['tapes/T00001.aws']);
  const { stdout } = spawnSync('tar', ['-xzOf', 'one.tgz', 'tapes/T00001.aws'], { cwd: folder });
  expect(stdout.toString()).toBe('x'.repeat(513));
});

/** Hercules and its tools as independent readers of our volumes. */
import { execFileSync, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { toEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { workplace } from '../../support/command.ts';
import { testWith } from '../../support/outside-tools.ts';

const JOB = `//COPY JOB
//STEP1 EXEC PGM=IEBGENER
//SYSPRINT DD SYSOUT=*
//SYSIN DD DUMMY
//SYSUT1 DD *
FIRST
SECOND
//SYSUT2 DD DSN=IBMUSER.KEPT,DISP=(NEW,CATLG),SPACE=(TRK,1),
//  UNIT=3390,VOL=SER=WORK02
`;

testWith('dasdls', 'dasdseq')(
  'dasdls lists our volumes, and dasdseq extracts what a job wrote',
  async () => {
    const { pipe, system, folder } = await workplace();
    expect((await pipe(JOB, 'submit', '-')).status).toBe(0);
    const run = (tool: string, volume: string, ...args: string[]) =>
      execFileSync(tool, [join(system, volume), ...args], {
        cwd: folder,
        encoding: 'utf8',
        stdio: 'pipe',
      });
    expect(run('dasdls', 'SYSRES.cckd')).toMatch(/VOLSER=SYSRES[^]*SYS1\.NUCLEUS/);
    expect(run('dasdls', 'WORK02.cckd')).toContain('IBMUSER.KEPT');
    run('dasdseq', 'WORK02.cckd', 'IBMUSER.KEPT');
    const cards = Buffer.concat([toEbcdic('FIRST', 80), toEbcdic('SECOND', 80)]);
    expect(readFileSync(join(folder, 'IBMUSER.KEPT'))).toEqual(cards);
  },
);

testWith('hercules')('the IPL volume gets as far as IEA101A on Hercules', async () => {
  const { greenbar, write, folder } = await workplace();
  await greenbar('ls');
  write(
    'ipl.cnf',
    'MAINSIZE 32\nNUMCPU 1\nARCHMODE ESA/390\n0009 3215-C /\n0150 3390 system/SYSRES.cckd\n',
  );
  write('hercules.rc', 'ipl 150\n');
  const hercules = spawn('hercules', ['-d', '-f', 'ipl.cnf'], { cwd: folder });
  onTestFinished(() => void hercules.kill('SIGKILL'));
  let log = '';
  for (const stream of [hercules.stdout, hercules.stderr])
    stream.on('data', (text) => (log += text));
  await expect.poll(() => log, { timeout: 60_000 }).toContain('IEA101A SPECIFY SYSTEM PARAMETERS');
});

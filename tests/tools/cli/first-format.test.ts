import { join } from 'node:path';
import { expect, test } from 'vitest';
import { workplace } from '../../support/command.ts';
import { PROJECT_ROOT, spool } from '../../support/system.ts';

const DECK = `//LATER JOB
//JOBLIB DD DSN=OLD.LOAD,DISP=SHR
//DISK EXEC PGM=LIST
//IN DD DSN=OLD.HISTORY(0),DISP=SHR
//OUT DD SYSOUT=*
//TAPE EXEC PGM=LIST
//IN DD DSN=OLD.TAPE,DISP=OLD
//OUT DD SYSOUT=*
//COBOL EXEC PGM=PRICE
//PARTS DD DSN=OLD.PARTS,DISP=SHR
//SYSOUT DD SYSOUT=*
//PATH EXEC PGM=IDCAMS
//SYSPRINT DD DUMMY
//OUT DD SYSOUT=*
//SYSIN DD *
 REPRO INDATASET(OLD.PARTS.BYNAME) OUTFILE(OUT)
`;

/** If this fails, mend the release: the fixture stands for users' systems, and is never made again. */
test('a system of the first format opens whole, and its load modules run', async () => {
  const { greenbar, pipe } = await workplace();
  expect(
    (await greenbar('restore', join(PROJECT_ROOT, 'tests/fixtures/format-1.tar.gz'))).status,
  ).toBe(0);

  const job = JSON.parse((await pipe(DECK, 'submit', '-', '--json')).stdout);
  expect(job.retcode, spool(job, 'JESYSMSG')).toBe('CC 0000');
  expect(spool(job, 'OUT')).toMatch(
    /^A GENERATION\s+A TAPE\s+0002BOLT +0125\s+0001WASHER +0005\s*$/,
  );
  expect(spool(job, 'SYSOUT').trim()).toBe('BOLT     15.00');
  expect((await greenbar('jobs', 'JOB00001')).stdout).toMatch(/LISTED[^]*FIXTURE JOB00001 CC 0000/);
  expect((await greenbar('check')).stdout).toMatch(/^Checked .*: clean/);
});

/**
 * SORT of 80-byte records with random 10-byte keys, from disk to disk, and the spool.
 * Run `npm run build`, then `npx tsx tests/bench/sort.ts [RECORDS...]`.
 * Each figure is for a whole `greenbar submit`, with its IPL and shutdown.
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folder = mkdtempSync(join(tmpdir(), 'greenbar-'));
const REPORT_USAGE = `process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

function submit(label, deck) {
  const started = performance.now();
  const { status, stderr, stdout } = spawnSync(
    process.execPath,
    [
      '--import',
      `data:text/javascript,${REPORT_USAGE}`,
      'dist/greenbar.js',
      'submit',
      '-',
      '--system',
      join(folder, 'system'),
    ],
    { input: `//BENCH JOB TIME=NOLIMIT\n${deck}`, encoding: 'utf8', maxBuffer: 2 ** 29 },
  );
  if (status !== 0) throw new Error(stdout.slice(-4000) + stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr);
  const seconds = ((performance.now() - started) / 1000).toFixed(2);
  const cpu = ((userCPUTime + systemCPUTime) / 1e6).toFixed(2);
  if (label)
    console.log(`${label}: ${seconds} s, ${cpu} s of CPU, ${Math.round(maxRSS / 1024)} MB`);
}

const generate = (count, output) => `//MAKE EXEC PGM=IEBDG
//SYSPRINT DD DUMMY
//OUT DD ${output}
 DSD OUTPUT=(OUT)
 FD NAME=KEY,LENGTH=10,FORMAT=RA
 CREATE QUANTITY=${count},NAME=KEY,FILL='X'`;

try {
  submit('', '//S EXEC PGM=IEFBR14');
  submit('an empty job', '//S EXEC PGM=IEFBR14');
  const counts = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [100_000, 1_000_000];
  for (const count of counts) {
    const space = `SPACE=(CYL,(${Math.ceil(count / 10_000)},10))`;
    submit('', generate(count, `DSN=BENCH.IN,DISP=(,CATLG),${space}`));
    submit(
      `sort ${count} records`,
      `//SORT EXEC PGM=SORT
//SORTIN DD DSN=BENCH.IN,DISP=(OLD,DELETE)
//SORTOUT DD DSN=BENCH.OUT,DISP=(,CATLG),${space}
 SORT FIELDS=(1,10,CH,A)`,
    );
    // MERGE fails if its input is out of order.
    submit(
      '',
      '//CHECK EXEC PGM=SORT\n//SORTIN01 DD DSN=BENCH.OUT,DISP=(OLD,DELETE)\n//SORTOUT DD DUMMY\n MERGE FIELDS=(1,10,CH,A)',
    );
  }
  submit(
    'a million lines to the spool',
    `//O OUTPUT OUTDISP=PURGE\n${generate(1_000_000, 'SYSOUT=*,OUTPUT=*.O')}`,
  );
} finally {
  rmSync(folder, { recursive: true });
}

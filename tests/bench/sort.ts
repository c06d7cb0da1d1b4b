/**
 * SORT of 80-byte records with random 10-byte keys, from disk to disk, and the spool.
 * Run `npm run build`, then `npx tsx tests/bench/sort.ts [RECORDS...]`.
 * Each figure is for a whole `greenbar submit`, with its IPL and shutdown.
 */
import { submit } from './timed-job.ts';

const generate = (count, output) => `//MAKE EXEC PGM=IEBDG
//SYSPRINT DD DUMMY
//OUT DD ${output}
 DSD OUTPUT=(OUT)
 FD NAME=KEY,LENGTH=10,FORMAT=RA
 CREATE QUANTITY=${count},NAME=KEY,FILL='X'`;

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

/**
 * Jobs that write sequential data sets, members, generations, VSAM, the catalog and the spool, and
 * say on the console what they have closed. Whatever the console has shown must outlive a kill.
 */
import assert from 'node:assert/strict';
import { fromEbcdic } from '../../cpu/encoding/ebcdic.ts';
import type { SystemAccess } from '../../tools/system/access/system-access.ts';

/** More than a track holds. */
const RECORDS = 800;

/** Writes records of a scrambled key and the PARM, closes, and says so. */
const FILL = `FILL     CSECT
         SAVE  (14,12)
         LR    12,15
         USING FILL,12
         ST    13,AREA+4
         LA    13,AREA
         L     1,0(,1)
         LH    2,0(,1)
         BCTR  2,0
         EX    2,TAKE
         MVC   TELL+11(24),NAME
         OPEN  (OUT,OUTPUT)
         LA    2,${RECORDS}
NEXT     LR    3,2
         MHI   3,7919
         CVD   3,WORK
         UNPK  RECORD(4),WORK
         OI    RECORD+3,X'F0'
         PUT   OUT,RECORD
         BCT   2,NEXT
         CLOSE OUT
         WTO   MF=(E,TELL)
         L     13,AREA+4
         RETURN (14,12),RC=0
TAKE     MVC   NAME(0),2(1)
TELL     WTO   'CLOSED                         ',MF=L
OUT      DCB   DDNAME=OUT,DSORG=PS,MACRF=PM,RECFM=FB,LRECL=80
WORK     DS    D
AREA     DS    18F
RECORD   DC    CL4' '
NAME     DC    CL76' '
         END`;

const idcams = (commands: string) => `// EXEC PGM=IDCAMS\n//SYSPRINT DD SYSOUT=*\n${commands}`;
const fill = (name: string, dd: string) => `// EXEC PGM=FILL,PARM='${name}'\n//OUT DD ${dd}`;
const job = (name: string, ...steps: string[]) =>
  [`//${name} JOB`, '//JOBLIB DD DSN=KILL.LOAD,DISP=SHR', ...steps].join('\n').split('\n');
const NEW = 'DISP=(,CATLG,DELETE),SPACE=(TRK,(1,1))';

export const SETUP = `//SETUP JOB
//BUILD EXEC ASMACL
//C.SYSIN DD *
${FILL}
//L.SYSLMOD DD DSN=KILL.LOAD(FILL),DISP=(,CATLG),SPACE=(TRK,(5,5,2))
//MAKE EXEC PGM=IEFBR14
//LIB DD DSN=KILL.LIB,DISP=(,CATLG),DSNTYPE=LIBRARY,SPACE=(TRK,(5,15))
//OLD DD DSN=KILL.OLD,DISP=(,CATLG),SPACE=(TRK,5),RECFM=FB,LRECL=80
${idcams(' DEFINE GDG(NAME(KILL.GDG) LIMIT(2) SCRATCH)')}`.split('\n');

/** The two jobs of a round run side by side, so that each commits what the other has half done. */
export function jobsOfRound(round: number) {
  const [sequential, member, cluster] = [`KILL.S${round}`, `KILL.LIB(M${round})`, `KILL.V${round}`];
  const scrap = `KILL.SCRAP${round}`;
  return [
    job(
      `FILES${round}`,
      fill(sequential, `DSN=${sequential},${NEW}`),
      fill(member, `DSN=${member},DISP=SHR`),
      fill(`GENERATION`, `DSN=KILL.GDG(+1),${NEW}`),
      fill(`REWRITE${round}`, 'DSN=KILL.OLD,DISP=OLD'),
      fill('PASSED', `DSN=${scrap},DISP=(,PASS),SPACE=(TRK,(1,1))`),
      fill('SCRAP', `DSN=${scrap},DISP=(OLD,CATLG)`),
      idcams(` ALTER ${scrap} NEWNAME(${scrap}.B)\n DELETE ${scrap}.B`),
    ),
    job(
      `VSAM${round}`,
      fill(cluster.slice(5), 'DSN=&&IN,DISP=(,PASS)'),
      idcams(` DEFINE CLUSTER(NAME(${cluster}) KEYS(4 0) RECSZ(80 80) TRK(1 1))
 DEFINE AIX(NAME(${cluster}.AIX) RELATE(${cluster}) KEYS(2 2) TRK(1 1))
 REPRO INFILE(IN) OUTDATASET(${cluster}) SKIP(${RECORDS - 1})
 BLDINDEX INDATASET(${cluster}) OUTDATASET(${cluster}.AIX)
 REPRO INFILE(IN) OUTDATASET(${cluster}) COUNT(${RECORDS - 1})
 ALTER ${cluster}.DATA NEWNAME(${cluster}.D)
 DEFINE CLUSTER(NAME(${cluster}.X) NONINDEXED TRK(1))
 DELETE ${cluster}.X
//IN DD DSN=&&IN,DISP=(OLD,DELETE)`),
      fill(cluster, 'DUMMY'),
    ),
  ];
}

const matches = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, it]) => it);
const namesIn = (records: Uint8Array[]) =>
  new Set(records.map((record) => fromEbcdic(record.subarray(4)).trim()));

/** Throws if the system lacks anything that the console showed before the kill. */
export async function verifyNothingLost(system: SystemAccess, console: string) {
  const jobs = await system.listJobs();
  for (const id of matches(console, /(JOB\d+) +\$HASP100/g)) {
    assert.ok(
      jobs.some(({ jobid }) => jobid === id),
      `${id} is gone`,
    );
  }
  // A warm start ends the jobs that an earlier kill cut short.
  for (const id of matches(console, /(JOB\d+) +\$HASP395(?!.*S2F3)/g)) {
    const { retcode, spool } = await system.jobReport(id);
    assert.equal(retcode, 'CC 0000', id);
    assert.match(spool.map(({ text }) => text).join(''), /IEF033I[^]*IDC0002I/, id);
  }

  for (const closed of matches(console, /CLOSED (KILL\.[SL]\S+)/g)) {
    const [name, member] = closed.split(/[()]/);
    const records = await system.readRecords(name, member);
    assert.deepEqual([records.length, ...namesIn(records)], [RECORDS, closed]);
  }
  const rewritten = namesIn(await system.readRecords('KILL.OLD'));
  assert.ok(rewritten.size <= 1, `KILL.OLD is a mixture of ${[...rewritten]}`);

  const clusters = matches(console, /CLOSED (KILL\.V\d+)/g);
  const copies = clusters.map((name) => ` REPRO INDATASET(${name}) OUTFILE(OUT)`);
  const steps = idcams([' LISTCAT ENTRIES(KILL.GDG)', ...copies, '//OUT DD DUMMY'].join('\n'));
  const { retcode, spool } = await system.runJob(job('VERIFY', steps), { purge: true });
  const counts = matches(spool.at(-1)!.text, /RECORDS PROCESSED WAS (\d+)/g).map(Number);
  assert.deepEqual([retcode, ...counts], ['CC 0000', ...clusters.map(() => RECORDS)]);
}

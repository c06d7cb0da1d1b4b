import { afterAll, beforeAll, expect, test } from 'vitest';
import { spool, startSystem, type TestSystem } from '../../support/system.ts';

let system: TestSystem;
beforeAll(async () => {
  system = await startSystem();
});
afterAll(() => system.stop());

const LIBRARY = 'IBMUSER.AIDS.LOAD';
/** Returns the length of its PARM plus 5. */
const PROGRAM = `MAIN     CSECT
         L     1,0(,1)
         LH    15,0(,1)
         LA    15,5(,15)
         BR    14
         ENTRY OTHER
OTHER    DC    H'0'
         END
/*`;

const run = (steps: string) => system.run(`//AIDS JOB\n${steps}\n`);
const aid = (program: string, statements: string) =>
  `//${program} EXEC PGM=${program}\n//SYSPRINT DD SYSOUT=*\n//SYSLIB DD DSN=${LIBRARY},DISP=SHR\n//SYSIN DD *\n${statements}\n/*`;
const GO = `//GO EXEC PGM=MAIN\n//STEPLIB DD DSN=${LIBRARY},DISP=SHR`;
const completions = (job: Awaited<ReturnType<typeof run>>) =>
  job.steps.map(({ completion }) => completion);

test('the procedures of MVS 3.8 assemble, link and run', async () => {
  const job = await run(`//A EXEC ASMFCLG,PARM.GO=AB\n//ASM.SYSIN DD *\n${PROGRAM}
//B EXEC ASMFCL\n//ASM.SYSIN DD *\n${PROGRAM}
//LKED.SYSLMOD DD DSN=${LIBRARY}(MAIN),DISP=(NEW,CATLG)`);
  expect(completions(job)).toEqual(['CC 0000', 'CC 0000', 'CC 0007', 'CC 0000', 'CC 0000']);
  expect(spool(job, 'SYSPRINT', 'A.ASM')).toMatch(/000008 41F0 F005 +00005 +4 +LA +15,5\(,15\)/);
});

test('with TERM, diagnostics go to SYSTERM with their cards', async () => {
  const job = await run(
    `//A EXEC ASMAC,PARM=TERM\n//SYSTERM DD SYSOUT=*\n//SYSIN DD *\n LR 1,X\n END`,
  );
  expect(job.retcode).toBe('CC 0008');
  expect(spool(job, 'SYSTERM')).toBe(
    'SYSIN:1:7: ASMA044E Undefined symbol - X\n LR 1,X\n      ^\n',
  );
});

test('the loader runs a deck or a load module, with its own PARM and entry point', async () => {
  const load = (name: string, parm: string) =>
    `//${name} EXEC PGM=LOADER,PARM='${parm}'\n//SYSLOUT DD SYSOUT=*\n//SYSLIN DD DSN=${LIBRARY}(MAIN),DISP=SHR`;
  const job = await run(`//A EXEC ASMACG,PARM.G='MAP/ABC'\n//C.SYSIN DD *\n${PROGRAM}
${load('B', '/A/B/')}\n${load('C', 'EP=NONE')}\n${load('D', 'EP=OTHER')}`);
  expect(completions(job)).toEqual(['CC 0000', 'CC 0008', 'CC 0009', 'CC 0012', 'ABEND S0C1']);
  expect(spool(job, 'SYSLOUT', 'A.G')).toMatch(/MAIN +CSECT +10/);
  expect(spool(job, 'JESYSMSG')).toContain('**GO');
});

test('a zap that fails to verify changes nothing', async () => {
  const job = await run(`${aid('AMASPZAP', ' NAME MAIN\n VER 08 41F0,F006\n REP 0B 09')}\n${GO}`);
  expect(completions(job)).toEqual(['CC 0008', 'CC 0005']);
  expect(spool(job, 'SYSPRINT')).toMatch(/AMA104I[^]*58101000 48F01000[^]*AMA105I/);
});

test('a zap changes the module, and AMBLIST shows it', async () => {
  const zap = aid(
    'AMASPZAP',
    ' NAME MAIN MAIN\n BASE 100\n VER 108 41F0F005\n REP 10B 09\n IDRDATA FIX1',
  );
  const job = await run(
    `${zap}\n${GO}\n${aid('AMBLIST', ' LISTIDR MEMBER=MAIN\n LISTLOAD OUTPUT=BOTH,\n   MEMBER=(MAIN,NONE)')}`,
  );
  expect(completions(job)).toEqual(['CC 0000', 'CC 0009', 'CC 0008']);
  const listing = spool(job, 'SYSPRINT', 'AMBLIST');
  expect(listing).toMatch(/MAIN +\d\d\.\d{3} +FIX1/);
  expect(listing).toContain('58101000 48F01000 41F0F009');
  expect(listing).toMatch(/OTHER +LABEL/);
  expect(listing).toContain('AMB113I NONE CANNOT BE LISTED');
});

test('a module whose records are damaged gives S106, and is refused by the linkage editor', async () => {
  const job = await run(`//HURT EXEC ASMACLG
//C.SYSIN DD *
HURT     CSECT
         STM   14,12,12(13)
         LR    12,15
         USING HURT,12
         LR    11,13
         LA    13,SAVE
         OPEN  (LIB,UPDAT)
         READ  DECB,SF,LIB,BLOCK,'S'
         CHECK DECB
         MVI   BLOCK,X'77'
         WRITE DECB,SF,MF=E
         CHECK DECB
         CLOSE LIB
         LR    13,11
         RETURN (14,12),RC=0
SAVE     DS    18F
LIB      DCB   DDNAME=LIB,DSORG=PS,MACRF=(R,W)
BLOCK    DS    XL32760
         END
//G.LIB DD DSN=${LIBRARY}(MAIN),DISP=OLD
//LINK EXEC PGM=IEWL
//SYSPRINT DD SYSOUT=*
//SYSLMOD DD DUMMY
//SYSLIN DD DSN=${LIBRARY}(MAIN),DISP=SHR
${GO}`);
  expect(completions(job).slice(2)).toEqual(['CC 0000', 'CC 0012', 'ABEND S106']);
  expect(spool(job, 'SYSPRINT', 'LINK')).toContain('RECORD 1');
});

test('ASSIST reads and writes data sets', async () => {
  const job = await run(`//A EXEC PGM=ASSIST
//SYSPRINT DD SYSOUT=*
//OUT DD SYSOUT=*
//FT05F001 DD *
FIRST
//IN DD *
SECOND
//SYSIN DD *
MAIN     CSECT
         USING MAIN,15
         XREAD LINE+1,6
         LA    1,=CL8'IN'
         XGET  LINE+7,6
         LA    1,=CL8'OUT'
         XPUT  LINE+1,12
         XPRNT LINE,13
         BR    14
LINE     DC    CL13' '
         END   MAIN`);
  expect(spool(job, 'OUT')).toBe('FIRST SECOND\n');
  expect(spool(job, 'SYSPRINT')).toMatch(/\nFIRST SECOND\n[^]*AM004/);
});

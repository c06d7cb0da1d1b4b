import { describe, expect, it } from 'vitest';
import { spool } from '../../support/system.ts';
import { cards, jobLog, linkStep, said, sharedSystem, source } from './programs.ts';

const shared = sharedSystem({ deterministic: true });
const LIBRARY = 'IBMUSER.TEST.LOAD';
const APF_LIBRARY = 'SYS2.LINKLIB';
const steplib = (...names: string[]) =>
  names.map((name, index) => `//${index ? '' : 'STEPLIB'} DD DSN=${name},DISP=SHR`).join('\n');
const module = (body: string) => cards(`X: CSECT\n ${body}\n END`).join('\n');
const link = (library: string, name: string, text: string, options?: string) =>
  shared.runDeck(`//LINK JOB\n${linkStep(library, name, text, options)}`);
const go = (program: string, dds = '') =>
  shared.runDeck(`//GO JOB\n//GO EXEC PGM=${program}\n${dds}`);
const withLibrary = { dds: `//G.STEPLIB DD DSN=${LIBRARY},DISP=SHR` };

describe('the search for a program (experiment 6a)', () => {
  it('tries STEPLIB, then the link list', async () => {
    await link(LIBRARY, 'WHO', source("WTO 'PRIVATE'"));
    expect((await go('WHO')).retcode).toBe('ABEND S806');
    await link(APF_LIBRARY, 'WHO', source("WTO 'LINK LIST'"));
    expect(said(await go('WHO', steplib(LIBRARY)))).toEqual(['PRIVATE']);
    expect(said(await go('WHO'))).toEqual(['LINK LIST']);
  });

  it('shares a reentrant module, and copies one that is not reusable', async () => {
    await link(LIBRARY, 'RENT', module('BR 14'), 'RENT');
    await link(LIBRARY, 'ONCE', module('BR 14'));
    const twice = (
      name: string,
    ) => `LOAD EP=${name}\n LR 2,0\n LOAD EP=${name}\n SR 2,0\n LPR 2,2\n SHOW 2
      L 2,X'21C'\n L 2,TCBJPQ-TCB(,2)\n LH 2,CDUSE-CDENTRY(,2)\n SHOW 2`;
    const report = await shared.run(`${twice('RENT')}\n ${twice('ONCE')}`, {
      ...withLibrary,
      maps: 'IKJTCB\n IHACDE',
    });
    expect(said(report)).toEqual(['00000000', '00000002', '00000008', '00000001']);
  });

  it('keeps the state of a reusable module under all its names', async () => {
    const counter = module(
      "PUNCH ' ALIAS OTHER'\n USING X,15\n ASI N,1\n L 15,N\n BR 14\n N: DC F'0'",
    );
    await link(LIBRARY, 'REUS', counter, 'REUS');
    const report = await shared.run(
      'LOAD EP=OTHER\n LINK EP=REUS\n LINK EP=OTHER\n SHOW 15\n DELETE EP=OTHER\n LINK EP=REUS\n SHOW 15',
      withLibrary,
    );
    expect(said(report)).toEqual(['00000002', '00000001']);
  });

  it('goes to ERRET without a message, and can be given a DCB', async () => {
    const code = `LOAD EP=RENT,ERRET=MISSED\n B DONE\n MISSED: SHOW 1
      LINK EP=RENT,ERRET=MISSED2\n B DONE\n MISSED2: SHOW 15
      OPEN (LIB)\n LOAD EP=RENT,DCB=LIB\n SHOW 1\n CLOSE (LIB)`;
    const report = await shared.run(code, {
      data: 'LIB: DCB DDNAME=LIB,DSORG=PO,MACRF=R',
      dds: `//G.LIB DD DSN=${LIBRARY},DISP=SHR`,
    });
    expect(said(report)).toEqual(['00000806', '00000004', '00000001']);
    expect(jobLog(report)).not.toContain('CSV003I');
  });

  it('puts RMODE ANY above the line, where the macros still work', async () => {
    const code =
      "SHOW 12\n GETMAIN RU,LV=8\n SHOW 1\n LINK EP=IEFBR14\n ESTAE DONE\n ENQ (BASE,BASE)\n STIMER WAIT,BINTVL==F'1'";
    const report = await shared.run(code, { exec: ",PARM.L='AMODE=31,RMODE=ANY'" });
    expect([
      report.retcode,
      ...said(report).map((address) => parseInt(address, 16) >= 2 ** 24),
    ]).toEqual(['CC 0000', true, true]);
  });
});

describe('authorization (experiment 12a)', () => {
  const keyZero =
    "MODESET KEY=ZERO\n L 1,16\n MVI X'CC'(1),0\n MODESET KEY=NZERO\n TESTAUTH FCTN=1\n LTR 15,15\n BZ DONE\n ABEND 1";

  it('needs AC=1, an APF library, and no other in STEPLIB', async () => {
    await link(APF_LIBRARY, 'PLAIN', source(keyZero));
    await link(APF_LIBRARY, 'AUTH', source(keyZero), 'AC=1');
    await link(LIBRARY, 'FAKE', source(keyZero), 'AC=1');
    const runs = [
      go('PLAIN'),
      go('FAKE', steplib(LIBRARY)),
      go('AUTH', steplib(APF_LIBRARY)),
      go('AUTH', steplib(APF_LIBRARY, LIBRARY)),
    ];
    expect((await Promise.all(runs)).map(({ retcode }) => retcode)).toEqual([
      'ABEND S047',
      'ABEND S047',
      'CC 0000',
      'ABEND S047',
    ]);
  });

  it('keeps an authorized program from a library that is not', async () => {
    const data = 'LIB: DCB DDNAME=LIB,DSORG=PO,MACRF=R';
    await link(
      APF_LIBRARY,
      'TRUSTING',
      source('OPEN (LIB)\n LINK EP=FAKE,DCB=LIB', { data }),
      'AC=1',
    );
    const report = await go('TRUSTING', `//LIB DD DSN=${LIBRARY},DISP=SHR`);
    expect([report.retcode, jobLog(report).includes('CSV019I')]).toEqual(['ABEND S306', true]);
  });

  const schedule = (body: string) =>
    source(
      `MODESET KEY=ZERO,MODE=SUP
      GETMAIN RU,LV=SRBSIZE,SP=245
      LR 2,1
      USING SRB,2
      MVC SRBASCB,X'224'
      MVC SRBPTCB,X'21C'
      MVC SRBEP,=A(ROUTINE+X'80000000')
      SCHEDULE SRB=(2)
      STIMER WAIT,BINTVL==F'1'
      FREEMAIN RU,LV=SRBSIZE,SP=245,A=(2)
      L 2,SEEN
      SHOW 2`,
      {
        data: `SEEN: DC F'-1'\n ROUTINE: LARL 12,MAIN\n ${body}\n BR 14`,
        maps: 'CVT DSECT=YES\n IHASRB',
      },
    );

  it.each([
    ["MVC SEEN,X'21C'", 'CC 0000'],
    ['SVC 11', 'ABEND S0F8'],
    ["DC H'0'", 'ABEND S0C1'],
  ])('runs an SRB with no task: %s', async (body, retcode) => {
    await link(APF_LIBRARY, 'SRB', schedule(body), 'AC=1');
    const report = await go('SRB');
    expect(report.retcode).toBe(retcode);
    if (retcode === 'CC 0000') expect(spool(report, 'JESMSGLG')).toMatch(/JOB\d+ +00000000/);
  });
});

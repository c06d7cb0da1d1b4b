import { describe, expect, it } from 'vitest';
import { explainAbend } from '../../../os/recovery/report.ts';
import { cards, jobLog, type JobParts, linkStep, routine, sharedSystem } from './programs.ts';

const shared = sharedSystem({ deterministic: true });

const UNMASK = "L 1,=X'0F000000'\n SPM 1";
const ECB = { data: "E: DC F'0'" };
const WAITING_SUBTASK = { data: `E: DC F'0'\n T: DC F'0'\n ${routine('SUB')}\n WAIT ECB=E` };
const ATTACH = 'LA 1,SUB\n IDENTIFY EP=SUB,ENTRY=(1)\n ATTACH EP=SUB,ECB=T\n ST 1,T';
const NAMES = { data: "Q: DC CL8'MINE'\n R: DC C'THING'" };
const GET_16 = 'GETMAIN RU,LV=16\n LR 2,1';

const CAUSES: [abend: string, reason: number | undefined, code: string, parts?: JobParts][] = [
  ['S0C1', 1, "DC H'0'"],
  ['S0C2', 2, 'LPSW 0'],
  ['S0C2', 2, "DIAG 0,0,X'C04'"],
  ['S0C3', 3, 'EX 0,*'],
  ['S0C4', 4, 'ST 0,16'],
  ['S0C4', 4, 'L 1,16\n ST 0,0(,1)'],
  ['S0C4', 0x10, "L 1,=X'00500000'\n L 0,0(,1)"],
  ['S0C4', 0x11, "L 1,=X'00080000'\n L 0,0(,1)"],
  ['S0C6', 6, 'LA 1,1(,12)\n BR 1'],
  ['S0C7', 7, "AP F,=P'1'", { data: "F: DC C'  '" }],
  ['S0C8', 8, `${UNMASK}\n L 1,=X'7FFFFFFF'\n AHI 1,1`],
  ['S0C9', 9, 'SR 4,4\n DR 2,4'],
  ['S0CA', 10, `${UNMASK}\n AP F,=P'1'`, { data: "F: DC P'9'" }],
  ['S0CB', 11, "DP F,=P'0'", { data: "F: DC PL4'9'" }],
  ['S0CC', 12, "LE 0,=E'1E70'\n MER 0,0"],
  ['S0CD', 13, `${UNMASK}\n LE 0,=E'1E-70'\n MER 0,0`],
  ['S0CE', 14, `${UNMASK}\n SER 0,0`],
  ['S0CF', 15, "LE 0,=E'1'\n SER 2,2\n DER 0,2"],
  ['S101', undefined, 'WAIT 2,ECB=E', ECB],
  ['S201', undefined, 'WAIT ECB=16'],
  ['S301', undefined, "MVI E,X'80'\n WAIT ECB=E", ECB],
  ['S102', undefined, 'POST 16'],
  ['S202', undefined, "MVC E,=X'80000008'\n POST E", ECB],
  ['S130', undefined, 'DEQ (Q,R)', NAMES],
  ['S138', undefined, 'ENQ (Q,R)\n ENQ (Q,R)', NAMES],
  ['S338', undefined, "MVC Q,=CL8'SYSDSN'\n ENQ (Q,R,E,,SYSTEM)", NAMES],
  ['S30A', 0x14, 'GETMAIN R,LV=8,SP=1\n FREEMAIN R,LV=8,A=(1),SP=2'],
  ['S378', 0x14, 'GETMAIN RU,LV=8,SP=1\n FREEMAIN RU,LV=8,A=(1),SP=2'],
  ['S378', 0x14, 'FREEMAIN RU,LV=8,A=(12)'],
  ['S40A', 8, 'FREEMAIN R,SP=0'],
  ['S804', 0x10, 'GETMAIN EU,LV=15000000,A=E', ECB],
  ['S90A', 4, `${GET_16}\n LA 2,1(,2)\n FREEMAIN R,LV=8,A=(2)`],
  ['S978', 4, `${GET_16}\n LA 2,1(,2)\n FREEMAIN RU,LV=8,A=(2)`],
  ['SA0A', 0x10, `${GET_16}\n FREEMAIN R,LV=8,A=(2)\n FREEMAIN R,LV=8,A=(2)`],
  ['SB0A', 8, 'GETMAIN R,LV=8,SP=245'],
  ['SB78', 4, 'GETMAIN RU,LV=8,SP=200'],
  ['S806', 4, 'LINK EP=NOSUCH'],
  ['S822', 0x14, '', { exec: ',REGION.G=16M' }],
  ['S878', 0x0c, 'LA 1,MAIN\n IDENTIFY EP=SELF,ENTRY=(1)\n LINK EP=SELF'],
  ['S906', 8, 'AGAIN: LOAD EP=IEFBR14\n B AGAIN'],
  ['S522', undefined, 'WAIT ECB=E', ECB],
  ['SA03', undefined, ATTACH, WAITING_SUBTASK],
  ['S23E', undefined, 'DETACH BASE'],
  ['S12F', 0x0c, 'STIMER WAIT,DINTVL=BASE'],
  ['SD23', undefined, 'SR 1,1\n BCTR 1,0\n SVC 35'],
  ['S200', undefined, 'EXCP 16'],
  ['S300', undefined, 'EXCP IOB', { data: "IOB: DC A(0,E,0,0,0,SAVEAREA,0,0)\n E: DC F'0'" }],
  ['S047', undefined, 'SVC 195'],
  ['SFF0', undefined, 'SVC 240'],
  ['U0042', 7, 'ABEND 42,REASON=7'],
];

describe('each abend arises from its real cause', () => {
  it.each(CAUSES)('%s, reason %s: %j', async (abend, reason, code, parts) => {
    const report = await shared.run(code, parts);
    expect(report.retcode).toBe(`ABEND ${abend}`);
    expect(jobLog(report)).toContain(
      `GBRT001I ABEND ${abend}: ${explainAbend(abend)!.explanation.slice(0, 20)}`,
    );
    if (reason)
      expect(jobLog(report)).toContain(
        `REASON=${reason.toString(16).toUpperCase().padStart(8, '0')}`,
      );
  });

  const module = (body: string) => cards(`X: CSECT\n ${body}\n END`).join('\n');
  const runModule = (name: string, body: string, options: string, exec = '') =>
    shared.runDeck(
      `//T JOB\n${linkStep('IBMUSER.ABEND.LOAD', name, module(body), options)}//GO EXEC PGM=${name}${exec}\n//STEPLIB DD DSN=IBMUSER.ABEND.LOAD,DISP=SHR`,
    );

  it.each([
    ['S106', 'BIG', "BR 14\n DS 3000000X\n DC X'00'", '', ',REGION=1M'],
    ['S406', 'LOADONLY', 'BR 14', 'OL', ''],
    ['S706', 'BROKEN', 'BR 14\n DC V(MISSING)', '', ''],
  ])('%s from module %s', async (abend, name, body, options, exec) => {
    expect((await runModule(name, body, options, exec)).retcode).toBe(`ABEND ${abend}`);
  });
});

describe('the plain words about an abend', () => {
  it('name the module, the offset and the instruction', async () => {
    const log = jobLog(await shared.run('SR 4,4\n DR 2,4'));
    expect(log).toMatch(/Where: module GO at offset 000016: DR 2,4\n +Try: Test the divisor/);
  });

  it('lead back from a wild branch by R14', async () => {
    const log = jobLog(await shared.run('SR 15,15\n BALR 14,15'));
    expect(log).toMatch(/which is in no module.*\n +R14 leads back to module GO at offset 000018/);
  });

  it('say where a missing program was looked for', async () => {
    const log = jobLog(await shared.run('LOAD EP=NOSUCH')).replace(/\s+/g, ' ');
    expect(log).toMatch(
      /NOSUCH was looked for in .*the link pack area, SYS1.LINKLIB and SYS2.LINKLIB/,
    );
  });
});

import { describe, expect, it } from 'vitest';
import { spool } from '../../support/system.ts';
import { cards, jobLog, linkStep, routine, said, sharedSystem, source } from './programs.ts';

const shared = sharedSystem({ deterministic: true });
const maps = 'IHASDWA\n IHAEPIE';
const DIVIDE = 'SR 4,4\n DR 2,4';

const percolating = (options = '') => `${routine('INNER')}
  L 2,SDWAABCC-SDWA(,1)
  NILH 2,X'00FF'
  SHOW 2
  SETRP RC=0${options}
  BR 14`;
const RETRYING = `${routine('OUTER')}
  LLC 2,SDWAERRC-SDWA(,1)
  SHOW 2
  SETRP RC=4,RETADDR=RETRY,RETREGS=YES,FRESDWA=YES
  BR 14`;

describe('ESTAE', () => {
  it('percolates from the inner routine to the outer, which retries (experiment 11a)', async () => {
    const code = `ESTAE OUTER\n ESTAE INNER\n ${DIVIDE}\n RETRY: WTO 'RETRIED'`;
    const report = await shared.run(code, { data: `${percolating()}\n ${RETRYING}`, maps });
    expect([report.retcode, ...said(report)]).toEqual([
      'CC 0000',
      '000C9000',
      '00000010',
      'RETRIED',
    ]);
  });

  it('can change the code and the reason', async () => {
    const report = await shared.run(`ESTAE INNER\n ${DIVIDE}`, {
      data: percolating(',COMPCOD=77,REASON=5'),
      maps,
    });
    expect(jobLog(report)).toMatch(/ABEND=S000 U0077 REASON=00000005/);
  });

  it('goes on to the next routine when one abends', async () => {
    const code = `ESTAE OUTER\n ESTAE INNER\n ${DIVIDE}\n RETRY: WTO 'RETRIED'`;
    const report = await shared.run(code, { data: `INNER: DC H'0'\n ${RETRYING}`, maps });
    expect([report.retcode, said(report).at(-1)]).toEqual(['CC 0000', 'RETRIED']);
  });

  it('retries past a linked program and past a failing SVC, over and over', async () => {
    const code = `LA 1,SUB\n IDENTIFY EP=SUB,ENTRY=(1)
      ESTAE QUIET
      LHI 5,3000
      AGAIN: LINK EP=SUB
      RETRY: BCT 5,AGAIN`;
    const data = `${routine('SUB')}\n LOAD EP=IEFBR14\n FREEMAIN R,SP=0
      ${routine('QUIET')}\n SETRP RC=4,RETADDR=RETRY,RETREGS=YES,FRESDWA=YES\n BR 14`;
    expect((await shared.run(code, { data, maps })).retcode).toBe('CC 0000');
  });

  it('ends with the program that set it up', async () => {
    const code = `LA 1,SUB\n IDENTIFY EP=SUB,ENTRY=(1)\n LINK EP=SUB\n RETRY: ${DIVIDE}`;
    const report = await shared.run(code, {
      data: `${routine('SUB')}\n LR 9,14\n ESTAE OUTER\n BR 9\n ${RETRYING}`,
      maps,
    });
    expect([report.retcode, ...said(report)]).toEqual(['ABEND S0C9']);
  });

  it('sees a time-out only with TERM=YES, and cannot retry it', async () => {
    const code = "ESTAE OUTER,TERM=YES\n ESTAE INNER\n WAIT ECB=E\n RETRY: WTO 'RETRIED'";
    const report = await shared.run(code, {
      data: `E: DC F'0'\n ${percolating()}\n ${RETRYING}`,
      maps,
    });
    expect([report.retcode, ...said(report)]).toEqual(['ABEND S522', '00000000']);
  });
});

describe('program interruption exits', () => {
  it('ESPIE can change a register and go on, until it is reset', async () => {
    const code = `ESPIE SET,EXIT,(7,(9,11))\n LR 9,1\n ${DIVIDE}\n SHOW 3\n ESPIE RESET,(9)\n ${DIVIDE}`;
    const data = `EXIT: MVC EPIEGR03-EPIE(4,1),EPIEINT-EPIE(1)\n BR 14`;
    const report = await shared.run(code, { data, maps });
    expect([report.retcode, ...said(report)]).toEqual(['ABEND S0C9', '00020009']);
  });

  it('SPIE unmasks what it asks for, and can move the return address', async () => {
    const code =
      "SPIE EXIT,(8)\n L 2,=X'7FFFFFFF'\n AHI 2,1\n WTO 'SKIPPED'\n THERE: WTO 'THERE'\n SPIE\n AHI 2,-1";
    const report = await shared.run(code, { data: 'EXIT: MVC 9(3,1),=AL3(THERE)\n BR 14' });
    expect([report.retcode, ...said(report)]).toEqual(['CC 0000', 'THERE']);
  });
});

describe('SYSUDUMP (experiment 6b)', () => {
  it('gives the offset of the failing instruction, and save areas that lead back to the first caller', async () => {
    const library = 'IBMUSER.DUMP.LOAD';
    const failing = cards(
      "C: CSECT\n SAVE (14,12)\n USING C,15\n AP BLANKS,BLANKS\n BLANKS: DC C'  '\n END",
    ).join('\n');
    const report = await shared.runDeck(
      `//T JOB\n${linkStep(library, 'C', failing)}${linkStep(library, 'B', source('LINK EP=C', { name: 'B' }))}` +
        `${linkStep(library, 'A', source('LOAD EP=B\n LR 15,0\n CALL (15)', { name: 'A' }))}` +
        `//GO EXEC PGM=A\n//STEPLIB DD DSN=${library},DISP=SHR\n//SYSUDUMP DD SYSOUT=*`,
    );
    const dump = spool(report, 'SYSUDUMP');
    const [, address, length, loadPoint] = /ABEND +\w{8} (\w{8}) +ILC (\w+).*ADDRESS (\w+)/
      .exec(dump)!
      .map((text) => parseInt(text, 16));
    expect(address - length - loadPoint).toBe(4);
    expect(dump).toMatch(/B\+000000 WAS CALLED, TO RETURN TO A\+[^]*A\+000000 WAS CALLED/);
    expect(dump).toMatch(/PRB: \w+ +A\n[^]*PRB: \w+ +C\n[^]*SVRB: \w+ +ABEND/);
    expect(dump).toMatch(/SVC +0006 .* LINK[^]*PGM +0007/);
    expect(jobLog(report)).toMatch(
      /Where: module C at offset 000004: AP .*\n +Called from module B/,
    );
  });
});

/** Small assembler programs as jobs, for the tests of the supervisor. */
import { afterAll, beforeAll } from 'vitest';
import type { JobReport } from '../../../tools/system/access/system-access.ts';
import {
  spool,
  startSystem,
  type TestSystem,
  type TestSystemOptions,
} from '../../support/system.ts';

/** Statements may be indented as the test is; a label ends in a colon. */
export function cards(text: string) {
  const lines = text.split('\n').map((line) => line.trim());
  return lines.filter(Boolean).map((line) => {
    const [, label = '', statement] = /^(?:(\S+):\s+)?(.*)$/.exec(line)!;
    return `${label.padEnd(8)} ${statement}`;
  });
}

/** SHOW writes a register in hexadecimal to the job log, and changes none. */
const SHOW = cards(`
  MACRO
  &L: SHOW &R
  &L: ST &R,SHOWWORD
  STM 14,1,SHOWSAVE
  UNPK SHOWLINE+4(9),SHOWWORD(5)
  NC SHOWLINE+4(8),=8X'0F'
  TR SHOWLINE+4(8),SHOWHEX
  MVI SHOWLINE+12,C' '
  WTO MF=(E,SHOWLINE)
  LM 14,1,SHOWSAVE
  MEND`);

export interface ProgramParts {
  /** Follows the return: constants, exits and subtasks. Mapping macros go in `maps`. */
  data?: string;
  maps?: string;
  name?: string;
}

/** R12 is the base, and BASE holds it for exits. The program returns 0. */
export function source(code: string, { data = '', maps = '', name = 'MAIN' }: ProgramParts = {}) {
  const program = `
    ${name}: CSECT
    SAVE (14,12)
    LR 12,15
    USING ${name},12
    LA 15,SAVEAREA
    ST 13,4(,15)
    ST 15,8(,13)
    LR 13,15
    ${code}
    DONE: L 13,4(,13)
    RETURN (14,12),RC=0
    SAVEAREA: DC 18F'0'
    BASE: DC A(${name})
    SHOWWORD: DC 2F'0'
    SHOWSAVE: DC 4F'0'
    SHOWLINE: WTO '12345678 ',ROUTCDE=11,MF=L
    SHOWHEX: DC C'0123456789ABCDEF'
    DS 0D
    ${data}
    LTORG
    ${maps}
    END`;
  return [...SHOW, ...cards(program)].join('\n');
}

/** The first statements of an exit or a subtask that uses the main program's base. */
export function routine(name: string) {
  return `${name}: LARL 12,MAIN`;
}

export interface JobParts extends ProgramParts {
  jobName?: string;
  /** Added to the EXEC statement, such as ',REGION.G=1M'. */
  exec?: string;
  dds?: string;
}

export function job(code: string, parts: JobParts = {}) {
  const { jobName = 'TEST', exec = '', dds = '' } = parts;
  return `//${jobName} JOB\n//RUN EXEC ASMACLG${exec}\n//C.SYSIN DD *\n${source(code, parts)}\n/*\n${dds}`;
}

/** A step that links a program into a library, which is made if need be. */
export function linkStep(library: string, name: string, text: string, options = '') {
  const space = 'DISP=(MOD,CATLG),UNIT=SYSDA,SPACE=(TRK,(15,15,5))';
  return [
    `//MAKE EXEC PGM=IEFBR14\n//LIB DD DSN=${library},DCB=(RECFM=U,BLKSIZE=6144),\n// ${space}`,
    `//${name} EXEC ASMACL,PARM.L='${options}'\n//C.SYSIN DD *\n${text}\n/*`,
    `//L.SYSLMOD DD DSN=${library}(${name}),DISP=SHR\n`,
  ].join('\n');
}

/** What the job's programs wrote with WTO. */
export function said(report: JobReport) {
  return [...spool(report, 'JESMSGLG').matchAll(/JOB\d{5} {2}\+(.*)/g)].map((match) => match[1]);
}

export function jobLog(report: JobReport) {
  return spool(report, 'JESMSGLG');
}

/** One system for the tests of a file. */
export function sharedSystem(options?: TestSystemOptions) {
  const shared = {
    system: undefined as unknown as TestSystem,
    get kernel() {
      return shared.system.mainframe.os.system;
    },
    /** Fails with the assembler's own words if the program has a mistake. */
    async run(code: string, parts?: JobParts) {
      return shared.runDeck(job(code, parts));
    },
    async runDeck(deck: string) {
      const report = await shared.system.run(deck);
      const errors = spool(report, 'SYSPRINT').match(/.*\n.*\*\* ASMA\d+[ESW].*/g);
      if (errors) throw new Error(errors.join('\n'));
      if (report.retcode === 'JCL ERROR') throw new Error(spool(report, 'JESYSMSG'));
      return report;
    },
  };
  beforeAll(async () => void (shared.system = await startSystem(options)));
  afterAll(() => shared.system.stop());
  return shared;
}

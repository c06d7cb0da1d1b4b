/** Compiles, links and runs programs written in free format, on one system for each test file. */
import { afterAll, beforeAll, expect } from 'vitest';
import { spool, startSystem, type TestSystem } from '../../../support/system.ts';

export interface RunOptions {
  /** Compiler options. */
  options?: string;
  parm?: string;
  /** JCL before the job step, and DD statements for GO. */
  before?: string;
  dds?: string;
}

/** Card images from indented text: a line longer than a card is folded between words. */
export function cards(source: string) {
  const made: string[] = [];
  for (const line of source.split('\n')) {
    line.match(/('[^']*'|\S)+/g)?.forEach((word, index) => {
      if (index > 0 && made.at(-1)!.length + word.length < 72) made[made.length - 1] += ` ${word}`;
      else made.push(' '.repeat(index > 0 ? 11 : 7) + word);
    });
  }
  return made.join('\n');
}

export function program(data: string, procedure: string, name = 'TEST') {
  return `IDENTIFICATION DIVISION. PROGRAM-ID. ${name}.
    DATA DIVISION. WORKING-STORAGE SECTION.
    ${data}
    PROCEDURE DIVISION.
    ${procedure}`;
}

export function useCobol() {
  let system: TestSystem;
  beforeAll(async () => {
    system = await startSystem();
  }, 60_000);
  afterAll(() => system.stop());

  async function run(
    source: string,
    { options = '', parm, before = '', dds = '' }: RunOptions = {},
  ) {
    const deck = [
      "//COBOL JOB ,'TEST'",
      before,
      `//RUN EXEC IGYWCLG,PARM.COBOL='NOSOURCE,NOXREF${options && `,${options}`}'${parm ? ',' : ''}`,
      parm && `// PARM.GO='${parm}'`,
      '//COBOL.SYSIN DD *',
      cards(source),
      '/*',
      '//GO.SYSOUT DD SYSOUT=*',
      dds,
    ];
    const job = await system.run(
      deck
        .filter(Boolean)
        .join('\n')
        .replace(/^ +\/\//gm, '//'),
    );
    const compilation = job.steps.find(({ procstep }) => procstep === 'COBOL');
    expect(
      compilation?.completion,
      (spool(job, 'SYSPRINT') + spool(job, 'JESYSMSG')).match(/.*(IGY|IEFC6).*/g)?.join('\n'),
    ).toMatch(/CC 000[04]/);
    const lines = spool(job, 'SYSOUT', 'RUN.GO').split('\n').slice(0, -1);
    return { job, lines, log: spool(job, 'JESYSMSG'), completion: job.steps.at(-1)!.completion };
  }

  /** What a program displays. It must end normally. */
  async function output(source: string, options?: RunOptions) {
    const { lines, log, completion } = await run(source, options);
    expect(completion, [...lines.slice(-5), log.replace(/^IEF.*\n/gm, '')].join('\n')).toBe(
      'CC 0000',
    );
    return lines;
  }

  return { run, output };
}

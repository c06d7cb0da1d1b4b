/** OPTION, RECORD, ALTSEQ and MODS, and the options that SORT and MERGE may carry too. */
import { KILOBYTE, MEGABYTE } from '../../../../cpu/encoding/sizes.ts';
import type { Scanner } from './scanner.ts';
import type { Statements } from './statements.ts';

const DEFAULT_MEMORY = 48 * MEGABYTE;
const LEAST_MEMORY = 64 * KILOBYTE;
const DEFAULT_YEARS_BACK = 80;
const RETURN_CODES = { RC0: 0, RC4: 4, RC16: 16 };

/** These tune DFSORT, or ask for what is always so here: equal keys keep their order. */
const ALWAYS_MET =
  `EQUALS NOEQUALS DYNALLOC FILSZ SIZE AVGRLEN WORK CKPT CHKPT CHECK NOCHECK NOABEND LIST NOLIST
  LISTX NOLISTX HIPRMAX DSPSIZE MOSIZE RESALL RESINV DSA SDB SOLRF RESET NORESET WRKREL NOWRKREL OUTREL NOOUTREL
  NOBLKSET VERIFY NOVERIFY ZDPRINT NOSZERO NOCHALT NOVLSHRT NOVLSCMP VLLONG TRUNC PAD COBEXIT FILES
  SPANINC VSAMEMT NOVSAMEMT VSAMIO NOVSAMIO NOVLLONG NOSOLRF NOOUTSEC WRKSEC NOWRKSEC ARESALL ARESINV CINV NOCINV
  CFW NOCFW ODMAXBF USEWKDD NOSTIMER DYNSPC DYNAPCT MOWRK NOMOWRK EXITCK CORE`.split(/\s+/);

export interface ExitModule {
  name: string;
  ddName?: string;
  isCobol: boolean;
}

export interface Options {
  copy: boolean;
  skipRecords: number;
  stopAfter: number;
  /** What to do about a variable-length record that ends before a field. */
  shortRecords: 'error' | 'VLSHRT' | 'VLSCMP';
  /** CHALT: CH fields are compared by the alternate sequence too. */
  alternateCharacters: boolean;
  alternateSequence: Uint8Array;
  messages: 'ALL' | 'CRITICAL' | 'NONE';
  messageDd: string;
  inputDd: string;
  outputDd: string;
  /** How many bytes of records are sorted at a time. */
  memory: number;
  /** Y2PAST: the first year that two digits can mean. Up to 100, it counts back from this year. */
  centuryStart: number;
  codeIfEmpty: number;
  codeIfOverflow: number;
  recordType?: 'F' | 'V';
  recordLength?: number;
  /** The lengths after E15 and after E35. */
  exitLengths: (number | undefined)[];
  exits: { E15?: ExitModule; E35?: ExitModule };
}

export function defaultOptions(): Options {
  return {
    copy: false,
    skipRecords: 0,
    stopAfter: Infinity,
    shortRecords: 'error',
    alternateCharacters: false,
    alternateSequence: Uint8Array.from({ length: 256 }, (_, byte) => byte),
    messages: 'ALL',
    messageDd: 'SYSOUT',
    inputDd: 'SORTIN',
    outputDd: 'SORTOUT',
    memory: DEFAULT_MEMORY,
    centuryStart: DEFAULT_YEARS_BACK,
    codeIfEmpty: 0,
    codeIfOverflow: 0,
    exitLengths: [],
    exits: {},
  };
}

export function returnCodeOption(scanner: Scanner): number {
  return RETURN_CODES[scanner.choice(['RC0', 'RC4', 'RC16'])];
}

export function optionRules(scanner: Scanner, options: Options): Record<string, () => unknown> {
  return {
    ...Object.fromEntries(ALWAYS_MET.map((keyword) => [keyword, () => scanner.skipValue()])),
    COPY: () => (options.copy = true),
    SKIPREC: () => (options.skipRecords = scanner.count()),
    STOPAFT: () => (options.stopAfter = scanner.count(1)),
    VLSHRT: () => (options.shortRecords = options.shortRecords === 'VLSCMP' ? 'VLSCMP' : 'VLSHRT'),
    VLSCMP: () => (options.shortRecords = 'VLSCMP'),
    CHALT: () => (options.alternateCharacters = true),
    Y2PAST: () => (options.centuryStart = scanner.number(0, 3000)),
    CENTWIN: () => (options.centuryStart = scanner.number(0, 3000)),
    MSGPRT: () => (options.messages = scanner.choice(['ALL', 'CRITICAL', 'NONE'])),
    MSGDDN: () => (options.messageDd = scanner.word()),
    SORTIN: () => (options.inputDd = scanner.word()),
    SORTOUT: () => (options.outputDd = scanner.word()),
    NULLOUT: () => (options.codeIfEmpty = returnCodeOption(scanner)),
    OVFLO: () => (options.codeIfOverflow = returnCodeOption(scanner)),
    MAINSIZE: () => {
      if (scanner.skip('MAX')) return;
      const bytes =
        scanner.count(1) * (scanner.skip('K') ? KILOBYTE : scanner.skip('M') ? KILOBYTE ** 2 : 1);
      options.memory = Math.min(Math.max(bytes, LEAST_MEMORY), DEFAULT_MEMORY);
    },
  };
}

export function readOptions(statements: Statements, options: Options): void {
  for (const scanner of statements.all('OPTION')) scanner.keywords(optionRules(scanner, options));
  for (const scanner of statements.all('RECORD')) readRecordStatement(scanner, options);
  for (const scanner of statements.all('ALTSEQ')) {
    const readPair = (): void => {
      const [, from, to] =
        scanner.take(/([0-9A-F]{2})([0-9A-F]{2})/y) ??
        scanner.fail('Four hexadecimal digits are expected.');
      options.alternateSequence[parseInt(from, 16)] = parseInt(to, 16);
    };
    scanner.keywords({ CODE: () => scanner.list(readPair) });
  }
  for (const scanner of statements.all('MODS')) {
    const readExit = (): ExitModule => {
      const [name, , ddName, kind] = scanner.list(() => scanner.take(/[^,)]*/y)![0]);
      return { name, ddName: ddName || undefined, isCobol: kind === 'C' };
    };
    scanner.keywords({
      E15: () => (options.exits.E15 = readExit()),
      E35: () => (options.exits.E35 = readExit()),
    });
  }
}

function readRecordStatement(scanner: Scanner, options: Options): void {
  scanner.keywords({
    TYPE: () => (options.recordType = scanner.choice(['F', 'FB', 'V', 'VB'])[0] as 'F' | 'V'),
    LENGTH: () => {
      const lengths = scanner.list(() => (scanner.peek(/\d/y) ? scanner.number() : undefined));
      [options.recordLength, ...options.exitLengths] = lengths;
    },
  });
}

/** Reads compiler options, from PARM or a CBL card. */
import type { Span } from '../../../loader/messages/diagnostic.ts';
import type { CompilerOptions } from '../model/options.ts';
import { invalidOption, optionWithoutEffect } from './messages.ts';
import { SEVERITIES, type Reporter } from './reporter.ts';

type Switch = {
  [Key in keyof CompilerOptions]: CompilerOptions[Key] extends boolean ? Key : never;
}[keyof CompilerOptions];

/** Options that NO turns off, under each of their spellings, those of OS/VS COBOL included. */
const SWITCHES: [Switch, string][] = [
  ['adv', 'ADV'],
  ['cics', 'CICS'],
  ['deck', 'DECK D DEC'],
  ['dynam', 'DYNAM DYN'],
  ['list', 'LIST PMAP PMA'],
  ['map', 'MAP DMAP DMA'],
  ['object', 'OBJECT OBJ LOAD LOA'],
  ['offset', 'OFFSET OFF CLIST CLI'],
  ['source', 'SOURCE S SOU'],
  ['ssrange', 'SSRANGE SSR'],
  ['terminal', 'TERMINAL TERM TER'],
  ['xref', 'XREF X XRE SXREF SXR'],
];

/** They tune or document a compilation, and a correct program cannot tell. */
const HARMLESS = `ADATA AFP ARCH AWO BATCH BAT BLOCK0 BUF BUFSIZE CMPR2 CODEPAGE CP COMPILE C CONDCOMP
  COPYLOC COPYRIGHT COUNT CSYNTAX DATA DBCS DIAGTRUNC DTR DUMP DU ENDJOB EXPORTALL FASTSRT FSRT
  FDUMP FLAGE FLAGW FLAGSTD FLOW HGPR INITCHECK IC INLINE INL INVDATA LANGUAGE LANG LIB LP MAXPCF
  MDECK MD NSYMBOL NS NUMBER NUM NUMPROC OPTIMIZE OPT PARMCHECK PC PGMNAME PGMN PRINT QUALIFY QUA
  RENT RESIDENT RES RMODE RULES SEQUENCE SEQ SERVICE SERV SIZE SIZ SZ SPACE SPACE1 SPACE2 SPACE3
  SQLCCSID STATE STA STGOPT SO SUPMAP SUP SUPPRESS SUPP SYMDMP SYNTAX TEST THREAD TUNE VBREF VBSUM
  VERB VLR VSAMOPENFS WORD WD XOPTS XMLPARSE XP ZONEDATA ZD ZWB`;

/** Accepted, with a note: on z/OS they change what the program does. */
const WITHOUT_EFFECT = `CURRENCY CURR DISPSIGN DS DLL EXIT EX INITIAL INTDATE NAME
  NUMCHECK NC OUTDD OUT SQL SQLIMS ZONECHECK ZC`;

const words = (list: string): string[] => list.split(/\s+/);

function choose<Choice extends string>(value: string, choices: Choice[]): Choice | undefined {
  return value === '' ? undefined : choices.find((choice) => choice.startsWith(value));
}

/** What an option that takes a value changes; undefined if it is not one, or the value is wrong. */
function valuedOption(
  name: string,
  value: string,
  options: CompilerOptions,
): Partial<CompilerOptions> | undefined {
  switch (name) {
    case 'APOST':
    case 'APO':
      return { apost: true };
    case 'QUOTE':
    case 'QUO':
    case 'Q':
      return { apost: false };
    case 'ARITH':
    case 'AR': {
      const arith = choose(value, ['COMPAT', 'EXTEND']);
      return arith && { arith };
    }
    case 'NOTRUNC':
      return { trunc: 'BIN' };
    case 'TRUNC': {
      const trunc = choose(value || 'STD', ['STD', 'OPT', 'BIN']);
      return trunc && { trunc };
    }
    case 'SOURCEFORMAT':
    case 'SF': {
      const sourceFormat = choose(value, ['FIXED', 'FREE', 'AUTO']);
      return sourceFormat && { sourceFormat };
    }
    case 'LANGLVL':
      return value === '1' || value === '2' ? { oldReservedWords: true } : undefined;
    case 'NOFLAG':
      return { flag: SEVERITIES.U };
    case 'FLAG':
    case 'F':
      return /^[IWESU](,[IWESU])?$/.test(value) ? { flag: SEVERITIES[value[0]] } : undefined;
    case 'LINECOUNT':
    case 'LINECNT':
    case 'LC':
      return /^(0|[1-9]\d{1,2})$/.test(value) ? { lineCount: Number(value) } : undefined;
    case 'NODEFINE':
      return { defines: new Map() };
    case 'DEFINE':
    case 'DEF': {
      const match = /^([\w-]+)(?:[=,](.+))?$/.exec(value);
      if (!match) return undefined;
      return { defines: new Map([...options.defines, [match[1], match[2] ?? "B'1'"]]) };
    }
    default:
      return undefined;
  }
}

/** `options` as changed by the list in `text`, which stands at `span`. */
export function applyOptions(
  options: CompilerOptions,
  text: string,
  span: Span,
  reporter: Reporter,
): CompilerOptions {
  const result = { ...options };
  for (const match of text.matchAll(/([^\s,(=]+)(?:\(([^)]*)\)?|=([^\s,]*))?/g)) {
    const option = match[0];
    const name = match[1].toUpperCase();
    const value = (match[2] ?? match[3] ?? '').replace(/^[^'"]*/, (head) => head.toUpperCase());
    const positive = name.replace(/^NO/, '');
    const place = { ...span, column: span.column + match.index, length: option.length };

    const key = SWITCHES.find(([, spellings]) => words(spellings).includes(positive))?.[0];
    const change = key ? { [key]: name === positive } : valuedOption(name, value, result);
    if (change) {
      Object.assign(result, change);
    } else if (words(WITHOUT_EFFECT).includes(name) || name === 'NOZWB') {
      reporter.report(optionWithoutEffect, place, option);
    } else if (![...words(HARMLESS), ...words(WITHOUT_EFFECT)].includes(positive)) {
      const known = (): string[] => SWITCHES.map(([, spellings]) => words(spellings)[0]);
      reporter.report(invalidOption, place, { option, hint: reporter.suggest(name, known) });
    }
  }
  if (result.cics) result.dynam = false;
  return result;
}

const OPTION_CARD = /^((?:\d{6})?\s*(?:CBL|PROCESS))(\s.*)?$/i;

/** The option list on a CBL or PROCESS card, and the column where it starts. */
export function optionCard(card: string): { text: string; column: number } | undefined {
  const match = OPTION_CARD.exec(card.slice(0, 72));
  return match ? { text: match[2] ?? '', column: match[1].length + 1 } : undefined;
}

/** The options of PARM= and *PROCESS. */
import { splitOperands, sublistOf, undouble } from './source/operand-field.ts';

const DEFAULT_SWITCHES = {
  ALIGN: true,
  BATCH: true,
  DECK: false,
  ESD: true,
  LIST: true,
  MCALL: false,
  OBJECT: true,
  RENT: false,
  RLD: true,
  TERM: false,
  XREF: true,
};
type Switch = keyof typeof DEFAULT_SWITCHES;

export interface Settings extends Record<Switch, boolean> {
  /** The lowest severity that is reported. */
  flag: number;
  flagAlignment: boolean;
  flagContinuation: boolean;
  flagSubstrings: boolean;
  flagUsings: boolean;
  /** Whether the cross-reference also has the symbols that nothing refers to. */
  fullXref: boolean;
  lineCount: number;
  sysparm: string;
  /** The instruction set, as OPTABLE names it. */
  optable: string;
  /** Macro operands are folded to upper case outside strings. */
  macroCase: boolean;
  /** As Assembler XF: a library macro comes before an instruction that S/370 did not have. */
  xf: boolean;
}

/** What older assemblers called the same thing. */
const SYNONYMS: Record<string, string> = {
  ALGN: 'ALIGN',
  LC: 'LINECOUNT',
  LINECNT: 'LINECOUNT',
  LOAD: 'OBJECT',
  OBJ: 'OBJECT',
  PC: 'PCONTROL',
  TERMINAL: 'TERM',
  US: 'USING',
};

/** These tune storage or ask for optional parts of IBM's listing. The object is the same. */
const WITHOUT_EFFECT = new Set(
  `ALOGIC BUFSIZE DXREF FOLD INFO LANG LANGUAGE LIBMAC MLOGIC MXREF NUM NUMBER PESTOP RA2 RXREF
  SIZE STMT TEST THREAD TYPECHECK WORKSIZE YFLAG`.split(/\s+/),
);
/** Only their NO forms can be honoured. */
const ABSENT = /^(ADATA|DBCS|EXIT|GOFF|PROFILE|SUPRWARN|TRANSLATE|XOBJECT)$/;
const OPTABLES = /^(DOS|370|XA|ESA|UNI|ZOP|YOP|ZS\d?|Z\d+)$/;

export function defaultSettings(): Settings {
  return {
    ...DEFAULT_SWITCHES,
    flag: 0,
    flagAlignment: true,
    flagContinuation: true,
    flagSubstrings: false,
    flagUsings: false,
    fullXref: false,
    lineCount: 60,
    sysparm: '',
    optable: 'UNI',
    macroCase: false,
    xf: false,
  };
}

/** Applies a list of options, and returns those that it does not know. */
export function applyOptions(settings: Settings, parm: string): string[] {
  const options = splitOperands(parm).map((option) => option.trim());
  return options.filter((option) => option !== '' && !applyOption(settings, option));
}

function applyOption(settings: Settings, option: string): boolean {
  const [, no, word, rest] = /^(NO)?([A-Z0-9]*)=?(.*)$/is.exec(option)!;
  const name = SYNONYMS[word.toUpperCase()] ?? word.toUpperCase();
  const on = no === undefined;
  const values = (sublistOf(rest) ?? (rest ? [rest] : [])).map((value) => value.toUpperCase());
  switch (name) {
    case 'SYSPARM':
      settings.sysparm = unquoted(rest.replace(/^\((.*)\)$/s, '$1'));
      return true;
    case 'LINECOUNT':
      if (!/^(0|[1-9]\d{1,4})$/.test(values[0])) return false;
      settings.lineCount = Number(values[0]);
      return true;
    case 'FLAG':
      return values.every((value) => applyFlag(settings, value));
    case 'USING':
      settings.flagUsings = on && values.some((value) => /^WARN\((?!0\))/.test(value));
      return true;
    case 'OPTABLE':
      if (!OPTABLES.test(values[0])) return false;
      settings.optable = values[0];
      return true;
    case 'COMPAT':
      settings.macroCase = values.includes('MACROCASE') || values.includes('MC');
      settings.xf ||= values.includes('XF');
      return true;
    case 'PCONTROL':
      settings.MCALL = values.includes('MCALL') || values.includes('MC');
      return true;
    case 'SECTALGN':
      return values[0] === '8';
    case 'XREF':
      settings.fullXref = values.includes('FULL');
      break;
  }
  if (!Object.hasOwn(DEFAULT_SWITCHES, name)) {
    return WITHOUT_EFFECT.has(name) || (!on && ABSENT.test(name));
  }
  settings[name as Switch] = on;
  return true;
}

function applyFlag(settings: Settings, value: string): boolean {
  const on = !value.startsWith('NO');
  const name = on ? value : value.slice(2);
  if (/^\d+$/.test(value)) settings.flag = Number(value);
  else if (name === 'ALIGN') settings.flagAlignment = on;
  else if (name === 'CONT') settings.flagContinuation = on;
  else if (name === 'SUBSTR') settings.flagSubstrings = on;
  else return /^(EXLITW|IMPLEN|PAGE0|PUSH|RECORD|USING0)$/.test(name);
  return true;
}

function unquoted(text: string): string {
  return /^'.*'$/s.test(text) ? undouble(text.slice(1, -1)) : text;
}

/** The settings as a listing shows them. */
export function describeSettings(settings: Settings): string[] {
  const switches = Object.keys(DEFAULT_SWITCHES) as Switch[];
  return [
    ...switches.map((name) => (settings[name] ? name : `NO${name}`)),
    `FLAG(${settings.flag})`,
    `LINECOUNT(${settings.lineCount})`,
    `OPTABLE(${settings.optable})`,
    `SYSPARM(${settings.sysparm})`,
  ];
}

/** The compiler options that change what it does. PARM and CBL cards set them. */
export interface CompilerOptions {
  /** ADV: a printed record gets its control character in an extra byte. */
  adv: boolean;
  /** APOST: the figurative constant QUOTE is an apostrophe. */
  apost: boolean;
  /** ARITH: 18 digits and 30 in intermediate results, or 31 and 31. */
  arith: 'COMPAT' | 'EXTEND';
  /** CICS: the source is translated first, and calls are never dynamic. */
  cics: boolean;
  /** DECK: the object deck also goes to SYSPUNCH. */
  deck: boolean;
  /** DEFINE(name=value), for conditional compilation. */
  defines: ReadonlyMap<string, string>;
  /** DYNAM: CALL with a literal loads the program at run time. */
  dynam: boolean;
  /** FLAG(x): the least severity that is listed. */
  flag: number;
  lineCount: number;
  list: boolean;
  map: boolean;
  object: boolean;
  offset: boolean;
  /** LANGLVL: words that were reserved after 1974 may be used as names. */
  oldReservedWords: boolean;
  source: boolean;
  /** AUTO takes the source as free format if its first statement starts before column 8. */
  sourceFormat: 'FIXED' | 'FREE' | 'AUTO';
  ssrange: boolean;
  terminal: boolean;
  trunc: 'STD' | 'OPT' | 'BIN';
  xref: boolean;
}

export const DEFAULT_OPTIONS: CompilerOptions = {
  adv: true,
  apost: false,
  arith: 'COMPAT',
  cics: false,
  deck: false,
  defines: new Map(),
  dynam: false,
  flag: 0,
  lineCount: 60,
  list: false,
  map: false,
  object: true,
  offset: false,
  oldReservedWords: false,
  source: true,
  sourceFormat: 'FIXED',
  ssrange: false,
  terminal: false,
  trunc: 'STD',
  xref: true,
};

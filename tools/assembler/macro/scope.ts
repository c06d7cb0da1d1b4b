/** Open code and each macro call have their own SET symbols and their own ACTR. */
import type { LocationCounter } from '../program/sections.ts';
import type { SourceStatement } from '../source/cards.ts';
import type { CallOrigin } from '../statement.ts';

export type SetType = 'A' | 'B' | 'C';

export interface SetSymbol {
  type: SetType;
  isArray: boolean;
  /** An array counts from 1; a plain symbol has its value at 0. SETB values are 0 and 1. */
  values: (number | string)[];
  declaredBy: SourceStatement | undefined;
}

export interface MacroCall extends CallOrigin {
  /** The name field, then the positional operands: just what &SYSLIST gives. */
  operands: string[];
  keywords: Map<string, string>;
  /** &SYSNDX. */
  serial: number;
  /** Where the call stood, for &SYSECT, &SYSSTYP and &SYSLOC. */
  counter: LocationCounter | undefined;
}

const STANDARD_ACTR = 4096;

export class Scope {
  readonly symbols = new Map<string, SetSymbol>();
  branchesLeft = STANDARD_ACTR;
  /** In a macro: the index of the next statement of its body. */
  next = 0;
  /** The highest severity of the MNOTEs that this call has issued. */
  severity = 0;

  constructor(readonly call: MacroCall | undefined) {}
}

/** Other names for instructions: most of them stand for an instruction with its mask filled in. */
import type { Operand } from './formats.ts';
import { byMnemonic, type Instruction, type Mnemonic } from './table.ts';

export interface ExtendedMnemonic {
  readonly mnemonic: string;
  readonly instruction: Instruction;
  /** The fields that the name fixes. */
  readonly fields: Readonly<Record<string, number>>;
  /** The operands that are still written. */
  readonly operands: readonly Operand[];
}

// Where names share a mask, the disassembler shows the first.
const AFTER_COMPARISON = { H: 2, L: 4, E: 8, NH: 13, NL: 11, NE: 7 };
const AFTER_ARITHMETIC = { O: 1, P: 2, M: 4, Z: 8, NO: 14, NP: 13, NM: 11, NZ: 7 };
const WITHIN_COMPARISON = { H: 2, L: 4, E: 8, NH: 12, NL: 10, NE: 6 };
const ALWAYS = 15;
const NEVER = 0;

const COMPARE_AND_ACT: readonly Mnemonic[] = [
  ...(['CRB', 'CGRB', 'CLRB', 'CLGRB', 'CIB', 'CGIB', 'CLIB', 'CLGIB'] as const),
  ...(['CRJ', 'CGRJ', 'CLRJ', 'CLGRJ', 'CIJ', 'CGIJ', 'CLIJ', 'CLGIJ'] as const),
  ...(['CRT', 'CGRT', 'CLRT', 'CLGRT', 'CIT', 'CGIT', 'CLFIT', 'CLGIT'] as const),
];
const ON_CONDITION: readonly Mnemonic[] = ['LOCR', 'LOCGR', 'LOC', 'LOCG', 'STOC', 'STOCG'];

const SYNONYMS: Readonly<Record<string, Mnemonic>> = {
  JC: 'BRC',
  JLC: 'BRCL',
  JAS: 'BRAS',
  JASL: 'BRASL',
  JCT: 'BRCT',
  JCTG: 'BRCTG',
  JCTH: 'BRCTH',
  JXH: 'BRXH',
  JXHG: 'BRXHG',
  JXLE: 'BRXLE',
  JXLEG: 'BRXLG',
  TMH: 'TMLH',
  TML: 'TMLL',
  LFI: 'IILF',
  LLGFI: 'LLILF',
  LLGHI: 'LLILL',
  LEDR: 'LRER',
  LDXR: 'LRDR',
  MDER: 'MER',
  MDE: 'ME',
  CU21: 'CUUTF',
  CU12: 'CUTFU',
};

function allExtendedMnemonics(): Map<string, ExtendedMnemonic> {
  const all = new Map<string, ExtendedMnemonic>();
  const define = (mnemonic: string, base: Mnemonic, fields: Record<string, number> = {}): void => {
    const instruction = byMnemonic.get(base)!;
    const operands = instruction.format.operands.filter(
      (operand) => operand.kind === 'address' || !(operand.field in fields),
    );
    all.set(mnemonic, { mnemonic, instruction, fields, operands });
  };

  define('B', 'BC', { m1: ALWAYS });
  define('BR', 'BCR', { m1: ALWAYS });
  define('J', 'BRC', { m1: ALWAYS });
  define('BRU', 'BRC', { m1: ALWAYS });
  define('JLU', 'BRCL', { m1: ALWAYS });
  define('BRUL', 'BRCL', { m1: ALWAYS });
  define('NOP', 'BC', { m1: NEVER });
  define('NOPR', 'BCR', { m1: NEVER });
  define('JNOP', 'BRC', { m1: NEVER });
  define('JLNOP', 'BRCL', { m1: NEVER });
  for (const [condition, mask] of Object.entries({ ...AFTER_COMPARISON, ...AFTER_ARITHMETIC })) {
    define(`B${condition}`, 'BC', { m1: mask });
    define(`B${condition}R`, 'BCR', { m1: mask });
    define(`J${condition}`, 'BRC', { m1: mask });
    define(`BR${condition}`, 'BRC', { m1: mask });
    define(`JL${condition}`, 'BRCL', { m1: mask });
    define(`BR${condition}L`, 'BRCL', { m1: mask });
    for (const base of ON_CONDITION) define(base + condition, base, { m3: mask });
  }
  for (const [condition, mask] of Object.entries(WITHIN_COMPARISON)) {
    for (const base of COMPARE_AND_ACT) define(base + condition, base, { m3: mask });
  }
  for (const [synonym, base] of Object.entries(SYNONYMS)) define(synonym, base);
  return all;
}

export const EXTENDED_MNEMONICS: ReadonlyMap<string, ExtendedMnemonic> = allExtendedMnemonics();

/**
 * The instruction table. It feeds the interpreter, the translator, the assembler, the
 * disassembler, the COBOL compiler and docs/instructions.md.
 */
import type { Architecture } from '../architecture.ts';
import type { Format } from './formats.ts';
import * as control from './rows/control.ts';
import * as decimal from './rows/decimal.ts';
import * as general from './rows/general.ts';
import * as hfp from './rows/hfp.ts';
import { Z } from './rows/z.ts';
import { Z196 } from './rows/z196.ts';

/** Control and I/O instructions are privileged; a semiprivileged one checks its own authority. */
export type Category =
  'general' | 'decimal' | 'floating-point' | 'semiprivileged' | 'control' | 'io';

export interface Instruction<Name extends string = Mnemonic> {
  readonly mnemonic: Name;
  /** As the manual writes it: 0x1a, 0xa74, 0xb222, 0xe304. `opcodeExtension` says where it lies. */
  readonly opcode: number;
  readonly format: Format;
  readonly architectures: readonly Architecture[];
  readonly category: Category;
  readonly title: string;
}

const SINCE_S370 = ['s370', 'esa390', 'z'] as const;
const SINCE_ESA390 = ['esa390', 'z'] as const;
const S370_ONLY = ['s370'] as const;
const Z_ONLY = ['z'] as const;

function section<Name extends string>(
  category: Category,
  architectures: readonly Architecture[],
  rows: readonly (readonly [mnemonic: Name, opcode: number, format: Format, title: string])[],
): Instruction<Name>[] {
  return rows.map(([mnemonic, opcode, format, title]) => {
    return { mnemonic, opcode, format, architectures, category, title };
  });
}

const TABLE = [
  ...section('general', SINCE_S370, general.GENERAL),
  ...section('general', SINCE_ESA390, general.GENERAL_ESA390),
  ...section('general', SINCE_ESA390, general.GENERAL_FROM_Z),
  ...section('general', Z_ONLY, Z),
  ...section('general', Z_ONLY, Z196),
  ...section('decimal', SINCE_S370, decimal.DECIMAL),
  ...section('decimal', SINCE_ESA390, decimal.DECIMAL_ESA390),
  ...section('decimal', Z_ONLY, decimal.DECIMAL_Z),
  ...section('floating-point', SINCE_S370, hfp.HFP),
  ...section('floating-point', SINCE_ESA390, hfp.HFP_ESA390),
  ...section('floating-point', Z_ONLY, hfp.HFP_Z),
  ...section('semiprivileged', SINCE_S370, control.SEMIPRIVILEGED),
  ...section('semiprivileged', SINCE_ESA390, control.SEMIPRIVILEGED_ESA390),
  ...section('semiprivileged', Z_ONLY, control.LINKAGE_STACK),
  ...section('control', SINCE_S370, control.CONTROL),
  ...section('control', S370_ONLY, control.CONTROL_S370),
  ...section('control', SINCE_ESA390, control.CONTROL_ESA390),
  ...section('control', Z_ONLY, control.CONTROL_Z),
  ...section('io', S370_ONLY, control.CHANNEL_IO),
  ...section('io', SINCE_ESA390, control.SUBCHANNEL_IO),
];

export type Mnemonic = (typeof TABLE)[number]['mnemonic'];

export const INSTRUCTIONS: readonly Instruction[] = TABLE;

export const byMnemonic: ReadonlyMap<string, Instruction> = new Map(
  INSTRUCTIONS.map((instruction) => [instruction.mnemonic, instruction]),
);

export const byOpcode: ReadonlyMap<number, Instruction> = new Map(
  INSTRUCTIONS.map((instruction) => [instruction.opcode, instruction]),
);

export function isPrivileged({ category }: Instruction): boolean {
  return category === 'control' || category === 'io';
}

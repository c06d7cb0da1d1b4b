/** Instructions to and from bytes. Field values are as a programmer writes them: see `FieldKind`. */
import { readUnsigned, writeUnsigned } from '../encoding/bytes.ts';
import { EXTENDED_MNEMONICS } from './extended-mnemonics.ts';
import type { Field } from './formats.ts';
import {
  instructionLength,
  opcodeExtension,
  splitOpcode,
  type OpcodeExtension,
} from './opcodes.ts';
import { byMnemonic, byOpcode, type Instruction } from './table.ts';

export type FieldValues = Readonly<Record<string, number>>;

export interface DecodedInstruction {
  readonly instruction: Instruction;
  readonly fields: FieldValues;
}

/** The values that a field can stand for. A length of 0 is allowed, and means 1. */
export function fieldRange({ kind, width }: Field): { min: number; max: number } {
  const count = 2 ** width;
  switch (kind) {
    case 'signed':
    case 'long-displacement':
      return { min: -count / 2, max: count / 2 - 1 };
    case 'relative':
      return { min: -count, max: count - 2 };
    case 'length':
      return { min: 0, max: count };
    default:
      return { min: 0, max: count - 1 };
  }
}

/** Wider than `fieldRange` in one way: an immediate may be given signed or unsigned. */
export function fitsField(field: Field, value: number): boolean {
  if (!Number.isInteger(value)) return false;
  if (field.kind === 'signed' || field.kind === 'unsigned') {
    return value >= -(2 ** (field.width - 1)) && value < 2 ** field.width;
  }
  const { min, max } = fieldRange(field);
  return value >= min && value <= max && (field.kind !== 'relative' || value % 2 === 0);
}

function bitsOfValue({ kind, width }: Field, value: number): number {
  if (kind === 'length') return Math.max(value - 1, 0);
  if (kind === 'long-displacement') return ((value & 0xfff) << 8) | ((value >> 12) & 0xff);
  const held = kind === 'relative' ? value / 2 : value;
  return held < 0 ? held + 2 ** width : held;
}

function valueOfBits({ kind, width }: Field, bits: number): number {
  const signed = (bits << (32 - width)) >> (32 - width);
  switch (kind) {
    case 'length':
      return bits + 1;
    case 'long-displacement':
      return ((bits << 24) >> 12) | (bits >> 8);
    case 'relative':
      return 2 * signed;
    case 'signed':
      return signed;
    default:
      return bits;
  }
}

/** What the rightmost bit of a field is worth, when the instruction is read as one number. */
function weightOf({ bit, width }: OpcodeExtension, length: number): number {
  return 2 ** (8 * length - bit - width);
}

/**
 * The bytes of an instruction, such as `encode('MVC', { l1: 80, b1: 13, d1: 72, b2: 1 })`.
 * Fields left out are zero, and an extended mnemonic brings its own. Throws a RangeError for an
 * unknown mnemonic or field, or a value that does not fit.
 */
export function encode(mnemonic: string, fields: FieldValues = {}): Uint8Array {
  const extended = EXTENDED_MNEMONICS.get(mnemonic);
  const instruction = extended?.instruction ?? byMnemonic.get(mnemonic);
  if (!instruction) throw new RangeError(`There is no instruction ${mnemonic}`);
  const { length, fields: layout } = instruction.format;

  const { firstByte, extension } = splitOpcode(instruction.opcode);
  const place = opcodeExtension(firstByte);
  let whole = firstByte * 256 ** (length - 1) + (place ? extension * weightOf(place, length) : 0);
  for (const [name, value] of Object.entries({ ...fields, ...extended?.fields })) {
    const field = layout[name];
    if (!field) throw new RangeError(`${mnemonic} has no field ${name}`);
    if (!fitsField(field, value))
      throw new RangeError(`${value} does not fit ${name} of ${mnemonic}`);
    whole += bitsOfValue(field, value) * weightOf(field, length);
  }
  const bytes = new Uint8Array(length);
  writeUnsigned(bytes, 0, length, whole);
  return bytes;
}

/** The instruction at `at`, or undefined if its opcode is unknown or its bytes run out. */
export function decode(bytes: Uint8Array, at = 0): DecodedInstruction | undefined {
  const firstByte = bytes[at];
  const length = instructionLength(firstByte);
  if (at + length > bytes.length) return undefined;
  const whole = readUnsigned(bytes, at, length);
  const bitsAt = (place: OpcodeExtension): number =>
    Math.floor(whole / weightOf(place, length)) % 2 ** place.width;

  const place = opcodeExtension(firstByte);
  const instruction = byOpcode.get(place ? (firstByte << place.width) | bitsAt(place) : firstByte);
  if (!instruction) return undefined;
  const fields: Record<string, number> = {};
  for (const [name, field] of Object.entries(instruction.format.fields)) {
    fields[name] = valueOfBits(field, bitsAt(field));
  }
  return { instruction, fields };
}

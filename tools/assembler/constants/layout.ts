/** How much room a constant takes, and the attributes that it gives its name. */
import { type Environment, evaluateAbsolute } from '../expressions/evaluate.ts';
import type { Operand } from '../expressions/parse.ts';
import { badDuplication, badExponent, badLength, badScale } from '../messages/ordinary.ts';
import { Problem } from '../messages/problem.ts';
import type { Attributes } from '../program/symbols.ts';
import type { Constant, Nominal } from './parse.ts';
import type { ConstantType, Family } from './types.ts';
import { fromEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { writeUnsigned } from '../../../cpu/encoding/bytes.ts';

const MOST_COPIES = 0xffffff;
const LONGEST_AREA = 65535;

export interface Layout {
  constant: Constant;
  copies: number;
  /** The length of each value of one copy, in bits. */
  bits: number[];
  totalBits: number;
  alignment: number;
  scale: number;
  exponent: number;
}

/** `isStorage` is for DS, whose fields can be longer. */
export function layOut(constant: Constant, environment: Environment, isStorage: boolean): Layout {
  const { type, duplication, nominal } = constant;
  const copies = duplication ? evaluateAbsolute(duplication, environment) : 1;
  if (copies < 0 || copies > MOST_COPIES) throw new Problem(badDuplication, duplication?.text);

  const unit = constant.inBits ? 1 : 8;
  const explicit = constant.length && unit * evaluateAbsolute(constant.length, environment);
  const bits = (nominal ?? [undefined]).map((value) => explicit ?? 8 * impliedLength(type, value));
  const isArea = (isStorage || copies === 0) && type.longest === 256;
  const shortest = constant.inBits && type.shortest === 1 ? 1 : 8 * type.shortest;
  const longest = 8 * (isArea ? LONGEST_AREA : type.longest);
  let bitsPerCopy = 0;
  for (const length of bits) {
    const isEmptyMarker = length === 0 && (copies === 0 || isStorage);
    if ((length < shortest && !isEmptyMarker) || length > longest) {
      throw new Problem(badLength, constant.text);
    }
    bitsPerCopy += length;
  }

  const scaled = type.family === 'fixed' || type.family === 'floating';
  const modifier = (operand: Operand | undefined, low: number, high: number): number => {
    const value = operand ? evaluateAbsolute(operand, environment) : 0;
    if (operand && (!scaled || value < low || value > high)) {
      throw new Problem(operand === constant.scale ? badScale : badExponent, constant.text);
    }
    return value;
  };
  return {
    constant,
    copies,
    bits,
    totalBits: copies * bitsPerCopy,
    alignment: constant.length ? 1 : type.alignment,
    scale:
      type.family === 'floating'
        ? modifier(constant.scale, 0, 27)
        : modifier(constant.scale, -187, 346),
    exponent: modifier(constant.exponent, -85, 75),
  };
}

function impliedLength(type: ConstantType, value: Nominal | undefined): number {
  if (type.length !== undefined) return type.length;
  const characterSize = type.name === 'CU' ? 2 : 1;
  if (typeof value !== 'string') return characterSize;
  if (type.family === 'character') return characterSize * value.length;
  if (type.family === 'hexadecimal') return Math.ceil(value.length / 2);
  if (type.family === 'binary') return Math.ceil(value.length / 8);
  const digits = value.replace(/\D/g, '').length;
  return type.family === 'packed' ? (digits >> 1) + 1 : digits;
}

/** The type attribute of a constant that has an explicit length, where that differs. */
const EXPLICIT_LENGTH_TYPES: Partial<Record<Family, string>> = {
  fixed: 'G',
  floating: 'K',
  address: 'R',
  'base-displacement': 'R',
  external: 'R',
  offset: 'R',
};

export function attributesOfLayout(layout: Layout, environment: Environment): Attributes {
  const { type, length: explicit, nominal, programType } = layout.constant;
  const length = Math.ceil(layout.bits[0] / 8);
  const attributes: Attributes = {
    length,
    type: (explicit && EXPLICIT_LENGTH_TYPES[type.family]) ?? type.name[0],
    assemblerType: type.name,
  };
  if (programType) attributes.programType = wordAsText(evaluateAbsolute(programType, environment));
  const digits = digitCapacity(type.family, length);
  if (digits === undefined) return attributes;
  const isDecimal = type.family === 'packed' || type.family === 'zoned';
  attributes.scale = isDecimal ? (String(nominal?.[0]).split('.')[1]?.length ?? 0) : layout.scale;
  attributes.integer = digits - attributes.scale;
  return attributes;
}

export function wordAsText(word: number): string {
  const bytes = new Uint8Array(4);
  writeUnsigned(bytes, 0, 4, word);
  return fromEbcdic(bytes);
}

/** The bits, hexadecimal digits or decimal digits that a number of this length holds. */
function digitCapacity(family: Family, length: number): number | undefined {
  if (family === 'fixed') return 8 * length - 1;
  if (family === 'floating') return 2 * (length - (length > 8 ? 2 : 1));
  if (family === 'packed') return 2 * length - 1;
  return family === 'zoned' ? length : undefined;
}

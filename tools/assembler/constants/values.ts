/** The bytes of the values that are written between apostrophes. */
import { EBCDIC_BLANK } from '../../../cpu/encoding/ebcdic.ts';
import { toHfp } from '../../../cpu/encoding/hfp.ts';
import { MINUS, PLUS, toPacked, toZoned } from '../../../cpu/encoding/packed.ts';
import { characterBytes } from '../expressions/self-defining.ts';
import { badNominalValue, dataTooLarge, floatOutOfRange } from '../messages/ordinary.ts';
import { Problem } from '../messages/problem.ts';
import { toBinaryFloat, toDecimalFloat, toSpecialFloat } from './ieee.ts';
import type { Layout } from './layout.ts';
import {
  asFraction,
  bytesOfInteger,
  type DecimalNumber,
  parseDecimal,
  roundHalfUp,
} from './numbers.ts';

/** With `lenient`, a fixed-point value may fill the sign bit too, as Assembler XF allowed. */
export function quotedValueBytes(
  text: string,
  bits: number,
  layout: Layout,
  lenient: boolean,
): Uint8Array {
  const { type } = layout.constant;
  const length = Math.ceil(bits / 8);
  const checked = (pattern: RegExp): string => {
    if (!pattern.test(text)) throw new Problem(badNominalValue, layout.constant.text);
    return text;
  };
  switch (type.family) {
    case 'character':
      return paddedCharacters(type.name, text, length);
    case 'hexadecimal':
      return bytesOfInteger(BigInt(`0x${checked(/^[0-9A-F]+$/i)}`), length);
    case 'binary':
      return bytesOfInteger(BigInt(`0b${checked(/^[01]+$/)}`), length);
    case 'packed':
    case 'zoned': {
      const digits = BigInt(checked(/^[+-]?(\d+\.?\d*|\.\d+)$/).replace(/\D/g, ''));
      const convert = type.family === 'packed' ? toPacked : toZoned;
      return convert(digits, length, text[0] === '-' ? MINUS : PLUS);
    }
    case 'fixed':
      return bytesOfInteger(fixedValue(text, bits, layout, lenient), length);
    default:
      return floatingBytes(text, length, layout);
  }
}

function paddedCharacters(typeName: string, text: string, length: number): Uint8Array {
  if (typeName === 'CA' || typeName === 'CU') {
    return characterBytes(typeName, text.padEnd(length)).subarray(0, length);
  }
  const bytes = new Uint8Array(length).fill(EBCDIC_BLANK);
  bytes.set(characterBytes(typeName, text.slice(0, length)));
  return bytes;
}

function decimalOf(text: string, layout: Layout): DecimalNumber {
  const number = parseDecimal(text);
  if (!number) throw new Problem(badNominalValue, layout.constant.text);
  return { ...number, exponent: number.exponent + layout.exponent };
}

function fixedValue(text: string, bits: number, layout: Layout, lenient: boolean): bigint {
  const unsigned = /^U[\d.]/i.test(text);
  const number = decimalOf(unsigned ? text.slice(1) : text, layout);
  const magnitude = roundHalfUp(asFraction(number, layout.scale));
  const value = number.negative ? -magnitude : magnitude;
  const fitsUnsigned = (unsigned || lenient) && BigInt.asUintN(bits, value) === value;
  if (!fitsUnsigned && BigInt.asIntN(bits, value) !== value) {
    throw new Problem(dataTooLarge, layout.constant.text);
  }
  return value;
}

function floatingBytes(text: string, length: number, layout: Layout): Uint8Array {
  const extension = layout.constant.type.name[1];
  const isIeee = extension === 'B' || extension === 'D';
  const special = isIeee ? toSpecialFloat(text, length, extension === 'D') : undefined;
  if (special) return special;
  const number = decimalOf(text, layout);
  let bytes: Uint8Array | undefined;
  if (extension === 'B') bytes = toBinaryFloat(number, length);
  else if (extension === 'D') bytes = toDecimalFloat(number, length);
  else {
    const written = `${number.negative ? '-' : ''}${number.digits}E${number.exponent}`;
    bytes = toHfp(written, length, layout.scale);
  }
  if (!bytes) throw new Problem(floatOutOfRange, layout.constant.text);
  return bytes;
}

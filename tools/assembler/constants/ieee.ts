/** The binary (EB, DB, LB) and decimal (ED, DD, LD) floating-point formats of IEEE 754. */
import { zeroPadded } from '../../../loader/text/digits.ts';
import { asFraction, bytesOfInteger, type DecimalNumber, roundHalfEven } from './numbers.ts';

const BINARY_EXPONENT_BITS: Record<number, number> = { 4: 8, 8: 11, 16: 15 };

function withSign(negative: boolean, magnitude: bigint, length: number): Uint8Array {
  return bytesOfInteger(magnitude | (BigInt(negative) << BigInt(8 * length - 1)), length);
}

/** Undefined if the number is too large. */
export function toBinaryFloat(number: DecimalNumber, length: number): Uint8Array | undefined {
  if (number.digits === 0n) return withSign(number.negative, 0n, length);
  const exponentBits = BINARY_EXPONENT_BITS[length];
  const fractionBits = 8 * length - 1 - exponentBits;
  const bias = 2 ** (exponentBits - 1) - 1;

  const [numerator, denominator] = asFraction(number, 0);
  let exponent = numerator.toString(2).length - denominator.toString(2).length;
  const [normalized, one] = asFraction(number, -exponent);
  if (normalized < one) exponent--;
  exponent = Math.max(exponent, 1 - bias);
  // The significand's leading 1 adds one to the exponent field, as does a carry from rounding.
  const significand = roundHalfEven(asFraction(number, fractionBits - exponent));
  const magnitude = (BigInt(exponent + bias - 1) << BigInt(fractionBits)) + significand;
  if (magnitude >> BigInt(fractionBits) > 2 * bias) return undefined;
  return withSign(number.negative, magnitude, length);
}

const DECIMAL_FORMATS: Record<number, { precision: number; continuation: number; bias: number }> = {
  4: { precision: 7, continuation: 6, bias: 101 },
  8: { precision: 16, continuation: 8, bias: 398 },
  16: { precision: 34, continuation: 12, bias: 6176 },
};

/** Undefined if the number is too large. */
export function toDecimalFloat(number: DecimalNumber, length: number): Uint8Array | undefined {
  const { precision, continuation, bias } = DECIMAL_FORMATS[length];
  const limit = 10n ** BigInt(precision);
  const highestExponent = 3 * 2 ** continuation - 1;
  const dropped = Math.max(String(number.digits).length - precision, -bias - number.exponent, 0);
  let coefficient = roundHalfEven([number.digits, 10n ** BigInt(dropped)]);
  let exponent = number.exponent + dropped + bias;
  if (coefficient === limit) [coefficient, exponent] = [limit / 10n, exponent + 1];
  for (; exponent > highestExponent; exponent--) coefficient *= 10n;
  if (coefficient >= limit) return undefined;

  const [first, ...digits] = Array.from(zeroPadded(coefficient, precision), Number);
  const high = exponent >> continuation;
  const combination = first < 8 ? (high << 3) | first : 0b11000 | (high << 1) | (first & 1);
  let magnitude = BigInt((combination << continuation) | (exponent % 2 ** continuation));
  for (let at = 0; at < digits.length; at += 3) {
    magnitude = (magnitude << 10n) | BigInt(declet(digits[at], digits[at + 1], digits[at + 2]));
  }
  return withSign(number.negative, magnitude, length);
}

/**
 * Densely packed decimal. The three digits have the bits abcd, efgh and ijkm; the row is chosen by
 * a, e and i, which tell whether each digit is 8 or 9.
 */
const DECLET_LAYOUTS = [
  'bcdfgh0jkm',
  'bcdfgh100m',
  'bcdjkh101m',
  'bcd10h111m',
  'jkdfgh110m',
  'fgd01h111m',
  'jkd00h111m',
  '00d11h111m',
];

function declet(hundreds: number, tens: number, units: number): number {
  const bits = ((hundreds << 8) | (tens << 4) | units).toString(2).padStart(12, '0');
  const layout = DECLET_LAYOUTS[parseInt(bits[0] + bits[4] + bits[8], 2)];
  const filled = layout.replace(/[a-m]/g, (letter) => bits['abcdefghijkm'.indexOf(letter)]);
  return parseInt(filled, 2);
}

/** The values written (INF), (NAN), (QNAN) and (SNAN). */
export function toSpecialFloat(
  text: string,
  length: number,
  isDecimal: boolean,
): Uint8Array | undefined {
  const parts = /^([+-]?)\((INF|NAN|QNAN|SNAN)\)$/i.exec(text);
  if (!parts) return undefined;
  const kind = parts[2].toUpperCase();
  const binaryMarks: Record<string, string> = { INF: '', NAN: '1', QNAN: '11', SNAN: '01' };
  const decimalMarks: Record<string, string> = { INF: '0', NAN: '1', QNAN: '1', SNAN: '11' };
  const leadingBits = isDecimal
    ? `1111${decimalMarks[kind]}`
    : '1'.repeat(BINARY_EXPONENT_BITS[length]) + binaryMarks[kind];
  return withSign(parts[1] === '-', BigInt(`0b${leadingBits.padEnd(8 * length - 1, '0')}`), length);
}

/** Decimal numbers as constants write them, held exactly. */

export interface DecimalNumber {
  negative: boolean;
  digits: bigint;
  /** The power of ten that `digits` is multiplied by. */
  exponent: number;
}

/** No format reaches further, and exact arithmetic beyond it would be vast. */
const LARGEST_EXPONENT = 7000;

/** Reads `-12.5E3`. */
export function parseDecimal(text: string): DecimalNumber | undefined {
  const parts = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:E([+-]?\d+))?$/i.exec(text);
  if (!parts) return undefined;
  const [, sign, whole, decimals, power = '0'] = parts;
  const exponent = Number(power) - decimals.length;
  return {
    negative: sign === '-',
    digits: BigInt(whole + decimals),
    exponent: Math.max(-LARGEST_EXPONENT, Math.min(exponent, LARGEST_EXPONENT)),
  };
}

/** The magnitude times 2^`powerOfTwo`, as a fraction. */
export function asFraction(number: DecimalNumber, powerOfTwo: number): [bigint, bigint] {
  const scaled = (tens: number, twos: number): bigint =>
    (10n ** BigInt(Math.max(tens, 0))) << BigInt(Math.max(twos, 0));
  return [
    number.digits * scaled(number.exponent, powerOfTwo),
    scaled(-number.exponent, -powerOfTwo),
  ];
}

export function roundHalfUp([numerator, denominator]: [bigint, bigint]): bigint {
  return (2n * numerator + denominator) / (2n * denominator);
}

export function roundHalfEven(fraction: [bigint, bigint]): bigint {
  const [numerator, denominator] = fraction;
  const rounded = roundHalfUp(fraction);
  const isTie = 2n * (numerator % denominator) === denominator;
  return isTie ? rounded & ~1n : rounded;
}

/** The low `length` bytes, in two's complement. */
export function bytesOfInteger(value: bigint, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  let rest = value;
  for (let at = length - 1; at >= 0; at--, rest >>= 8n) bytes[at] = Number(rest & 0xffn);
  return bytes;
}

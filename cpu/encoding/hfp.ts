/**
 * Hexadecimal floating-point numbers to and from bytes.
 *
 * The first byte holds the sign and the characteristic, which is the exponent of 16 plus 64. The
 * fraction follows. An extended number (over 8 bytes) is two long ones, the second of which
 * carries the low 14 digits.
 */

export const BIAS = 64;
export const MAX_CHARACTERISTIC = 127;
const LONG_LENGTH = 8;
const LONG_DIGITS = 14;
/** Beyond this power of ten nothing is in range, and the exact arithmetic would be vast. */
const MAX_DECIMAL_MAGNITUDE = 100;

const bitLength = (value: bigint): number => value.toString(2).length;

function fractionBytes(length: number): number {
  return length > LONG_LENGTH ? length - 2 : length - 1;
}

/** numerator / denominator * 2^shift, rounded half up. */
function scaledQuotient(numerator: bigint, denominator: bigint, shift: number): bigint {
  const top = shift > 0 ? numerator << BigInt(shift) : numerator;
  const bottom = shift < 0 ? denominator << BigInt(-shift) : denominator;
  return (2n * top + bottom) / (2n * bottom);
}

/**
 * The nearest number of `length` bytes (4, 8 or 16 as a rule) to a decimal value such as
 * `-1.5E10`, or undefined if the value is malformed or out of range. `scale` leaves that many
 * zero digits at the left of the fraction, as the assembler's scale modifier does.
 */
export function toHfp(value: string | number, length: number, scale = 0): Uint8Array | undefined {
  const parts = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i.exec(String(value));
  if (!parts) return undefined;
  const [, sign, whole, decimals, exponent = '0'] = parts;
  const signBit = sign === '-' ? 0x80 : 0;
  const significand = BigInt(whole + decimals);
  if (significand === 0n) return layOut(signBit, 0, 0n, length);

  const power = Number(exponent) - decimals.length;
  if (Math.abs(power + significand.toString().length) > MAX_DECIMAL_MAGNITUDE) return undefined;
  const numerator = significand * 10n ** BigInt(Math.max(power, 0));
  const denominator = 10n ** BigInt(Math.max(-power, 0));

  // Start from an exponent that may be too low, and raise it until the fraction fits.
  const bits = 8 * fractionBytes(length);
  const fractionFor = (hexExponent: number): bigint =>
    scaledQuotient(numerator, denominator, bits - 4 * hexExponent);
  let hexExponent = Math.floor((bitLength(numerator) - bitLength(denominator)) / 4);
  while (fractionFor(hexExponent) >> BigInt(bits) !== 0n) hexExponent++;
  hexExponent += scale;

  const characteristic = hexExponent + BIAS;
  if (characteristic < 0 || characteristic > MAX_CHARACTERISTIC) return undefined;
  return layOut(signBit, characteristic, fractionFor(hexExponent), length);
}

function layOut(
  signBit: number,
  characteristic: number,
  fraction: bigint,
  length: number,
): Uint8Array {
  const bytes = new Uint8Array(length);
  const lowCharacteristic =
    fraction === 0n ? 0 : (characteristic - LONG_DIGITS) & MAX_CHARACTERISTIC;
  let rest = fraction;
  for (let at = length - 1; at > 0; at--) {
    if (at === LONG_LENGTH) {
      bytes[at] = signBit | lowCharacteristic;
    } else {
      bytes[at] = Number(rest & 0xffn);
      rest >>= 8n;
    }
  }
  bytes[0] = signBit | characteristic;
  return bytes;
}

/** The exact value of a number: `significand` * 2^`exponent`. */
export function exactHfp(bytes: Uint8Array): { significand: bigint; exponent: number } {
  let fraction = 0n;
  for (let at = 1; at < bytes.length; at++) {
    if (at !== LONG_LENGTH) fraction = (fraction << 8n) | BigInt(bytes[at]);
  }
  return {
    significand: bytes[0] & 0x80 ? -fraction : fraction,
    exponent: 4 * ((bytes[0] & MAX_CHARACTERISTIC) - BIAS) - 8 * fractionBytes(bytes.length),
  };
}

/** The nearest JavaScript number. */
export function fromHfp(bytes: Uint8Array): number {
  const { significand, exponent } = exactHfp(bytes);
  return Number(significand) * 2 ** exponent;
}

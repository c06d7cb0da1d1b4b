/** Packed and zoned decimal numbers to and from bytes. */

export const PLUS = 0xc;
export const MINUS = 0xd;
/** The sign that marks a number as unsigned; it counts as plus. */
export const UNSIGNED = 0xf;

export function isSign(code: number): boolean {
  return code >= 0xa;
}

export function isMinus(code: number): boolean {
  return code === MINUS || code === 0xb;
}

/** The bytes that a packed field of so many digits takes. */
export function packedLength(digits: number): number {
  return (digits >> 1) + 1;
}

function lowDigits(value: bigint, count: number): string {
  const magnitude = value < 0n ? -value : value;
  return magnitude.toString().padStart(count, '0').slice(-count);
}

/** Digits that do not fit are lost on the left. */
export function toPacked(
  value: bigint,
  length: number,
  sign = value < 0n ? MINUS : PLUS,
): Uint8Array {
  const nibbles = [...Array.from(lowDigits(value, 2 * length - 1), Number), sign];
  return Uint8Array.from({ length }, (_, at) => (nibbles[2 * at] << 4) | nibbles[2 * at + 1]);
}

/** The value of a packed field, or undefined if a digit or the sign is invalid. */
export function fromPacked(bytes: Uint8Array): bigint | undefined {
  const nibbles = Array.from(bytes).flatMap((byte) => [byte >> 4, byte & 0xf]);
  return valueOf(nibbles.slice(0, -1), nibbles[nibbles.length - 1]);
}

/** Digits that do not fit are lost on the left. The sign is the zone of the last byte. */
export function toZoned(
  value: bigint,
  length: number,
  sign = value < 0n ? MINUS : PLUS,
): Uint8Array {
  const bytes = Uint8Array.from(lowDigits(value, length), (digit) => 0xf0 | Number(digit));
  bytes[length - 1] = (sign << 4) | (bytes[length - 1] & 0xf);
  return bytes;
}

/** The value of a zoned field as PACK would see it, or undefined if that is invalid. */
export function fromZoned(bytes: Uint8Array): bigint | undefined {
  const digits = Array.from(bytes, (byte) => byte & 0xf);
  return valueOf(digits, bytes[bytes.length - 1] >> 4);
}

function valueOf(digits: number[], sign: number): bigint | undefined {
  if (!isSign(sign) || digits.some(isSign)) return undefined;
  const magnitude = BigInt(digits.join(''));
  return isMinus(sign) ? -magnitude : magnitude;
}

/** The values of data items, for people to read. */
import { fromEbcdic } from '../../../../cpu/encoding/ebcdic.ts';
import { hexOfBytes } from '../../../../cpu/encoding/hex.ts';
import { fromHfp } from '../../../../cpu/encoding/hfp.ts';
import { fromPacked, fromZoned, UNSIGNED } from '../../../../cpu/encoding/packed.ts';
import type { ItemEntry, NumberFormat } from '../source-table.ts';

function zonedValue(
  bytes: Uint8Array,
  { signed, signLeading, signSeparate }: NumberFormat,
): bigint | undefined {
  const signAt = signLeading ? 0 : bytes.length - 1;
  const digits = bytes.filter((_, index) => !signSeparate || index !== signAt);
  const isOverpunched = (index: number): boolean => signed && !signSeparate && index === signAt;
  if (digits.some((byte, index) => byte >> 4 !== UNSIGNED && !isOverpunched(index)))
    return undefined;
  if (!signSeparate) {
    const last = digits.length - 1;
    digits[last] = (bytes[signAt] & 0xf0) | (digits[last] & 0x0f);
    return fromZoned(digits);
  }
  const sign = fromEbcdic(bytes.subarray(signAt, signAt + 1));
  const magnitude = '+-'.includes(sign) ? fromZoned(digits) : undefined;
  return magnitude !== undefined && sign === '-' ? -magnitude : magnitude;
}

/** The stored digits as an integer, or undefined if the bytes are not a number of that format. */
export function integerOf(bytes: Uint8Array, format: NumberFormat): bigint | undefined {
  if (format.usage === 'packed') return fromPacked(bytes);
  if (format.usage === 'display') return zonedValue(bytes, format);
  const bits = BigInt(`0x${hexOfBytes(bytes)}`);
  return format.signed ? BigInt.asIntN(8 * bytes.length, bits) : bits;
}

function withPoint(value: bigint, scale: number): string {
  if (scale <= 0) return String(value * 10n ** BigInt(-scale));
  const digits = String(value < 0n ? -value : value).padStart(scale + 1, '0');
  return `${value < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** A full stop stands for each byte that does not print. */
export function printable(bytes: Uint8Array): string {
  return fromEbcdic(bytes).replace(/[^ -~]/g, '.');
}

/** Undefined if the item is numeric and its bytes are not. */
export function valueText(bytes: Uint8Array, { format }: ItemEntry): string | undefined {
  if (!format) return `'${printable(bytes)}'`;
  if (format === 'float') return String(fromHfp(bytes));
  const value = integerOf(bytes, format);
  return value === undefined ? undefined : withPoint(value, format.scale);
}

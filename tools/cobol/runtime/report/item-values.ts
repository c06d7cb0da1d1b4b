/** The values of data items, for people to read. */
import { printableText } from '../../../../cpu/encoding/ebcdic.ts';
import { fromHfp } from '../../../../cpu/encoding/hfp.ts';
import { numberOfBytes } from '../number-bytes.ts';
import { plainText } from '../services/scaled.ts';
import type { ItemEntry } from '../source-table.ts';

/** Undefined if the item is numeric and its bytes are not. */
export function valueText(bytes: Uint8Array, { format }: ItemEntry): string | undefined {
  if (!format) return `'${printableText(bytes)}'`;
  if (format === 'float') return String(fromHfp(bytes));
  const value = numberOfBytes(bytes, format);
  return value === undefined ? undefined : plainText({ value, scale: format.scale });
}

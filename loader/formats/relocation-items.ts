/**
 * The items of a relocation dictionary, alike in object decks and load modules: target id,
 * section id, flags, address. An item with the same two ids as the one before leaves them out.
 */
import { readUnsigned, writeUnsigned } from '../../cpu/encoding/bytes.ts';
import type { Relocation } from '../object-module.ts';
import { FormatError } from './format-error.ts';

export interface RelocationItem extends Relocation {
  /** Only in a load module: the target was never found, so fetch leaves the constant alone. */
  unresolved?: boolean;
}

const UNRESOLVED = 0x80;
const FOUR_BYTES_LONGER = 0x40;
const SUBTRACT = 0x02;
const NEXT_HAS_SAME_IDS = 0x01;
const TYPES: readonly Relocation['type'][] = ['A', 'V', 'Q', 'CXD'];
/** These bits all on mark a relative field, and the next bit then tells 4 bytes from 2. */
const RELATIVE = 0x70;
const RELATIVE_IS_LONG = 0x08;

const IDS_LENGTH = 4;
const BODY_LENGTH = 4;

function flagsOf(item: RelocationItem): number {
  let flags = (TYPES.indexOf(item.type) << 4) | (((item.length - 1) & 3) << 2);
  if (item.length > 4) flags |= FOUR_BYTES_LONGER;
  if (item.type === 'RI') flags = RELATIVE | (item.length === 4 ? RELATIVE_IS_LONG : 0);
  if (item.subtract) flags |= SUBTRACT;
  if (item.unresolved) flags |= UNRESOLVED;
  return flags;
}

function kindOf(flags: number): Pick<Relocation, 'type' | 'length'> {
  if ((flags & (RELATIVE | 0x04)) === RELATIVE) {
    return { type: 'RI', length: flags & RELATIVE_IS_LONG ? 4 : 2 };
  }
  const length = ((flags >> 2) & 3) + (flags & FOUR_BYTES_LONGER ? 5 : 1);
  return { type: TYPES[(flags >> 4) & 3], length };
}

/** Packs the items into as many fields of at most `capacity` bytes as they need. */
export function encodeRelocationItems(
  items: readonly RelocationItem[],
  capacity: number,
): Uint8Array[] {
  const fields: Uint8Array[] = [];
  for (let next = 0; next < items.length;) {
    const field = new Uint8Array(capacity);
    let used = 0;
    for (; next < items.length; next++) {
      const item = items[next];
      const previous = used > 0 ? items[next - 1] : undefined;
      const sameIds = previous?.targetId === item.targetId && previous.sectionId === item.sectionId;
      if (used + (sameIds ? 0 : IDS_LENGTH) + BODY_LENGTH > capacity) break;
      if (sameIds) {
        field[used - BODY_LENGTH] |= NEXT_HAS_SAME_IDS;
      } else {
        writeUnsigned(field, used, 2, item.targetId);
        writeUnsigned(field, used + 2, 2, item.sectionId);
        used += IDS_LENGTH;
      }
      field[used] = flagsOf(item);
      writeUnsigned(field, used + 1, 3, item.address);
      used += BODY_LENGTH;
    }
    fields.push(field.subarray(0, used));
  }
  return fields;
}

export function decodeRelocationItems(field: Uint8Array, record: number): RelocationItem[] {
  const items: RelocationItem[] = [];
  let targetId = 0;
  let sectionId = 0;
  let sameIds = false;
  for (let at = 0; at < field.length; at += BODY_LENGTH) {
    if (!sameIds) {
      targetId = readUnsigned(field, at, 2);
      sectionId = readUnsigned(field, at + 2, 2);
      at += IDS_LENGTH;
    }
    if (at + BODY_LENGTH > field.length) throw new FormatError(record, 'AN RLD ITEM IS CUT SHORT');
    const flags = field[at];
    items.push({
      targetId,
      sectionId,
      address: readUnsigned(field, at + 1, 3),
      ...kindOf(flags),
      subtract: (flags & SUBTRACT) !== 0,
      ...(flags & UNRESOLVED ? { unresolved: true } : {}),
    });
    sameIds = (flags & NEXT_HAS_SAME_IDS) !== 0;
  }
  return items;
}

/** Adds to an address constant of any length, wrapping as the machine would. */
export function addToConstant(
  text: Uint8Array,
  { address, length, subtract, type }: Pick<Relocation, 'address' | 'length' | 'subtract' | 'type'>,
  amount: number,
): void {
  let carry = subtract ? -amount : amount;
  if (type === 'RI') carry = Math.floor(carry / 2);
  for (let at = address + length - 1; at >= address && carry !== 0; at--) {
    const sum = text[at] + carry;
    text[at] = sum & 0xff;
    carry = Math.floor(sum / 256);
  }
}

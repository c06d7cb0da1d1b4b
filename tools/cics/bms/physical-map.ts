/**
 * A physical map set, as the macros DFHMSD, DFHMDI and DFHMDF assemble it. Load modules hold this
 * format, so a change to it takes a new version.
 *
 *   'DFHMAPS1'
 *   'M' name(8) attribute-letters(7) line column rows columns WCC flags
 *   'F' position(2) length(2) occurs(2) text-length(2) attribute flags colour highlight text
 *   'E'
 */
import { readUnsigned } from '../../../cpu/encoding/bytes.ts';
import { fromEbcdic, trimmedFromEbcdic } from '../../../cpu/encoding/ebcdic.ts';

const EYE_CATCHER = 'DFHMAPS1';
const MapFlag = { hasPrefix: 1, marksCursor: 2 };
const FieldFlag = { named: 1, hasCursor: 2, right: 4, zeroFilled: 8 };
/** TIOAPFX=YES puts these bytes in front of the symbolic map. */
const PREFIX_LENGTH = 12;
/** A field's length and its attribute or flag byte. */
export const FIELD_HEADER_LENGTH = 3;

export interface MapField {
  /** Of its attribute byte, on the screen, from 0. */
  row: number;
  column: number;
  length: number;
  attribute: number;
  color: number;
  highlight: number;
  hasCursor: boolean;
  right: boolean;
  zeroFilled: boolean;
  initial: Uint8Array;
  /** Of its length halfword in the symbolic map, if it has a name. */
  offset?: number;
}

export interface PhysicalMap {
  /** The letters of the extended attributes that each field has in the symbolic map. */
  attributeLetters: string;
  lastRow: number;
  lastColumn: number;
  wcc: number;
  marksCursor: boolean;
  fields: MapField[];
  symbolicLength: number;
}

/** The maps by name; undefined if the module is not a map set. */
export function readMapSet(module: Uint8Array): Map<string, PhysicalMap> | undefined {
  let position = 0;
  const take = (length: number): Uint8Array => module.subarray(position, (position += length));
  const halfword = (): number => readUnsigned(take(2), 0, 2);
  if (fromEbcdic(take(EYE_CATCHER.length)) !== EYE_CATCHER) return undefined;

  const maps = new Map<string, PhysicalMap>();
  let kind = fromEbcdic(take(1));
  while (kind === 'M') {
    const name = trimmedFromEbcdic(take(8));
    const attributeLetters = trimmedFromEbcdic(take(7));
    const [line, firstColumn, rows, columns, wcc, mapFlags] = take(6);
    const fields: MapField[] = [];
    let symbolicLength = mapFlags & MapFlag.hasPrefix ? PREFIX_LENGTH : 0;
    while ((kind = fromEbcdic(take(1))) === 'F') {
      const [start, length, occurs, textLength] = [halfword(), halfword(), halfword(), halfword()];
      const [attribute, flags, color, highlight] = take(4);
      const initial = take(textLength).subarray(0, length);
      for (let index = 0; index < occurs; index++) {
        const place = start + index * (length + 1);
        const offset = flags & FieldFlag.named ? symbolicLength : undefined;
        if (offset !== undefined)
          symbolicLength += FIELD_HEADER_LENGTH + attributeLetters.length + length;
        fields.push({
          row: line - 1 + Math.floor(place / columns),
          column: firstColumn - 1 + (place % columns),
          length,
          attribute,
          color,
          highlight,
          initial,
          offset,
          hasCursor: (flags & FieldFlag.hasCursor) !== 0,
          right: (flags & FieldFlag.right) !== 0,
          zeroFilled: (flags & FieldFlag.zeroFilled) !== 0,
        });
      }
    }
    const marksCursor = (mapFlags & MapFlag.marksCursor) !== 0;
    maps.set(name, {
      attributeLetters,
      lastRow: line - 1 + rows,
      lastColumn: firstColumn - 1 + columns,
      wcc,
      marksCursor,
      fields,
      symbolicLength,
    });
  }
  return kind === 'E' ? maps : undefined;
}

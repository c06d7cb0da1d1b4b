/** Basic mapping support: from a symbolic map to 3270 orders, and from a terminal's input back. */
import { readUnsigned, writeUnsigned } from '../../../cpu/encoding/bytes.ts';
import { EBCDIC_BLANK } from '../../../cpu/encoding/ebcdic.ts';
import {
  AttributeType,
  Color,
  encodeAddress,
  Highlight,
  Order,
  sixBitCode,
  type ScreenSize,
} from '../../../devices/display/stream/codes.ts';
import type { Inbound } from '../../../devices/display/stream/inbound.ts';
import { FIELD_HEADER_LENGTH, type MapField, type PhysicalMap } from './physical-map.ts';

const EBCDIC_ZERO = 0xf0;
const ATTRIBUTE_BITS = 0x3f;
/** What input leaves in a field's flag byte. On output these are no attribute. */
const ERASED = 0x80;
const HOLDS_CURSOR = 0x02;
/** A length of -1 asks for the cursor. */
const WANTS_CURSOR = 0xffff;

export interface MapOutput {
  /** The symbolic map; absent for MAPONLY. */
  data?: Uint8Array;
  dataOnly: boolean;
  size: ScreenSize;
  extended: boolean;
}

const addressOf = ({ row, column }: MapField, size: ScreenSize): number =>
  row * size.columns + column;
const startOf = (field: MapField, size: ScreenSize): number =>
  (addressOf(field, size) + 1) % (size.rows * size.columns);

export const setAddress = (address: number): number[] => [
  Order.setBufferAddress,
  ...encodeAddress(address),
];

/** No byte of a program's data may act as an order. */
export const harmless = (bytes: Uint8Array): Uint8Array =>
  bytes.map((byte) => (byte === 0 || byte >= EBCDIC_BLANK ? byte : EBCDIC_BLANK));

/** What the program has put in a field; 0 or nothing where it has left that to the map. */
function givenFor(
  { attributeLetters }: PhysicalMap,
  { offset, length }: MapField,
  data?: Uint8Array,
): Pick<MapField, 'attribute' | 'color' | 'highlight'> & { text?: Uint8Array } {
  if (!data || offset === undefined) return { attribute: 0, color: 0, highlight: 0 };
  const extras = offset + FIELD_HEADER_LENGTH;
  const extra = (letter: string): number =>
    attributeLetters.includes(letter) ? (data[extras + attributeLetters.indexOf(letter)] ?? 0) : 0;
  const text = data.subarray(
    extras + attributeLetters.length,
    extras + attributeLetters.length + length,
  );
  const flag = data[extras - 1] ?? 0;
  return {
    attribute: flag & ~(ERASED | HOLDS_CURSOR) ? flag : 0,
    color: extra('C'),
    highlight: extra('H'),
    text: text[0] ? text : undefined,
  };
}

function fieldOrders(
  map: PhysicalMap,
  field: MapField,
  { data, dataOnly, size, extended }: MapOutput,
): number[] {
  const given = givenFor(map, field, data);
  const base = dataOnly ? { attribute: 0, color: 0, highlight: 0 } : field;
  /** A value that the terminal would refuse stands for its default. */
  const pair = (type: number, value: number, valid: Record<string, number>): number[][] =>
    extended && value ? [[type, Object.values(valid).includes(value) ? value : 0]] : [];
  const pairs = [
    ...pair(AttributeType.color, given.color || base.color, Color),
    ...pair(AttributeType.highlight, given.highlight || base.highlight, Highlight),
  ];
  const attribute = sixBitCode((given.attribute || base.attribute) & ATTRIBUTE_BITS);
  const hasAttribute = !dataOnly || given.attribute !== 0;
  const text = harmless(given.text ?? (dataOnly ? new Uint8Array() : field.initial));

  if (!hasAttribute && pairs.length === 0)
    return text.length > 0 ? [...setAddress(startOf(field, size)), ...text] : [];
  const all = [...(hasAttribute ? [[AttributeType.field, attribute]] : []), ...pairs];
  const start = extended
    ? [dataOnly ? Order.modifyField : Order.startFieldExtended, all.length, ...all.flat()]
    : [Order.startField, attribute];
  return [...setAddress(addressOf(field, size)), ...start, ...text];
}

export function mapOrders(map: PhysicalMap, output: MapOutput): number[] {
  return map.fields.flatMap((field) => fieldOrders(map, field, output));
}

/** The first field whose length is -1 if `symbolic`, or else the last that has IC. */
export function cursorOf(
  map: PhysicalMap,
  { data, dataOnly, size }: MapOutput,
  symbolic: boolean,
): number | undefined {
  const asks = ({ offset }: MapField): boolean =>
    symbolic &&
    data !== undefined &&
    offset !== undefined &&
    readUnsigned(data, offset, 2) === WANTS_CURSOR;
  const field =
    map.fields.find(asks) ??
    (dataOnly ? undefined : map.fields.findLast(({ hasCursor }) => hasCursor));
  return field && startOf(field, size);
}

/** The symbolic map: binary zeros, but for the fields that the terminal sent. */
export function mapInput(
  map: PhysicalMap,
  { fields, cursor }: Inbound,
  size: ScreenSize,
): Uint8Array {
  const data = new Uint8Array(map.symbolicLength);
  for (const field of map.fields) {
    const { offset, length } = field;
    if (offset === undefined) continue;
    const start = startOf(field, size);
    const flag = offset + FIELD_HEADER_LENGTH - 1;
    if (map.marksCursor && cursor !== undefined && cursor >= start - 1 && cursor < start + length)
      data[flag] = HOLDS_CURSOR;
    const typed = fields.find(({ address }) => address === start)?.bytes.subarray(0, length);
    if (typed?.length === 0) data[flag] |= ERASED;
    if (!typed?.length) continue;
    writeUnsigned(data, offset, 2, typed.length);
    const text = offset + FIELD_HEADER_LENGTH + map.attributeLetters.length;
    data.fill(field.zeroFilled ? EBCDIC_ZERO : EBCDIC_BLANK, text, text + length);
    data.set(typed, text + (field.right ? length - typed.length : 0));
  }
  return data;
}

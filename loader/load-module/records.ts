/**
 * A load module as the blocks of a PDS member: CESD records, an identification record, then for
 * each piece of the program a control record, the text record that it announces, and RLD records.
 */
import {
  concatBytes,
  readUnsigned,
  roundUp,
  splitBytes,
  writeUnsigned,
} from '../../cpu/encoding/bytes.ts';
import { toEbcdic } from '../../cpu/encoding/ebcdic.ts';
import { bytesOfHex, hex } from '../../cpu/encoding/hex.ts';
import { FormatError } from '../formats/format-error.ts';
import { decodeRelocationItems, encodeRelocationItems } from '../formats/relocation-items.ts';
import {
  decodeSectionModes,
  decodeSymbolItem,
  encodeSectionModes,
  encodeSymbolItem,
  SYMBOL_ITEM_LENGTH,
  type SymbolItem,
} from '../formats/symbol-items.ts';
import { isSection, type SectionSymbol } from '../object-module.ts';
import { dayOfYear } from '../text/dates.ts';
import { zeroPadded } from '../text/digits.ts';
import type { CompositeSymbol, Extent, LoadModule } from './load-module.ts';

// The first byte of a record.
const KIND_BITS = 0xf0;
const CONTROL = 0x00;
const SCATTER = 0x10;
const CESD = 0x20;
const SYM = 0x40;
const IDENTIFICATION = 0x80;
// The low bits of a control record's first byte.
const TEXT_FOLLOWS = 0x01;
const HAS_RLD = 0x02;
const END_OF_SEGMENT = 0x04;
const END_OF_MODULE = 0x08;

const CESD_HEADER_LENGTH = 8;
const CONTROL_HEADER_LENGTH = 16;
/** How many bytes of items a record may hold after its header. */
const ITEM_CAPACITY = 240;
const SECTIONS_PER_TEXT_RECORD = ITEM_CAPACITY / 4;
/** The length field of a reference that must never be looked for in a library. */
const NEVER_CALL = 0x060000;

// A control record holds the CCW with which its text record can be read.
const READ_DATA = 0x06;
const COMMAND_CHAIN = 0x40;

export interface MemberRecords {
  blocks: Uint8Array[];
  /** The index of the first text record, whose TTR goes into the directory entry. */
  firstText: number;
  /** How many control and RLD records follow the first text record. */
  recordsAfterFirstText: number;
}

function itemOfSymbol(symbol: CompositeSymbol): SymbolItem {
  const { name, type } = symbol;
  switch (type) {
    case 'LR':
      return { name, type, address: symbol.address, flags: 0, lengthOrId: symbol.sectionId };
    case 'ER':
    case 'WX':
      return { name, type, address: 0, flags: 0, lengthOrId: symbol.neverCall ? NEVER_CALL : 0 };
    default: {
      const flags = type === 'XD' ? symbol.alignment - 1 : encodeSectionModes(symbol);
      return { name, type, address: symbol.address, flags, lengthOrId: symbol.length };
    }
  }
}

/** The symbols must be numbered from 1, in order. */
function symbolRecords(symbols: readonly CompositeSymbol[]): Uint8Array[] {
  const items = concatBytes(symbols.map((symbol) => encodeSymbolItem(itemOfSymbol(symbol))));
  return splitBytes(items, ITEM_CAPACITY).map((data, index) => {
    const header = new Uint8Array(CESD_HEADER_LENGTH);
    header[0] = CESD;
    writeUnsigned(header, 4, 2, 1 + (index * ITEM_CAPACITY) / SYMBOL_ITEM_LENGTH);
    writeUnsigned(header, 6, 2, data.length);
    return concatBytes([header, data]);
  });
}

/** A date as identification records hold it: YYDDD, packed. */
export function packedDay(date: Date): Uint8Array {
  const yyddd = zeroPadded((date.getUTCFullYear() % 100) * 1000 + dayOfYear(date), 5);
  return bytesOfHex(`${yyddd}F`);
}

/** An empty record for AMASPZAP to log its changes in, and one naming the editor and the day. */
function identificationRecords(linkedOn: Date): Uint8Array[] {
  const zapLog = new Uint8Array(251);
  zapLog.set([IDENTIFICATION, zapLog.length - 1, 0x01]);

  const lastOfEditorKind = 0x82;
  const editor = concatBytes([
    Uint8Array.of(IDENTIFICATION, 17, lastOfEditorKind),
    toEbcdic('GREENBAR', 10),
    Uint8Array.of(1, 0),
    packedDay(linkedOn),
  ]);
  return [zapLog, editor];
}

interface TextPiece extends Extent {
  /** The sections that the piece covers, and how many of its bytes belong to each. */
  shares: { id: number; length: number }[];
}

function cutIntoPieces(module: LoadModule, blockSize: number): TextPiece[] {
  const sections: SectionSymbol[] = module.symbols.filter(isSection);
  sections.sort((left, right) => left.address - right.address);
  const startOfNext = (index: number): number => sections[index + 1]?.address ?? Infinity;

  const pieces: TextPiece[] = [];
  let current = 0;
  for (const extent of module.extents) {
    const extentEnd = extent.address + extent.length;
    for (let at = extent.address; at < extentEnd;) {
      const piece: TextPiece = { address: at, length: 0, shares: [] };
      const limit = Math.min(extentEnd, at + blockSize);
      while (at < limit && piece.shares.length < SECTIONS_PER_TEXT_RECORD) {
        while (startOfNext(current) <= at) current++;
        const length = Math.min(limit, startOfNext(current)) - at;
        piece.shares.push({ id: sections[current].id, length });
        piece.length += length;
        at += length;
      }
      pieces.push(piece);
    }
  }
  return pieces;
}

function controlRecord(piece: TextPiece, recordsAfterText: number): Uint8Array {
  const record = new Uint8Array(CONTROL_HEADER_LENGTH + 4 * piece.shares.length);
  record[0] = TEXT_FOLLOWS;
  record[3] = recordsAfterText;
  writeUnsigned(record, 4, 2, 4 * piece.shares.length);
  record[8] = READ_DATA;
  writeUnsigned(record, 9, 3, piece.address);
  record[12] = COMMAND_CHAIN;
  writeUnsigned(record, 14, 2, piece.length);
  piece.shares.forEach(({ id, length }, index) => {
    writeUnsigned(record, CONTROL_HEADER_LENGTH + 4 * index, 2, id);
    writeUnsigned(record, CONTROL_HEADER_LENGTH + 4 * index + 2, 2, length);
  });
  return record;
}

function relocationRecord(items: Uint8Array): Uint8Array {
  const header = new Uint8Array(CONTROL_HEADER_LENGTH);
  header[0] = HAS_RLD;
  writeUnsigned(header, 6, 2, items.length);
  return concatBytes([header, items]);
}

/** The module must have some text. No text record is longer than `blockSize`. */
export function writeLoadModule(
  module: LoadModule,
  blockSize: number,
  linkedOn: Date,
): MemberRecords {
  const blocks = [...symbolRecords(module.symbols), ...identificationRecords(linkedOn)];
  const firstText = blocks.length + 1;
  const relocations = module.relocations.toSorted((left, right) => left.address - right.address);
  const pieces = cutIntoPieces(module, blockSize - (blockSize % 8));

  let nextRelocation = 0;
  for (const piece of pieces) {
    const isLast = piece === pieces.at(-1);
    const end = piece.address + piece.length;
    // A constant is relocated once all of it has been read.
    const first = nextRelocation;
    for (; nextRelocation < relocations.length; nextRelocation++) {
      const { address, length } = relocations[nextRelocation];
      if (address + length > end && !isLast) break;
    }
    const items = encodeRelocationItems(relocations.slice(first, nextRelocation), ITEM_CAPACITY);
    const rldRecords = items.map(relocationRecord);
    const control = controlRecord(piece, Math.min(rldRecords.length + (isLast ? 0 : 1), 0xff));
    if (isLast) (rldRecords.at(-1) ?? control)[0] |= END_OF_SEGMENT | END_OF_MODULE;
    blocks.push(control, module.image.subarray(piece.address, end), ...rldRecords);
  }
  return { blocks, firstText, recordsAfterFirstText: blocks[firstText - 1][3] };
}

function symbolOfItem(item: SymbolItem, id: number): CompositeSymbol | undefined {
  const { name, type, address, flags, lengthOrId } = item;
  switch (type) {
    case 'NULL':
      return undefined;
    case 'LD':
    case 'LR':
      return { type: 'LR', id, name, address, sectionId: lengthOrId };
    case 'ER':
    case 'WX':
      return { type, id, name, ...(lengthOrId >> 16 === NEVER_CALL >> 16 && { neverCall: true }) };
    case 'XD':
      return { type, id, name, address, length: lengthOrId, alignment: (flags & 0x0f) + 1 };
    default:
      return { type, id, name, address, length: lengthOrId, ...decodeSectionModes(flags) };
  }
}

/** The items after a record's header, whose byte count stands at offset 6 in either kind. */
function itemsOf(block: Uint8Array, headerLength: number, record: number): Uint8Array {
  const end = headerLength + readUnsigned(block, 6, 2);
  if (block.length < headerLength || end > block.length) {
    throw new FormatError(record, 'IT IS SHORTER THAN ITS BYTE COUNT');
  }
  return block.subarray(headerLength, end);
}

function readSymbols(block: Uint8Array, record: number): CompositeSymbol[] {
  const firstId = readUnsigned(block, 4, 2);
  const items = splitBytes(itemsOf(block, CESD_HEADER_LENGTH, record), SYMBOL_ITEM_LENGTH);
  return items.flatMap((bytes, index) => {
    const item = bytes.length === SYMBOL_ITEM_LENGTH ? decodeSymbolItem(bytes) : undefined;
    if (!item) throw new FormatError(record, 'A CESD ITEM HAS AN UNKNOWN TYPE');
    return symbolOfItem(item, firstId + index) ?? [];
  });
}

export type RecordKind =
  'CESD' | 'IDR' | 'SYM' | 'SCATTER' | 'CONTROL' | 'RLD' | 'TEXT' | 'UNKNOWN';

export interface RecordDescription {
  kind: RecordKind;
  /** For a text record: where in the module it goes. */
  extent?: Extent;
}

const KINDS: Record<number, RecordKind> = {
  [CESD]: 'CESD',
  [IDENTIFICATION]: 'IDR',
  [SYM]: 'SYM',
  [SCATTER]: 'SCATTER',
};

/** A text record has no mark of its own: it is known by the control record before it. */
function describeRecord(block: Uint8Array, control: Uint8Array | undefined): RecordDescription {
  if (control) {
    return {
      kind: 'TEXT',
      extent: { address: readUnsigned(control, 9, 3), length: readUnsigned(control, 14, 2) },
    };
  }
  if ((block[0] & KIND_BITS) !== CONTROL) return { kind: KINDS[block[0] & KIND_BITS] ?? 'UNKNOWN' };
  if (block[0] & TEXT_FOLLOWS) return { kind: 'CONTROL' };
  return { kind: block[0] & HAS_RLD ? 'RLD' : 'UNKNOWN' };
}

export function describeRecords(blocks: readonly Uint8Array[]): RecordDescription[] {
  let control: Uint8Array | undefined;
  return blocks.map((block) => {
    const description = describeRecord(block, control);
    control = description.kind === 'CONTROL' ? block : undefined;
    return description;
  });
}

/** Finds the records again in a file where they were run together, as a binary download leaves them. */
export function splitRecords(bytes: Uint8Array): Uint8Array[] {
  const blocks: Uint8Array[] = [];
  let control: Uint8Array | undefined;
  for (let rest = bytes; rest.length > 0;) {
    const { kind, extent } = describeRecord(rest, control);
    const count = (at: number): number => readUnsigned(rest, at, 2);
    const lengths: Partial<Record<RecordKind, number>> = {
      TEXT: extent?.length,
      CESD: CESD_HEADER_LENGTH + count(6),
      IDR: 1 + rest[1],
      SYM: 4 + count(2),
      SCATTER: 4 + count(2),
      CONTROL: CONTROL_HEADER_LENGTH + count(4) + count(6),
      RLD: CONTROL_HEADER_LENGTH + count(6),
    };
    const block = rest.subarray(0, lengths[kind] || rest.length);
    blocks.push(block);
    control = kind === 'CONTROL' ? block : undefined;
    rest = rest.subarray(block.length);
  }
  return blocks;
}

/** The size of a module by its own sections, for when its directory entry is not at hand. */
function sizeOf(blocks: readonly Uint8Array[]): number {
  const symbols = describeRecords(blocks).flatMap(({ kind }, index) =>
    kind === 'CESD' ? readSymbols(blocks[index], index + 1) : [],
  );
  const end = symbols
    .filter(isSection)
    .reduce((highest, { address, length }) => Math.max(highest, address + length), 0);
  return roundUp(end, 8);
}

/** `length` is the module's size from its directory entry. Throws FormatError for damage. */
export function readLoadModule(blocks: readonly Uint8Array[], length = sizeOf(blocks)): LoadModule {
  const image = new Uint8Array(length);
  const module: LoadModule = { symbols: [], image, extents: [], relocations: [] };
  for (let index = 0; index < blocks.length; index++) {
    const block = blocks[index];
    const record = index + 1;
    const kind = block[0] & KIND_BITS;
    if (kind === CESD) module.symbols.push(...readSymbols(block, record));
    if ([CESD, IDENTIFICATION, SYM, SCATTER].includes(kind)) continue;
    if (kind !== CONTROL || !(block[0] & (TEXT_FOLLOWS | HAS_RLD))) {
      throw new FormatError(record, `X'${hex(block[0] ?? 0, 2)}' IS NO KIND OF LOAD MODULE RECORD`);
    }

    const items = itemsOf(block, CONTROL_HEADER_LENGTH, record);
    for (const item of block[0] & HAS_RLD ? decodeRelocationItems(items, record) : []) {
      if (item.address + item.length > length) {
        throw new FormatError(record, 'AN ADDRESS CONSTANT LIES OUTSIDE THE MODULE', true);
      }
      module.relocations.push(item);
    }
    if (block[0] & TEXT_FOLLOWS) {
      const extent = { address: readUnsigned(block, 9, 3), length: readUnsigned(block, 14, 2) };
      const text = blocks[++index];
      if (text === undefined || text.length < extent.length) {
        throw new FormatError(record + 1, 'THE TEXT RECORD IS MISSING OR TOO SHORT');
      }
      if (extent.address + extent.length > length) {
        throw new FormatError(record, 'TEXT LIES OUTSIDE THE MODULE', true);
      }
      image.set(text.subarray(0, extent.length), extent.address);
      module.extents.push(extent);
    }
    if (block[0] & END_OF_MODULE) return module;
  }
  throw new FormatError(Math.max(blocks.length, 1), 'THE MODULE ENDS BEFORE ITS LAST RECORD');
}

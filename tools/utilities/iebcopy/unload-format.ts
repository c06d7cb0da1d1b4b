/**
 * A library as a sequence of records, in the format of IBM's IEBCOPY: COPYR1 (its attributes and
 * device), COPYR2 (its extents), the directory, then the members. Each block of the last two
 * stands behind a 12-byte count field: a flag, MBBCCHHR, the key length and the data length.
 */
import { concatBytes, readUnsigned, writeUnsigned } from '../../../cpu/encoding/bytes.ts';
import {
  decodeRecfm,
  DESCRIPTOR_LENGTH,
  encodeDsorg,
  encodeRecfm,
} from '../../../os/data/attributes.ts';
import type { Attributes } from '../../../os/data/attributes.ts';
import type { Block } from '../../../os/data/disk/blocks.ts';
import { directoryBlocks } from '../../../os/data/disk/directory.ts';
import {
  decodeEntry,
  encodeEntry,
  entriesOfBlock,
  isEndOfDirectory,
  type DirectoryEntry,
} from '../../../os/data/disk/directory-entry.ts';
import { DataSetError } from '../../../os/data/errors.ts';
import { deviceCodeOf } from '../../../os/data/volume/device-types.ts';
import { makeTtr, recordOfTtr, trackOfTtr } from '../../../os/data/volume/extents.ts';
import { byMember, type MemberSource } from './members.ts';

/** Each field is an offset and a length. */
type Field = readonly [at: number, length: number];

const COPYR1_LENGTH = 56;
const COPYR1 = {
  flags: [0, 1],
  eyeCatcher: [1, 3],
  dsorg: [4, 2],
  blksize: [6, 2],
  lrecl: [8, 2],
  recfm: [10, 1],
  keylen: [11, 1],
  unloadBlksize: [14, 2],
  deviceCode: [16, 4],
  largestBlock: [20, 4],
  cylinders: [24, 2],
  heads: [26, 2],
  trackLength: [28, 2],
  headerRecords: [36, 2],
} as const;
const EYE_CATCHER = 0xca6d0f;
const FORMAT_MASK = 0xc0;
const FORMAT_INCOMPLETE = 0x80;

const COPYR2_LENGTH = 276;
const FIRST_EXTENT = 16;
const EXTENT_LENGTH = 16;
const MOST_EXTENTS = 16;
const EXTENT = {
  cylinder: [6, 2],
  head: [8, 2],
  lastCylinder: [10, 2],
  lastHead: [12, 2],
  tracks: [14, 2],
} as const;

const COUNT_LENGTH = 12;
const COUNT = {
  flags: [0, 1],
  extent: [1, 1],
  cylinder: [4, 2],
  head: [6, 2],
  record: [8, 1],
  keyLength: [9, 1],
  dataLength: [10, 2],
} as const;
/** The unload of a PDSE has blocks of attributes among its members' data. */
const ATTRIBUTE_BLOCK = 0x04;

/** What we write describes one extent from cylinder 1 of a 3390. */
const DEVICE = { cylinders: 10_017, heads: 15, trackLength: 58_786, largestBlock: 32_760 };
const SHORTEST_RECORD = 280;

function get(bytes: Uint8Array, [at, length]: Field): number {
  return readUnsigned(bytes, at, length);
}

function build<Name extends string>(
  length: number,
  fields: Record<Name, Field>,
  values: Partial<Record<Name, number>>,
): Uint8Array {
  const bytes = new Uint8Array(length);
  for (const name of Object.keys(values) as Name[]) {
    const [at, size] = fields[name];
    writeUnsigned(bytes, at, size, values[name]!);
  }
  return bytes;
}

/** The attributes of the sequential data set that holds an unloaded library. */
export function unloadAttributes({ blksize, keylen }: Attributes): Attributes {
  const lrecl = Math.max(SHORTEST_RECORD, blksize + keylen + COUNT_LENGTH) + DESCRIPTOR_LENGTH;
  const whole = Math.min(lrecl + DESCRIPTOR_LENGTH, DEVICE.largestBlock);
  return { dsorg: 'PS', recfm: 'VS', lrecl, blksize: whole, keylen: 0 };
}

export function* unloadRecords(source: MemberSource): Generator<Uint8Array> {
  const { attributes, entries } = source;
  const container = unloadAttributes(attributes);
  yield build(COPYR1_LENGTH, COPYR1, {
    eyeCatcher: EYE_CATCHER,
    dsorg: encodeDsorg('PO'),
    blksize: attributes.blksize,
    lrecl: attributes.lrecl,
    recfm: encodeRecfm(attributes.recfm),
    keylen: attributes.keylen,
    unloadBlksize: container.blksize,
    deviceCode: deviceCodeOf('3390'),
    ...DEVICE,
    headerRecords: 2,
  });
  yield extentRecord();
  const limit = container.lrecl - DESCRIPTOR_LENGTH;
  const directory = directoryBlocks(entries.map(encodeEntry), 0);
  const blocks = directory.map(({ key, data }) => counted({}, key, data));
  yield* packed([...blocks, new Uint8Array(COUNT_LENGTH)], limit);
  for (const [entry] of byMember(entries)) {
    const own = source.blocksAt(entry);
    const empty = new Uint8Array(0);
    const mark = { ttr: own.length > 0 ? own.at(-1)!.ttr + 1 : entry.ttr, key: empty, data: empty };
    const images = [...own, mark].map(({ ttr, key, data }) => counted(placeOf(ttr), key, data));
    // IEBCOPY expects each member to start a record.
    yield* packed(images, limit);
  }
}

function extentRecord(): Uint8Array {
  const tracks = 0xffff;
  const last = placeOf(makeTtr(tracks - 1, 0));
  const values = { cylinder: 1, lastCylinder: last.cylinder, lastHead: last.head, tracks };
  const record = new Uint8Array(COPYR2_LENGTH);
  record[0] = 1;
  record.set(build(EXTENT_LENGTH, EXTENT, values), FIRST_EXTENT);
  return record;
}

function placeOf(ttr: number): { cylinder: number; head: number; record: number } {
  const track = trackOfTtr(ttr);
  const cylinder = 1 + Math.floor(track / DEVICE.heads);
  return { cylinder, head: track % DEVICE.heads, record: recordOfTtr(ttr) };
}

function counted(place: object, key: Uint8Array, data: Uint8Array): Uint8Array {
  const values = { ...place, keyLength: key.length, dataLength: data.length };
  return concatBytes([build(COUNT_LENGTH, COUNT, values), key, data]);
}

function* packed(images: readonly Uint8Array[], limit: number): Generator<Uint8Array> {
  let parts: Uint8Array[] = [];
  let length = 0;
  for (const image of images) {
    if (length > 0 && length + image.length > limit) {
      yield concatBytes(parts);
      [parts, length] = [[], 0];
    }
    parts.push(image);
    length += image.length;
  }
  yield concatBytes(parts);
}

export function isUnloadHeader(record: Uint8Array | undefined): record is Uint8Array {
  const [at, length] = COPYR1.trackLength;
  return !!record && record.length >= at + length && get(record, COPYR1.eyeCatcher) === EYE_CATCHER;
}

/** The whole of it is checked before anything is returned. */
export function readUnloaded(records: readonly Uint8Array[]): MemberSource {
  const [header, extents] = records;
  if (!isUnloadHeader(header) || extents === undefined) throw damaged('it has no IEBCOPY header');
  if ((get(header, COPYR1.flags) & FORMAT_MASK) === FORMAT_INCOMPLETE) {
    throw damaged('the unload that wrote it did not finish');
  }
  const declared = header.length >= COPYR1_LENGTH ? get(header, COPYR1.headerRecords) : 0;
  const images = imagesOf(records.slice(Math.max(declared, 2)));
  const entries = readDirectory(images);
  const members = readMembers(images, ttrFinder(extents, get(header, COPYR1.heads)));
  const lost = entries.find(({ ttr }) => !members.has(ttr));
  if (lost) throw damaged(`the data of member ${lost.name} is missing`);
  const attributes: Attributes = {
    dsorg: 'PO',
    recfm: decodeRecfm(get(header, COPYR1.recfm)),
    lrecl: get(header, COPYR1.lrecl),
    blksize: get(header, COPYR1.blksize),
    keylen: get(header, COPYR1.keylen),
  };
  return { attributes, entries, blocksAt: ({ ttr }) => members.get(ttr)! };
}

interface Image {
  count: Uint8Array;
  key: Uint8Array;
  data: Uint8Array;
}

function imagesOf(records: readonly Uint8Array[]): Image[] {
  const images: Image[] = [];
  for (const record of records) {
    for (let at = 0; at + COUNT_LENGTH <= record.length;) {
      const count = record.subarray(at, at + COUNT_LENGTH);
      const dataAt = at + COUNT_LENGTH + get(count, COUNT.keyLength);
      const end = dataAt + get(count, COUNT.dataLength);
      if (end > record.length) throw damaged('a block is cut short');
      const key = record.subarray(at + COUNT_LENGTH, dataAt);
      images.push({ count, key, data: record.subarray(dataAt, end) });
      at = end;
    }
  }
  return images;
}

/** Takes the directory's blocks, and the mark after them, off the front of `images`. */
function readDirectory(images: Image[]): DirectoryEntry[] {
  const end = images.findIndex(({ data }) => data.length === 0);
  const all = images.splice(0, end + 1).flatMap(({ data }) => entriesOfBlock(data));
  const last = all.findIndex(isEndOfDirectory);
  if (last < 0) throw damaged('its directory is cut short');
  return all.slice(0, last).map(decodeEntry);
}

function readMembers(images: Image[], ttrOf: (count: Uint8Array) => number): Map<number, Block[]> {
  const members = new Map<number, Block[]>();
  let blocks: Block[] = [];
  for (const { count, key, data } of images) {
    if (get(count, COUNT.flags) & ATTRIBUTE_BLOCK) continue;
    const ttr = ttrOf(count);
    if (data.length > 0) {
      blocks.push({ ttr, key, data });
      continue;
    }
    if (blocks.length > 0 || !members.has(ttr)) members.set(blocks[0]?.ttr ?? ttr, blocks);
    blocks = [];
  }
  return members;
}

/** The directory has TTRs and the blocks have disk addresses. The extents relate the two. */
function ttrFinder(record: Uint8Array, heads: number): (count: Uint8Array) => number {
  const offsets: number[] = [];
  let tracksBefore = 0;
  for (let index = 0; index < MOST_EXTENTS; index++) {
    const extent = record.subarray(FIRST_EXTENT + index * EXTENT_LENGTH);
    offsets.push(tracksBefore - (get(extent, EXTENT.cylinder) * heads + get(extent, EXTENT.head)));
    tracksBefore += get(extent, EXTENT.tracks);
  }
  return (count) => {
    const track = get(count, COUNT.cylinder) * heads + get(count, COUNT.head);
    return makeTtr(track + offsets[get(count, COUNT.extent)], get(count, COUNT.record));
  };
}

function damaged(problem: string): DataSetError {
  return new DataSetError('damaged', `This is not a whole unloaded library: ${problem}.`);
}

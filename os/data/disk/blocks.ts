/** Finding, placing, reading and writing the blocks of a data set by TTR. */
import type { Geometry } from '../../../devices/disk/geometry.ts';
import { DataSetError } from '../errors.ts';
import { makeTtr, recordOfTtr, trackOfTtr } from '../volume/extents.ts';
import type { DiskDataSet } from './disk-data-set.ts';

/** Key and data are views of the volume's cache: do not change them. */
export interface Block {
  ttr: number;
  key: Uint8Array;
  /** Empty in an end-of-file mark. */
  data: Uint8Array;
}

/** The last block written, and the room left on its track. */
export interface WritePosition {
  ttr: number;
  balance: number;
}

export const END_OF_FILE = new Uint8Array(0);

export function startPosition(geometry: Geometry): WritePosition {
  return { ttr: 0, balance: geometry.trackSpace };
}

/** Where the next block goes: on the same track if it fits, or else first on the next. */
export function placeBlock(
  geometry: Geometry,
  last: WritePosition,
  keyLength: number,
  dataLength: number,
): WritePosition {
  const space = geometry.recordSpace(keyLength, dataLength);
  if (space <= last.balance) return { ttr: last.ttr + 1, balance: last.balance - space };
  if (space > geometry.trackSpace) {
    const text = `A block of ${dataLength} bytes is longer than a track of a ${geometry.type}.`;
    throw new DataSetError('block-too-long', text);
  }
  return { ttr: makeTtr(trackOfTtr(last.ttr) + 1, 1), balance: geometry.trackSpace - space };
}

/** The position for writing over all that follows the block at `ttr`. */
export function positionAfter(dataSet: DiskDataSet, ttr: number): WritePosition {
  const { disk, geometry } = dataSet.volume;
  const track = dataSet.volumeTrack(trackOfTtr(ttr));
  const kept = track === undefined ? [] : disk.readTrack(track).slice(0, recordOfTtr(ttr));
  let balance = geometry.trackSpace;
  for (const { key, data } of kept) balance -= geometry.recordSpace(key.length, data.length);
  return { ttr: makeTtr(trackOfTtr(ttr), kept.length), balance };
}

/** Where more data goes: after a library's last member, or over a sequential end-of-file mark. */
export function endPosition(dataSet: DiskDataSet): WritePosition {
  const last = dataSet.dscb.DS1LSTAR;
  const isMark = !dataSet.isPartitioned && blockAt(dataSet, last)?.data.length === 0;
  return positionAfter(dataSet, isMark ? last - 1 : last);
}

export function blockAt(dataSet: DiskDataSet, ttr: number): Block | undefined {
  const track = dataSet.volumeTrack(trackOfTtr(ttr));
  if (track === undefined || recordOfTtr(ttr) === 0) return undefined;
  const record = dataSet.volume.disk.readRecord(track, recordOfTtr(ttr));
  return record && { ttr, key: record.key, data: record.data };
}

/** The block or end-of-file mark that follows `ttr`; undefined at the end of the last extent. */
export function blockAfter(dataSet: DiskDataSet, ttr: number): Block | undefined {
  let block = blockAt(dataSet, ttr + 1);
  for (let track = trackOfTtr(ttr) + 1; !block && track < dataSet.tracks; track++) {
    block = blockAt(dataSet, makeTtr(track, 1));
  }
  return block;
}

/** The blocks from `firstTtr` up to the next end-of-file mark. */
export function* readBlocks(dataSet: DiskDataSet, firstTtr = 1): Generator<Block> {
  let block = blockAfter(dataSet, firstTtr - 1);
  while (block && block.data.length > 0) {
    yield block;
    block = blockAfter(dataSet, block.ttr);
  }
}

/** Overwrites a block with one of the same lengths. */
export function updateBlock(
  dataSet: DiskDataSet,
  ttr: number,
  fields: { key?: Uint8Array; data?: Uint8Array },
): void {
  const track = dataSet.volumeTrack(trackOfTtr(ttr))!;
  dataSet.volume.disk.updateRecord(track, recordOfTtr(ttr), fields);
}

/** Writes a block where `placeBlock` put it, which erases the rest of that track. */
export function formatBlock(
  dataSet: DiskDataSet,
  ttr: number,
  data: Uint8Array,
  key?: Uint8Array,
): void {
  const track = dataSet.volumeTrack(trackOfTtr(ttr))!;
  dataSet.volume.disk.writeRecord(track, recordOfTtr(ttr), { key, data });
}

/** Notes in the label where the data ends. */
export function recordEnd(dataSet: DiskDataSet, { ttr, balance }: WritePosition): void {
  const { dscb } = dataSet;
  dscb.DS1LSTAR = ttr;
  dscb.DS1TRBAL = balance;
  dscb.DS1DSCHA = true;
  dataSet.save();
}

/** Writes blocks straight to the tracks, one after the other. */
export class BlockWriter {
  private firstTtr: number | undefined;

  /** `makeRoom` gets more space when the extents are full, or throws. */
  constructor(
    readonly dataSet: DiskDataSet,
    public position = startPosition(dataSet.volume.geometry),
    private readonly makeRoom: () => void = () => dataSet.extend(),
  ) {}

  /** Returns the block's TTR. */
  write(data: Uint8Array, key?: Uint8Array): number {
    const { dataSet } = this;
    const place = placeBlock(dataSet.volume.geometry, this.position, key?.length ?? 0, data.length);
    while (trackOfTtr(place.ttr) >= dataSet.tracks) this.makeRoom();
    formatBlock(dataSet, place.ttr, data, key);
    this.position = place;
    this.firstTtr ??= place.ttr;
    return place.ttr;
  }

  /** Ends a member with its end-of-file mark. Returns the TTR for its directory entry. */
  endMember(): number {
    this.write(END_OF_FILE);
    recordEnd(this.dataSet, this.position);
    const first = this.firstTtr!;
    this.firstTtr = undefined;
    return first;
  }

  /**
   * Ends a sequential data set. The end of the last extent also ends the data, so no more space
   * is got just for the mark. Returns how many tracks are in use.
   */
  endData(): number {
    const { dataSet } = this;
    const mark = placeBlock(dataSet.volume.geometry, this.position, 0, 0);
    if (trackOfTtr(mark.ttr) < dataSet.tracks) formatBlock(dataSet, mark.ttr, END_OF_FILE);
    dataSet.dscb.DS1IND80 = true;
    recordEnd(dataSet, this.position);
    return trackOfTtr(mark.ttr) + 1;
  }
}

/** How many tracks these blocks would reach to, if written after `start`. */
export function tracksNeeded(
  geometry: Geometry,
  start: WritePosition,
  blocks: Iterable<{ key?: Uint8Array; data: Uint8Array }>,
): number {
  let position = start;
  for (const { key, data } of blocks) {
    position = placeBlock(geometry, position, key?.length ?? 0, data.length);
  }
  return trackOfTtr(position.ttr) + 1;
}

/**
 * Records into blocks and back, for every record format. A record here is its data alone: the
 * descriptor words of variable-length records exist only inside blocks.
 */
import { concatBytes, readUnsigned, writeUnsigned } from '../../../cpu/encoding/bytes.ts';
import { EBCDIC_BLANK } from '../../../cpu/encoding/ebcdic.ts';
import {
  type Attributes,
  DESCRIPTOR_LENGTH,
  isBlocked,
  isSpanned,
  maxDataLength,
  recordKind,
} from '../attributes.ts';
import { DataSetError } from '../errors.ts';

/** Byte 2 of a segment descriptor word. A whole record has neither bit. */
const SEGMENT_CONTINUES = 0x01;
const SEGMENT_IS_CONTINUATION = 0x02;

export function writeDescriptor(bytes: Uint8Array, at: number, length: number, flags = 0): void {
  writeUnsigned(bytes, at, 2, length);
  bytes[at + 2] = flags;
  bytes[at + 3] = 0;
}

export function requireFit(length: number, maxLength: number): void {
  if (length <= maxLength) return;
  const text = `A record of ${length} bytes is too long: the most is ${maxLength}.`;
  throw new DataSetError('bad-record', text);
}

/** Packs records into blocks. Each finished block is a new array that `emit` may keep. */
export class Blocker {
  private readonly kind: 'F' | 'V' | 'U';
  private readonly blocked: boolean;
  private readonly spanned: boolean;
  private readonly maxLength: number;
  private readonly emptyLength: number;
  private readonly buffer: Uint8Array;
  private used: number;

  constructor(
    private readonly attributes: Attributes,
    private readonly emit: (block: Uint8Array) => void,
  ) {
    this.kind = recordKind(attributes.recfm);
    this.blocked = isBlocked(attributes.recfm);
    this.spanned = isSpanned(attributes.recfm);
    this.maxLength = maxDataLength(attributes);
    this.emptyLength = this.kind === 'V' ? DESCRIPTOR_LENGTH : 0;
    this.buffer = new Uint8Array(attributes.blksize);
    this.used = this.emptyLength;
  }

  /** Copies the record. A short fixed-length record is padded with blanks; a long one is refused. */
  add(record: Uint8Array): void {
    requireFit(record.length, this.maxLength);
    if (this.kind === 'F') this.addFixed(record);
    else if (this.kind === 'V') this.addVariable(record);
    // A block of no bytes would be an end-of-file mark.
    else this.emit(record.length > 0 ? record.slice() : Uint8Array.of(EBCDIC_BLANK));
  }

  /** Emits the block being filled, however short. */
  flush(): void {
    if (this.used === this.emptyLength) return;
    if (this.kind === 'V') writeDescriptor(this.buffer, 0, this.used);
    const block = this.buffer.slice(0, this.used);
    this.used = this.emptyLength;
    this.emit(block);
  }

  private addFixed(record: Uint8Array): void {
    const { lrecl } = this.attributes;
    this.buffer.set(record, this.used);
    if (record.length < lrecl) {
      this.buffer.fill(EBCDIC_BLANK, this.used + record.length, this.used + lrecl);
    }
    this.used += lrecl;
    if (this.used + lrecl > this.buffer.length) this.flush();
  }

  private addVariable(record: Uint8Array): void {
    let rest = record;
    let flags = 0;
    while (rest.length > this.room()) {
      const room = this.room();
      if (this.spanned && room > 0) {
        this.addSegment(rest.subarray(0, room), flags | SEGMENT_CONTINUES);
        rest = rest.subarray(room);
        flags = SEGMENT_IS_CONTINUATION;
      } else if (this.used === this.emptyLength) {
        throw new DataSetError('bad-record', `A record of ${rest.length} bytes fits no block.`);
      }
      this.flush();
    }
    this.addSegment(rest, flags);
    if (!this.blocked) this.flush();
  }

  private room(): number {
    return this.buffer.length - this.used - DESCRIPTOR_LENGTH;
  }

  private addSegment(data: Uint8Array, flags: number): void {
    writeDescriptor(this.buffer, this.used, data.length + DESCRIPTOR_LENGTH, flags);
    this.buffer.set(data, this.used + DESCRIPTOR_LENGTH);
    this.used += data.length + DESCRIPTOR_LENGTH;
  }
}

/** Takes blocks apart. The records are views of the block, so they must not be changed. */
export class Deblocker {
  private readonly kind: 'F' | 'V' | 'U';
  private readonly spanned: boolean;
  /** The segments so far of a record that goes on in the next block. */
  private segments: Uint8Array[] = [];

  constructor(private readonly attributes: Attributes) {
    this.spanned = isSpanned(attributes.recfm);
    this.kind = recordKind(attributes.recfm);
  }

  /** The records that end in this block. */
  split(block: Uint8Array): Uint8Array[] {
    if (this.kind === 'F') return this.splitFixed(block);
    return this.kind === 'V' ? this.splitVariable(block) : [block];
  }

  /** A spanned record has begun and not yet ended. */
  get isInsideRecord(): boolean {
    return this.segments.length > 0;
  }

  private splitFixed(block: Uint8Array): Uint8Array[] {
    const length = this.attributes.lrecl || block.length;
    if (block.length % length !== 0) {
      const text = `A block of ${block.length} bytes is not a whole number of ${length}-byte records.`;
      throw new DataSetError('wrong-block-length', text);
    }
    const records: Uint8Array[] = [];
    for (let at = 0; at < block.length; at += length) records.push(block.subarray(at, at + length));
    return records;
  }

  private splitVariable(block: Uint8Array): Uint8Array[] {
    const records: Uint8Array[] = [];
    const end = checkVariableBlock(block);
    for (let at = DESCRIPTOR_LENGTH; at < end;) {
      const next = at + readUnsigned(block, at, 2);
      const data = block.subarray(at + DESCRIPTOR_LENGTH, next);
      const flags = block[at + 2];
      at = next;
      if (flags === 0 || !this.spanned) records.push(data);
      else this.joinSegment(data, flags, records);
    }
    return records;
  }

  private joinSegment(data: Uint8Array, flags: number, records: Uint8Array[]): void {
    if (Boolean(flags & SEGMENT_IS_CONTINUATION) !== this.segments.length > 0) {
      throw new DataSetError(
        'bad-descriptor',
        'The segments of a spanned record are out of order.',
      );
    }
    this.segments.push(data);
    if (flags & SEGMENT_CONTINUES) return;
    records.push(concatBytes(this.segments));
    this.segments = [];
  }
}

/** Makes sure that the descriptor words add up, and returns the length that the block's gives. */
export function checkVariableBlock(block: Uint8Array): number {
  const end = block.length < DESCRIPTOR_LENGTH ? 0 : readUnsigned(block, 0, 2);
  if (end < DESCRIPTOR_LENGTH || end > block.length) {
    const text = `A block of ${block.length} bytes has a block descriptor word that says ${end}.`;
    throw new DataSetError('bad-descriptor', text);
  }
  for (let at = DESCRIPTOR_LENGTH; at < end;) {
    const length = at + DESCRIPTOR_LENGTH > end ? 0 : (block[at] << 8) | block[at + 1];
    if (length < DESCRIPTOR_LENGTH || at + length > end) {
      const text = `The record descriptor word at offset ${at} of a ${end}-byte block says ${length}.`;
      throw new DataSetError('bad-descriptor', text);
    }
    at += length;
  }
  return end;
}

export function blocksOfRecords(
  records: Iterable<Uint8Array>,
  attributes: Attributes,
): Uint8Array[] {
  const blocks: Uint8Array[] = [];
  const blocker = new Blocker(attributes, (block) => blocks.push(block));
  for (const record of records) blocker.add(record);
  blocker.flush();
  return blocks;
}

export function* recordsOfBlocks(
  blocks: Iterable<{ data: Uint8Array }>,
  attributes: Attributes,
): Generator<Uint8Array> {
  const deblocker = new Deblocker(attributes);
  for (const { data } of blocks) yield* deblocker.split(data);
}

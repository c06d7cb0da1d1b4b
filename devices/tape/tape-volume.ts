/**
 * A reel of tape, block by block, in an AWS or HET file. Channel programs and the services that
 * read and write labels move the same tape.
 *
 * Both formats put a 6-byte header before each chunk of a block: the chunk's length, that of the
 * chunk before, and flags. HET differs only in that a block may be compressed.
 */
import { concatBytes, splitBytes } from '../../cpu/encoding/bytes.ts';
import { Compression, compressWithZlib, expand } from '../compression.ts';
import {
  MediumError,
  MemoryFile,
  readExactly,
  truncateOrReport,
  writeOrReport,
  type RandomAccessFile,
} from '../host.ts';

/** `none` means the load point when moving backward, and blank tape when moving forward. */
export type TapeItem = 'block' | 'mark' | 'none';

export interface TapeOptions {
  /** Compress the blocks that are written, which makes it a HET file. */
  compress?: boolean;
  /** Where the end-of-tape marker is, in bytes of the file. By default the tape is endless. */
  capacity?: number;
}

export const LONGEST_TAPE_BLOCK = 0x40000;
const HEADER_LENGTH = 6;
const LONGEST_CHUNK = 0xffff;
const Flag = { firstChunk: 0x80, tapeMark: 0x40, lastChunk: 0x20, compression: 0x03 } as const;

/** A block or tape mark, and where it lies in the file. */
interface Entry {
  start: number;
  end: number;
  flags: number;
  lastChunkLength: number;
}

export class TapeVolume {
  private readonly entries: Entry[] = [];
  private next = 0;
  /** What is wrong with the file after the last good block. A damaged tape is never written. */
  damage: MediumError | undefined;

  private constructor(
    readonly file: RandomAccessFile,
    private readonly options: TapeOptions,
  ) {}

  /** An empty file is a blank tape. One that is no tape at all is a `MediumError`. */
  static open(file: RandomAccessFile, options: TapeOptions = {}): TapeVolume {
    const tape = new TapeVolume(file, options);
    const size = file.size();
    try {
      while (tape.endOfData < size) tape.entries.push(tape.scanEntry(size));
    } catch (error) {
      if (!(error instanceof MediumError)) throw error;
      if (tape.entries.length === 0) {
        throw new MediumError(file.name, `is not an AWS or HET tape, or ${error.problem}`);
      }
      tape.damage = error;
    }
    return tape;
  }

  static inMemory(options: TapeOptions = {}): TapeVolume {
    return TapeVolume.open(new MemoryFile(), options);
  }

  get readOnly(): boolean {
    return this.file.readOnly || this.damage !== undefined;
  }

  /** How many blocks and tape marks lie between the load point and the head. */
  get position(): number {
    return this.next;
  }

  /** The head is past the end-of-tape marker: there is room left only for trailer labels. */
  get nearEnd(): boolean {
    return (this.entries[this.next - 1]?.end ?? 0) > (this.options.capacity ?? Infinity);
  }

  read(): Uint8Array | 'mark' | 'none' {
    const item = this.spaceForward();
    return item === 'block' ? this.load(this.entries[this.next - 1]) : item;
  }

  /** Gives the block before the head, with its bytes in their usual order. */
  readBackward(): Uint8Array | 'mark' | 'none' {
    const item = this.spaceBackward();
    return item === 'block' ? this.load(this.entries[this.next]) : item;
  }

  /** Like every write to a tape, this loses all that lay beyond. */
  write(block: Uint8Array): void {
    if (block.length === 0 || block.length > LONGEST_TAPE_BLOCK) {
      throw new RangeError(`A tape block cannot have ${block.length} bytes`);
    }
    const packed = this.options.compress ? compressWithZlib(block) : block;
    if (packed.length < block.length)
      this.append(splitBytes(packed, LONGEST_CHUNK), Compression.zlib);
    else this.append(splitBytes(block, LONGEST_CHUNK), Compression.none);
  }

  writeMark(): void {
    this.append([new Uint8Array(0)], Flag.tapeMark);
  }

  /** Erases from the head to the end of the tape. */
  eraseRest(): void {
    if (this.damage) throw this.damage;
    if (this.file.readOnly) throw new MediumError(this.file.name, 'is read-only');
    if (this.next === this.entries.length) return;
    this.entries.length = this.next;
    truncateOrReport(this.file, this.endOfData);
  }

  rewind(): void {
    this.next = 0;
  }

  spaceForward(): TapeItem {
    if (this.next < this.entries.length) return kindOf(this.entries[this.next++]);
    if (this.damage) throw this.damage;
    return 'none';
  }

  spaceBackward(): TapeItem {
    return this.next === 0 ? 'none' : kindOf(this.entries[--this.next]);
  }

  /** Moves past the next tape mark. Returns false if there is none. */
  forwardSpaceFile(): boolean {
    let item = this.spaceForward();
    while (item === 'block') item = this.spaceForward();
    return item === 'mark';
  }

  /** Moves to just before the previous tape mark. Returns false if the load point comes first. */
  backspaceFile(): boolean {
    let item = this.spaceBackward();
    while (item === 'block') item = this.spaceBackward();
    return item === 'mark';
  }

  /** Moves to a `position`. Returns false if the recorded part ends before it. */
  locate(position: number): boolean {
    this.next = Math.min(position, this.entries.length);
    return this.next === position;
  }

  close(): void {
    this.file.close();
  }

  private get endOfData(): number {
    return this.entries.at(-1)?.end ?? 0;
  }

  private scanEntry(fileSize: number): Entry {
    const start = this.endOfData;
    const previousLength = this.entries.at(-1)?.lastChunkLength ?? 0;
    const entry = { start, end: start, flags: 0, lastChunkLength: previousLength };
    for (let ended = false; !ended;) {
      const header = readExactly(this.file, entry.end, HEADER_LENGTH);
      const length = header[0] | (header[1] << 8);
      const flags = header[4];
      const isMark = (flags & Flag.tapeMark) !== 0;
      const isFirst = entry.end === start;
      const startsProperly = isMark
        ? isFirst && length === 0
        : isFirst === flags >= Flag.firstChunk;
      if (!startsProperly || (header[2] | (header[3] << 8)) !== entry.lastChunkLength) {
        throw new MediumError(
          this.file.name,
          `is damaged: no proper block header at byte ${entry.end}`,
        );
      }
      entry.flags |= flags;
      entry.lastChunkLength = length;
      entry.end += HEADER_LENGTH + length;
      ended = isMark || (flags & Flag.lastChunk) !== 0;
    }
    if (entry.end > fileSize) {
      throw new MediumError(this.file.name, `is cut short in the block at byte ${start}`);
    }
    return entry;
  }

  private load(entry: Entry): Uint8Array {
    const stored = readExactly(this.file, entry.start, entry.end - entry.start);
    const chunks: Uint8Array[] = [];
    for (let at = 0; at < stored.length;) {
      const end = at + HEADER_LENGTH + (stored[at] | (stored[at + 1] << 8));
      chunks.push(stored.subarray(at + HEADER_LENGTH, end));
      at = end;
    }
    try {
      const packed = chunks.length === 1 ? chunks[0] : concatBytes(chunks);
      return expand(entry.flags & Flag.compression, packed, LONGEST_TAPE_BLOCK);
    } catch (error) {
      const problem = `is damaged in the block at byte ${entry.start}: ${(error as Error).message}`;
      const damage = new MediumError(this.file.name, problem);
      this.damage ??= damage;
      throw damage;
    }
  }

  private append(chunks: Uint8Array[], kind: number): void {
    this.eraseRest();
    const start = this.endOfData;
    let previous = this.entries.at(-1)?.lastChunkLength ?? 0;
    const parts = chunks.flatMap((chunk, index) => {
      let flags = kind;
      if (kind !== Flag.tapeMark && index === 0) flags |= Flag.firstChunk;
      if (kind !== Flag.tapeMark && index === chunks.length - 1) flags |= Flag.lastChunk;
      const header = Uint8Array.of(
        chunk.length,
        chunk.length >> 8,
        previous,
        previous >> 8,
        flags,
        0,
      );
      previous = chunk.length;
      return [header, chunk];
    });
    const bytes = concatBytes(parts);
    try {
      writeOrReport(this.file, start, bytes);
    } catch (error) {
      truncateOrReport(this.file, start); // Half a block would leave the tape damaged.
      throw error;
    }
    this.entries.push({ start, end: start + bytes.length, flags: kind, lastChunkLength: previous });
    this.next++;
  }
}

function kindOf(entry: Entry): TapeItem {
  return entry.flags & Flag.tapeMark ? 'mark' : 'block';
}

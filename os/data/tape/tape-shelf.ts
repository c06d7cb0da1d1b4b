/** Where the tape library keeps its tapes. A front end supplies files; tests use memory. */
import { MemoryFile, type RandomAccessFile } from '../../../devices/host.ts';

/** Serials are always valid ones: 1 to 6 capital letters, digits, @, #, $ or hyphens. */
export interface TapeShelf {
  /** Where the end-of-tape marker is, in bytes. By default tapes are endless. */
  readonly capacity?: number;
  volsers(): string[];
  /** An AWS or HET file. It is closed when the tape is unloaded. */
  open(volser: string): RandomAccessFile | undefined;
  /** A new, empty file. */
  create(volser: string): RandomAccessFile;
  remove(volser: string): void;
}

export class MemoryShelf implements TapeShelf {
  readonly files = new Map<string, MemoryFile>();

  constructor(readonly capacity?: number) {}

  volsers(): string[] {
    return [...this.files.keys()];
  }

  open(volser: string): RandomAccessFile | undefined {
    return this.files.get(volser);
  }

  create(volser: string): RandomAccessFile {
    const file = new MemoryFile(`${volser}.aws`);
    this.files.set(volser, file);
    return file;
  }

  remove(volser: string): void {
    this.files.delete(volser);
  }
}

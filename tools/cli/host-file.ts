/** A real file behind the `RandomAccessFile` that disks and tapes are kept in. */
import {
  closeSync,
  constants,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  writeSync,
} from 'node:fs';
import type { RandomAccessFile } from '../../devices/host.ts';

const FLAGS = {
  read: constants.O_RDONLY,
  update: constants.O_RDWR,
  /** Like `update`, but a missing file is made. */
  create: constants.O_RDWR | constants.O_CREAT,
} as const;

export class HostFile implements RandomAccessFile {
  readonly readOnly: boolean;
  private descriptor: number;

  constructor(
    readonly name: string,
    mode: keyof typeof FLAGS = 'update',
  ) {
    this.descriptor = openSync(name, FLAGS[mode]);
    this.readOnly = mode === 'read';
  }

  size(): number {
    return fstatSync(this.descriptor).size;
  }

  read(position: number, into: Uint8Array): number {
    let done = 0;
    while (done < into.length) {
      const count = readSync(this.descriptor, into, done, into.length - done, position + done);
      if (count === 0) break;
      done += count;
    }
    return done;
  }

  write(position: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      done += writeSync(this.descriptor, bytes, done, bytes.length - done, position + done);
    }
  }

  truncate(size: number): void {
    ftruncateSync(this.descriptor, size);
  }

  close(): void {
    if (this.descriptor >= 0) closeSync(this.descriptor);
    // The host may give the number to another file, which a late write must not reach.
    this.descriptor = -1;
  }
}

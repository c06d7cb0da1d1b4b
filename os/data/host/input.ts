/** Reading a DD name as records, for host programs. */
import { fromEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import type { Service } from '../../services/service.ts';
import type { Task } from '../../services/task.ts';
import { findDd } from '../allocation/job-allocation.ts';
import type { Attributes } from '../attributes.ts';
import { dataOf, type VsamRecords } from '../context.ts';
import type { Connection } from '../open/connection.ts';
import { noteClosed, noteOpen, type OpenFile } from '../open/open-files.ts';
import { Deblocker } from '../records/blocking.ts';
import { hostAttributes, type HostOpenOptions, Pacer, requireConnection } from './connect.ts';

/** A record is its data alone, with no descriptor word. The caller may keep it, or change it. */
export abstract class RecordInput {
  private batch: Uint8Array[] = [];
  private next = 0;

  /** Of the data set being read: those of a concatenation may differ. */
  abstract readonly attributes: Attributes;

  /** Whatever is still open when the task ends is closed then. */
  abstract close(): Service;

  protected abstract fetch(): Service<Uint8Array[]>;

  /** The next record, or undefined at the end. */
  *read(): Service<Uint8Array | undefined> {
    if (this.next === this.batch.length) {
      this.batch = yield* this.fetch();
      this.next = 0;
    }
    return this.next < this.batch.length ? this.batch[this.next++] : undefined;
  }

  /** The records of the next block, or none at the end. This is the fastest way. */
  *readBatch(): Service<Uint8Array[]> {
    const rest = this.batch.slice(this.next);
    this.next = this.batch.length;
    return rest.length > 0 ? rest : yield* this.fetch();
  }

  /** Reads to the end, and closes. */
  *readAll(): Service<Uint8Array[]> {
    const batches: Uint8Array[][] = [];
    do batches.push(yield* this.readBatch());
    while (batches[batches.length - 1].length > 0);
    yield* this.close();
    return batches.flat();
  }

  /** As `readAll`. Each line keeps all its columns. */
  *readLines(): Service<string[]> {
    return (yield* this.readAll()).map(fromEbcdic);
  }
}

class SequentialInput extends RecordInput implements OpenFile {
  attributes!: Attributes;
  private deblocker!: Deblocker;
  private readonly pacer: Pacer;
  private isAtEnd = false;
  private isClosed = false;

  constructor(
    private readonly task: Task,
    private readonly connection: Connection,
    private readonly options: HostOpenOptions,
  ) {
    super();
    this.pacer = new Pacer(task);
  }

  *startDataSet(): Service {
    this.attributes = hostAttributes(this.connection, this.options);
    this.deblocker = new Deblocker(this.attributes);
    yield* this.connection.start(this.attributes);
  }

  *close(): Service {
    if (this.isClosed) return;
    this.isClosed = this.isAtEnd = true;
    noteClosed(this.task, this);
    this.connection.release();
    yield* this.connection.freeIfAsked(this.task);
  }

  *closeAtEndOfTask(): Service {
    this.connection.release();
  }

  protected fetch(): Service<Uint8Array[]> {
    return this.connection.guard(this.nextRecords());
  }

  private *nextRecords(): Service<Uint8Array[]> {
    const { connection } = this;
    while (!this.isAtEnd) {
      const block = yield* connection.medium.readBlock();
      if (block) {
        const records = this.deblocker.split(block);
        yield* this.pacer.after(block.length, records.length);
        if (records.length > 0) return records;
      } else if (!(yield* connection.medium.nextVolume())) {
        if (yield* connection.nextDataSet()) yield* this.startDataSet();
        else this.isAtEnd = true;
      }
    }
    return [];
  }
}

class ClusterInput extends RecordInput {
  readonly attributes: Attributes;

  constructor(private readonly cluster: VsamRecords<Uint8Array | undefined, void>) {
    super();
    this.attributes = cluster.attributes;
  }

  close(): Service {
    return this.cluster.close();
  }

  protected *fetch(): Service<Uint8Array[]> {
    const record = yield* this.cluster.transfer();
    return record ? [record] : [];
  }
}

export function hasDd(task: Task, ddName: string): boolean {
  return findDd(task, ddName) !== undefined;
}

/** Opens whatever the DD name stands for, concatenations included. A failure is the usual x13 abend. */
export function* openInput(
  task: Task,
  ddName: string,
  options: HostOpenOptions = {},
): Service<RecordInput> {
  const { vsam } = dataOf(task.system);
  if (vsam?.openInput && findDd(task, ddName)?.[0].kind === 'vsam') {
    return new ClusterInput(yield* vsam.openInput(task, ddName));
  }
  const connection = requireConnection(task, ddName, 'input');
  const input = new SequentialInput(task, connection, options);
  let isOpen = false;
  try {
    yield* connection.connect();
    yield* input.startDataSet();
    isOpen = true;
  } finally {
    if (!isOpen) connection.release();
  }
  noteOpen(task, input);
  return input;
}

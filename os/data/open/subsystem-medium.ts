/** Data sets with no device behind them: in-stream data, SYSOUT, terminals and dummies. */
import type { Service } from '../../services/service.ts';
import type {
  SubsystemDataSet,
  SubsystemReader,
  SubsystemWriter,
} from '../allocation/subsystem-data-set.ts';
import { type Attributes, maxDataLength } from '../attributes.ts';
import { Blocker, Deblocker } from '../records/blocking.ts';
import { S013 } from './abends.ts';
import type { Medium } from './medium.ts';
import type { Site } from './site.ts';

/** Blocks never leave storage here, so any size of a few pages does. */
const BEST_BLOCK_SIZE = 8192;

export class DummyMedium implements Medium {
  readonly label = {};
  readonly bestBlockSize = BEST_BLOCK_SIZE;

  *start(): Service {}

  *readBlock(): Service<undefined> {
    return undefined;
  }

  *writeBlock(): Service {}

  *nextVolume(): Service<boolean> {
    return false;
  }

  *endOutput(): Service {}

  release(): void {}
}

/** The subsystem deals in records; this makes blocks of them in whatever format was opened. */
export class SubsystemMedium implements Medium {
  readonly bestBlockSize = BEST_BLOCK_SIZE;
  private reader: SubsystemReader | undefined;
  private writer: SubsystemWriter | undefined;
  private attributes!: Attributes;
  private blocker!: Blocker;
  private deblocker!: Deblocker;
  private readonly blocks: Uint8Array[] = [];
  private isAtEnd = false;

  constructor(
    private readonly site: Site,
    private readonly dataSet: SubsystemDataSet,
  ) {}

  get label(): Partial<Attributes> {
    return this.dataSet.attributes ?? {};
  }

  *start(attributes: Attributes): Service {
    const { site, dataSet } = this;
    this.attributes = attributes;
    this.blocker = new Blocker(attributes, (block) => this.blocks.push(block));
    this.deblocker = new Deblocker(attributes);
    if (site.isOutput) this.writer = dataSet.openOutput?.(site.task, attributes);
    else if (site.mode !== 'update') this.reader = dataSet.openInput?.(site.task);
    if (this.reader || this.writer) return;
    const what =
      dataSet.kind === 'sysin' ? 'In-stream data can only be read.' : 'SYSOUT can only be written.';
    throw site.abend(S013, 0xc0, what);
  }

  /** As in JES, a record is cut or padded to the length that the program asked for. */
  *readBlock(): Service<Uint8Array | undefined> {
    const longest = maxDataLength(this.attributes);
    while (this.blocks.length === 0 && !this.isAtEnd) {
      const record = yield* this.reader!.read();
      if (record) this.blocker.add(record.subarray(0, longest));
      else this.isAtEnd = true;
      // A person at a terminal is answered line by line.
      if (!record || this.dataSet.kind === 'terminal') this.blocker.flush();
    }
    return this.blocks.shift();
  }

  *writeBlock(block: Uint8Array): Service {
    for (const record of this.deblocker.split(block)) yield* this.writeRecord(record);
  }

  *writeRecord(record: Uint8Array): Service {
    const waiting = this.writer!.write(record);
    if (waiting) yield* waiting;
  }

  *nextVolume(): Service<boolean> {
    return false;
  }

  *endOutput(): Service {
    const waiting = this.writer?.close();
    if (waiting) yield* waiting;
  }

  release(): void {}
}

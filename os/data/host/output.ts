/** Writing records to a DD name, for host programs. */
import { EBCDIC_BLANK, toEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import type { Service } from '../../services/service.ts';
import type { Task } from '../../services/task.ts';
import { findDd } from '../allocation/job-allocation.ts';
import { type Attributes, maxDataLength, recordKind } from '../attributes.ts';
import { dataOf, type VsamRecords } from '../context.ts';
import type { Connection } from '../open/connection.ts';
import { noteClosed, noteOpen, type OpenFile } from '../open/open-files.ts';
import { SubsystemMedium } from '../open/subsystem-medium.ts';
import { Blocker, requireFit } from '../records/blocking.ts';
import { hostAttributes, type HostOpenOptions, Pacer, requireConnection } from './connect.ts';

export interface OutputOptions extends HostOpenOptions {
  /** Add to the end whatever DISP says, as OPEN EXTEND does. */
  extend?: boolean;
}

export abstract class RecordOutput {
  abstract readonly attributes: Attributes;

  /** Copies the data. A short fixed-length record is padded with blanks; a long one is S002. */
  abstract write(record: Uint8Array): Service;

  /** Whatever is still open when the task ends is closed then. */
  abstract close(): Service;

  /** Closes after a failure: a member is not entered, so its old copy stays. */
  abandon(): Service {
    return this.close();
  }

  *writeAll(records: Iterable<Uint8Array>): Service {
    for (const record of records) yield* this.write(record);
  }

  /** Text, cut to the record length. With RECFM=..A, the first character is the carriage control. */
  writeLine(text: string): Service {
    const length = Math.max(1, Math.min(text.length, maxDataLength(this.attributes)));
    return this.write(toEbcdic(text, length));
  }

  *writeLines(lines: Iterable<string>): Service {
    for (const line of lines) yield* this.writeLine(line);
  }
}

class SequentialOutput extends RecordOutput implements OpenFile {
  private readonly blocker: Blocker;
  private readonly blocks: Uint8Array[] = [];
  private readonly pacer: Pacer;
  private recordsInBlock = 0;
  private isClosed = false;

  constructor(
    private readonly task: Task,
    private readonly connection: Connection,
    readonly attributes: Attributes,
  ) {
    super();
    this.blocker = new Blocker(attributes, (block) => this.blocks.push(block));
    this.pacer = new Pacer(task);
  }

  *write(record: Uint8Array): Service {
    const { medium, site } = this.connection;
    try {
      if (medium instanceof SubsystemMedium) {
        yield* medium.writeRecord(this.paddedCopy(record));
        yield* this.pacer.after(record.length, 1);
        return;
      }
      this.blocker.add(record);
      this.recordsInBlock++;
      if (this.blocks.length > 0) yield* this.writeBlocks();
    } catch (error) {
      throw site.translate(error);
    }
  }

  *close(): Service {
    if (this.isClosed) return;
    yield* this.finish(false);
    yield* this.connection.freeIfAsked(this.task);
  }

  override abandon(): Service {
    return this.finish(true);
  }

  closeAtEndOfTask(_task: Task, abended: boolean): Service {
    return this.finish(abended);
  }

  private paddedCopy(record: Uint8Array): Uint8Array {
    const { recfm, lrecl } = this.attributes;
    requireFit(record.length, maxDataLength(this.attributes));
    const copy = new Uint8Array(recordKind(recfm) === 'F' ? lrecl : record.length);
    copy.fill(EBCDIC_BLANK, record.length).set(record);
    return copy;
  }

  private *writeBlocks(): Service {
    for (const block of this.blocks.splice(0)) {
      yield* this.connection.medium.writeBlock(block);
      yield* this.pacer.after(block.length, this.recordsInBlock);
      this.recordsInBlock = 0;
    }
  }

  private *finish(abandon: boolean): Service {
    if (this.isClosed) return;
    this.isClosed = true;
    noteClosed(this.task, this);
    this.blocker.flush();
    yield* this.connection.finishOutput(this.writeBlocks(), abandon);
  }
}

class ClusterOutput extends RecordOutput {
  readonly attributes: Attributes;

  constructor(private readonly cluster: VsamRecords<void, Uint8Array>) {
    super();
    this.attributes = cluster.attributes;
  }

  write(record: Uint8Array): Service {
    return this.cluster.transfer(record);
  }

  close(): Service {
    return this.cluster.close();
  }
}

/** Opens whatever the DD name stands for. Failures are the usual x13, x14 and x37 abends. */
export function* openOutput(
  task: Task,
  ddName: string,
  options: OutputOptions = {},
): Service<RecordOutput> {
  const { vsam } = dataOf(task.system);
  if (vsam?.openOutput && findDd(task, ddName)?.[0].kind === 'vsam') {
    return new ClusterOutput(yield* vsam.openOutput(task, ddName));
  }
  const connection = requireConnection(task, ddName, options.extend ? 'extend' : 'output');
  let output: SequentialOutput | undefined;
  try {
    yield* connection.connect();
    const attributes = { ...hostAttributes(connection, options), dsorg: 'PS' as const };
    yield* connection.start(attributes);
    output = new SequentialOutput(task, connection, attributes);
  } finally {
    if (!output) connection.release();
  }
  noteOpen(task, output);
  return output;
}

/** Opens, writes and closes. The record format is the program's; the DD may give another length. */
export function* writeText(
  task: Task,
  ddname: string,
  lines: string[],
  format: { recfm: string; lrecl: number },
): Service {
  const output = yield* openOutput(task, ddname, {
    attributes: { recfm: format.recfm },
    defaults: format,
  });
  yield* output.writeLines(lines);
  yield* output.close();
}

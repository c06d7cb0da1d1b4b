/** What the file commands share: the file, and the RIDFLD that picks a record in it. */
import { readUnsigned } from '../../../cpu/encoding/bytes.ts';
import { Feedback, VsamError } from '../../../os/data/vsam/feedback.ts';
import type { Position, VsamRecord } from '../../../os/data/vsam/orders.ts';
import {
  bytesOfKey,
  keyOf,
  numberOfKey,
  type Relation,
} from '../../../os/data/vsam/storage/keys.ts';
import type { VsamFile } from '../../../os/data/vsam/vsam-file.ts';
import type { Service } from '../../../os/services/service.ts';
import { raise } from '../language/conditions.ts';
import type { FileService } from '../region/file-table.ts';
import type { Call } from './call.ts';

const NUMBER_LENGTH = 4;
export const Resp2 = {
  notDefined: 1,
  badLength: 12,
  keyMismatch: 23,
  genericTooLong: 25,
  badKeyLength: 26,
  alreadyHeld: 28,
  nothingHeld: 30,
  browsing: 33,
  notBrowsing: 34,
  notFound: 80,
  endOfFile: 90,
  noSpace: 100,
  illogical: 110,
  moreDuplicates: 140,
  duplicate: 150,
};

/** A file, in the order that the command's options ask for. */
export class FileAccess {
  private readonly byAddress: boolean;
  readonly isKeyed: boolean;

  private constructor(
    private readonly call: Call,
    readonly name: string,
    readonly file: VsamFile,
  ) {
    this.byAddress = call.has('RBA') && file.organization === 'INDEXED';
    this.isKeyed = file.organization === 'INDEXED' && !this.byAddress;
    if (call.has('RRN') && file.organization !== 'NUMBERED')
      raise('INVREQ', Resp2.keyMismatch, `File ${name} is not a relative record data set.`);
  }

  static *open(call: Call, service: FileService): Service<FileAccess> {
    const name = call.name('FILE');
    call.cics.setEib('EIBDS', name);
    const file =
      call.region.files.get(name) ??
      raise('FILENOTFOUND', Resp2.notDefined, `File ${name} is not installed.`);
    return new FileAccess(call, name, yield* file.use(call.cics.work, service));
  }

  /** The whole RIDFLD: a key, or a fullword RBA or record number. */
  get id(): string {
    return keyOf(this.call.bytes('RIDFLD', this.isKeyed ? this.file.keyLength : NUMBER_LENGTH));
  }

  get number(): number {
    return readUnsigned(bytesOfKey(this.id), 0, NUMBER_LENGTH);
  }

  /** The length of a GENERIC key, once KEYLENGTH has been checked. */
  genericLength(): number | undefined {
    const { keyLength } = this.file;
    const given = this.call.number('KEYLENGTH');
    if (!this.isKeyed || given === undefined) return undefined;
    if (!this.call.has('GENERIC')) {
      return given === keyLength
        ? undefined
        : raise(
            'INVREQ',
            Resp2.badKeyLength,
            `KEYLENGTH is ${given}, but the key of ${this.name} has ${keyLength} bytes.`,
          );
    }
    return given >= 0 && given < keyLength
      ? given
      : raise(
          'INVREQ',
          Resp2.genericTooLong,
          `A GENERIC key must be shorter than the ${keyLength} bytes of the whole.`,
        );
  }

  seek(position: Position, relation: Relation): VsamRecord | undefined {
    const { file } = this;
    return vsam(() => {
      if (this.byAddress) return file.byAddress.seek(position, relation);
      if (relation === '>=' || relation === '>')
        return relation === '>' ? file.after(position) : file.from(position);
      return relation === '<' ? file.before(position) : file.upTo(position);
    });
  }

  /** The first record whose key starts with `order`, or if `atLeast` is not below it. */
  find(order: string, atLeast: boolean): VsamRecord | undefined {
    const record = this.seek({ order }, '>=');
    return atLeast || record?.order.startsWith(order) ? record : undefined;
  }

  notFound(): never {
    const shown = this.isKeyed
      ? `the key '${this.call.name('RIDFLD', this.file.keyLength)}'`
      : `the number ${numberOfKey(this.id)}`;
    return raise('NOTFND', Resp2.notFound, `File ${this.name} has no record with ${shown}.`);
  }

  /** One name for a record, whichever path leads to it. */
  lockOf(key: string): string {
    return `FILE ${this.file.store.dataSet.name} ${key}`;
  }

  /** Gives the record to the program. */
  deliver(record: VsamRecord): void {
    this.call.deliver(record.data, `FILE ${this.name}`);
    if (record.hasDuplicate)
      raise(
        'DUPKEY',
        Resp2.moreDuplicates,
        `Another record of ${this.name} has the same alternate key.`,
      );
  }
}

/** Turns VSAM's refusal into CICS's condition. */
export function vsam<Result>(request: () => Result): Result {
  try {
    return request();
  } catch (error) {
    if (!(error instanceof VsamError)) throw error;
    const { feedback, message } = error;
    if (feedback === Feedback.duplicateKey) raise('DUPREC', Resp2.duplicate, message);
    if (feedback === Feedback.noSpace) raise('NOSPACE', Resp2.noSpace, message);
    if (feedback === Feedback.badLength || feedback === Feedback.lengthChanged)
      raise('LENGERR', Resp2.badLength, message);
    if (feedback === Feedback.notFound || feedback === Feedback.badAddress)
      raise('NOTFND', Resp2.notFound, message);
    return raise(
      feedback === Feedback.cannotErase ? 'INVREQ' : 'ILLOGIC',
      Resp2.illogical,
      message,
    );
  }
}

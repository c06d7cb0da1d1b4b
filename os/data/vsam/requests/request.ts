/** GET, PUT, POINT and ERASE through an RPL. A refusal is a `VsamError` with its feedback code. */
import type { View } from '../../../blocks/block.ts';
import type { RPL } from '../../../blocks/data/vsam.ts';
import type { Task } from '../../../services/task.ts';
import { Feedback, VsamError } from '../feedback.ts';
import type { Position, VsamRecord } from '../orders.ts';
import { keyOfNumber, numberOfKey } from '../storage/keys.ts';
import { END, recordNumber, START, type VsamFile } from '../vsam-file.ts';
import { type OpenAcb, openAcbsOf, type Placeholder } from './acb.ts';

export type Rpl = View<typeof RPL>;

/** With return code 0: the alternate key is not the record's alone. */
const DUPLICATE_ALTERNATE_KEY = 8;

function refuse(feedback: number): never {
  throw new VsamError(feedback, `VSAM feedback code ${feedback}.`);
}

/** Each method returns the reason code of a request that succeeded. */
export class Request {
  private readonly placeholder: Placeholder;
  private readonly isAddressed: boolean;
  /** Every request ends the hold of the one before. */
  private readonly held: VsamRecord | undefined;

  constructor(
    private readonly task: Task,
    private readonly acb: OpenAcb,
    private readonly file: VsamFile,
    /** A copy to read from, and the RPL itself to write to. */
    private readonly given: Rpl,
    private readonly rpl: Rpl,
  ) {
    this.placeholder = acb.placeholderOf(rpl.address);
    this.isAddressed = given.RPLADR || given.RPLCNV;
    this.held = this.placeholder.held;
    this.placeholder.held = undefined;
  }

  get(): number {
    const { given, placeholder, file } = this;
    this.checkOptions();
    if (this.acb.isLoading) refuse(Feedback.notWhileLoading);
    if (given.RPLUPD && !file.isOutput) refuse(Feedback.notOpenForThis);
    const record = given.RPLSEQ
      ? (this.next() ?? refuse(Feedback.endOfData))
      : (this.search() ?? this.notFound());
    if (given.RPLUPD) this.requireNotHeld(record);
    this.deliver(record);
    if (!given.RPLDIR || given.RPLUPD || given.RPLNSP) this.moveTo(record, false);
    if (given.RPLUPD) placeholder.held = record;
    return record.hasDuplicate ? DUPLICATE_ALTERNATE_KEY : 0;
  }

  point(): number {
    const { given, file } = this;
    this.checkOptions();
    if (this.acb.isLoading) refuse(Feedback.notWhileLoading);
    // In a relative record data set, an empty slot is as good a place as any.
    if (file.organization === 'NUMBERED' && !given.RPLLRD) {
      this.moveTo({ order: keyOfNumber(this.numberGiven()) }, true);
      return 0;
    }
    const record = this.search();
    if (!record && given.RPLKGE && !this.isAddressed) {
      this.moveTo(END, true);
      refuse(Feedback.endOfData);
    }
    this.moveTo(record ?? this.notFound(), true);
    return 0;
  }

  put(): number {
    const { given, file, task, held } = this;
    this.checkOptions();
    if (!file.isOutput) refuse(Feedback.notOpenForThis);
    if (given.RPLLOC) refuse(Feedback.locateWithPut);
    if (given.RPLRLEN < 1 || given.RPLRLEN > file.definition.maxRecordSize)
      refuse(Feedback.badLength);
    const data = task.storage.read(this.addressIn(given.RPLAREA), given.RPLRLEN);
    const written = given.RPLUPD
      ? file.replace(held ?? refuse(Feedback.noRecordHeld), data)
      : this.insert(data);
    this.rpl.RPLDDDD = written.rba;
    return written.repeatsAlternateKey ? DUPLICATE_ALTERNATE_KEY : 0;
  }

  erase(): number {
    if (!this.file.isOutput) refuse(Feedback.notOpenForThis);
    this.file.erase(this.held ?? refuse(Feedback.noRecordHeld));
    return 0;
  }

  private checkOptions(): void {
    const { given, file, isAddressed } = this;
    const { organization } = file;
    if (!isAddressed && (organization === 'NONINDEXED' || organization === 'LINEAR'))
      refuse(Feedback.keyedToUnkeyed);
    if (isAddressed && organization === 'NUMBERED') refuse(Feedback.addressedToNumbered);
    if (given.RPLCNV && organization !== 'LINEAR') refuse(Feedback.badOptions);
    if (given.RPLSKP && (isAddressed || given.RPLBWD)) refuse(Feedback.badOptions);
    if (isAddressed && file.path) refuse(Feedback.badOptions);
  }

  private insert(data: Uint8Array): ReturnType<VsamFile['insert']> {
    const { given, file, placeholder } = this;
    const { position, isPending } = placeholder;
    const isKeyed = file.organization === 'INDEXED';
    if (isKeyed && this.isAddressed) refuse(Feedback.addressedInsert);
    if (isKeyed && this.acb.isLoading && !given.RPLSEQ) refuse(Feedback.notWhileLoading);
    const staysInOrder = isKeyed && !given.RPLDIR && !file.path && position && !isPending;
    if (staysInOrder && file.store.keyFor(data) < position.order) refuse(Feedback.outOfSequence);

    let number: number | undefined;
    if (file.organization === 'NUMBERED') {
      const next = position ? numberOfKey(position.order) + (isPending ? 0 : 1) : 1;
      number = given.RPLSEQ ? next : this.numberGiven();
    }
    const written = file.insert(data, number);
    if (number !== undefined) this.returnNumber(number);
    if ((!given.RPLDIR || given.RPLNSP) && !file.path) this.moveTo({ order: written.key }, false);
    return written;
  }

  private next(): VsamRecord | undefined {
    const { given, file, placeholder, isAddressed } = this;
    const { position = START, isPending } = placeholder;
    if (
      placeholder.position ? placeholder.isAddressed !== isAddressed : given.RPLBWD && !given.RPLLRD
    ) {
      refuse(Feedback.noPosition);
    }
    const from = given.RPLBWD && !placeholder.position ? END : position;
    if (isAddressed && file.organization === 'INDEXED') {
      return file.byAddress.seek(from, `${given.RPLBWD ? '<' : '>'}${isPending ? '=' : ''}`);
    }
    if (given.RPLBWD) return isPending ? file.upTo(from) : file.before(from);
    return isPending ? file.from(from) : file.after(from);
  }

  private search(): VsamRecord | undefined {
    const { given, file, task } = this;
    if (given.RPLLRD && given.RPLBWD)
      return this.isAddressed ? file.byAddress.seek(END, '<=') : file.last();
    if (this.isAddressed)
      return file.byAddress.get(
        keyOfNumber(task.storage.readNumber(this.addressIn(given.RPLARG), 4)),
      );
    const length = given.RPLGEN ? given.RPLKEYLE : file.keyLength;
    if (file.organization === 'INDEXED' && (length < 1 || length > file.keyLength))
      refuse(Feedback.badKeyLength);
    const argument =
      file.organization === 'NUMBERED'
        ? this.numberGiven()
        : task.storage.read(this.addressIn(given.RPLARG), length);
    return given.RPLKGE && !given.RPLBWD ? file.findAtLeast(argument) : file.find(argument);
  }

  private notFound(): never {
    if (this.given.RPLLRD && this.given.RPLBWD) refuse(Feedback.endOfData);
    return refuse(this.isAddressed ? Feedback.badAddress : Feedback.notFound);
  }

  private deliver(record: VsamRecord): void {
    const { given, rpl, task, placeholder } = this;
    const area = this.addressIn(given.RPLAREA);
    rpl.RPLRLEN = record.data.length;
    if (given.RPLLOC) {
      const buffer = this.acb.bufferOf(placeholder, task.callerKey);
      task.storage.write(buffer, record.data);
      task.storage.writeNumber(area, 4, buffer);
    } else {
      if (record.data.length > given.RPLBUFL) refuse(Feedback.areaTooSmall);
      task.storage.write(area, record.data);
    }
    rpl.RPLDDDD = record.rba;
    if (record.among) rpl.RPLAIXPC = record.among.list.count;
    if (this.file.organization === 'NUMBERED') this.returnNumber(recordNumber(record));
  }

  /** Two RPLs of one address space cannot hold a record for update at once. */
  private requireNotHeld({ key }: VsamRecord): void {
    for (const other of openAcbsOf(this.task.space).values()) {
      if (other.opened?.file.store !== this.file.store) continue;
      for (const { held } of other.placeholders.values())
        if (held?.key === key) refuse(Feedback.heldForUpdate);
    }
  }

  private moveTo(position: Position, isPending: boolean): void {
    const { placeholder } = this;
    placeholder.position = position;
    placeholder.isPending = isPending;
    placeholder.isAddressed = this.isAddressed;
  }

  private numberGiven(): number {
    const number = this.task.storage.readNumber(this.addressIn(this.given.RPLARG), 4) | 0;
    return number > 0 ? number : refuse(Feedback.badNumber);
  }

  private returnNumber(number: number): void {
    if (this.given.RPLARG !== 0)
      this.task.storage.writeNumber(this.addressIn(this.given.RPLARG), 4, number);
  }

  private addressIn(word: number): number {
    return word & (this.task.callerAmode === 24 ? 0xffffff : 0x7fffffff);
  }
}

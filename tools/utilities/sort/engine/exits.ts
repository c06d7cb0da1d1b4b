/** E15 sees each record before it is sorted, and E35 after. Either can change, drop or add records. */
import { EBCDIC_BLANK } from '../../../../cpu/encoding/ebcdic.ts';
import { DESCRIPTOR_LENGTH, MAX_BLOCK_SIZE } from '../../../../os/data/attributes.ts';
import { callGuest, type Service } from '../../../../os/services/service.ts';
import { exitFailed, SortError } from '../messages.ts';
import type { Session } from '../session.ts';
import { Cursor, resized, withDescriptor, type Shape, type Stream } from '../stream.ts';

/** REPLACE is COBOL's; an assembler exit accepts a record and points at another. */
const CODE = { accept: 0, delete: 4, noMore: 8, insert: 12, replace: 20 };
/** What a COBOL exit is told about the record. */
const FLAG = { first: 0, middle: 4, end: 8 };
const WORD = 4;
const HIGH_BIT = 0x8000_0000;
const RECORDS_PER_BATCH = 200;
/** The work area: a parameter list, five words, COBOL's exit area, and then three records. */
const AT = {
  list: 0,
  flag: 48,
  length: 52,
  returnedLength: 56,
  outputLength: 60,
  areaLength: 64,
  area: 68,
  records: 328,
};
const EXIT_AREA_LENGTH = 256;

export interface Exit {
  /** With the high bit on for AMODE 31. */
  entry: number;
  isCobol: boolean;
  /** Handed to an assembler exit as its last parameter. */
  userConstant: number;
}

interface Answer {
  code: number;
  record?: Uint8Array;
}

/** Without `source`, the exit supplies every record. */
export function exitStream(
  session: Session,
  name: 'E15' | 'E35',
  exit: Exit,
  source: Stream | undefined,
  shape: Shape,
): Stream {
  const caller = new ExitCaller(
    session,
    name,
    exit,
    shape,
    Math.max(shape.length, source?.shape.length ?? 0),
  );
  const cursor = source && new Cursor(source);
  let needsRecord = true;
  let isRetired = false;
  return {
    shape,
    *read() {
      const batch: Uint8Array[] = [];
      while (batch.length < RECORDS_PER_BATCH) {
        if (needsRecord && cursor && !cursor.step()) yield* cursor.advance();
        const current = cursor?.current;
        if (isRetired && current === undefined) break;
        const { code, record } = isRetired
          ? { code: CODE.noMore, record: undefined }
          : yield* caller.call(current);
        needsRecord = code !== CODE.insert;
        if (code === CODE.noMore) {
          isRetired = true;
          if (current) batch.push(fitted(current, shape));
        } else if (record && (current || code === CODE.insert)) {
          batch.push(record);
        } else if (code !== CODE.delete || current === undefined) {
          throw new SortError(exitFailed.line({ exit: name, code }));
        }
      }
      return batch;
    },
  };
}

function fitted(record: Uint8Array, { variable, length }: Shape): Uint8Array {
  return variable || record.length === length ? record : resized(record, length, EBCDIC_BLANK);
}

class ExitCaller {
  private readonly base: number;
  private readonly shown: number;
  private readonly returned: number;
  private readonly lastOutput: number;
  private calls = 0;
  private output?: Uint8Array;

  constructor(
    private readonly session: Session,
    private readonly name: 'E15' | 'E35',
    private readonly exit: Exit,
    private readonly shape: Shape,
    longest: number,
  ) {
    // A COBOL exit may describe a longer record than the sort has.
    const room = exit.isCobol ? MAX_BLOCK_SIZE : Math.ceil(longest / 8) * 8;
    this.base = session.getmain(AT.records + 3 * room);
    this.shown = this.base + AT.records;
    this.returned = this.shown + room;
    this.lastOutput = this.returned + room;
    session.task.storage.writeNumber(this.base + AT.areaLength, 2, EXIT_AREA_LENGTH);
  }

  *call(record: Uint8Array | undefined): Service<Answer> {
    const answer = yield* this.exit.isCobol ? this.callCobol(record) : this.callAssembler(record);
    if (this.name === 'E35') this.output = answer.record ?? this.output;
    return answer;
  }

  private *callAssembler(record: Uint8Array | undefined): Service<Answer> {
    const { storage } = this.session.task;
    const { exit, shape, output } = this;
    if (record) storage.write(this.shown, record);
    if (output) storage.write(this.lastOutput, output);
    const previous = this.name === 'E35' ? [output ? this.lastOutput : 0] : [];
    const registers = yield* this.enter([record ? this.shown : 0, ...previous, exit.userConstant]);
    const code = registers[15];
    if (code !== CODE.accept && code !== CODE.insert) return { code };
    const address = registers[1] & (exit.entry & HIGH_BIT ? 0x7fff_ffff : 0xff_ffff);
    const length = shape.variable ? storage.readNumber(address, 2) : shape.length;
    return { code, record: storage.read(address, this.checked(length, code)) };
  }

  /** A COBOL exit sees its records without descriptors, and their lengths apart. */
  private *callCobol(record: Uint8Array | undefined): Service<Answer> {
    const { storage } = this.session.task;
    const { base, shape, shown, returned, lastOutput } = this;
    const start = shape.variable ? DESCRIPTOR_LENGTH : 0;
    const show = (address: number, lengthAt: number, bytes: Uint8Array | undefined): void => {
      storage.writeNumber(base + lengthAt, WORD, bytes ? bytes.length - start : 0);
      if (bytes) storage.write(address, bytes.subarray(start));
    };
    show(shown, AT.length, record);
    show(lastOutput, AT.outputLength, this.output);
    storage.writeNumber(
      base + AT.flag,
      WORD,
      !record ? FLAG.end : this.calls++ === 0 ? FLAG.first : FLAG.middle,
    );
    const lengths = [AT.length, AT.returnedLength, AT.outputLength, AT.areaLength].map(
      (at) => base + at,
    );
    const list = [
      base + AT.flag,
      shown,
      returned,
      lastOutput,
      lastOutput,
      ...lengths,
      (base + AT.area) | HIGH_BIT,
    ];
    const code = (yield* this.enter(list))[15];
    if (code === CODE.accept) return { code, record: record && fitted(record, shape) };
    if (code !== CODE.insert && code !== CODE.replace) return { code };
    if (!shape.variable) return { code, record: storage.read(returned, shape.length) };
    const length = this.checked(start + storage.readNumber(base + AT.returnedLength, WORD), code);
    return { code, record: withDescriptor(storage.read(returned, length - start)) };
  }

  private enter(list: number[]): Service<Int32Array> {
    const { storage } = this.session.task;
    list.forEach((word, index) =>
      storage.writeNumber(this.base + AT.list + index * WORD, WORD, word),
    );
    return callGuest({ entry: this.exit.entry, registers: { 1: this.base + AT.list } });
  }

  private checked(length: number, code: number): number {
    if (length <= this.shape.length && (!this.shape.variable || length >= DESCRIPTOR_LENGTH)) {
      return length;
    }
    throw new SortError(
      `${exitFailed.line({ exit: this.name, code })}: ITS RECORD HAS THE LENGTH ${length}`,
    );
  }
}

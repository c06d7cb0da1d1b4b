/** Runs a program, and carries out for it the instructions that the CPU does not have. */
import { readUnsigned } from '../../cpu/encoding/bytes.ts';
import {
  EBCDIC_BLANK,
  fromEbcdic,
  toEbcdic,
  trimmedFromEbcdic,
} from '../../cpu/encoding/ebcdic.ts';
import { hex } from '../../cpu/encoding/hex.ts';
import { CARD_LENGTH } from '../../cpu/encoding/sizes.ts';
import { ProgramCode } from '../../cpu/interruptions/program-check.ts';
import { pause, type Service } from '../../os/services/service.ts';
import { placeOf, registerLines, storageLines } from './dump.ts';
import {
  Failure,
  programFailure,
  readPastEnd,
  tooManyInstructions,
  tooManyRecords,
} from './endings.ts';
import type { StudentMachine } from './machine.ts';
import { Conversion, DUMP_REGISTERS_OPCODE, Request, TRANSFER_OPCODE } from './opcodes.ts';
import type { AssistOptions } from './options.ts';

/** What a program can read and write. A printed line begins with its ASA control character. */
export interface AssistFiles {
  print(line: string): Service;
  punch(card: string): Service;
  /** For XGET and XPUT. These two give `no dd` if the data set cannot be opened. */
  get(ddname: string): Service<Uint8Array | 'end' | 'no dd'>;
  put(ddname: string, record: Uint8Array): Service<'no dd' | undefined>;
  close(ddname: string): Service;
}

const INSTRUCTIONS_PER_SLICE = 2000;
const CONVERSIONS: readonly number[] = Object.values(Conversion);
const LONGEST_LINE = 133;
const Condition = { END_OF_FILE: 1, INVALID: 3 } as const;

export class Execution {
  /** How many times XREAD has been executed. */
  reads = 0;
  /** What a completion dump shows, which XLIMD can narrow. */
  dumped: { start: number; end: number };
  private snaps = 0;
  private records = 0;

  constructor(
    private readonly machine: StudentMachine,
    private readonly data: readonly string[],
    private readonly files: AssistFiles,
    private readonly options: AssistOptions,
  ) {
    this.dumped = { start: 0, end: machine.limit };
  }

  /** Gives undefined if the program returns. */
  *run(): Service<Failure | undefined> {
    const { machine, options } = this;
    try {
      while (!machine.hasReturned) {
        if (machine.executed >= options.instructions)
          throw tooManyInstructions(options.instructions);
        const bytes = machine.fetch();
        if (bytes[0] === TRANSFER_OPCODE) yield* this.transfer(bytes);
        else if (bytes[0] === DUMP_REGISTERS_OPCODE) {
          machine.skip();
          yield* this.snap('REGISTERS', registerLines(machine));
        } else if (CONVERSIONS.includes(bytes[0])) this.convert(bytes);
        else machine.execute(bytes);
        if (machine.executed % INSTRUCTIONS_PER_SLICE === 0) yield* pause();
      }
    } catch (thrown) {
      if (thrown instanceof Failure) return thrown;
      throw thrown;
    }
    return undefined;
  }

  private operandAddress(bytes: Uint8Array): number {
    return this.machine.addressOf(bytes[1] & 0xf, bytes[2] >> 4, readUnsigned(bytes, 2, 2) & 0xfff);
  }

  private fetchArea(address: number, length: number): Uint8Array {
    this.machine.checkArea(address, length);
    return this.machine.cpu.storage.read(address, length);
  }

  private store(address: number, bytes: Uint8Array): void {
    this.machine.checkArea(address, bytes.length);
    this.machine.cpu.storage.write(address, bytes);
  }

  private convert(bytes: Uint8Array): void {
    const { gr } = this.machine.cpu;
    const register = bytes[1] >> 4;
    const address = this.operandAddress(bytes);
    this.machine.skip();
    if (bytes[0] === Conversion.XDECO)
      this.store(address, toEbcdic(String(gr[register]).padStart(12)));
    else if (bytes[0] === Conversion.XHEXO) this.store(address, toEbcdic(hex(gr[register])));
    else this.scanNumber(register, address, bytes[0] === Conversion.XHEXI);
  }

  /** XDECI and XHEXI skip blanks, read a number, and leave R1 pointing just after it. */
  private scanNumber(register: number, address: number, isHexadecimal: boolean): void {
    const { gr, psw } = this.machine.cpu;
    let at = address;
    const take = (pattern: RegExp, most: number): string => {
      const start = at;
      while (at - start < most && pattern.test(fromEbcdic(this.fetchArea(at, 1)))) at++;
      return fromEbcdic(this.fetchArea(start, at - start));
    };
    take(/ /, Infinity);
    const sign = isHexadecimal ? '' : take(/[+-]/, 1);
    const digits = isHexadecimal ? take(/[0-9A-F]/, 8) : take(/\d/, Infinity);
    gr[1] = at;
    if (digits === '' || digits.length > 9) {
      psw.cc = Condition.INVALID;
      return;
    }
    gr[register] = parseInt(sign + digits, isHexadecimal ? 16 : 10);
    if (isHexadecimal || gr[register] === 0) psw.cc = 0;
    else psw.cc = gr[register] < 0 ? 1 : 2;
  }

  private *transfer(bytes: Uint8Array): Service {
    const { machine, files } = this;
    const address = this.operandAddress(bytes);
    const lengthRegister = bytes[4] >> 4;
    const length = lengthRegister
      ? machine.cpu.gr[lengthRegister] >>> 0
      : readUnsigned(bytes, 4, 2);
    const end = Math.min(address + length, machine.limit);
    machine.skip();
    switch (bytes[1] >> 4) {
      case Request.XREAD:
        return this.read(address, Math.min(length, CARD_LENGTH));
      case Request.XPRNT:
        return yield* this.print([
          fromEbcdic(this.fetchArea(address, Math.min(length, LONGEST_LINE))),
        ]);
      case Request.XPNCH:
        this.countRecord();
        return yield* files.punch(
          fromEbcdic(this.fetchArea(address, Math.min(length, CARD_LENGTH))),
        );
      case Request.XDUMP:
        machine.checkArea(address, 1);
        return yield* this.snap('STORAGE', storageLines(machine, address, end));
      case Request.XLIMD:
        machine.checkArea(address, 1);
        // A length of 1, which is also the default, means to the end.
        this.dumped = { start: address, end: length === 1 ? machine.limit : end };
        return;
      case Request.XGET:
      case Request.XPUT:
        machine.cpu.psw.cc = yield* this.getOrPut(bytes[1] >> 4 === Request.XGET, address, length);
        return;
      default:
        throw programFailure(ProgramCode.OPERATION);
    }
  }

  private read(address: number, length: number): void {
    if (this.reads > this.data.length) throw readPastEnd();
    const card = this.data[this.reads++];
    if (card !== undefined) this.store(address, toEbcdic(card, length));
    this.machine.cpu.psw.cc = card === undefined ? Condition.END_OF_FILE : 0;
  }

  /** R1 points at the DD name, and a length of 0 closes the file. Gives the condition code. */
  private *getOrPut(isGet: boolean, address: number, length: number): Service<number> {
    const ddname = trimmedFromEbcdic(this.fetchArea(this.machine.addressOf(0, 1, 0), 8));
    if (length === 0) {
      yield* this.files.close(ddname);
      return 0;
    }
    const area = this.fetchArea(address, length);
    if (!isGet) this.countRecord();
    const result = isGet ? yield* this.files.get(ddname) : yield* this.files.put(ddname, area);
    if (result === 'no dd') return Condition.INVALID;
    if (result === 'end') return Condition.END_OF_FILE;
    if (result) {
      area.fill(EBCDIC_BLANK).set(result.subarray(0, length));
      this.store(address, area);
    }
    return 0;
  }

  private *snap(what: string, lines: string[]): Service {
    const heading = `0BEGIN XSNAP - CALL ${String(++this.snaps).padStart(5)} AT ${placeOf(this.machine)} USER ${what}`;
    yield* this.print([heading, ...lines, '0']);
  }

  private *print(lines: string[]): Service {
    for (const line of lines) {
      this.countRecord();
      // Any other character in the first column spaces one line, and is lost.
      yield* this.files.print(/^[01+-]/.test(line) ? line : ` ${line.slice(1)}`);
    }
  }

  private countRecord(): void {
    if (++this.records > this.options.records) throw tooManyRecords(this.options.records);
  }
}

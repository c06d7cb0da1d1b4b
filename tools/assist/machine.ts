/**
 * The machine that a student's program has to itself: a CPU of its own, with the program at
 * address 0, so that addresses in a dump are those of the listing. It is stepped one instruction at
 * a time, to count them, to keep the last ten, and to catch a stray operand at once.
 */
import { Cpu } from '../../cpu/cpu.ts';
import { roundUp } from '../../cpu/encoding/bytes.ts';
import { PAGE_SIZE } from '../../cpu/encoding/sizes.ts';
import { decode } from '../../cpu/instructions/encode.ts';
import { instructionLength } from '../../cpu/instructions/opcodes.ts';
import { interpretChecked } from '../../cpu/interpreter/interpreter.ts';
import { ProgramCheck, ProgramCode } from '../../cpu/interruptions/program-check.ts';
import { MASK_24, PswBit } from '../../cpu/psw.ts';
import { RealStorage } from '../../cpu/storage/real-storage.ts';
import { SAVE_AREA_LENGTH } from '../../os/services/linkage.ts';
import { isBranch, operandBoundary } from '../assembler/instructions/traits.ts';
import { branchOutside, programFailure } from './endings.ts';

/** What was never set shows itself in a dump. */
export const UNSET_STORAGE = 0xf5;
const UNSET_REGISTER = 0xf4f4f4f4;
const RETURN_ADDRESS = 0xfffe7960;
/** A little after the save area also counts as the program's. */
const MARGIN = 256;
/** Below this a stray operand is a protection exception, and from here on an addressing one. */
const REGION_SIZE = 0x80000;
const TRACE_LENGTH = 10;

/** Their address is only a number. */
const TOUCHES_NO_STORAGE = /^(LAE?|S[LR]D?[AL]|RLL|MC)$/;

export interface Executed {
  /** Bits 32 to 39 of an S/360 PSW before it: instruction length, condition code and mask. */
  status: number;
  address: number;
  bytes: Uint8Array;
}

export class StudentMachine {
  readonly cpu: Cpu;
  /** Where the program's storage ends. */
  readonly limit: number;
  readonly trace: Executed[] = [];
  readonly branches: Executed[] = [];
  executed = 0;
  private lastLength = 0;

  constructor(
    image: Uint8Array,
    entry: number,
    private readonly aligned: boolean,
  ) {
    const saveArea = roundUp(image.length, 8);
    this.limit = saveArea + SAVE_AREA_LENGTH + MARGIN;
    const storage = new RealStorage(roundUp(this.limit + 1, PAGE_SIZE));
    storage.bytes.fill(UNSET_STORAGE).set(image);
    storage.view.setInt32(saveArea + 4, 0);

    const cpu = (this.cpu = new Cpu({ architecture: 'esa390', storage, jit: false }));
    cpu.psw.controls = PswBit.FORMAT | PswBit.PROBLEM;
    cpu.psw.address = entry;
    cpu.pswChanged();
    cpu.gr.fill(UNSET_REGISTER).set([saveArea, RETURN_ADDRESS, entry], 13);
    new Int32Array(cpu.fpr.buffer).fill(UNSET_REGISTER);
    cpu.onInterruption = () => {
      throw programFailure(
        ProgramCode.OPERATION,
        'ASSIST has no supervisor calls. For system macros, use ASMACLG.',
      );
    };
  }

  get hasReturned(): boolean {
    return this.cpu.psw.address === (RETURN_ADDRESS & MASK_24);
  }

  get status(): number {
    const { cc, programMask } = this.cpu.psw;
    return ((this.lastLength / 2) << 6) | (cc << 4) | programMask;
  }

  /** Gives the next instruction, and enters it in the trace. */
  fetch(): Uint8Array {
    const { psw, storage } = this.cpu;
    const { address } = psw;
    if (address >= this.limit) throw branchOutside(address);
    if (address % 2 !== 0)
      throw programFailure(
        ProgramCode.SPECIFICATION,
        'The program has branched to an odd address.',
      );
    const bytes = storage.bytes.slice(address, address + instructionLength(storage.bytes[address]));
    keep(this.trace, { status: this.status, address, bytes });
    this.lastLength = bytes.length;
    this.executed++;
    return bytes;
  }

  /** Moves the PSW past the instruction just fetched, for one that the CPU does not carry out. */
  skip(): void {
    this.cpu.psw.address = this.trace[this.trace.length - 1].address + this.lastLength;
  }

  /** Has the CPU execute the instruction just fetched. */
  execute(bytes: Uint8Array): void {
    const { cpu } = this;
    const start = cpu.psw.address;
    this.skip();
    this.checkOperands(bytes);
    cpu.psw.address = start;
    try {
      interpretChecked(cpu);
    } catch (thrown) {
      throw thrown instanceof ProgramCheck ? programFailure(thrown.code) : thrown;
    }
    if (cpu.psw.address !== start + bytes.length)
      keep(this.branches, this.trace[this.trace.length - 1]);
  }

  addressOf(index: number, base: number, displacement: number): number {
    const { gr } = this.cpu;
    return ((index && gr[index]) + (base && gr[base]) + displacement) & MASK_24;
  }

  checkArea(address: number, length: number): void {
    if (address + length <= this.limit) return;
    throw programFailure(
      address < Math.max(REGION_SIZE, this.limit) ? ProgramCode.PROTECTION : ProgramCode.ADDRESSING,
    );
  }

  private checkOperands(bytes: Uint8Array): void {
    const decoded = decode(bytes);
    if (!decoded) return;
    const { mnemonic, format } = decoded.instruction;
    if (isBranch(mnemonic) || TOUCHES_NO_STORAGE.test(mnemonic)) return;
    const field = (name: string | undefined): number => (name ? decoded.fields[name] : 0);
    for (const operand of format.operands) {
      if (operand.kind !== 'address' || (mnemonic === 'SRP' && operand.base === 'b2')) continue;
      const address = this.addressOf(
        field(operand.index),
        field(operand.base),
        field(operand.displacement),
      );
      const boundary = operandBoundary(mnemonic);
      this.checkArea(address, field(operand.length) || boundary);
      if (this.aligned && address % boundary !== 0) {
        throw programFailure(
          ProgramCode.SPECIFICATION,
          `The operand of ${mnemonic} must lie at a multiple of ${boundary}.`,
        );
      }
    }
  }
}

function keep(trace: Executed[], executed: Executed): void {
  if (trace.push(executed) > TRACE_LENGTH) trace.shift();
}

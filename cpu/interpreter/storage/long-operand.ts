import type { Cpu } from '../../cpu.ts';
import { MASK_64 } from '../../psw.ts';
import { addressIn, addressOfLong, even, setAddress } from '../operands.ts';

/** How many bytes an instruction with long operands handles before it lets interruptions in. */
export const UNIT_OF_WORK = 8192;

/** The condition code with which such an instruction asks to be executed again. */
export const UNFINISHED = 3;

/**
 * An operand described by an even-odd pair of registers: its address, then its length. The
 * registers follow every step, so that after a page fault the instruction takes up where it was.
 */
export class LongOperand {
  address: number;
  length: number;
  private readonly isWide: boolean;

  /** MVCL and CLCL have lengths of 24 bits; the others' are as wide as the registers in use. */
  constructor(
    private readonly cpu: Cpu,
    private readonly pair: number,
    private readonly lengthMask = -1,
  ) {
    this.address = addressIn(cpu, even(pair));
    this.isWide = lengthMask === -1 && cpu.psw.addressMask === MASK_64;
    this.length = this.isWide
      ? addressOfLong(cpu.long(pair + 1))
      : (cpu.gr[pair + 1] & lengthMask) >>> 0;
  }

  /** How many bytes are left in the current block. An operand that has ended is endless padding. */
  get run(): number {
    return this.length === 0
      ? UNIT_OF_WORK
      : Math.min(this.length, this.cpu.memory.leftInBlock(this.address));
  }

  byteAt(index: number): number {
    return this.cpu.memory.fetchByte(this.cpu.psw.wrap(this.address + index));
  }

  /** Moves on by `count` bytes, or as far as the operand goes. */
  advance(count: number): void {
    const { cpu, pair, lengthMask } = this;
    const step = Math.min(count, this.length);
    this.address = cpu.psw.wrap(this.address + step);
    this.length -= step;
    setAddress(cpu, pair, this.address);
    if (this.isWide) setAddress(cpu, pair + 1, this.length);
    else cpu.gr[pair + 1] = (cpu.gr[pair + 1] & ~lengthMask) | this.length;
  }
}

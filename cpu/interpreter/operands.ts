/** Picks fields out of an instruction's `text` and `tail` (see `Handler`), and finds its operands. */
import Long from 'long';
import type { Cpu } from '../cpu.ts';
import { specify } from '../interruptions/program-check.ts';
import { MASK_64, WORD_RANGE } from '../psw.ts';

// Fields

/** Bits 8 to 11: R1 or M1. */
export function r1(text: number): number {
  return text >>> 20;
}

/** Bits 12 to 15: R2 in RR format. */
export function r2(text: number): number {
  return (text >>> 16) & 0xf;
}

/** Bits 12 to 15 too: R3 or M3 in RS and its kin. */
export function r3(text: number): number {
  return (text >>> 16) & 0xf;
}

/** Bits 24 to 27: R1 in RRE and RRF. */
export function rre1(text: number): number {
  return (text >>> 4) & 0xf;
}

/** Bits 28 to 31: R2 in RRE and RRF. */
export function rre2(text: number): number {
  return text & 0xf;
}

/** Bits 16 to 19: R3 or M3 in RRF. */
export function rrf3(text: number): number {
  return (text >>> 12) & 0xf;
}

export function secondByte(text: number): number {
  return text >>> 16;
}

export function signedByte(value: number): number {
  return (value << 24) >> 24;
}

export function signedHalf(value: number): number {
  return (value << 16) >> 16;
}

export function unsignedHalf(value: number): number {
  return value & 0xffff;
}

/** The 32-bit immediate of RIL format. */
export function immediateWord(text: number, tail: number): number {
  return (text << 16) | tail;
}

export function signExtended(word: number): Long {
  return new Long(word, word >> 31);
}

export function zeroExtended(word: number): Long {
  return new Long(word, 0);
}

/** Checks that a register can begin an even-odd pair. */
export function even(register: number): number {
  specify((register & 1) === 0);
  return register;
}

export function aligned(address: number, boundary: number): number {
  specify((address & (boundary - 1)) === 0);
  return address;
}

// Addresses. They are plain numbers, exact below 2^53.

export function addressOfLong({ high, low }: Long): number {
  return high === 0 ? low >>> 0 : (high >>> 0) * WORD_RANGE + (low >>> 0);
}

/** Index plus base plus displacement, in all 64 bits. */
export function wideAddress(cpu: Cpu, index: number, base: number, displacement: number): Long {
  const indexed =
    index === 0 ? signExtended(displacement) : cpu.long(index).add(signExtended(displacement));
  return base === 0 ? indexed : indexed.add(cpu.long(base));
}

/** As an index or base, register 0 stands for none. */
export function effectiveAddress(
  cpu: Cpu,
  index: number,
  base: number,
  displacement: number,
): number {
  const { gr } = cpu;
  const mask = cpu.psw.addressMask;
  if (mask === MASK_64) return addressOfLong(wideAddress(cpu, index, base, displacement));
  return ((index === 0 ? 0 : gr[index]) + (base === 0 ? 0 : gr[base]) + displacement) & mask;
}

export function baseRegister(halfword: number): number {
  return (halfword >>> 12) & 0xf;
}

export function longDisplacement(text: number, tail: number): number {
  return (signedByte(tail >>> 8) << 12) | (text & 0xfff);
}

/** D(B), from the last two bytes of `text`, or from `tail`. */
export function bd(cpu: Cpu, halfword: number): number {
  return effectiveAddress(cpu, 0, baseRegister(halfword), halfword & 0xfff);
}

/** D(B) with a long displacement. */
export function bdy(cpu: Cpu, text: number, tail: number): number {
  return effectiveAddress(cpu, 0, baseRegister(text), longDisplacement(text, tail));
}

/** D(X,B). */
export function rx(cpu: Cpu, text: number): number {
  return effectiveAddress(cpu, r2(text), baseRegister(text), text & 0xfff);
}

export function rxy(cpu: Cpu, text: number, tail: number): number {
  return effectiveAddress(cpu, r2(text), baseRegister(text), longDisplacement(text, tail));
}

/** The low bits of D(B), where they serve as a number and not as an address. */
export function lowBitsOf(cpu: Cpu, halfword: number, mask: number): number {
  const base = baseRegister(halfword);
  return ((base === 0 ? 0 : cpu.gr[base]) + (halfword & 0xfff)) & mask;
}

export function relative(cpu: Cpu, text: number): number {
  return cpu.psw.wrap(cpu.instructionAddress + 2 * signedHalf(text));
}

export function relativeLong(cpu: Cpu, text: number, tail: number): number {
  return cpu.psw.wrap(cpu.instructionAddress + 2 * immediateWord(text, tail));
}

/** The address in a register, as wide as the addressing mode. */
export function addressIn(cpu: Cpu, register: number): number {
  const mask = cpu.psw.addressMask;
  return mask === MASK_64 ? addressOfLong(cpu.long(register)) : cpu.gr[register] & mask;
}

/** Only the 64-bit mode touches the high word. */
export function setAddress(cpu: Cpu, register: number, address: number): void {
  if (cpu.psw.addressMask === MASK_64) cpu.grHigh[register] = address / WORD_RANGE;
  cpu.gr[register] = address;
}

// Second operands

export function rxWord(cpu: Cpu, text: number): number {
  return cpu.memory.fetchWord(rx(cpu, text));
}

export function rxHalf(cpu: Cpu, text: number): number {
  return cpu.memory.fetchHalf(rx(cpu, text));
}

export function rxyByte(cpu: Cpu, text: number, tail: number): number {
  return cpu.memory.fetchByte(rxy(cpu, text, tail));
}

export function rxyHalf(cpu: Cpu, text: number, tail: number): number {
  return cpu.memory.fetchHalf(rxy(cpu, text, tail));
}

export function rxyWord(cpu: Cpu, text: number, tail: number): number {
  return cpu.memory.fetchWord(rxy(cpu, text, tail));
}

export function rxyLong(cpu: Cpu, text: number, tail: number): Long {
  return cpu.memory.fetchLong(rxy(cpu, text, tail));
}

export function rilHalf(cpu: Cpu, text: number, tail: number): number {
  return cpu.memory.fetchHalf(relativeLong(cpu, text, tail));
}

export function rilWord(cpu: Cpu, text: number, tail: number): number {
  return cpu.memory.fetchWord(aligned(relativeLong(cpu, text, tail), 4));
}

export function rilLong(cpu: Cpu, text: number, tail: number): Long {
  return cpu.memory.fetchLong(aligned(relativeLong(cpu, text, tail), 8));
}

export function rreWord(cpu: Cpu, text: number): number {
  return cpu.gr[rre2(text)];
}

export function rreLong(cpu: Cpu, text: number): Long {
  return cpu.long(rre2(text));
}

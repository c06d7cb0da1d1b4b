/** Shifts and rotations. The amount is the low six bits of the second-operand address. */
import Long from 'long';
import type { Cpu } from '../../cpu.ts';
import { MASK_31 } from '../../psw.ts';
import { finishSigned, longSignCode, OVERFLOW, signCode } from '../condition-codes.ts';
import type { Handlers } from '../handler.ts';
import { even, lowBitsOf, r1, r2, r3 } from '../operands.ts';

function amount(cpu: Cpu, text: number): number {
  return lowBitsOf(cpu, text, 63);
}

// JavaScript takes a shift's amount modulo 32, and the machine does not.

function leftLogical(word: number, by: number): number {
  return by < 32 ? word << by : 0;
}

function rightLogical(word: number, by: number): number {
  return by < 32 ? word >>> by : 0;
}

function shiftRight(cpu: Cpu, target: number, word: number, by: number): void {
  cpu.gr[target] = word >> Math.min(by, 31);
  cpu.psw.cc = signCode(cpu.gr[target]);
}

/** The sign stays. It is an overflow if a bit unlike the sign leaves. */
function shiftLeft(cpu: Cpu, target: number, word: number, by: number): void {
  const shifted = leftLogical(word, by);
  cpu.gr[target] = (word & ~MASK_31) | (shifted & MASK_31);
  finishSigned(cpu, shifted >> by === word ? signCode(shifted) : OVERFLOW);
}

function leftArithmetic64(value: Long, by: number): Long {
  const { high, low } = value.shiftLeft(by);
  return new Long(low, (value.high & ~MASK_31) | (high & MASK_31));
}

function leftCode64(value: Long, by: number): number {
  return value.shiftLeft(by).shiftRight(by).equals(value) ? longSignCode(value) : OVERFLOW;
}

/** The low words of an even-odd pair, as one number. */
function pairValue(cpu: Cpu, text: number): Long {
  return new Long(cpu.gr[even(r1(text)) + 1], cpu.gr[r1(text)]);
}

function setPair(cpu: Cpu, text: number, { high, low }: Long): void {
  cpu.gr[r1(text)] = high;
  cpu.gr[r1(text) + 1] = low;
}

/** Bits `start` to `end` of a doubleword, going round from 63 to 0 if need be. */
export function bitRange(start: number, end: number): Long {
  const fromStart = Long.NEG_ONE.shiftRightUnsigned(start);
  const toEnd = Long.NEG_ONE.shiftLeft(63 - end);
  return start <= end ? fromStart.and(toEnd) : fromStart.or(toEnd);
}

/** In I3 it asks for a test only, and in I4 for the other bits to become zeros. */
export const ROTATE_FLAG = 0x80;
const i3 = (text: number): number => (text >>> 8) & 0xff;
const i4 = (text: number): number => text & 0xff;

function selectedBits(text: number): Long {
  return bitRange(i3(text) & 63, i4(text) & 63);
}

function rotated(cpu: Cpu, text: number, tail: number): Long {
  return cpu.long(r2(text)).rotateLeft((tail >>> 8) & 63);
}

function merged(kept: Long, inserted: Long, mask: Long): Long {
  return kept.and(mask.not()).or(inserted.and(mask));
}

/** Inserts bits within `field`, which is the whole register or one word of it. */
function rotateAndInsert(cpu: Cpu, text: number, tail: number, mask: Long, field: Long): void {
  const old = cpu.long(r1(text));
  const kept = i4(text) & ROTATE_FLAG ? old.and(field.not()) : old;
  cpu.setLong(r1(text), merged(kept, rotated(cpu, text, tail), mask.and(field)));
}

function rotateAndInsertWord(cpu: Cpu, text: number, tail: number, firstBit: 0 | 32): void {
  const mask = bitRange(firstBit + (i3(text) & 31), firstBit + (i4(text) & 31));
  rotateAndInsert(cpu, text, tail, mask, bitRange(firstBit, firstBit + 31));
}

function rotateAndCombine(cpu: Cpu, text: number, combined: Long): void {
  const mask = selectedBits(text);
  cpu.psw.cc = combined.and(mask).isZero() ? 0 : 1;
  if (!(i3(text) & ROTATE_FLAG)) cpu.setLong(r1(text), merged(cpu.long(r1(text)), combined, mask));
}

export const SHIFT = {
  SLL(cpu, text) {
    cpu.gr[r1(text)] = leftLogical(cpu.gr[r1(text)], amount(cpu, text));
  },
  SLLK(cpu, text) {
    cpu.gr[r1(text)] = leftLogical(cpu.gr[r3(text)], amount(cpu, text));
  },
  SRL(cpu, text) {
    cpu.gr[r1(text)] = rightLogical(cpu.gr[r1(text)], amount(cpu, text));
  },
  SRLK(cpu, text) {
    cpu.gr[r1(text)] = rightLogical(cpu.gr[r3(text)], amount(cpu, text));
  },
  SLA: (cpu, text) => shiftLeft(cpu, r1(text), cpu.gr[r1(text)], amount(cpu, text)),
  SLAK: (cpu, text) => shiftLeft(cpu, r1(text), cpu.gr[r3(text)], amount(cpu, text)),
  SRA: (cpu, text) => shiftRight(cpu, r1(text), cpu.gr[r1(text)], amount(cpu, text)),
  SRAK: (cpu, text) => shiftRight(cpu, r1(text), cpu.gr[r3(text)], amount(cpu, text)),
  RLL(cpu, text) {
    const word = cpu.gr[r3(text)];
    const by = amount(cpu, text);
    cpu.gr[r1(text)] = (word << by) | (word >>> (32 - by));
  },

  SLDL: (cpu, text) => setPair(cpu, text, pairValue(cpu, text).shiftLeft(amount(cpu, text))),
  SRDL: (cpu, text) =>
    setPair(cpu, text, pairValue(cpu, text).shiftRightUnsigned(amount(cpu, text))),
  SLDA(cpu, text) {
    const value = pairValue(cpu, text);
    const by = amount(cpu, text);
    setPair(cpu, text, leftArithmetic64(value, by));
    finishSigned(cpu, leftCode64(value, by));
  },
  SRDA(cpu, text) {
    const shifted = pairValue(cpu, text).shiftRight(amount(cpu, text));
    setPair(cpu, text, shifted);
    cpu.psw.cc = longSignCode(shifted);
  },

  SLLG: (cpu, text) => cpu.setLong(r1(text), cpu.long(r3(text)).shiftLeft(amount(cpu, text))),
  SRLG: (cpu, text) =>
    cpu.setLong(r1(text), cpu.long(r3(text)).shiftRightUnsigned(amount(cpu, text))),
  RLLG: (cpu, text) => cpu.setLong(r1(text), cpu.long(r3(text)).rotateLeft(amount(cpu, text))),
  SLAG(cpu, text) {
    const value = cpu.long(r3(text));
    const by = amount(cpu, text);
    cpu.setLong(r1(text), leftArithmetic64(value, by));
    finishSigned(cpu, leftCode64(value, by));
  },
  SRAG(cpu, text) {
    const shifted = cpu.long(r3(text)).shiftRight(amount(cpu, text));
    cpu.setLong(r1(text), shifted);
    cpu.psw.cc = longSignCode(shifted);
  },

  RISBG(cpu, text, tail) {
    rotateAndInsert(cpu, text, tail, selectedBits(text), Long.NEG_ONE);
    cpu.psw.cc = longSignCode(cpu.long(r1(text)));
  },
  RISBHG: (cpu, text, tail) => rotateAndInsertWord(cpu, text, tail, 0),
  RISBLG: (cpu, text, tail) => rotateAndInsertWord(cpu, text, tail, 32),
  RNSBG: (cpu, text, tail) =>
    rotateAndCombine(cpu, text, cpu.long(r1(text)).and(rotated(cpu, text, tail))),
  ROSBG: (cpu, text, tail) =>
    rotateAndCombine(cpu, text, cpu.long(r1(text)).or(rotated(cpu, text, tail))),
  RXSBG: (cpu, text, tail) =>
    rotateAndCombine(cpu, text, cpu.long(r1(text)).xor(rotated(cpu, text, tail))),
} satisfies Handlers;

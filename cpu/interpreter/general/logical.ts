/** AND, OR and exclusive OR, whose condition code is 0 for a result of zero and otherwise 1. */
import Long from 'long';
import type { Cpu } from '../../cpu.ts';
import type { Handlers } from '../handler.ts';
import {
  bd,
  bdy,
  even,
  immediateWord,
  r1,
  r2,
  rre1,
  rreLong,
  rreWord,
  rrf3,
  rxWord,
  rxyLong,
  rxyWord,
  secondByte,
  zeroExtended,
} from '../operands.ts';

const WHOLE = -1;
const RIGHT_HALF = 0xffff;
const LEFT_HALF = ~0xffff;

function result(cpu: Cpu, target: number, value: number): void {
  cpu.gr[target] = value;
  cpu.psw.cc = value === 0 ? 0 : 1;
}

function result64(cpu: Cpu, target: number, value: Long): void {
  cpu.setLong(target, value);
  cpu.psw.cc = value.isZero() ? 0 : 1;
}

/** Only the bits of `mask` take part, and only they count for the condition code. */
function partResult(
  cpu: Cpu,
  words: Int32Array,
  target: number,
  mask: number,
  value: number,
): void {
  words[target] = (words[target] & ~mask) | (value & mask);
  cpu.psw.cc = (value & mask) === 0 ? 0 : 1;
}

function andPart(cpu: Cpu, words: Int32Array, target: number, mask: number, bits: number): void {
  partResult(cpu, words, target, mask, words[target] & bits);
}

function orPart(cpu: Cpu, words: Int32Array, target: number, mask: number, bits: number): void {
  partResult(cpu, words, target, mask, words[target] | bits);
}

function xorWord(cpu: Cpu, words: Int32Array, target: number, bits: number): void {
  partResult(cpu, words, target, WHOLE, words[target] ^ bits);
}

/** Keeps the bits `keep` of a byte in storage, then inverts the bits `invert`. */
function changeByte(cpu: Cpu, address: number, keep: number, invert: number): void {
  const { bytes } = cpu.storage;
  const absolute = cpu.memory.locateStore(address, 1);
  bytes[absolute] = (bytes[absolute] & keep) ^ invert;
  cpu.psw.cc = bytes[absolute] === 0 ? 0 : 1;
}

/** The number of ones in each byte, in that byte. */
function onesByByte(word: number): number {
  const pairs = word - ((word >>> 1) & 0x5555_5555);
  const nibbles = (pairs & 0x3333_3333) + ((pairs >>> 2) & 0x3333_3333);
  return (nibbles + (nibbles >>> 4)) & 0x0f0f_0f0f;
}

export const LOGICAL = {
  NR: (cpu, text) => result(cpu, r1(text), cpu.gr[r1(text)] & cpu.gr[r2(text)]),
  N: (cpu, text) => result(cpu, r1(text), cpu.gr[r1(text)] & rxWord(cpu, text)),
  NY: (cpu, text, tail) => result(cpu, r1(text), cpu.gr[r1(text)] & rxyWord(cpu, text, tail)),
  NRK: (cpu, text) => result(cpu, rre1(text), rreWord(cpu, text) & cpu.gr[rrf3(text)]),
  NGR: (cpu, text) => result64(cpu, rre1(text), cpu.long(rre1(text)).and(rreLong(cpu, text))),
  NG: (cpu, text, tail) =>
    result64(cpu, r1(text), cpu.long(r1(text)).and(rxyLong(cpu, text, tail))),
  NGRK: (cpu, text) => result64(cpu, rre1(text), rreLong(cpu, text).and(cpu.long(rrf3(text)))),
  NI: (cpu, text) => changeByte(cpu, bd(cpu, text), secondByte(text), 0),
  NIY: (cpu, text, tail) => changeByte(cpu, bdy(cpu, text, tail), secondByte(text), 0),
  NILL: (cpu, text) => andPart(cpu, cpu.gr, r1(text), RIGHT_HALF, text),
  NILH: (cpu, text) => andPart(cpu, cpu.gr, r1(text), LEFT_HALF, text << 16),
  NILF: (cpu, text, tail) => andPart(cpu, cpu.gr, r1(text), WHOLE, immediateWord(text, tail)),
  NIHL: (cpu, text) => andPart(cpu, cpu.grHigh, r1(text), RIGHT_HALF, text),
  NIHH: (cpu, text) => andPart(cpu, cpu.grHigh, r1(text), LEFT_HALF, text << 16),
  NIHF: (cpu, text, tail) => andPart(cpu, cpu.grHigh, r1(text), WHOLE, immediateWord(text, tail)),

  OR: (cpu, text) => result(cpu, r1(text), cpu.gr[r1(text)] | cpu.gr[r2(text)]),
  O: (cpu, text) => result(cpu, r1(text), cpu.gr[r1(text)] | rxWord(cpu, text)),
  OY: (cpu, text, tail) => result(cpu, r1(text), cpu.gr[r1(text)] | rxyWord(cpu, text, tail)),
  ORK: (cpu, text) => result(cpu, rre1(text), rreWord(cpu, text) | cpu.gr[rrf3(text)]),
  OGR: (cpu, text) => result64(cpu, rre1(text), cpu.long(rre1(text)).or(rreLong(cpu, text))),
  OG: (cpu, text, tail) => result64(cpu, r1(text), cpu.long(r1(text)).or(rxyLong(cpu, text, tail))),
  OGRK: (cpu, text) => result64(cpu, rre1(text), rreLong(cpu, text).or(cpu.long(rrf3(text)))),
  OI: (cpu, text) => changeByte(cpu, bd(cpu, text), ~secondByte(text), secondByte(text)),
  OIY: (cpu, text, tail) =>
    changeByte(cpu, bdy(cpu, text, tail), ~secondByte(text), secondByte(text)),
  OILL: (cpu, text) => orPart(cpu, cpu.gr, r1(text), RIGHT_HALF, text),
  OILH: (cpu, text) => orPart(cpu, cpu.gr, r1(text), LEFT_HALF, text << 16),
  OILF: (cpu, text, tail) => orPart(cpu, cpu.gr, r1(text), WHOLE, immediateWord(text, tail)),
  OIHL: (cpu, text) => orPart(cpu, cpu.grHigh, r1(text), RIGHT_HALF, text),
  OIHH: (cpu, text) => orPart(cpu, cpu.grHigh, r1(text), LEFT_HALF, text << 16),
  OIHF: (cpu, text, tail) => orPart(cpu, cpu.grHigh, r1(text), WHOLE, immediateWord(text, tail)),

  XR: (cpu, text) => result(cpu, r1(text), cpu.gr[r1(text)] ^ cpu.gr[r2(text)]),
  X: (cpu, text) => result(cpu, r1(text), cpu.gr[r1(text)] ^ rxWord(cpu, text)),
  XY: (cpu, text, tail) => result(cpu, r1(text), cpu.gr[r1(text)] ^ rxyWord(cpu, text, tail)),
  XRK: (cpu, text) => result(cpu, rre1(text), rreWord(cpu, text) ^ cpu.gr[rrf3(text)]),
  XGR: (cpu, text) => result64(cpu, rre1(text), cpu.long(rre1(text)).xor(rreLong(cpu, text))),
  XG: (cpu, text, tail) =>
    result64(cpu, r1(text), cpu.long(r1(text)).xor(rxyLong(cpu, text, tail))),
  XGRK: (cpu, text) => result64(cpu, rre1(text), rreLong(cpu, text).xor(cpu.long(rrf3(text)))),
  XI: (cpu, text) => changeByte(cpu, bd(cpu, text), WHOLE, secondByte(text)),
  XIY: (cpu, text, tail) => changeByte(cpu, bdy(cpu, text, tail), WHOLE, secondByte(text)),
  XILF: (cpu, text, tail) => xorWord(cpu, cpu.gr, r1(text), immediateWord(text, tail)),
  XIHF: (cpu, text, tail) => xorWord(cpu, cpu.grHigh, r1(text), immediateWord(text, tail)),

  POPCNT(cpu, text) {
    const { high, low } = rreLong(cpu, text);
    result64(cpu, rre1(text), new Long(onesByByte(low), onesByByte(high)));
  },
  FLOGR(cpu, text) {
    const pair = even(rre1(text));
    const value = rreLong(cpu, text);
    const position = value.countLeadingZeros();
    cpu.setLong(pair, zeroExtended(position));
    cpu.setLong(pair + 1, value.and(Long.ONE.shiftLeft(63 - position).not()));
    cpu.psw.cc = value.isZero() ? 0 : 2;
  },
} satisfies Handlers;

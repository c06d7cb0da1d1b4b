/** Loads of one register. */
import Long from 'long';
import type { Cpu } from '../../cpu.ts';
import { MASK_31, MASK_64 } from '../../psw.ts';
import { longSignCode, selects, signCode } from '../condition-codes.ts';
import type { Handlers } from '../handler.ts';
import {
  baseRegister,
  bdy,
  effectiveAddress,
  immediateWord,
  longDisplacement,
  r1,
  r2,
  r3,
  relativeLong,
  rilHalf,
  rilLong,
  rilWord,
  rre1,
  rre2,
  rreLong,
  rreWord,
  rrf3,
  rx,
  rxHalf,
  rxWord,
  rxyByte,
  rxyHalf,
  rxyLong,
  rxyWord,
  signedByte,
  signedHalf,
  signExtended,
  unsignedHalf,
  wideAddress,
} from '../operands.ts';

function load(cpu: Cpu, target: number, value: number): void {
  cpu.gr[target] = value;
}

function loadHigh(cpu: Cpu, target: number, value: number): void {
  cpu.grHigh[target] = value;
}

function loadBoth(cpu: Cpu, target: number, high: number, low: number): void {
  cpu.grHigh[target] = high;
  cpu.gr[target] = low;
}

function loadSigned64(cpu: Cpu, target: number, word: number): void {
  loadBoth(cpu, target, word >> 31, word);
}

function loadLogical64(cpu: Cpu, target: number, word: number): void {
  loadBoth(cpu, target, 0, word);
}

function loadAndTest(cpu: Cpu, target: number, value: number): void {
  cpu.gr[target] = value;
  cpu.psw.cc = signCode(value);
}

function loadAndTest64(cpu: Cpu, target: number, value: Long): void {
  cpu.setLong(target, value);
  cpu.psw.cc = longSignCode(value);
}

/** Replaces the bits of `mask` in a register's low or high word. */
function insert(words: Int32Array, target: number, mask: number, value: number): void {
  words[target] = (words[target] & ~mask) | (value & mask);
}

/** LA is also a way to add, so in 64-bit mode it keeps every bit. */
function loadAddress(cpu: Cpu, text: number, displacement: number): void {
  if (cpu.psw.addressMask === MASK_64) {
    cpu.setLong(r1(text), wideAddress(cpu, r2(text), baseRegister(text), displacement));
  } else {
    cpu.gr[r1(text)] = effectiveAddress(cpu, r2(text), baseRegister(text), displacement);
  }
}

/** The access-list-entry token of each `Space`. */
const SPACE_TOKENS = [0, 0, 1, 2];

function loadAddressExtended(cpu: Cpu, text: number, displacement: number): void {
  loadAddress(cpu, text, displacement);
  cpu.ar[r1(text)] = SPACE_TOKENS[cpu.psw.space];
}

export function reversed(word: number): number {
  return (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);
}

export function reversed64({ high, low }: Long): Long {
  return new Long(reversed(high), reversed(low));
}

export const LOAD = {
  LR: (cpu, text) => load(cpu, r1(text), cpu.gr[r2(text)]),
  L: (cpu, text) => load(cpu, r1(text), rxWord(cpu, text)),
  LY: (cpu, text, tail) => load(cpu, r1(text), rxyWord(cpu, text, tail)),
  LRL: (cpu, text, tail) => load(cpu, r1(text), rilWord(cpu, text, tail)),
  LHR: (cpu, text) => load(cpu, rre1(text), signedHalf(rreWord(cpu, text))),
  LH: (cpu, text) => load(cpu, r1(text), rxHalf(cpu, text)),
  LHY: (cpu, text, tail) => load(cpu, r1(text), rxyHalf(cpu, text, tail)),
  LHRL: (cpu, text, tail) => load(cpu, r1(text), rilHalf(cpu, text, tail)),
  LHI: (cpu, text) => load(cpu, r1(text), signedHalf(text)),
  LBR: (cpu, text) => load(cpu, rre1(text), signedByte(rreWord(cpu, text))),
  LB: (cpu, text, tail) => load(cpu, r1(text), signedByte(rxyByte(cpu, text, tail))),
  LLHR: (cpu, text) => load(cpu, rre1(text), unsignedHalf(rreWord(cpu, text))),
  LLH: (cpu, text, tail) => load(cpu, r1(text), unsignedHalf(rxyHalf(cpu, text, tail))),
  LLHRL: (cpu, text, tail) => load(cpu, r1(text), unsignedHalf(rilHalf(cpu, text, tail))),
  LLCR: (cpu, text) => load(cpu, rre1(text), rreWord(cpu, text) & 0xff),
  LLC: (cpu, text, tail) => load(cpu, r1(text), rxyByte(cpu, text, tail)),

  LA: (cpu, text) => loadAddress(cpu, text, text & 0xfff),
  LAY: (cpu, text, tail) => loadAddress(cpu, text, longDisplacement(text, tail)),
  LAE: (cpu, text) => loadAddressExtended(cpu, text, text & 0xfff),
  LAEY: (cpu, text, tail) => loadAddressExtended(cpu, text, longDisplacement(text, tail)),
  LARL(cpu, text, tail) {
    if (cpu.psw.addressMask !== MASK_64) return load(cpu, r1(text), relativeLong(cpu, text, tail));
    cpu.setLong(r1(text), Long.fromNumber(cpu.instructionAddress + 2 * immediateWord(text, tail)));
  },

  LTR: (cpu, text) => loadAndTest(cpu, r1(text), cpu.gr[r2(text)]),
  LT: (cpu, text, tail) => loadAndTest(cpu, r1(text), rxyWord(cpu, text, tail)),
  LTGR: (cpu, text) => loadAndTest64(cpu, rre1(text), rreLong(cpu, text)),
  LTGFR: (cpu, text) => loadAndTest64(cpu, rre1(text), signExtended(rreWord(cpu, text))),
  LTG: (cpu, text, tail) => loadAndTest64(cpu, r1(text), rxyLong(cpu, text, tail)),
  LTGF: (cpu, text, tail) => loadAndTest64(cpu, r1(text), signExtended(rxyWord(cpu, text, tail))),

  LGR: (cpu, text) => cpu.setLong(rre1(text), rreLong(cpu, text)),
  LG: (cpu, text, tail) => cpu.setLong(r1(text), rxyLong(cpu, text, tail)),
  LGRL: (cpu, text, tail) => cpu.setLong(r1(text), rilLong(cpu, text, tail)),
  LGFR: (cpu, text) => loadSigned64(cpu, rre1(text), rreWord(cpu, text)),
  LGF: (cpu, text, tail) => loadSigned64(cpu, r1(text), rxyWord(cpu, text, tail)),
  LGFRL: (cpu, text, tail) => loadSigned64(cpu, r1(text), rilWord(cpu, text, tail)),
  LGFI: (cpu, text, tail) => loadSigned64(cpu, r1(text), immediateWord(text, tail)),
  LGHR: (cpu, text) => loadSigned64(cpu, rre1(text), signedHalf(rreWord(cpu, text))),
  LGH: (cpu, text, tail) => loadSigned64(cpu, r1(text), rxyHalf(cpu, text, tail)),
  LGHRL: (cpu, text, tail) => loadSigned64(cpu, r1(text), rilHalf(cpu, text, tail)),
  LGHI: (cpu, text) => loadSigned64(cpu, r1(text), signedHalf(text)),
  LGBR: (cpu, text) => loadSigned64(cpu, rre1(text), signedByte(rreWord(cpu, text))),
  LGB: (cpu, text, tail) => loadSigned64(cpu, r1(text), signedByte(rxyByte(cpu, text, tail))),

  LLGFR: (cpu, text) => loadLogical64(cpu, rre1(text), rreWord(cpu, text)),
  LLGF: (cpu, text, tail) => loadLogical64(cpu, r1(text), rxyWord(cpu, text, tail)),
  LLGFRL: (cpu, text, tail) => loadLogical64(cpu, r1(text), rilWord(cpu, text, tail)),
  LLGTR: (cpu, text) => loadLogical64(cpu, rre1(text), rreWord(cpu, text) & MASK_31),
  LLGT: (cpu, text, tail) => loadLogical64(cpu, r1(text), rxyWord(cpu, text, tail) & MASK_31),
  LLGHR: (cpu, text) => loadLogical64(cpu, rre1(text), unsignedHalf(rreWord(cpu, text))),
  LLGH: (cpu, text, tail) => loadLogical64(cpu, r1(text), unsignedHalf(rxyHalf(cpu, text, tail))),
  LLGHRL: (cpu, text, tail) => loadLogical64(cpu, r1(text), unsignedHalf(rilHalf(cpu, text, tail))),
  LLGCR: (cpu, text) => loadLogical64(cpu, rre1(text), rreWord(cpu, text) & 0xff),
  LLGC: (cpu, text, tail) => loadLogical64(cpu, r1(text), rxyByte(cpu, text, tail)),
  LLILL: (cpu, text) => loadLogical64(cpu, r1(text), unsignedHalf(text)),
  LLILH: (cpu, text) => loadLogical64(cpu, r1(text), text << 16),
  LLILF: (cpu, text, tail) => loadLogical64(cpu, r1(text), immediateWord(text, tail)),
  LLIHL: (cpu, text) => loadBoth(cpu, r1(text), unsignedHalf(text), 0),
  LLIHH: (cpu, text) => loadBoth(cpu, r1(text), text << 16, 0),
  LLIHF: (cpu, text, tail) => loadBoth(cpu, r1(text), immediateWord(text, tail), 0),

  LFH: (cpu, text, tail) => loadHigh(cpu, r1(text), rxyWord(cpu, text, tail)),
  LHH: (cpu, text, tail) => loadHigh(cpu, r1(text), rxyHalf(cpu, text, tail)),
  LLHH: (cpu, text, tail) => loadHigh(cpu, r1(text), unsignedHalf(rxyHalf(cpu, text, tail))),
  LBH: (cpu, text, tail) => loadHigh(cpu, r1(text), signedByte(rxyByte(cpu, text, tail))),
  LLCH: (cpu, text, tail) => loadHigh(cpu, r1(text), rxyByte(cpu, text, tail)),

  IC: (cpu, text) => insert(cpu.gr, r1(text), 0xff, cpu.memory.fetchByte(rx(cpu, text))),
  ICY: (cpu, text, tail) => insert(cpu.gr, r1(text), 0xff, rxyByte(cpu, text, tail)),
  IILL: (cpu, text) => insert(cpu.gr, r1(text), 0xffff, text),
  IILH: (cpu, text) => insert(cpu.gr, r1(text), ~0xffff, text << 16),
  IIHL: (cpu, text) => insert(cpu.grHigh, r1(text), 0xffff, text),
  IIHH: (cpu, text) => insert(cpu.grHigh, r1(text), ~0xffff, text << 16),
  IILF: (cpu, text, tail) => load(cpu, r1(text), immediateWord(text, tail)),
  IIHF: (cpu, text, tail) => loadHigh(cpu, r1(text), immediateWord(text, tail)),

  LRVR: (cpu, text) => load(cpu, rre1(text), reversed(rreWord(cpu, text))),
  LRV: (cpu, text, tail) => load(cpu, r1(text), reversed(rxyWord(cpu, text, tail))),
  LRVH: (cpu, text, tail) =>
    insert(cpu.gr, r1(text), 0xffff, reversed(rxyHalf(cpu, text, tail)) >>> 16),
  LRVGR: (cpu, text) => cpu.setLong(rre1(text), reversed64(rreLong(cpu, text))),
  LRVG: (cpu, text, tail) => cpu.setLong(r1(text), reversed64(rxyLong(cpu, text, tail))),

  LOCR(cpu, text) {
    if (selects(rrf3(text), cpu.psw.cc)) load(cpu, rre1(text), rreWord(cpu, text));
  },
  LOCGR(cpu, text) {
    if (selects(rrf3(text), cpu.psw.cc)) cpu.setLong(rre1(text), rreLong(cpu, text));
  },
  LOC(cpu, text, tail) {
    if (selects(r3(text), cpu.psw.cc))
      load(cpu, r1(text), cpu.memory.fetchWord(bdy(cpu, text, tail)));
  },
  LOCG(cpu, text, tail) {
    if (selects(r3(text), cpu.psw.cc))
      cpu.setLong(r1(text), cpu.memory.fetchLong(bdy(cpu, text, tail)));
  },

  EAR: (cpu, text) => load(cpu, rre1(text), cpu.ar[rre2(text)]),
  SAR(cpu, text) {
    cpu.ar[rre1(text)] = rreWord(cpu, text);
  },
  CPYA(cpu, text) {
    cpu.ar[rre1(text)] = cpu.ar[rre2(text)];
  },

  // There is no cache to prefetch into.
  PFD: () => {},
  PFDRL: () => {},
} satisfies Handlers;

/** The floating-point instructions that move bits without looking at their value. */
import Long from 'long';
import type { Cpu } from '../../cpu.ts';
import { MASK_31 } from '../../psw.ts';
import type { Handlers } from '../handler.ts';
import { r1, r2, rre1, rre2, rreLong, rx, rxWord, rxy, rxyLong, rxyWord } from '../operands.ts';
import { EXTENDED, LONG, type Digits } from './arithmetic.ts';
import { checkedRegister } from './registers.ts';

const SIGN = ~MASK_31;

/** Where a register starts in `cpu.fpr`. */
function place(cpu: Cpu, register: number, digits: Digits = LONG): number {
  return 8 * checkedRegister(cpu, register, digits);
}

function bitsAt({ fpr }: Cpu, at: number): Long {
  return new Long(fpr.getInt32(at + 4), fpr.getInt32(at));
}

function setBitsAt({ fpr }: Cpu, at: number, { high, low }: Long): void {
  fpr.setInt32(at, high);
  fpr.setInt32(at + 4, low);
}

/** Copies a long number, keeping the bits `keep` of its left word and then inverting `invert`. */
function copyWithSign(cpu: Cpu, text: number, keep: number, invert: number): void {
  const { high, low } = bitsAt(cpu, place(cpu, rre2(text)));
  setBitsAt(cpu, place(cpu, rre1(text)), new Long(low, (high & keep) ^ invert));
}

export const FLOATING_POINT_MOVES = {
  LER: (cpu, text) =>
    cpu.fpr.setInt32(place(cpu, r1(text)), cpu.fpr.getInt32(place(cpu, r2(text)))),
  LE: (cpu, text) => cpu.fpr.setInt32(place(cpu, r1(text)), rxWord(cpu, text)),
  LEY: (cpu, text, tail) => cpu.fpr.setInt32(place(cpu, r1(text)), rxyWord(cpu, text, tail)),
  LDR: (cpu, text) => setBitsAt(cpu, place(cpu, r1(text)), bitsAt(cpu, place(cpu, r2(text)))),
  LD: (cpu, text) => setBitsAt(cpu, place(cpu, r1(text)), cpu.memory.fetchLong(rx(cpu, text))),
  LDY: (cpu, text, tail) => setBitsAt(cpu, place(cpu, r1(text)), rxyLong(cpu, text, tail)),
  LXR(cpu, text) {
    const target = place(cpu, rre1(text), EXTENDED);
    const source = place(cpu, rre2(text), EXTENDED);
    setBitsAt(cpu, target, bitsAt(cpu, source));
    setBitsAt(cpu, target + 16, bitsAt(cpu, source + 16));
  },

  STE: (cpu, text) => cpu.memory.storeWord(rx(cpu, text), cpu.fpr.getInt32(place(cpu, r1(text)))),
  STEY: (cpu, text, tail) =>
    cpu.memory.storeWord(rxy(cpu, text, tail), cpu.fpr.getInt32(place(cpu, r1(text)))),
  STD: (cpu, text) => cpu.memory.storeLong(rx(cpu, text), bitsAt(cpu, place(cpu, r1(text)))),
  STDY: (cpu, text, tail) =>
    cpu.memory.storeLong(rxy(cpu, text, tail), bitsAt(cpu, place(cpu, r1(text)))),

  LDGR: (cpu, text) => setBitsAt(cpu, place(cpu, rre1(text)), rreLong(cpu, text)),
  LGDR: (cpu, text) => cpu.setLong(rre1(text), bitsAt(cpu, place(cpu, rre2(text)))),
  LPDFR: (cpu, text) => copyWithSign(cpu, text, ~SIGN, 0),
  LNDFR: (cpu, text) => copyWithSign(cpu, text, ~SIGN, SIGN),
  LCDFR: (cpu, text) => copyWithSign(cpu, text, -1, SIGN),
} satisfies Handlers;

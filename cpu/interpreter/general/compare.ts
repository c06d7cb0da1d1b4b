/** Binary comparisons, and tests under mask. */
import type Long from 'long';
import type { Cpu } from '../../cpu.ts';
import {
  comparisonCode,
  logicalComparisonCode,
  longComparisonCode,
  longLogicalComparisonCode,
} from '../condition-codes.ts';
import type { Handlers } from '../handler.ts';
import {
  bd,
  bdy,
  immediateWord,
  r1,
  r2,
  rilHalf,
  rilLong,
  rilWord,
  rre1,
  rre2,
  rreLong,
  rreWord,
  rxHalf,
  rxWord,
  rxyHalf,
  rxyLong,
  rxyWord,
  secondByte,
  signedHalf,
  signExtended,
  unsignedHalf,
  zeroExtended,
} from '../operands.ts';

function compare(cpu: Cpu, first: number, second: number): void {
  cpu.psw.cc = comparisonCode(first, second);
}

function compareLogical(cpu: Cpu, first: number, second: number): void {
  cpu.psw.cc = logicalComparisonCode(first, second);
}

function compare64(cpu: Cpu, register: number, second: Long): void {
  cpu.psw.cc = longComparisonCode(cpu.long(register), second);
}

function compareLogical64(cpu: Cpu, register: number, second: Long): void {
  cpu.psw.cc = longLogicalComparisonCode(cpu.long(register), second);
}

/** 0 if the selected bits are all zeros, 3 if all ones, otherwise 1. */
function testUnderMask(cpu: Cpu, value: number, mask: number): void {
  const selected = value & mask;
  if (selected === 0) cpu.psw.cc = 0;
  else cpu.psw.cc = selected === mask ? 3 : 1;
}

/** In a register, a mixture whose leftmost bit is one gives 2. */
function testHalfword(cpu: Cpu, value: number, text: number): void {
  const mask = unsignedHalf(text);
  testUnderMask(cpu, value, mask);
  if (cpu.psw.cc === 1 && Math.clz32(value & mask) === Math.clz32(mask)) cpu.psw.cc = 2;
}

export const COMPARE = {
  CR: (cpu, text) => compare(cpu, cpu.gr[r1(text)], cpu.gr[r2(text)]),
  C: (cpu, text) => compare(cpu, cpu.gr[r1(text)], rxWord(cpu, text)),
  CY: (cpu, text, tail) => compare(cpu, cpu.gr[r1(text)], rxyWord(cpu, text, tail)),
  CRL: (cpu, text, tail) => compare(cpu, cpu.gr[r1(text)], rilWord(cpu, text, tail)),
  CH: (cpu, text) => compare(cpu, cpu.gr[r1(text)], rxHalf(cpu, text)),
  CHY: (cpu, text, tail) => compare(cpu, cpu.gr[r1(text)], rxyHalf(cpu, text, tail)),
  CHRL: (cpu, text, tail) => compare(cpu, cpu.gr[r1(text)], rilHalf(cpu, text, tail)),
  CHI: (cpu, text) => compare(cpu, cpu.gr[r1(text)], signedHalf(text)),
  CFI: (cpu, text, tail) => compare(cpu, cpu.gr[r1(text)], immediateWord(text, tail)),
  CHHSI: (cpu, text, tail) => compare(cpu, cpu.memory.fetchHalf(bd(cpu, text)), signedHalf(tail)),
  CHSI: (cpu, text, tail) => compare(cpu, cpu.memory.fetchWord(bd(cpu, text)), signedHalf(tail)),
  CHHR: (cpu, text) => compare(cpu, cpu.grHigh[rre1(text)], cpu.grHigh[rre2(text)]),
  CHLR: (cpu, text) => compare(cpu, cpu.grHigh[rre1(text)], rreWord(cpu, text)),
  CHF: (cpu, text, tail) => compare(cpu, cpu.grHigh[r1(text)], rxyWord(cpu, text, tail)),
  CIH: (cpu, text, tail) => compare(cpu, cpu.grHigh[r1(text)], immediateWord(text, tail)),

  CLR: (cpu, text) => compareLogical(cpu, cpu.gr[r1(text)], cpu.gr[r2(text)]),
  CL: (cpu, text) => compareLogical(cpu, cpu.gr[r1(text)], rxWord(cpu, text)),
  CLY: (cpu, text, tail) => compareLogical(cpu, cpu.gr[r1(text)], rxyWord(cpu, text, tail)),
  CLRL: (cpu, text, tail) => compareLogical(cpu, cpu.gr[r1(text)], rilWord(cpu, text, tail)),
  CLHRL: (cpu, text, tail) =>
    compareLogical(cpu, cpu.gr[r1(text)], unsignedHalf(rilHalf(cpu, text, tail))),
  CLFI: (cpu, text, tail) => compareLogical(cpu, cpu.gr[r1(text)], immediateWord(text, tail)),
  CLI: (cpu, text) => compare(cpu, cpu.memory.fetchByte(bd(cpu, text)), secondByte(text)),
  CLIY: (cpu, text, tail) =>
    compare(cpu, cpu.memory.fetchByte(bdy(cpu, text, tail)), secondByte(text)),
  CLHHSI: (cpu, text, tail) =>
    compare(cpu, unsignedHalf(cpu.memory.fetchHalf(bd(cpu, text))), tail),
  CLFHSI: (cpu, text, tail) => compareLogical(cpu, cpu.memory.fetchWord(bd(cpu, text)), tail),
  CLHHR: (cpu, text) => compareLogical(cpu, cpu.grHigh[rre1(text)], cpu.grHigh[rre2(text)]),
  CLHLR: (cpu, text) => compareLogical(cpu, cpu.grHigh[rre1(text)], rreWord(cpu, text)),
  CLHF: (cpu, text, tail) => compareLogical(cpu, cpu.grHigh[r1(text)], rxyWord(cpu, text, tail)),
  CLIH: (cpu, text, tail) => compareLogical(cpu, cpu.grHigh[r1(text)], immediateWord(text, tail)),

  CGR: (cpu, text) => compare64(cpu, rre1(text), rreLong(cpu, text)),
  CGFR: (cpu, text) => compare64(cpu, rre1(text), signExtended(rreWord(cpu, text))),
  CG: (cpu, text, tail) => compare64(cpu, r1(text), rxyLong(cpu, text, tail)),
  CGF: (cpu, text, tail) => compare64(cpu, r1(text), signExtended(rxyWord(cpu, text, tail))),
  CGH: (cpu, text, tail) => compare64(cpu, r1(text), signExtended(rxyHalf(cpu, text, tail))),
  CGRL: (cpu, text, tail) => compare64(cpu, r1(text), rilLong(cpu, text, tail)),
  CGFRL: (cpu, text, tail) => compare64(cpu, r1(text), signExtended(rilWord(cpu, text, tail))),
  CGHRL: (cpu, text, tail) => compare64(cpu, r1(text), signExtended(rilHalf(cpu, text, tail))),
  CGHI: (cpu, text) => compare64(cpu, r1(text), signExtended(signedHalf(text))),
  CGFI: (cpu, text, tail) => compare64(cpu, r1(text), signExtended(immediateWord(text, tail))),
  CGHSI(cpu, text, tail) {
    cpu.psw.cc = longComparisonCode(
      cpu.memory.fetchLong(bd(cpu, text)),
      signExtended(signedHalf(tail)),
    );
  },

  CLGR: (cpu, text) => compareLogical64(cpu, rre1(text), rreLong(cpu, text)),
  CLGFR: (cpu, text) => compareLogical64(cpu, rre1(text), zeroExtended(rreWord(cpu, text))),
  CLG: (cpu, text, tail) => compareLogical64(cpu, r1(text), rxyLong(cpu, text, tail)),
  CLGF: (cpu, text, tail) =>
    compareLogical64(cpu, r1(text), zeroExtended(rxyWord(cpu, text, tail))),
  CLGRL: (cpu, text, tail) => compareLogical64(cpu, r1(text), rilLong(cpu, text, tail)),
  CLGFRL: (cpu, text, tail) =>
    compareLogical64(cpu, r1(text), zeroExtended(rilWord(cpu, text, tail))),
  CLGHRL: (cpu, text, tail) =>
    compareLogical64(cpu, r1(text), zeroExtended(unsignedHalf(rilHalf(cpu, text, tail)))),
  CLGFI: (cpu, text, tail) =>
    compareLogical64(cpu, r1(text), zeroExtended(immediateWord(text, tail))),
  CLGHSI(cpu, text, tail) {
    cpu.psw.cc = longLogicalComparisonCode(cpu.memory.fetchLong(bd(cpu, text)), zeroExtended(tail));
  },

  TM: (cpu, text) => testUnderMask(cpu, cpu.memory.fetchByte(bd(cpu, text)), secondByte(text)),
  TMY: (cpu, text, tail) =>
    testUnderMask(cpu, cpu.memory.fetchByte(bdy(cpu, text, tail)), secondByte(text)),
  TMLL: (cpu, text) => testHalfword(cpu, cpu.gr[r1(text)], text),
  TMLH: (cpu, text) => testHalfword(cpu, cpu.gr[r1(text)] >>> 16, text),
  TMHL: (cpu, text) => testHalfword(cpu, cpu.grHigh[r1(text)], text),
  TMHH: (cpu, text) => testHalfword(cpu, cpu.grHigh[r1(text)] >>> 16, text),
} satisfies Handlers;

/** Binary addition and subtraction in 64 bits. */
import Long from 'long';
import type { Cpu } from '../../cpu.ts';
import { finishSigned, longSignCode, OVERFLOW } from '../condition-codes.ts';
import type { Handlers } from '../handler.ts';
import {
  immediateWord,
  r1,
  r3,
  rre1,
  rreLong,
  rreWord,
  rrf3,
  rxyLong,
  rxyWord,
  signedHalf,
  signExtended,
  zeroExtended,
} from '../operands.ts';
import { carryOf, lastCarry } from './add-subtract.ts';

export function longSumCode(first: Long, second: Long, sum: Long): number {
  return ((first.high ^ sum.high) & (second.high ^ sum.high)) < 0 ? OVERFLOW : longSignCode(sum);
}

function sumWithCarry(first: Long, second: Long, carry: number): Long {
  const low = (first.low + second.low + carry) | 0;
  return new Long(low, first.high + second.high + carryOf(first.low, second.low, low));
}

/** Sets the condition code and gives the sum. Subtraction adds the complement and a carry. */
export function longLogicalSum(cpu: Cpu, first: Long, second: Long, carry: number): Long {
  const sum = sumWithCarry(first, second, carry);
  cpu.psw.cc = 2 * carryOf(first.high, second.high, sum.high) + (sum.isZero() ? 0 : 1);
  return sum;
}

function add(cpu: Cpu, target: number, second: Long, first = cpu.long(target), carry = 0): void {
  const sum = sumWithCarry(first, second, carry);
  cpu.setLong(target, sum);
  finishSigned(cpu, longSumCode(first, second, sum));
}

function subtract(cpu: Cpu, target: number, second: Long, first = cpu.long(target)): void {
  add(cpu, target, second.not(), first, 1);
}

function addLogical(cpu: Cpu, target: number, second: Long, first = cpu.long(target)): void {
  cpu.setLong(target, longLogicalSum(cpu, first, second, 0));
}

function subtractLogical(cpu: Cpu, target: number, second: Long, first = cpu.long(target)): void {
  cpu.setLong(target, longLogicalSum(cpu, first, second.not(), 1));
}

function addWithCarry(cpu: Cpu, target: number, second: Long): void {
  cpu.setLong(target, longLogicalSum(cpu, cpu.long(target), second, lastCarry(cpu)));
}

function loadPositive(cpu: Cpu, target: number, value: Long): void {
  (value.isNegative() ? subtract : add)(cpu, target, value, Long.ZERO);
}

function loadNegative(cpu: Cpu, target: number, value: Long): void {
  (value.isNegative() ? add : subtract)(cpu, target, value, Long.ZERO);
}

export const ADD_SUBTRACT_64 = {
  AGR: (cpu, text) => add(cpu, rre1(text), rreLong(cpu, text)),
  AGFR: (cpu, text) => add(cpu, rre1(text), signExtended(rreWord(cpu, text))),
  AG: (cpu, text, tail) => add(cpu, r1(text), rxyLong(cpu, text, tail)),
  AGF: (cpu, text, tail) => add(cpu, r1(text), signExtended(rxyWord(cpu, text, tail))),
  AGHI: (cpu, text) => add(cpu, r1(text), signExtended(signedHalf(text))),
  AGFI: (cpu, text, tail) => add(cpu, r1(text), signExtended(immediateWord(text, tail))),
  AGRK: (cpu, text) => add(cpu, rre1(text), cpu.long(rrf3(text)), rreLong(cpu, text)),
  AGHIK: (cpu, text) => add(cpu, r1(text), signExtended(signedHalf(text)), cpu.long(r3(text))),

  SGR: (cpu, text) => subtract(cpu, rre1(text), rreLong(cpu, text)),
  SGFR: (cpu, text) => subtract(cpu, rre1(text), signExtended(rreWord(cpu, text))),
  SG: (cpu, text, tail) => subtract(cpu, r1(text), rxyLong(cpu, text, tail)),
  SGF: (cpu, text, tail) => subtract(cpu, r1(text), signExtended(rxyWord(cpu, text, tail))),
  SGRK: (cpu, text) => subtract(cpu, rre1(text), cpu.long(rrf3(text)), rreLong(cpu, text)),

  LCGR: (cpu, text) => subtract(cpu, rre1(text), rreLong(cpu, text), Long.ZERO),
  LCGFR: (cpu, text) => subtract(cpu, rre1(text), signExtended(rreWord(cpu, text)), Long.ZERO),
  LPGR: (cpu, text) => loadPositive(cpu, rre1(text), rreLong(cpu, text)),
  LPGFR: (cpu, text) => loadPositive(cpu, rre1(text), signExtended(rreWord(cpu, text))),
  LNGR: (cpu, text) => loadNegative(cpu, rre1(text), rreLong(cpu, text)),
  LNGFR: (cpu, text) => loadNegative(cpu, rre1(text), signExtended(rreWord(cpu, text))),

  ALGR: (cpu, text) => addLogical(cpu, rre1(text), rreLong(cpu, text)),
  ALGFR: (cpu, text) => addLogical(cpu, rre1(text), zeroExtended(rreWord(cpu, text))),
  ALG: (cpu, text, tail) => addLogical(cpu, r1(text), rxyLong(cpu, text, tail)),
  ALGF: (cpu, text, tail) => addLogical(cpu, r1(text), zeroExtended(rxyWord(cpu, text, tail))),
  ALGFI: (cpu, text, tail) => addLogical(cpu, r1(text), zeroExtended(immediateWord(text, tail))),
  ALGRK: (cpu, text) => addLogical(cpu, rre1(text), cpu.long(rrf3(text)), rreLong(cpu, text)),
  ALGHSIK: (cpu, text) =>
    addLogical(cpu, r1(text), signExtended(signedHalf(text)), cpu.long(r3(text))),
  ALCGR: (cpu, text) => addWithCarry(cpu, rre1(text), rreLong(cpu, text)),
  ALCG: (cpu, text, tail) => addWithCarry(cpu, r1(text), rxyLong(cpu, text, tail)),

  SLGR: (cpu, text) => subtractLogical(cpu, rre1(text), rreLong(cpu, text)),
  SLGFR: (cpu, text) => subtractLogical(cpu, rre1(text), zeroExtended(rreWord(cpu, text))),
  SLG: (cpu, text, tail) => subtractLogical(cpu, r1(text), rxyLong(cpu, text, tail)),
  SLGF: (cpu, text, tail) => subtractLogical(cpu, r1(text), zeroExtended(rxyWord(cpu, text, tail))),
  SLGFI: (cpu, text, tail) =>
    subtractLogical(cpu, r1(text), zeroExtended(immediateWord(text, tail))),
  SLGRK: (cpu, text) => subtractLogical(cpu, rre1(text), cpu.long(rrf3(text)), rreLong(cpu, text)),
  SLBGR: (cpu, text) => addWithCarry(cpu, rre1(text), rreLong(cpu, text).not()),
  SLBG: (cpu, text, tail) => addWithCarry(cpu, r1(text), rxyLong(cpu, text, tail).not()),
} satisfies Handlers;

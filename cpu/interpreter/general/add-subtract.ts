/** Binary addition and subtraction in 32 bits. */
import type { Cpu } from '../../cpu.ts';
import { finishSigned, OVERFLOW, signCode } from '../condition-codes.ts';
import type { Handlers } from '../handler.ts';
import {
  immediateWord,
  r1,
  r2,
  r3,
  rre1,
  rre2,
  rreWord,
  rrf3,
  rxHalf,
  rxWord,
  rxyHalf,
  rxyWord,
  signedHalf,
} from '../operands.ts';

/** A sum has overflowed if its sign differs from that of both operands. */
export function sumCode(first: number, second: number, sum: number): number {
  return ((first ^ sum) & (second ^ sum)) < 0 ? OVERFLOW : signCode(sum);
}

export function differenceCode(first: number, second: number, difference: number): number {
  return ((first ^ second) & (first ^ difference)) < 0 ? OVERFLOW : signCode(difference);
}

/** The carry out of the leftmost bit, 0 or 1, given the operands and their sum. */
export function carryOf(first: number, second: number, sum: number): number {
  return ((first & second) | ((first | second) & ~sum)) >>> 31;
}

/** After logical arithmetic, the left bit of the condition code is the carry. */
export function lastCarry(cpu: Cpu): number {
  return cpu.psw.cc >> 1;
}

/** Sets the condition code and gives the sum. Subtraction adds the complement and a carry. */
export function logicalSum(cpu: Cpu, first: number, second: number, carry: number): number {
  const sum = (first + second + carry) | 0;
  cpu.psw.cc = 2 * carryOf(first, second, sum) + (sum === 0 ? 0 : 1);
  return sum;
}

function add(cpu: Cpu, target: number, second: number, first = cpu.gr[target]): void {
  const sum = (first + second) | 0;
  cpu.gr[target] = sum;
  finishSigned(cpu, sumCode(first, second, sum));
}

function subtract(cpu: Cpu, target: number, second: number, first = cpu.gr[target]): void {
  const difference = (first - second) | 0;
  cpu.gr[target] = difference;
  finishSigned(cpu, differenceCode(first, second, difference));
}

function addLogical(cpu: Cpu, target: number, second: number, carry = 0): void {
  cpu.gr[target] = logicalSum(cpu, cpu.gr[target], second, carry);
}

function subtractLogical(cpu: Cpu, target: number, second: number, carry = 1): void {
  cpu.gr[target] = logicalSum(cpu, cpu.gr[target], ~second, carry);
}

/** Adds to zero or subtracts from it, which sets the condition code as the load should. */
function loadSigned(cpu: Cpu, target: number, value: number, complements: boolean): void {
  if (complements) subtract(cpu, target, value, 0);
  else add(cpu, target, value, 0);
}

function addHigh(cpu: Cpu, target: number, first: number, second: number): void {
  cpu.grHigh[target] = first + second;
  finishSigned(cpu, sumCode(first, second, cpu.grHigh[target]));
}

function subtractHigh(cpu: Cpu, target: number, first: number, second: number): void {
  cpu.grHigh[target] = first - second;
  finishSigned(cpu, differenceCode(first, second, cpu.grHigh[target]));
}

function addLogicalHigh(cpu: Cpu, text: number, second: number, carry: number): void {
  cpu.grHigh[rre1(text)] = logicalSum(cpu, cpu.grHigh[rre2(text)], second, carry);
}

export const ADD_SUBTRACT = {
  AR: (cpu, text) => add(cpu, r1(text), cpu.gr[r2(text)]),
  A: (cpu, text) => add(cpu, r1(text), rxWord(cpu, text)),
  AY: (cpu, text, tail) => add(cpu, r1(text), rxyWord(cpu, text, tail)),
  AH: (cpu, text) => add(cpu, r1(text), rxHalf(cpu, text)),
  AHY: (cpu, text, tail) => add(cpu, r1(text), rxyHalf(cpu, text, tail)),
  AHI: (cpu, text) => add(cpu, r1(text), signedHalf(text)),
  AFI: (cpu, text, tail) => add(cpu, r1(text), immediateWord(text, tail)),
  ARK: (cpu, text) => add(cpu, rre1(text), cpu.gr[rrf3(text)], rreWord(cpu, text)),
  AHIK: (cpu, text) => add(cpu, r1(text), signedHalf(text), cpu.gr[r3(text)]),

  SR: (cpu, text) => subtract(cpu, r1(text), cpu.gr[r2(text)]),
  S: (cpu, text) => subtract(cpu, r1(text), rxWord(cpu, text)),
  SY: (cpu, text, tail) => subtract(cpu, r1(text), rxyWord(cpu, text, tail)),
  SH: (cpu, text) => subtract(cpu, r1(text), rxHalf(cpu, text)),
  SHY: (cpu, text, tail) => subtract(cpu, r1(text), rxyHalf(cpu, text, tail)),
  SRK: (cpu, text) => subtract(cpu, rre1(text), cpu.gr[rrf3(text)], rreWord(cpu, text)),

  LCR: (cpu, text) => loadSigned(cpu, r1(text), cpu.gr[r2(text)], true),
  LPR: (cpu, text) => loadSigned(cpu, r1(text), cpu.gr[r2(text)], cpu.gr[r2(text)] < 0),
  LNR: (cpu, text) => loadSigned(cpu, r1(text), cpu.gr[r2(text)], cpu.gr[r2(text)] > 0),

  ALR: (cpu, text) => addLogical(cpu, r1(text), cpu.gr[r2(text)]),
  AL: (cpu, text) => addLogical(cpu, r1(text), rxWord(cpu, text)),
  ALY: (cpu, text, tail) => addLogical(cpu, r1(text), rxyWord(cpu, text, tail)),
  ALFI: (cpu, text, tail) => addLogical(cpu, r1(text), immediateWord(text, tail)),
  ALCR: (cpu, text) => addLogical(cpu, rre1(text), rreWord(cpu, text), lastCarry(cpu)),
  ALC: (cpu, text, tail) => addLogical(cpu, r1(text), rxyWord(cpu, text, tail), lastCarry(cpu)),
  ALRK(cpu, text) {
    cpu.gr[rre1(text)] = logicalSum(cpu, rreWord(cpu, text), cpu.gr[rrf3(text)], 0);
  },
  ALHSIK(cpu, text) {
    cpu.gr[r1(text)] = logicalSum(cpu, cpu.gr[r3(text)], signedHalf(text), 0);
  },

  SLR: (cpu, text) => subtractLogical(cpu, r1(text), cpu.gr[r2(text)]),
  SL: (cpu, text) => subtractLogical(cpu, r1(text), rxWord(cpu, text)),
  SLY: (cpu, text, tail) => subtractLogical(cpu, r1(text), rxyWord(cpu, text, tail)),
  SLFI: (cpu, text, tail) => subtractLogical(cpu, r1(text), immediateWord(text, tail)),
  SLBR: (cpu, text) => subtractLogical(cpu, rre1(text), rreWord(cpu, text), lastCarry(cpu)),
  SLB: (cpu, text, tail) =>
    subtractLogical(cpu, r1(text), rxyWord(cpu, text, tail), lastCarry(cpu)),
  SLRK(cpu, text) {
    cpu.gr[rre1(text)] = logicalSum(cpu, rreWord(cpu, text), ~cpu.gr[rrf3(text)], 1);
  },

  // The high words of the registers, as sixteen more registers.
  AHHHR: (cpu, text) => addHigh(cpu, rre1(text), cpu.grHigh[rre2(text)], cpu.grHigh[rrf3(text)]),
  AHHLR: (cpu, text) => addHigh(cpu, rre1(text), cpu.grHigh[rre2(text)], cpu.gr[rrf3(text)]),
  AIH: (cpu, text, tail) => addHigh(cpu, r1(text), cpu.grHigh[r1(text)], immediateWord(text, tail)),
  SHHHR: (cpu, text) =>
    subtractHigh(cpu, rre1(text), cpu.grHigh[rre2(text)], cpu.grHigh[rrf3(text)]),
  SHHLR: (cpu, text) => subtractHigh(cpu, rre1(text), cpu.grHigh[rre2(text)], cpu.gr[rrf3(text)]),
  ALHHHR: (cpu, text) => addLogicalHigh(cpu, text, cpu.grHigh[rrf3(text)], 0),
  ALHHLR: (cpu, text) => addLogicalHigh(cpu, text, cpu.gr[rrf3(text)], 0),
  SLHHHR: (cpu, text) => addLogicalHigh(cpu, text, ~cpu.grHigh[rrf3(text)], 1),
  SLHHLR: (cpu, text) => addLogicalHigh(cpu, text, ~cpu.gr[rrf3(text)], 1),
  ALSIH(cpu, text, tail) {
    cpu.grHigh[r1(text)] = logicalSum(cpu, cpu.grHigh[r1(text)], immediateWord(text, tail), 0);
  },
  ALSIHN(cpu, text, tail) {
    cpu.grHigh[r1(text)] += immediateWord(text, tail);
  },
} satisfies Handlers;

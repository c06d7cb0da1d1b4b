/** Binary multiplication and division. A pair's even register gets the high part or the remainder. */
import Long from 'long';
import type { Cpu } from '../../cpu.ts';
import { programCheck, ProgramCode } from '../../interruptions/program-check.ts';
import { highProduct, quotientOf } from '../../operations/binary.ts';
import { WORD_RANGE } from '../../psw.ts';
import type { Handlers } from '../handler.ts';
import {
  even,
  immediateWord,
  r1,
  r2,
  rre1,
  rreLong,
  rreWord,
  rxHalf,
  rxWord,
  rxyHalf,
  rxyLong,
  rxyWord,
  signedHalf,
  signExtended,
} from '../operands.ts';

function multiplyPair(cpu: Cpu, pair: number, first: number, second: number): void {
  cpu.gr[pair] = highProduct(first, second);
  cpu.gr[pair + 1] = Math.imul(first, second);
}

function multiply(cpu: Cpu, pair: number, second: number): void {
  multiplyPair(cpu, pair, cpu.gr[pair + 1], second);
}

function multiplyLogical(cpu: Cpu, pair: number, second: number): void {
  multiplyPair(cpu, pair, cpu.gr[pair + 1] >>> 0, second >>> 0);
}

function multiplySingle(cpu: Cpu, target: number, second: number): void {
  cpu.gr[target] = Math.imul(cpu.gr[target], second);
}

function multiplySingle64(cpu: Cpu, target: number, second: Long): void {
  cpu.setLong(target, cpu.long(target).multiply(second));
}

const unsignedBigInt = (value: Long): bigint => value.toUnsigned().toBigInt();

function setBigInt(cpu: Cpu, register: number, value: bigint): void {
  cpu.setLong(register, Long.fromBigInt(value));
}

function multiplyLogical64(cpu: Cpu, pair: number, second: Long): void {
  const product = unsignedBigInt(cpu.long(pair + 1)) * unsignedBigInt(second);
  setBigInt(cpu, pair, product >> 64n);
  setBigInt(cpu, pair + 1, product);
}

function checkQuotient(fits: boolean): void {
  if (!fits) programCheck(ProgramCode.FIXED_DIVIDE);
}

function setQuotient(cpu: Cpu, pair: number, quotient: number, divisor: number): void {
  cpu.gr[pair] = cpu.gr[pair + 1] - Math.imul(quotient, divisor);
  cpu.gr[pair + 1] = quotient;
}

function divide(cpu: Cpu, pair: number, divisor: number): void {
  const quotient = quotientOf(cpu.gr[pair], cpu.gr[pair + 1], divisor);
  checkQuotient(quotient === (quotient | 0));
  setQuotient(cpu, pair, quotient, divisor);
}

function divideLogical(cpu: Cpu, pair: number, divisor: number): void {
  const quotient = quotientOf(cpu.gr[pair] >>> 0, cpu.gr[pair + 1], divisor >>> 0);
  checkQuotient(quotient < WORD_RANGE);
  setQuotient(cpu, pair, quotient, divisor);
}

function divideSingle64(cpu: Cpu, pair: number, divisor: Long): void {
  const dividend = cpu.long(pair + 1);
  const overflows = dividend.equals(Long.MIN_VALUE) && divisor.equals(Long.NEG_ONE);
  checkQuotient(!divisor.isZero() && !overflows);
  // Long's own division is wrong for some dividends when the divisor is -1.
  setBigInt(cpu, pair, dividend.toBigInt() % divisor.toBigInt());
  setBigInt(cpu, pair + 1, dividend.toBigInt() / divisor.toBigInt());
}

function divideLogical64(cpu: Cpu, pair: number, second: Long): void {
  const divisor = unsignedBigInt(second);
  const high = unsignedBigInt(cpu.long(pair));
  checkQuotient(high < divisor);
  const dividend = (high << 64n) | unsignedBigInt(cpu.long(pair + 1));
  setBigInt(cpu, pair, dividend % divisor);
  setBigInt(cpu, pair + 1, dividend / divisor);
}

export const MULTIPLY_DIVIDE = {
  MR: (cpu, text) => multiply(cpu, even(r1(text)), cpu.gr[r2(text)]),
  M: (cpu, text) => multiply(cpu, even(r1(text)), rxWord(cpu, text)),
  MFY: (cpu, text, tail) => multiply(cpu, even(r1(text)), rxyWord(cpu, text, tail)),
  MLR: (cpu, text) => multiplyLogical(cpu, even(rre1(text)), rreWord(cpu, text)),
  ML: (cpu, text, tail) => multiplyLogical(cpu, even(r1(text)), rxyWord(cpu, text, tail)),
  MLGR: (cpu, text) => multiplyLogical64(cpu, even(rre1(text)), rreLong(cpu, text)),
  MLG: (cpu, text, tail) => multiplyLogical64(cpu, even(r1(text)), rxyLong(cpu, text, tail)),

  MH: (cpu, text) => multiplySingle(cpu, r1(text), rxHalf(cpu, text)),
  MHY: (cpu, text, tail) => multiplySingle(cpu, r1(text), rxyHalf(cpu, text, tail)),
  MHI: (cpu, text) => multiplySingle(cpu, r1(text), signedHalf(text)),
  MSR: (cpu, text) => multiplySingle(cpu, rre1(text), rreWord(cpu, text)),
  MS: (cpu, text) => multiplySingle(cpu, r1(text), rxWord(cpu, text)),
  MSY: (cpu, text, tail) => multiplySingle(cpu, r1(text), rxyWord(cpu, text, tail)),
  MSFI: (cpu, text, tail) => multiplySingle(cpu, r1(text), immediateWord(text, tail)),

  MSGR: (cpu, text) => multiplySingle64(cpu, rre1(text), rreLong(cpu, text)),
  MSGFR: (cpu, text) => multiplySingle64(cpu, rre1(text), signExtended(rreWord(cpu, text))),
  MSG: (cpu, text, tail) => multiplySingle64(cpu, r1(text), rxyLong(cpu, text, tail)),
  MSGF: (cpu, text, tail) =>
    multiplySingle64(cpu, r1(text), signExtended(rxyWord(cpu, text, tail))),
  MGHI: (cpu, text) => multiplySingle64(cpu, r1(text), signExtended(signedHalf(text))),
  MSGFI: (cpu, text, tail) =>
    multiplySingle64(cpu, r1(text), signExtended(immediateWord(text, tail))),

  DR: (cpu, text) => divide(cpu, even(r1(text)), cpu.gr[r2(text)]),
  D: (cpu, text) => divide(cpu, even(r1(text)), rxWord(cpu, text)),
  DLR: (cpu, text) => divideLogical(cpu, even(rre1(text)), rreWord(cpu, text)),
  DL: (cpu, text, tail) => divideLogical(cpu, even(r1(text)), rxyWord(cpu, text, tail)),
  DSGR: (cpu, text) => divideSingle64(cpu, even(rre1(text)), rreLong(cpu, text)),
  DSGFR: (cpu, text) => divideSingle64(cpu, even(rre1(text)), signExtended(rreWord(cpu, text))),
  DSG: (cpu, text, tail) => divideSingle64(cpu, even(r1(text)), rxyLong(cpu, text, tail)),
  DSGF: (cpu, text, tail) =>
    divideSingle64(cpu, even(r1(text)), signExtended(rxyWord(cpu, text, tail))),
  DLGR: (cpu, text) => divideLogical64(cpu, even(rre1(text)), rreLong(cpu, text)),
  DLG: (cpu, text, tail) => divideLogical64(cpu, even(r1(text)), rxyLong(cpu, text, tail)),
} satisfies Handlers;

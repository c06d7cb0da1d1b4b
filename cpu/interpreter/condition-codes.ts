/** The usual ways of arriving at a condition code. */
import type Long from 'long';
import type { Cpu } from '../cpu.ts';
import { programCheck, ProgramCode } from '../interruptions/program-check.ts';
import { ProgramMask } from '../psw.ts';

export const OVERFLOW = 3;

/** 0 for zero, 1 for less, 2 for greater. A branch here would be one that the host cannot predict. */
export function signCode(value: number): number {
  return +(value < 0) | (+(value > 0) << 1);
}

export function longSignCode({ high, low }: Long): number {
  if (high < 0) return 1;
  return (high | low) === 0 ? 0 : 2;
}

/** 0 for equal, 1 if the first is low, 2 if it is high. */
export function comparisonCode(first: number, second: number): number {
  return +(first < second) | (+(first > second) << 1);
}

export function logicalComparisonCode(first: number, second: number): number {
  return comparisonCode(first >>> 0, second >>> 0);
}

export function longComparisonCode(first: Long, second: Long): number {
  return comparisonCode(first.high, second.high) || logicalComparisonCode(first.low, second.low);
}

export function longLogicalComparisonCode(first: Long, second: Long): number {
  return (
    logicalComparisonCode(first.high, second.high) || logicalComparisonCode(first.low, second.low)
  );
}

/** Whether a mask, whose bits stand for the codes 0 to 3 from the left, includes `code`. */
export function selects(mask: number, code: number): boolean {
  return (mask & (8 >> code)) !== 0;
}

/** Ends a signed operation whose result is in place. An overflow interrupts only if it is unmasked. */
export function finishSigned(cpu: Cpu, code: number): void {
  cpu.psw.cc = code;
  if (code === OVERFLOW && cpu.psw.programMask & ProgramMask.FIXED_OVERFLOW) {
    programCheck(ProgramCode.FIXED_OVERFLOW);
  }
}

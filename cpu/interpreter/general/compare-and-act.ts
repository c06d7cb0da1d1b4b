/** Comparisons that branch or trap on their outcome, and leave the condition code alone. */
import type { Cpu } from '../../cpu.ts';
import { DataCode, ProgramCheck, ProgramCode } from '../../interruptions/program-check.ts';
import {
  comparisonCode,
  logicalComparisonCode,
  longComparisonCode,
  longLogicalComparisonCode,
  selects,
} from '../condition-codes.ts';
import type { Handlers } from '../handler.ts';
import {
  bd,
  r1,
  r2,
  r3,
  relative,
  rre1,
  rre2,
  rrf3,
  signedByte,
  signedHalf,
  signExtended,
  unsignedHalf,
  zeroExtended,
} from '../operands.ts';

// The four kinds of comparison: between registers, then with an immediate.

const signed = (cpu: Cpu, first: number, second: number): number =>
  comparisonCode(cpu.gr[first], cpu.gr[second]);
const logical = (cpu: Cpu, first: number, second: number): number =>
  logicalComparisonCode(cpu.gr[first], cpu.gr[second]);
const signed64 = (cpu: Cpu, first: number, second: number): number =>
  longComparisonCode(cpu.long(first), cpu.long(second));
const logical64 = (cpu: Cpu, first: number, second: number): number =>
  longLogicalComparisonCode(cpu.long(first), cpu.long(second));

const signedWith = (cpu: Cpu, text: number, value: number): number =>
  comparisonCode(cpu.gr[r1(text)], value);
const logicalWith = (cpu: Cpu, text: number, value: number): number =>
  logicalComparisonCode(cpu.gr[r1(text)], value);
const signed64With = (cpu: Cpu, text: number, value: number): number =>
  longComparisonCode(cpu.long(r1(text)), signExtended(value));
const logical64With = (cpu: Cpu, text: number, value: number): number =>
  longLogicalComparisonCode(cpu.long(r1(text)), zeroExtended(value));

/** Bits 32 to 35. */
const maskIn = (tail: number): number => tail >>> 12;
/** Bits 32 to 39. */
const byteIn = (tail: number): number => tail >>> 8;

function branch(cpu: Cpu, text: number, mask: number, code: number): void {
  if (selects(mask, code)) cpu.psw.address = bd(cpu, text);
}

function jump(cpu: Cpu, text: number, mask: number, code: number): void {
  if (selects(mask, code)) cpu.psw.address = relative(cpu, text);
}

function trap(mask: number, code: number): void {
  if (selects(mask, code)) throw new ProgramCheck(ProgramCode.DATA, 0, DataCode.TRAP);
}

export const COMPARE_AND_ACT = {
  CRB: (cpu, text, tail) => branch(cpu, text, maskIn(tail), signed(cpu, r1(text), r2(text))),
  CLRB: (cpu, text, tail) => branch(cpu, text, maskIn(tail), logical(cpu, r1(text), r2(text))),
  CGRB: (cpu, text, tail) => branch(cpu, text, maskIn(tail), signed64(cpu, r1(text), r2(text))),
  CLGRB: (cpu, text, tail) => branch(cpu, text, maskIn(tail), logical64(cpu, r1(text), r2(text))),
  CIB: (cpu, text, tail) =>
    branch(cpu, text, r3(text), signedWith(cpu, text, signedByte(byteIn(tail)))),
  CLIB: (cpu, text, tail) => branch(cpu, text, r3(text), logicalWith(cpu, text, byteIn(tail))),
  CGIB: (cpu, text, tail) =>
    branch(cpu, text, r3(text), signed64With(cpu, text, signedByte(byteIn(tail)))),
  CLGIB: (cpu, text, tail) => branch(cpu, text, r3(text), logical64With(cpu, text, byteIn(tail))),

  CRJ: (cpu, text, tail) => jump(cpu, text, maskIn(tail), signed(cpu, r1(text), r2(text))),
  CLRJ: (cpu, text, tail) => jump(cpu, text, maskIn(tail), logical(cpu, r1(text), r2(text))),
  CGRJ: (cpu, text, tail) => jump(cpu, text, maskIn(tail), signed64(cpu, r1(text), r2(text))),
  CLGRJ: (cpu, text, tail) => jump(cpu, text, maskIn(tail), logical64(cpu, r1(text), r2(text))),
  CIJ: (cpu, text, tail) =>
    jump(cpu, text, r3(text), signedWith(cpu, text, signedByte(byteIn(tail)))),
  CLIJ: (cpu, text, tail) => jump(cpu, text, r3(text), logicalWith(cpu, text, byteIn(tail))),
  CGIJ: (cpu, text, tail) =>
    jump(cpu, text, r3(text), signed64With(cpu, text, signedByte(byteIn(tail)))),
  CLGIJ: (cpu, text, tail) => jump(cpu, text, r3(text), logical64With(cpu, text, byteIn(tail))),

  CRT: (cpu, text) => trap(rrf3(text), signed(cpu, rre1(text), rre2(text))),
  CLRT: (cpu, text) => trap(rrf3(text), logical(cpu, rre1(text), rre2(text))),
  CGRT: (cpu, text) => trap(rrf3(text), signed64(cpu, rre1(text), rre2(text))),
  CLGRT: (cpu, text) => trap(rrf3(text), logical64(cpu, rre1(text), rre2(text))),
  CIT: (cpu, text, tail) => trap(maskIn(tail), signedWith(cpu, text, signedHalf(text))),
  CLFIT: (cpu, text, tail) => trap(maskIn(tail), logicalWith(cpu, text, unsignedHalf(text))),
  CGIT: (cpu, text, tail) => trap(maskIn(tail), signed64With(cpu, text, signedHalf(text))),
  CLGIT: (cpu, text, tail) => trap(maskIn(tail), logical64With(cpu, text, unsignedHalf(text))),
} satisfies Handlers;

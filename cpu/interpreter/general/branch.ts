/** Branches. Each works out its target before it changes a register, which the target may use. */
import Long from 'long';
import type { Cpu } from '../../cpu.ts';
import { MASK_24, MASK_31, MASK_64 } from '../../psw.ts';
import { selects } from '../condition-codes.ts';
import type { Handlers } from '../handler.ts';
import {
  addressIn,
  addressOfLong,
  bd,
  bdy,
  r1,
  r2,
  r3,
  relative,
  relativeLong,
  rre1,
  rre2,
  rx,
  rxy,
  setAddress,
} from '../operands.ts';

/** With R2 zero, a branch in RR format does all the rest but goes on to the next instruction. */
function registerTarget(cpu: Cpu, register: number): number {
  return register === 0 ? cpu.psw.address : addressIn(cpu, register);
}

/** The link has its leftmost bit on in 31-bit mode. */
function branchAndSave(cpu: Cpu, link: number, target: number): void {
  const { psw } = cpu;
  setAddress(cpu, link, psw.addressMask === MASK_31 ? psw.address | ~MASK_31 : psw.address);
  psw.address = target;
}

/** In 24-bit mode the link also holds the instruction's length, condition code and program mask. */
function branchAndLink(cpu: Cpu, link: number, target: number): void {
  const { psw } = cpu;
  if (psw.addressMask !== MASK_24) return branchAndSave(cpu, link, target);
  cpu.gr[link] = psw.basicSecondWord(cpu.instructionLength);
  psw.address = target;
}

function branchOnCount(cpu: Cpu, words: Int32Array, counter: number, target: number): void {
  words[counter]--;
  if (words[counter] !== 0) cpu.psw.address = target;
}

function branchOnCount64(cpu: Cpu, counter: number, target: number): void {
  const count = cpu.long(counter).add(Long.NEG_ONE);
  cpu.setLong(counter, count);
  if (!count.isZero()) cpu.psw.address = target;
}

/** Adds R3 to R1, and compares the sum with the odd register of R3's pair. */
function branchOnIndex(cpu: Cpu, text: number, whenHigh: boolean, target: number): void {
  const { gr } = cpu;
  const limit = gr[r3(text) | 1];
  gr[r1(text)] += gr[r3(text)];
  if (gr[r1(text)] > limit === whenHigh) cpu.psw.address = target;
}

function branchOnIndex64(cpu: Cpu, text: number, whenHigh: boolean, target: number): void {
  const limit = cpu.long(r3(text) | 1);
  const index = cpu.long(r1(text)).add(cpu.long(r3(text)));
  cpu.setLong(r1(text), index);
  if (index.greaterThan(limit) === whenHigh) cpu.psw.address = target;
}

/** The rightmost bit of the address asks for 64-bit mode, and otherwise the leftmost for 31-bit. */
export function branchInMode(cpu: Cpu, high: number, low: number): void {
  const { psw } = cpu;
  if (low & 1 && cpu.architecture === 'z') {
    psw.addressMask = MASK_64;
    psw.address = addressOfLong(new Long(low & ~1, high));
  } else {
    psw.addressMask = low < 0 ? MASK_31 : MASK_24;
    psw.address = low & psw.addressMask;
  }
}

function markMode(cpu: Cpu, register: number): void {
  if (cpu.psw.addressMask === MASK_64) cpu.gr[register] |= 1;
  else cpu.gr[register] = (cpu.gr[register] & MASK_31) | cpu.psw.modeBit;
}

export const BRANCH = {
  BCR(cpu, text) {
    if (selects(r1(text), cpu.psw.cc)) cpu.psw.address = registerTarget(cpu, r2(text));
  },
  BC(cpu, text) {
    if (selects(r1(text), cpu.psw.cc)) cpu.psw.address = rx(cpu, text);
  },
  BRC(cpu, text) {
    if (selects(r1(text), cpu.psw.cc)) cpu.psw.address = relative(cpu, text);
  },
  BRCL(cpu, text, tail) {
    if (selects(r1(text), cpu.psw.cc)) cpu.psw.address = relativeLong(cpu, text, tail);
  },

  BALR: (cpu, text) => branchAndLink(cpu, r1(text), registerTarget(cpu, r2(text))),
  BAL: (cpu, text) => branchAndLink(cpu, r1(text), rx(cpu, text)),
  BASR: (cpu, text) => branchAndSave(cpu, r1(text), registerTarget(cpu, r2(text))),
  BAS: (cpu, text) => branchAndSave(cpu, r1(text), rx(cpu, text)),
  BRAS: (cpu, text) => branchAndSave(cpu, r1(text), relative(cpu, text)),
  BRASL: (cpu, text, tail) => branchAndSave(cpu, r1(text), relativeLong(cpu, text, tail)),

  BCTR: (cpu, text) => branchOnCount(cpu, cpu.gr, r1(text), registerTarget(cpu, r2(text))),
  BCT: (cpu, text) => branchOnCount(cpu, cpu.gr, r1(text), rx(cpu, text)),
  BRCT: (cpu, text) => branchOnCount(cpu, cpu.gr, r1(text), relative(cpu, text)),
  BRCTH: (cpu, text, tail) =>
    branchOnCount(cpu, cpu.grHigh, r1(text), relativeLong(cpu, text, tail)),
  BCTGR: (cpu, text) => branchOnCount64(cpu, rre1(text), registerTarget(cpu, rre2(text))),
  BCTG: (cpu, text, tail) => branchOnCount64(cpu, r1(text), rxy(cpu, text, tail)),
  BRCTG: (cpu, text) => branchOnCount64(cpu, r1(text), relative(cpu, text)),

  BXH: (cpu, text) => branchOnIndex(cpu, text, true, bd(cpu, text)),
  BXLE: (cpu, text) => branchOnIndex(cpu, text, false, bd(cpu, text)),
  BRXH: (cpu, text) => branchOnIndex(cpu, text, true, relative(cpu, text)),
  BRXLE: (cpu, text) => branchOnIndex(cpu, text, false, relative(cpu, text)),
  BXHG: (cpu, text, tail) => branchOnIndex64(cpu, text, true, bdy(cpu, text, tail)),
  BXLEG: (cpu, text, tail) => branchOnIndex64(cpu, text, false, bdy(cpu, text, tail)),
  BRXHG: (cpu, text) => branchOnIndex64(cpu, text, true, relative(cpu, text)),
  BRXLG: (cpu, text) => branchOnIndex64(cpu, text, false, relative(cpu, text)),

  BSM(cpu, text) {
    const { high, low } = cpu.long(r2(text));
    if (r1(text) !== 0) markMode(cpu, r1(text));
    if (r2(text) !== 0) branchInMode(cpu, high, low);
  },
  BASSM(cpu, text) {
    const { high, low } = cpu.long(r2(text));
    setAddress(cpu, r1(text), cpu.psw.address);
    markMode(cpu, r1(text));
    if (r2(text) !== 0) branchInMode(cpu, high, low);
  },
} satisfies Handlers;

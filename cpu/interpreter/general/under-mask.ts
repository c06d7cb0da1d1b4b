/** The instructions whose mask picks bytes of a register to match consecutive bytes of storage. */
import type { Cpu } from '../../cpu.ts';
import { logicalComparisonCode, signCode } from '../condition-codes.ts';
import type { Handlers } from '../handler.ts';
import { bd, bdy, r1, r3 } from '../operands.ts';

/** The picked bytes of a word, closed up to the left. */
function picked(word: number, mask: number): number {
  let result = 0;
  for (let byte = 0; byte < 4; byte++) {
    if (mask & (1 << byte)) result = (result >>> 8) | ((word >>> (8 * byte)) << 24);
  }
  return result;
}

function byteCount(mask: number): number {
  return (mask & 1) + ((mask >> 1) & 1) + ((mask >> 2) & 1) + (mask >> 3);
}

/** The storage operand, at the left of a word. A mask of zero still needs one byte to be there. */
function fetchPicked(cpu: Cpu, mask: number, address: number): number {
  const count = byteCount(mask);
  if (count === 4) return cpu.memory.fetchWord(address);
  if (count === 0) cpu.memory.fetchByte(address);
  let word = 0;
  for (let index = 0; index < count; index++) {
    word |= cpu.memory.fetchByte(cpu.psw.wrap(address + index)) << (24 - 8 * index);
  }
  return word;
}

function insertCharacters(cpu: Cpu, words: Int32Array, text: number, address: number): void {
  const mask = r3(text);
  let bytes = fetchPicked(cpu, mask, address);
  cpu.psw.cc = signCode(bytes);
  for (let byte = 3; byte >= 0; byte--) {
    if (!(mask & (1 << byte))) continue;
    words[r1(text)] = (words[r1(text)] & ~(0xff << (8 * byte))) | ((bytes >>> 24) << (8 * byte));
    bytes <<= 8;
  }
}

function storeCharacters(cpu: Cpu, words: Int32Array, text: number, address: number): void {
  const count = byteCount(r3(text));
  const bytes = picked(words[r1(text)], r3(text));
  cpu.memory.checkStore(address, count);
  for (let index = 0; index < count; index++) {
    cpu.memory.storeByte(cpu.psw.wrap(address + index), bytes >>> (24 - 8 * index));
  }
}

function compareCharacters(cpu: Cpu, words: Int32Array, text: number, address: number): void {
  const mask = r3(text);
  cpu.psw.cc = logicalComparisonCode(
    picked(words[r1(text)], mask),
    fetchPicked(cpu, mask, address),
  );
}

export const UNDER_MASK = {
  ICM: (cpu, text) => insertCharacters(cpu, cpu.gr, text, bd(cpu, text)),
  ICMY: (cpu, text, tail) => insertCharacters(cpu, cpu.gr, text, bdy(cpu, text, tail)),
  ICMH: (cpu, text, tail) => insertCharacters(cpu, cpu.grHigh, text, bdy(cpu, text, tail)),
  STCM: (cpu, text) => storeCharacters(cpu, cpu.gr, text, bd(cpu, text)),
  STCMY: (cpu, text, tail) => storeCharacters(cpu, cpu.gr, text, bdy(cpu, text, tail)),
  STCMH: (cpu, text, tail) => storeCharacters(cpu, cpu.grHigh, text, bdy(cpu, text, tail)),
  CLM: (cpu, text) => compareCharacters(cpu, cpu.gr, text, bd(cpu, text)),
  CLMY: (cpu, text, tail) => compareCharacters(cpu, cpu.gr, text, bdy(cpu, text, tail)),
  CLMH: (cpu, text, tail) => compareCharacters(cpu, cpu.grHigh, text, bdy(cpu, text, tail)),
} satisfies Handlers;

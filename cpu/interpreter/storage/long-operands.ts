/** Moves, comparisons and other work on operands of any length. */
import type { Cpu } from '../../cpu.ts';
import { equalLength, fillCharacters, moveCharacters } from '../../operations/characters.ts';
import { MASK_24, MASK_64, WORD_RANGE } from '../../psw.ts';
import { comparisonCode } from '../condition-codes.ts';
import type { Handlers } from '../handler.ts';
import { addressIn, lowBitsOf, r1, r2, r3, rre1, rre2 } from '../operands.ts';
import { LongOperand, UNFINISHED, UNIT_OF_WORK } from './long-operand.ts';

/** Says whether the whole target has been filled. */
function move(cpu: Cpu, target: LongOperand, source: LongOperand, pad: number): boolean {
  const { memory, storage } = cpu;
  for (let done = 0; target.length > 0;) {
    if (done >= UNIT_OF_WORK) return false;
    const count = Math.min(target.run, source.run);
    if (source.length === 0) {
      fillCharacters(storage, memory.locateStore(target.address, count), count, pad);
    } else {
      const from = memory.locateFetch(source.address, count);
      moveCharacters(storage, memory.locateStore(target.address, count), count, from);
    }
    target.advance(count);
    source.advance(count);
    done += count;
  }
  return true;
}

/** How many of the next `count` bytes of two operands are the same. One of them may be padding. */
function sameBytes(
  { memory, storage }: Cpu,
  first: LongOperand,
  second: LongOperand,
  count: number,
  pad: number,
): number {
  const start = memory.locateFetch((first.length > 0 ? first : second).address, count);
  if (first.length > 0 && second.length > 0) {
    return equalLength(storage, start, count, memory.locateFetch(second.address, count));
  }
  let index = 0;
  while (index < count && storage.bytes[start + index] === pad) index++;
  return index;
}

function paddedByte(operand: LongOperand, index: number, pad: number): number {
  return index < operand.length ? operand.byteAt(index) : pad;
}

/** Leaves the operands at the first unequal bytes, and gives the condition code. */
function compare(cpu: Cpu, first: LongOperand, second: LongOperand, pad: number): number {
  for (let done = 0; first.length > 0 || second.length > 0;) {
    if (done >= UNIT_OF_WORK) return UNFINISHED;
    const count = Math.min(first.run, second.run);
    const same = sameBytes(cpu, first, second, count, pad);
    first.advance(same);
    second.advance(same);
    if (same < count) return comparisonCode(paddedByte(first, 0, pad), paddedByte(second, 0, pad));
    done += count;
  }
  return 0;
}

/** MVCL and CLCL are interruptible: the PSW is left pointing at them until they have finished. */
function executeAgain(cpu: Cpu): void {
  cpu.psw.address = cpu.psw.wrap(cpu.psw.address - cpu.instructionLength);
  cpu.yield();
}

/** The operands of MVCL or CLCL, with the spare bits of their addresses cleared. */
function shortOperands(cpu: Cpu, text: number): [LongOperand, LongOperand] {
  const first = new LongOperand(cpu, r1(text), MASK_24);
  const second = new LongOperand(cpu, r2(text), MASK_24);
  first.advance(0);
  second.advance(0);
  return [first, second];
}

/** Finds the first place where `wanted` bytes in a row are equal. */
function findEqualRun(
  first: LongOperand,
  second: LongOperand,
  wanted: number,
  pad: number,
): number {
  const end = Math.max(first.length, second.length);
  let index = 0;
  let equal = 0;
  while (equal < wanted && index < end && (index < UNIT_OF_WORK || equal > 0)) {
    equal = paddedByte(first, index, pad) === paddedByte(second, index, pad) ? equal + 1 : 0;
    index++;
  }
  first.advance(index - equal);
  second.advance(index - equal);
  if (equal === wanted) return 0;
  if (index < end) return UNFINISHED;
  return equal > 0 ? 1 : 2;
}

/** CUSE takes a negative length as zero. */
function signedOperand(cpu: Cpu, pair: number): LongOperand {
  const operand = new LongOperand(cpu, pair);
  const signWord = cpu.psw.addressMask === MASK_64 ? cpu.grHigh[pair + 1] : cpu.gr[pair + 1];
  return signWord < 0 ? new LongOperand(cpu, pair, 0) : operand;
}

export const LONG_OPERANDS = {
  MVCL(cpu, text) {
    const [target, source] = shortOperands(cpu, text);
    const ahead = cpu.psw.wrap(target.address - source.address);
    if (ahead > 0 && ahead < Math.min(target.length, source.length)) {
      // Destructive overlap: a byte would be fetched after it had been stored into.
      cpu.psw.cc = 3;
      return;
    }
    const code = comparisonCode(target.length, source.length);
    if (move(cpu, target, source, cpu.gr[r2(text) + 1] >>> 24)) cpu.psw.cc = code;
    else executeAgain(cpu);
  },
  CLCL(cpu, text) {
    const [first, second] = shortOperands(cpu, text);
    const code = compare(cpu, first, second, cpu.gr[r2(text) + 1] >>> 24);
    if (code === UNFINISHED) executeAgain(cpu);
    else cpu.psw.cc = code;
  },
  MVCLE(cpu, text) {
    const target = new LongOperand(cpu, r1(text));
    const source = new LongOperand(cpu, r3(text));
    const code = comparisonCode(target.length, source.length);
    cpu.psw.cc = move(cpu, target, source, lowBitsOf(cpu, text, 0xff)) ? code : UNFINISHED;
  },
  CLCLE(cpu, text) {
    const first = new LongOperand(cpu, r1(text));
    const second = new LongOperand(cpu, r3(text));
    cpu.psw.cc = compare(cpu, first, second, lowBitsOf(cpu, text, 0xff));
  },
  CUSE(cpu, text) {
    const first = signedOperand(cpu, rre1(text));
    const second = signedOperand(cpu, rre2(text));
    cpu.psw.cc = findEqualRun(first, second, cpu.gr[0] & 0xff, cpu.gr[1] & 0xff);
  },
  CKSM(cpu, text) {
    const operand = new LongOperand(cpu, rre2(text));
    const count = Math.min(operand.length, UNIT_OF_WORK);
    let sum = cpu.gr[rre1(text)] >>> 0;
    for (let index = 0; index < count; index++)
      sum += operand.byteAt(index) * 256 ** (3 - (index % 4));
    // Carries out of the word are added back in at the right.
    while (sum >= WORD_RANGE) sum = (sum % WORD_RANGE) + Math.floor(sum / WORD_RANGE);
    cpu.gr[rre1(text)] = sum;
    operand.advance(count);
    cpu.psw.cc = operand.length === 0 ? 0 : UNFINISHED;
  },
  TRE(cpu, text) {
    const { memory, psw } = cpu;
    const operand = new LongOperand(cpu, rre1(text));
    const table = addressIn(cpu, rre2(text));
    const stopByte = cpu.gr[0] & 0xff;
    let done = 0;
    for (; operand.length > 0 && done < UNIT_OF_WORK && operand.byteAt(0) !== stopByte; done++) {
      memory.storeByte(operand.address, memory.fetchByte(psw.wrap(table + operand.byteAt(0))));
      operand.advance(1);
    }
    if (operand.length === 0) psw.cc = 0;
    else psw.cc = done < UNIT_OF_WORK ? 1 : UNFINISHED;
  },
} satisfies Handlers;

/** Strings that end at the character in register 0. */
import type { Cpu } from '../../cpu.ts';
import { specify } from '../../interruptions/program-check.ts';
import { comparisonCode } from '../condition-codes.ts';
import type { Handlers } from '../handler.ts';
import { addressIn, rre1, rre2, setAddress } from '../operands.ts';
import { UNFINISHED, UNIT_OF_WORK } from './long-operand.ts';

function endingCharacter(cpu: Cpu): number {
  specify((cpu.gr[0] & ~0xff) === 0);
  return cpu.gr[0];
}

function setBoth(cpu: Cpu, text: number, first: number, second: number): void {
  setAddress(cpu, rre1(text), first);
  setAddress(cpu, rre2(text), second);
}

function moveString(cpu: Cpu, text: number): number {
  const { memory, psw } = cpu;
  const ending = endingCharacter(cpu);
  let target = addressIn(cpu, rre1(text));
  let source = addressIn(cpu, rre2(text));
  for (let done = 0; done < UNIT_OF_WORK; done++) {
    const byte = memory.fetchByte(source);
    memory.storeByte(target, byte);
    if (byte === ending) {
      setAddress(cpu, rre1(text), target);
      return 1;
    }
    target = psw.wrap(target + 1);
    source = psw.wrap(source + 1);
  }
  setBoth(cpu, text, target, source);
  return UNFINISHED;
}

function compareStrings(cpu: Cpu, text: number): number {
  const { memory, psw } = cpu;
  const ending = endingCharacter(cpu);
  // The end of a string is lower than any character.
  const rank = (byte: number): number => (byte === ending ? -1 : byte);
  let first = addressIn(cpu, rre1(text));
  let second = addressIn(cpu, rre2(text));
  for (let done = 0; done < UNIT_OF_WORK; done++) {
    const left = memory.fetchByte(first);
    const right = memory.fetchByte(second);
    if (left !== right) {
      setBoth(cpu, text, first, second);
      return comparisonCode(rank(left), rank(right));
    }
    if (left === ending) return 0;
    first = psw.wrap(first + 1);
    second = psw.wrap(second + 1);
  }
  setBoth(cpu, text, first, second);
  return UNFINISHED;
}

/** Searches from the address in R2 up to that in R1. */
function searchString(cpu: Cpu, text: number): number {
  const wanted = endingCharacter(cpu);
  const end = addressIn(cpu, rre1(text));
  let address = addressIn(cpu, rre2(text));
  for (let done = 0; done < UNIT_OF_WORK; done++) {
    if (address === end) return 2;
    if (cpu.memory.fetchByte(address) === wanted) {
      setAddress(cpu, rre1(text), address);
      return 1;
    }
    address = cpu.psw.wrap(address + 1);
  }
  setAddress(cpu, rre2(text), address);
  return UNFINISHED;
}

export const STRINGS = {
  MVST(cpu, text) {
    cpu.psw.cc = moveString(cpu, text);
  },
  CLST(cpu, text) {
    cpu.psw.cc = compareStrings(cpu, text);
  },
  SRST(cpu, text) {
    cpu.psw.cc = searchString(cpu, text);
  },
} satisfies Handlers;

/** Instructions that fetch and store one operand as a single step. With one CPU, that comes free. */
import type Long from 'long';
import type { Cpu } from '../../cpu.ts';
import { finishSigned } from '../condition-codes.ts';
import type { Handlers } from '../handler.ts';
import {
  aligned,
  bd,
  bdy,
  even,
  r1,
  r3,
  secondByte,
  signedByte,
  signExtended,
} from '../operands.ts';
import { longLogicalSum, longSumCode } from './add-subtract-64.ts';
import { logicalSum, sumCode } from './add-subtract.ts';

/** `count` is 1, or 2 for an operand that is a pair of registers. */
export function compareAndSwap(
  cpu: Cpu,
  expected: number,
  replacement: number,
  address: number,
  count: number,
): void {
  const { view } = cpu.storage;
  const absolute = cpu.memory.locateStore(aligned(address, 4 * count), 4 * count);
  const last = count - 1;
  const isEqual =
    view.getInt32(absolute) === cpu.gr[expected] &&
    view.getInt32(absolute + 4 * last) === cpu.gr[expected + last];
  for (let index = 0; index < count; index++) {
    if (isEqual) view.setInt32(absolute + 4 * index, cpu.gr[replacement + index]);
    else cpu.gr[expected + index] = view.getInt32(absolute + 4 * index);
  }
  cpu.psw.cc = isEqual ? 0 : 1;
}

function compareAndSwap64(
  cpu: Cpu,
  expected: number,
  replacement: number,
  address: number,
  count: number,
): void {
  const { memory } = cpu;
  memory.checkStore(aligned(address, 8 * count), 8 * count);
  const held = Array.from({ length: count }, (_, index) => memory.fetchLong(address + 8 * index));
  const isEqual = held.every((value, index) => value.equals(cpu.long(expected + index)));
  held.forEach((value, index) => {
    if (isEqual) memory.storeLong(address + 8 * index, cpu.long(replacement + index));
    else cpu.setLong(expected + index, value);
  });
  cpu.psw.cc = isEqual ? 0 : 1;
}

/** Each of these sets the condition code and gives the new value of the storage operand. */
type Change<Value> = (cpu: Cpu, old: Value, operand: Value) => Value;

function tested(cpu: Cpu, value: number): number {
  cpu.psw.cc = value === 0 ? 0 : 1;
  return value;
}

function tested64(cpu: Cpu, value: Long): Long {
  cpu.psw.cc = value.isZero() ? 0 : 1;
  return value;
}

const and: Change<number> = (cpu, old, operand) => tested(cpu, old & operand);
const or: Change<number> = (cpu, old, operand) => tested(cpu, old | operand);
const xor: Change<number> = (cpu, old, operand) => tested(cpu, old ^ operand);
const addLogical: Change<number> = (cpu, old, operand) => logicalSum(cpu, old, operand, 0);
const add: Change<number> = (cpu, old, operand) => {
  const sum = (old + operand) | 0;
  cpu.psw.cc = sumCode(old, operand, sum);
  return sum;
};

const and64: Change<Long> = (cpu, old, operand) => tested64(cpu, old.and(operand));
const or64: Change<Long> = (cpu, old, operand) => tested64(cpu, old.or(operand));
const xor64: Change<Long> = (cpu, old, operand) => tested64(cpu, old.xor(operand));
const addLogical64: Change<Long> = (cpu, old, operand) => longLogicalSum(cpu, old, operand, 0);
const add64: Change<Long> = (cpu, old, operand) => {
  const sum = old.add(operand);
  cpu.psw.cc = longSumCode(old, operand, sum);
  return sum;
};

/** Gives the old value. */
function update(cpu: Cpu, address: number, change: Change<number>, operand: number): number {
  cpu.memory.checkStore(address, 4);
  const old = cpu.memory.fetchWord(address);
  cpu.memory.storeWord(address, change(cpu, old, operand));
  return old;
}

function update64(cpu: Cpu, address: number, change: Change<Long>, operand: Long): Long {
  cpu.memory.checkStore(address, 8);
  const old = cpu.memory.fetchLong(address);
  cpu.memory.storeLong(address, change(cpu, old, operand));
  return old;
}

function addImmediate(cpu: Cpu, text: number, tail: number, change: Change<number>): void {
  update(cpu, bdy(cpu, text, tail), change, signedByte(secondByte(text)));
  if (change === add) finishSigned(cpu, cpu.psw.cc);
}

function addImmediate64(cpu: Cpu, text: number, tail: number, change: Change<Long>): void {
  update64(cpu, bdy(cpu, text, tail), change, signExtended(signedByte(secondByte(text))));
  if (change === add64) finishSigned(cpu, cpu.psw.cc);
}

function loadAnd(cpu: Cpu, text: number, tail: number, change: Change<number>): void {
  cpu.gr[r1(text)] = update(cpu, aligned(bdy(cpu, text, tail), 4), change, cpu.gr[r3(text)]);
  if (change === add) finishSigned(cpu, cpu.psw.cc);
}

function loadAnd64(cpu: Cpu, text: number, tail: number, change: Change<Long>): void {
  const address = aligned(bdy(cpu, text, tail), 8);
  cpu.setLong(r1(text), update64(cpu, address, change, cpu.long(r3(text))));
  if (change === add64) finishSigned(cpu, cpu.psw.cc);
}

export const INTERLOCKED = {
  TS(cpu, text) {
    const absolute = cpu.memory.locateStore(bd(cpu, text), 1);
    cpu.psw.cc = cpu.storage.bytes[absolute] >> 7;
    cpu.storage.bytes[absolute] = 0xff;
  },

  CS: (cpu, text) => compareAndSwap(cpu, r1(text), r3(text), bd(cpu, text), 1),
  CSY: (cpu, text, tail) => compareAndSwap(cpu, r1(text), r3(text), bdy(cpu, text, tail), 1),
  CSG: (cpu, text, tail) => compareAndSwap64(cpu, r1(text), r3(text), bdy(cpu, text, tail), 1),
  CDS: (cpu, text) => compareAndSwap(cpu, even(r1(text)), even(r3(text)), bd(cpu, text), 2),
  CDSY: (cpu, text, tail) =>
    compareAndSwap(cpu, even(r1(text)), even(r3(text)), bdy(cpu, text, tail), 2),
  CDSG: (cpu, text, tail) =>
    compareAndSwap64(cpu, even(r1(text)), even(r3(text)), bdy(cpu, text, tail), 2),

  ASI: (cpu, text, tail) => addImmediate(cpu, text, tail, add),
  ALSI: (cpu, text, tail) => addImmediate(cpu, text, tail, addLogical),
  AGSI: (cpu, text, tail) => addImmediate64(cpu, text, tail, add64),
  ALGSI: (cpu, text, tail) => addImmediate64(cpu, text, tail, addLogical64),

  LAA: (cpu, text, tail) => loadAnd(cpu, text, tail, add),
  LAAL: (cpu, text, tail) => loadAnd(cpu, text, tail, addLogical),
  LAN: (cpu, text, tail) => loadAnd(cpu, text, tail, and),
  LAO: (cpu, text, tail) => loadAnd(cpu, text, tail, or),
  LAX: (cpu, text, tail) => loadAnd(cpu, text, tail, xor),
  LAAG: (cpu, text, tail) => loadAnd64(cpu, text, tail, add64),
  LAALG: (cpu, text, tail) => loadAnd64(cpu, text, tail, addLogical64),
  LANG: (cpu, text, tail) => loadAnd64(cpu, text, tail, and64),
  LAOG: (cpu, text, tail) => loadAnd64(cpu, text, tail, or64),
  LAXG: (cpu, text, tail) => loadAnd64(cpu, text, tail, xor64),
} satisfies Handlers;

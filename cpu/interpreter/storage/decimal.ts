/** The decimal instructions. The arithmetic itself is in cpu/operations. */
import Long from 'long';
import type { Cpu } from '../../cpu.ts';
import { isMinus, isSign, PLUS, toPacked } from '../../encoding/packed.ts';
import { programCheck, ProgramCode, specify } from '../../interruptions/program-check.ts';
import {
  addDecimal,
  compareDecimal,
  divideDecimal,
  multiplyDecimal,
  shiftDecimal,
  storeValue,
  subtractDecimal,
  suitsMultiplyOrDivide,
  testDecimal,
  valueAt,
  zeroAndAddDecimal,
} from '../../operations/decimal.ts';
import { edit, editSourceLength, MARK_SHIFT } from '../../operations/edit.ts';
import { readDecimal, signedValue } from '../../operations/exact-decimal.ts';
import type { FieldOperation } from '../../operations/field-operation.ts';
import { SMALL_LIMIT } from '../../operations/packed-words.ts';
import { moveWithOffset, pack, unpack } from '../../operations/zoned.ts';
import { ProgramMask } from '../../psw.ts';
import { OVERFLOW } from '../condition-codes.ts';
import type { Handlers } from '../handler.ts';
import { bd, lowBitsOf, r1, r3, rx, rxy } from '../operands.ts';
import { markAddress } from './characters.ts';
import { changeField, examineFields, length1, length2, onlyLength } from './fields.ts';

/** PKA, PKU, UNPKA and UNPKU always have a packed operand of this length. */
const WIDEST = 16;
const MOST_CHARACTERS = 32;
const ASCII_ZONE = 0x30;

function change(cpu: Cpu, operation: FieldOperation, text: number, tail: number): number {
  return changeField(cpu, operation, bd(cpu, text), length1(text), bd(cpu, tail), length2(text));
}

function finishDecimal(cpu: Cpu, code: number): void {
  cpu.psw.cc = code;
  if (code === OVERFLOW && cpu.psw.programMask & ProgramMask.DECIMAL_OVERFLOW) {
    programCheck(ProgramCode.DECIMAL_OVERFLOW);
  }
}

function multiplyOrDivide(cpu: Cpu, operation: FieldOperation, text: number, tail: number): void {
  specify(suitsMultiplyOrDivide(length1(text), length2(text)));
  change(cpu, operation, text, tail);
}

function shiftAndRound(cpu: Cpu, text: number, tail: number): number {
  const address = bd(cpu, text);
  const shift = (lowBitsOf(cpu, tail, 63) << 26) >> 26;
  const operation: FieldOperation = (storage, first, length) =>
    shiftDecimal(storage, first, length, shift, r3(text));
  return changeField(cpu, operation, address, length1(text), address, length1(text));
}

/** Sets the condition code, and gives the index of the marked byte or -1. */
function editField(cpu: Cpu, address: number, length: number, source: number): number {
  const { memory, psw } = cpu;
  // The source is never longer than the pattern. Only near the end of a block does its true length matter.
  let sourceLength = length;
  if (memory.leftInBlock(source) < length) {
    const sourceByte = (index: number): number => memory.fetchByte(psw.wrap(source + index));
    sourceLength = Math.max(1, editSourceLength(memory.read(address, length), sourceByte));
  }
  const result = changeField(cpu, edit, address, length, source, sourceLength);
  psw.cc = result & 3;
  return (result >> MARK_SHIFT) - 1;
}

/** The value of a packed field of 8 or 16 bytes: a plain number if it is small. */
function packedValue({ memory, workArea }: Cpu, address: number, length: number): number | bigint {
  memory.readInto(address, length, workArea.bytes, 0);
  const value = valueAt(workArea.view, 0, length);
  if (Number.isFinite(value)) return value;
  return signedValue(readDecimal(workArea, 0, length) ?? programCheck(ProgramCode.DATA));
}

/** A number that is too large leaves its low bits in the register, and then interrupts. */
function convertToBinary(cpu: Cpu, target: number, address: number): void {
  const value = Number(packedValue(cpu, address, 8));
  cpu.gr[target] = value;
  if (cpu.gr[target] !== value) programCheck(ProgramCode.FIXED_DIVIDE);
}

function convertToBinary64(cpu: Cpu, target: number, address: number): void {
  const value = packedValue(cpu, address, 16);
  if (typeof value === 'number') return cpu.setLong(target, Long.fromNumber(value));
  if (value !== BigInt.asIntN(64, value)) programCheck(ProgramCode.FIXED_DIVIDE);
  cpu.setLong(target, Long.fromBigInt(value));
}

function convertToDecimal(
  { memory, workArea }: Cpu,
  value: number,
  address: number,
  length: number,
): void {
  storeValue(workArea.view, 0, length, value);
  memory.writeFrom(address, length, workArea.bytes, 0);
}

function convertToDecimal64(cpu: Cpu, value: Long, address: number): void {
  if (Math.abs(value.toNumber()) < SMALL_LIMIT)
    return convertToDecimal(cpu, value.toNumber(), address, 16);
  cpu.memory.write(address, toPacked(value.toBigInt(), 16));
}

/** `width` is the size of a character: 1 for ASCII, 2 for Unicode. */
function checkedTextLength(text: number, width: number): number {
  const length = onlyLength(text);
  specify(length % width === 0 && length <= MOST_CHARACTERS * width);
  return length;
}

function packText(cpu: Cpu, text: number, tail: number, width: number): void {
  const characters = cpu.memory.read(bd(cpu, tail), checkedTextLength(text, width));
  const digit = (fromRight: number): number =>
    (characters[characters.length - 1 - width * fromRight] ?? 0) & 0xf;
  const packed = new Uint8Array(WIDEST);
  for (let byte = 0; byte < WIDEST; byte++) {
    packed[WIDEST - 1 - byte] = (digit(2 * byte) << 4) | (byte === 0 ? PLUS : digit(2 * byte - 1));
  }
  cpu.memory.write(bd(cpu, text), packed);
}

function unpackText(cpu: Cpu, text: number, tail: number, width: number): void {
  const characters = new Uint8Array(checkedTextLength(text, width));
  const packed = cpu.memory.read(bd(cpu, tail), WIDEST);
  const nibbles = Array.from(packed).flatMap((byte) => [byte >> 4, byte & 0xf]);
  const sign = nibbles.pop()!;
  for (let at = characters.length - 1; at >= 0; at -= width)
    characters[at] = ASCII_ZONE | (nibbles.pop() ?? 0);
  cpu.memory.write(bd(cpu, text), characters);
  if (isSign(sign)) cpu.psw.cc = isMinus(sign) ? 1 : 0;
  else cpu.psw.cc = 3;
}

export const DECIMAL = {
  ZAP: (cpu, text, tail) => finishDecimal(cpu, change(cpu, zeroAndAddDecimal, text, tail)),
  AP: (cpu, text, tail) => finishDecimal(cpu, change(cpu, addDecimal, text, tail)),
  SP: (cpu, text, tail) => finishDecimal(cpu, change(cpu, subtractDecimal, text, tail)),
  SRP: (cpu, text, tail) => finishDecimal(cpu, shiftAndRound(cpu, text, tail)),
  MP: (cpu, text, tail) => multiplyOrDivide(cpu, multiplyDecimal, text, tail),
  DP: (cpu, text, tail) => multiplyOrDivide(cpu, divideDecimal, text, tail),
  CP(cpu, text, tail) {
    cpu.psw.cc = examineFields(
      cpu,
      compareDecimal,
      bd(cpu, text),
      length1(text),
      bd(cpu, tail),
      length2(text),
    );
  },
  TP(cpu, text) {
    const address = bd(cpu, text);
    cpu.psw.cc = examineFields(cpu, testDecimal, address, length1(text), address, length1(text));
  },

  PACK: (cpu, text, tail) => change(cpu, pack, text, tail),
  UNPK: (cpu, text, tail) => change(cpu, unpack, text, tail),
  MVO: (cpu, text, tail) => change(cpu, moveWithOffset, text, tail),
  PKA: (cpu, text, tail) => packText(cpu, text, tail, 1),
  PKU: (cpu, text, tail) => packText(cpu, text, tail, 2),
  UNPKA: (cpu, text, tail) => unpackText(cpu, text, tail, 1),
  UNPKU: (cpu, text, tail) => unpackText(cpu, text, tail, 2),

  ED: (cpu, text, tail) => editField(cpu, bd(cpu, text), onlyLength(text), bd(cpu, tail)),
  EDMK(cpu, text, tail) {
    const address = bd(cpu, text);
    const mark = editField(cpu, address, onlyLength(text), bd(cpu, tail));
    if (mark >= 0) markAddress(cpu, cpu.psw.wrap(address + mark));
  },

  CVB: (cpu, text) => convertToBinary(cpu, r1(text), rx(cpu, text)),
  CVBY: (cpu, text, tail) => convertToBinary(cpu, r1(text), rxy(cpu, text, tail)),
  CVBG: (cpu, text, tail) => convertToBinary64(cpu, r1(text), rxy(cpu, text, tail)),
  CVD: (cpu, text) => convertToDecimal(cpu, cpu.gr[r1(text)], rx(cpu, text), 8),
  CVDY: (cpu, text, tail) => convertToDecimal(cpu, cpu.gr[r1(text)], rxy(cpu, text, tail), 8),
  CVDG: (cpu, text, tail) => convertToDecimal64(cpu, cpu.long(r1(text)), rxy(cpu, text, tail)),
} satisfies Handlers;

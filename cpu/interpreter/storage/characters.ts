/** Moves, logic, comparison and translation of fields of up to 256 bytes. */
import type { Cpu } from '../../cpu.ts';
import {
  andCharacters,
  compareCharacters,
  moveCharacters,
  moveInverse,
  moveNumerics,
  moveZones,
  orCharacters,
  TABLE_LENGTH,
  translateCharacters,
  xorCharacters,
} from '../../operations/characters.ts';
import type { FieldOperation } from '../../operations/field-operation.ts';
import { MASK_24, MASK_31 } from '../../psw.ts';
import { CROSSES } from '../../storage/logical-storage.ts';
import type { Handlers } from '../handler.ts';
import { bd, setAddress } from '../operands.ts';
import { changeField, onlyLength } from './fields.ts';

function change(cpu: Cpu, operation: FieldOperation, text: number, tail: number): number {
  const length = onlyLength(text);
  return changeField(cpu, operation, bd(cpu, text), length, bd(cpu, tail), length);
}

/** Applies an operation to each stretch in which neither operand crosses, until one gives a code. */
function inPieces(
  { memory, psw, storage }: Cpu,
  operation: FieldOperation,
  address1: number,
  address2: number,
  length: number,
  stores: boolean,
): number {
  for (let done = 0; done < length;) {
    const at1 = psw.wrap(address1 + done);
    const at2 = psw.wrap(address2 + done);
    const count = Math.min(length - done, memory.leftInBlock(at1), memory.leftInBlock(at2));
    const first = stores ? memory.locateStore(at1, count) : memory.locateFetch(at1, count);
    const code = operation(storage, first, count, memory.locateFetch(at2, count), count);
    if (code !== 0) return code;
    done += count;
  }
  return 0;
}

function move(cpu: Cpu, target: number, source: number, length: number): void {
  const { memory } = cpu;
  const from = memory.locateFetch(source, length);
  const to = memory.locateStore(target, length);
  if (from !== CROSSES && to !== CROSSES) {
    moveCharacters(cpu.storage, to, length, from);
    return;
  }
  // Nothing may move unless every block of both operands is within reach.
  memory.locateFetch(source, 1);
  memory.locateFetch(cpu.psw.wrap(source + length - 1), 1);
  memory.checkStore(target, length);
  inPieces(cpu, moveCharacters, target, source, length, true);
}

/** Only the entries that are used need be within reach, so a table may be cut short at either end. */
function translateField(cpu: Cpu, address: number, length: number, table: number): void {
  if (cpu.memory.leftInBlock(table) >= TABLE_LENGTH) {
    changeField(cpu, translateCharacters, address, length, table, TABLE_LENGTH);
    return;
  }
  const argumentBytes = cpu.memory.read(address, length);
  const lowest = Math.min(...argumentBytes);
  const span = Math.max(...argumentBytes) - lowest + 1;
  const withPartOfTable: FieldOperation = (storage, first, size, part) =>
    translateCharacters(storage, first, size, part - lowest);
  changeField(cpu, withPartOfTable, address, length, cpu.psw.wrap(table + lowest), span);
}

/** Puts an address in register 1, where bits to the left of the addressing mode's stay in 24-bit mode. */
export function markAddress(cpu: Cpu, address: number): void {
  const isShort = cpu.psw.addressMask === MASK_24;
  setAddress(cpu, 1, isShort ? (cpu.gr[1] & ~MASK_24) | address : address);
}

/** Finds the first byte whose table entry is not zero, going right (`step` 1) or left (-1). */
function translateAndTest(
  cpu: Cpu,
  start: number,
  length: number,
  table: number,
  step: number,
): void {
  const { memory, psw, gr } = cpu;
  for (let index = 0; index < length; index++) {
    const address = psw.wrap(start + step * index);
    const entry = memory.fetchByte(psw.wrap(table + memory.fetchByte(address)));
    if (entry === 0) continue;
    // Unlike TRT, TRTR keeps the leftmost bit in 31-bit mode.
    const kept = step < 0 && psw.addressMask === MASK_31 ? gr[1] & ~MASK_31 : 0;
    markAddress(cpu, address);
    gr[1] |= kept;
    gr[2] = (gr[2] & ~0xff) | entry;
    psw.cc = index === length - 1 ? 2 : 1;
    return;
  }
  psw.cc = 0;
}

export const CHARACTERS = {
  MVC: (cpu, text, tail) => move(cpu, bd(cpu, text), bd(cpu, tail), onlyLength(text)),
  MVN: (cpu, text, tail) => change(cpu, moveNumerics, text, tail),
  MVZ: (cpu, text, tail) => change(cpu, moveZones, text, tail),
  MVCIN(cpu, text, tail) {
    // The second address is that of the operand's last byte.
    const length = onlyLength(text);
    changeField(
      cpu,
      moveInverse,
      bd(cpu, text),
      length,
      cpu.psw.wrap(bd(cpu, tail) - length + 1),
      length,
    );
  },
  NC(cpu, text, tail) {
    cpu.psw.cc = change(cpu, andCharacters, text, tail);
  },
  OC(cpu, text, tail) {
    cpu.psw.cc = change(cpu, orCharacters, text, tail);
  },
  XC(cpu, text, tail) {
    cpu.psw.cc = change(cpu, xorCharacters, text, tail);
  },
  /** Bytes after the first inequality need not be within reach, and programs rely on it. */
  CLC(cpu, text, tail) {
    cpu.psw.cc = inPieces(
      cpu,
      compareCharacters,
      bd(cpu, text),
      bd(cpu, tail),
      onlyLength(text),
      false,
    );
  },
  TR: (cpu, text, tail) => translateField(cpu, bd(cpu, text), onlyLength(text), bd(cpu, tail)),
  TRT: (cpu, text, tail) =>
    translateAndTest(cpu, bd(cpu, text), onlyLength(text), bd(cpu, tail), 1),
  TRTR: (cpu, text, tail) =>
    translateAndTest(cpu, bd(cpu, text), onlyLength(text), bd(cpu, tail), -1),
} satisfies Handlers;

/** Brings the operands of a storage-to-storage instruction to its `FieldOperation`. */
import type { Cpu } from '../../cpu.ts';
import { programCheck } from '../../interruptions/program-check.ts';
import type { FieldOperation } from '../../operations/field-operation.ts';
import { CROSSES } from '../../storage/logical-storage.ts';
import { r1, r2, secondByte } from '../operands.ts';

/** Where, in `cpu.workArea`, operands that cross into another block are put together. */
const FIRST_COPY = 0x400;
const SECOND_COPY = 0x800;

export function length1(text: number): number {
  return r1(text) + 1;
}

export function length2(text: number): number {
  return r2(text) + 1;
}

/** The eight-bit length of an instruction that has only one. */
export function onlyLength(text: number): number {
  return secondByte(text) + 1;
}

function outcome(result: number): number {
  return result < 0 ? programCheck(-result) : result;
}

/** Runs an operation that stores into its first operand, and gives its result. */
export function changeField(
  cpu: Cpu,
  operation: FieldOperation,
  address1: number,
  size1: number,
  address2: number,
  size2: number,
): number {
  const second = cpu.memory.locateFetch(address2, size2);
  const first = cpu.memory.locateStore(address1, size1);
  if (first === CROSSES || second === CROSSES)
    return onCopies(cpu, operation, address1, size1, address2, size2, true);
  return outcome(operation(cpu.storage, first, size1, second, size2));
}

/** Runs an operation that stores nothing. */
export function examineFields(
  cpu: Cpu,
  operation: FieldOperation,
  address1: number,
  size1: number,
  address2: number,
  size2: number,
): number {
  const second = cpu.memory.locateFetch(address2, size2);
  const first = cpu.memory.locateFetch(address1, size1);
  if (first === CROSSES || second === CROSSES)
    return onCopies(cpu, operation, address1, size1, address2, size2, false);
  return outcome(operation(cpu.storage, first, size1, second, size2));
}

/** Copies of operands that overlap are made to overlap in the same way. */
function onCopies(
  cpu: Cpu,
  operation: FieldOperation,
  address1: number,
  size1: number,
  address2: number,
  size2: number,
  stores: boolean,
): number {
  const { memory, psw, workArea } = cpu;
  const ahead = psw.wrap(address2 - address1);
  const behind = psw.wrap(address1 - address2);
  let second = SECOND_COPY;
  if (ahead < size1) second = FIRST_COPY + ahead;
  else if (behind < size2) second = FIRST_COPY - behind;

  memory.readInto(address2, size2, workArea.bytes, second);
  if (stores) memory.checkStore(address1, size1);
  memory.readInto(address1, size1, workArea.bytes, FIRST_COPY);
  const result = outcome(operation(workArea, FIRST_COPY, size1, second | 0, size2));
  if (stores) memory.writeFrom(address1, size1, workArea.bytes, FIRST_COPY);
  return result;
}

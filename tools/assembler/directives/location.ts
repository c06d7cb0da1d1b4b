/** The instructions that move the location counter or end the program, and CCW. */
import { roundUp, writeUnsigned } from '../../../cpu/encoding/bytes.ts';
import { encode } from '../../../cpu/instructions/encode.ts';
import { relocatedAddress } from '../constants/addresses.ts';
import { evaluate, evaluateAbsolute } from '../expressions/evaluate.ts';
import { type Operand, OperandScanner } from '../expressions/parse.ts';
import { addressOf, sectionOf } from '../expressions/value.ts';
import {
  badCcw,
  badCnop,
  badOperandFormat,
  missingOperand,
  originOutside,
} from '../messages/ordinary.ts';
import { Problem } from '../messages/problem.ts';
import type { Program } from '../program/program.ts';
import { DOUBLEWORD } from '../program/sections.ts';
import { UNDEFINED_TYPE } from '../program/symbols.ts';
import { splitOperands } from '../source/operand-field.ts';
import type { Statement } from '../statement.ts';
import { addPool } from './literal-pool.ts';
import { optionalOperands, refuseName, requiredOperands } from './operands.ts';

const LARGEST_BOUNDARY = 4096;

function isBoundary(value: number, smallest: number): boolean {
  return value >= smallest && value <= LARGEST_BOUNDARY && (value & (value - 1)) === 0;
}

/** ORG place,boundary,offset. With no place, it goes to the highest location used so far. */
export function org(statement: Statement, program: Program): void {
  program.label(statement, UNDEFINED_TYPE);
  const [place, boundaryOperand, offset] = optionalOperands(statement, 3);
  const { counter } = program;
  let target = counter.highest;
  if (place) {
    const value = evaluate(place, program);
    if (sectionOf(value) !== counter.section) throw new Problem(originOutside, place.text);
    target = value.offset;
  }
  if (boundaryOperand) {
    const boundary = evaluateAbsolute(boundaryOperand, program);
    if (!isBoundary(boundary, 2)) throw new Problem(badOperandFormat, boundaryOperand.text);
    target = roundUp(target, boundary);
  }
  if (offset) target += evaluateAbsolute(offset, program);
  if (target < counter.start) throw new Problem(originOutside, statement.operands);
  if (program.pass === 'last') program.listed.address1 = program.address;
  program.reserve(target - counter.position);
  if (program.pass === 'last') program.listed.address2 = program.address;
}

/** Fills with no-operations up to a given byte of a word, doubleword or larger unit. */
export function cnop(statement: Statement, program: Program): void {
  program.align(2, true);
  program.label(statement, { length: 1, type: 'I' });
  const [byte, boundary] = requiredOperands(statement, 2).map((each) =>
    evaluateAbsolute(each, program),
  );
  if (!isBoundary(boundary, 4) || byte < 0 || byte >= boundary || byte % 2 !== 0) {
    throw new Problem(badCnop, statement.operands);
  }
  const length = (byte - program.counter.position) & (boundary - 1);
  const address = program.address;
  program.reserve(length);
  if (program.pass !== 'last') return;
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at += 2) bytes.set(encode('NOPR'), at);
  program.emit(address, (program.listed.bytes = bytes));
}

/** Where each operand of a channel command word goes: its offset and length. */
type CcwFormat = Record<'data' | 'flags' | 'count', [at: number, length: number]>;
export const CCW_FORMAT_0: CcwFormat = { data: [1, 3], flags: [4, 1], count: [6, 2] };
export const CCW_FORMAT_1: CcwFormat = { data: [4, 4], flags: [1, 1], count: [2, 2] };

function parseCcw({ operands }: Statement): { operands: Operand[]; scanner: OperandScanner } {
  const scanner = new OperandScanner(operands);
  const list = scanner.list(() => scanner.operand());
  scanner.expectEnd();
  if (list.length !== 4)
    throw new Problem(list.length < 4 ? missingOperand : badOperandFormat, operands);
  return { operands: list, scanner };
}

export function ccw(format: CcwFormat, statement: Statement, program: Program): void {
  program.align(DOUBLEWORD, true);
  program.label(statement, { length: DOUBLEWORD, type: 'W' });
  const address = program.address;
  program.star = program.here;
  program.reserve(DOUBLEWORD);
  const { operands, scanner } = statement.parsedBy(parseCcw);
  program.literals.use(scanner.literals, statement, program.star);
  if (program.pass !== 'last') return;

  const bytes = (program.listed.bytes = new Uint8Array(DOUBLEWORD));
  program.emit(address, bytes);
  const put = ([at, length]: [number, number], operand: Operand): void => {
    const value = evaluateAbsolute(operand, program);
    if (value < 0 || value >= 256 ** length) throw new Problem(badCcw, operand.text);
    writeUnsigned(bytes, at, length, value);
  };
  const [command, data, flags, count] = operands;
  put([0, 1], command);
  put(format.flags, flags);
  put(format.count, count);
  const [at, length] = format.data;
  const field = { address: address + at, length };
  writeUnsigned(
    bytes,
    at,
    length,
    relocatedAddress(evaluate(data, program), field, data.text, program),
  );
}

/** The literals that no LTORG has placed go to the end of the first control section. */
export function end(statement: Statement, program: Program): void {
  refuseName(statement, program);
  if (program.pass === 'last') program.attempt(() => setEntryPoint(statement, program));
  const hasPool =
    program.pass === 'first'
      ? program.literals.anyWaiting
      : statement.number < program.statements.length;
  if (!hasPool) return;
  const section = program.sections.firstControlSection ?? program.sections.obtain('', 'PC');
  const counter = (program.state.counter = section.counters[section.counters.length - 1]);
  counter.moveTo(counter.highest);
  program.align(DOUBLEWORD, false);
  addPool(statement, program);
}

function setEntryPoint(statement: Statement, program: Program): void {
  // A second operand names the translator that wrote the source.
  const scanner = new OperandScanner(splitOperands(statement.operands)[0]);
  const operand = scanner.optionalOperand();
  scanner.expectEnd();
  if (!operand) return;
  const value = evaluate(operand, program);
  const section = sectionOf(value);
  if (section?.holdsText)
    program.output.entry = { sectionId: section.id, address: addressOf(value) };
  else if (section?.isExternal)
    program.output.entry = { name: program.output.externalName(section.name) };
  else throw new Problem(badOperandFormat, operand.text, 'END names a place in a control section');
  program.listed.location = addressOf(value);
}

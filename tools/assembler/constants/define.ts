/** DC and DS. */
import { roundUp } from '../../../cpu/encoding/bytes.ts';
import { OperandScanner } from '../expressions/parse.ts';
import type { Value } from '../expressions/value.ts';
import { invalidDelimiter, missingOperand } from '../messages/ordinary.ts';
import { Problem } from '../messages/problem.ts';
import type { Program } from '../program/program.ts';
import type { Statement } from '../statement.ts';
import { addressBytes, externalReference } from './addresses.ts';
import { attributesOfLayout, type Layout, layOut } from './layout.ts';
import { type Constant, type Nominal, parseConstant } from './parse.ts';
import { takesExpressions } from './types.ts';
import { quotedValueBytes } from './values.ts';

export function parseConstants({ operands }: { operands: string }): Constant[] {
  const scanner = new OperandScanner(operands);
  const constants = scanner.list(parseConstant);
  if (!scanner.done) throw new Problem(invalidDelimiter, scanner.rest);
  return constants;
}

/** A statement's operands, and where each begins, in bits from the first. */
export interface Placement {
  layouts: Layout[];
  starts: number[];
  length: number;
}

/** Aligns for the first operand, and finds where the others fall. The room is not yet taken. */
export function place(constants: Constant[], program: Program, isStorage: boolean): Placement {
  const boundary = ({ length, type }: Constant): number =>
    length || !program.settings.ALIGN ? 1 : type.alignment;
  const first = layOut(constants[0], program, isStorage);
  const firstBoundary = first.copies === 0 ? first.alignment : boundary(constants[0]);
  const padding = program.align(firstBoundary, !isStorage);
  if (program.pass === 'last' && !isStorage) program.listed.padding = padding;

  const origin = 8 * program.counter.position;
  const layouts = constants.map((each, index) =>
    index ? layOut(each, program, isStorage) : first,
  );
  let bit = origin;
  const starts = layouts.map(({ constant, totalBits, copies, alignment }) => {
    if (!constant.inBits) bit = roundUp(bit, 8 * (copies === 0 ? alignment : boundary(constant)));
    const start = bit - origin;
    bit += totalBits;
    return start;
  });
  return { layouts, starts, length: Math.ceil((bit - origin) / 8) };
}

export function defineStorage(statement: Statement, program: Program): void {
  const { layouts, length } = place(statement.parsedBy(parseConstants), program, true);
  program.label(statement, attributesOfLayout(layouts[0], program));
  program.reserve(length);
}

export function defineConstant(statement: Statement, program: Program): void {
  const placement = place(statement.parsedBy(parseConstants), program, false);
  program.label(statement, attributesOfLayout(placement.layouts[0], program));
  generate(statement, placement, program);
}

/** Takes the room and fills it. `star` is the value of `*` in a literal. */
export function generate(
  statement: Statement,
  placement: Placement,
  program: Program,
  star?: Value,
): void {
  const { layouts, starts, length } = placement;
  const start = program.here;
  const address = program.address;
  program.reserve(length);
  if (program.pass === 'first') layouts.forEach((layout) => noteExternals(layout, program));
  if (program.pass !== 'last') return;

  const area: Area = { bytes: new Uint8Array(length), start, address, star };
  program.emit(address, area.bytes);
  program.listed.bytes = area.bytes;
  if (length > 0 && program.counter.section.holdsText) {
    program.output.noteStatement(statement, program.counter.section);
  }
  layouts.forEach((layout, index) =>
    program.attempt(() => fill(area, starts[index], layout, program)),
  );
}

/** External symbols are numbered in the order in which the source first names them. */
function noteExternals({ constant, copies }: Layout, program: Program): void {
  if (constant.type.family !== 'external' || copies === 0) return;
  if (!program.counter.section.holdsText) return;
  for (const value of constant.nominal ?? []) {
    if (typeof value !== 'string') program.attempt(() => externalReference(value, program));
  }
}

interface Area {
  bytes: Uint8Array;
  start: Value;
  address: number;
  star: Value | undefined;
}

function fill(area: Area, firstBit: number, layout: Layout, program: Program): void {
  const { constant, copies, bits } = layout;
  if (copies === 0) return;
  if (!constant.nominal) throw new Problem(missingOperand, constant.text, 'DC needs a value');
  // An expression can hold * and needs relocation, so each of its copies is made afresh.
  const isRepeatable = !takesExpressions(constant.type);
  const made: Uint8Array[] = [];
  const leftJustified = constant.type.family === 'character' || constant.type.family === 'floating';
  let bit = firstBit;
  for (let copy = 0; copy < copies; copy++) {
    for (let index = 0; index < bits.length; index++) {
      if (copy === 0 || !isRepeatable) {
        made[index] = valueBytes(constant.nominal[index], area, bit, bits[index], layout, program);
      }
      if (constant.inBits) copyBits(made[index], leftJustified, area.bytes, bit, bits[index]);
      else area.bytes.set(made[index], bit / 8);
      bit += bits[index];
    }
  }
}

function valueBytes(
  value: Nominal,
  area: Area,
  bit: number,
  bits: number,
  layout: Layout,
  program: Program,
): Uint8Array {
  if (typeof value === 'string') return quotedValueBytes(value, bits, layout, program.settings.xf);
  const { type, inBits } = layout.constant;
  const offset = Math.floor(bit / 8);
  const field = { address: area.address + offset, length: Math.ceil(bits / 8), inBits };
  // In a DSECT nothing is generated, and a V-type constant refers to nothing.
  if (type.family === 'external' && !program.counter.section.holdsText) {
    return new Uint8Array(field.length);
  }
  program.star = area.star ?? { offset: area.start.offset + offset, terms: area.start.terms };
  program.starLength = field.length;
  return addressBytes(value, type, field, program);
}

function copyBits(
  source: Uint8Array,
  leftJustified: boolean,
  target: Uint8Array,
  at: number,
  count: number,
): void {
  const from = leftJustified ? 0 : 8 * source.length - count;
  for (let done = 0; done < count; done++) {
    const isSet = source[(from + done) >> 3] & (0x80 >> ((from + done) & 7));
    if (isSet) target[(at + done) >> 3] |= 0x80 >> ((at + done) & 7);
  }
}

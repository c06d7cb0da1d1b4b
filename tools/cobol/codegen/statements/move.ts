/** MOVE. The categories of the two operands choose the rule. */
import { EBCDIC_BLANK, toEbcdic } from '../../../../cpu/encoding/ebcdic.ts';
import type { AlphanumericEditedType, DataType, NumericType } from '../../model/data.ts';
import type { Bytes, Reference } from '../../model/operands.ts';
import type { Move } from '../../model/statements.ts';
import type { Generator } from '../generator.ts';
import { field, type Field, lastBytes } from '../machine/address.ts';
import {
  copyBytes,
  copyConstant,
  fillBytes,
  isFixed,
  LONGEST_OPERAND,
  moveBytes,
  repeatedTo,
  type Run,
  ZONED_ZERO,
} from '../values/bytes.ts';
import { numericType, referenceTo } from '../values/numbers.ts';
import { MAX_DIGITS } from '../values/packed.ts';
import { callWithRuns } from '../values/parameters.ts';
import { fixedLengthOf, locateRun } from '../values/references.ts';
import { deEdit, moveLiteralNumber, moveNumber } from './move-numbers.ts';

/** A literal for an item up to this long is padded by the compiler, which saves an instruction. */
export const LONGEST_PADDED_LITERAL = 32;

export function padded(bytes: Uint8Array, length: number): Uint8Array {
  const whole = new Uint8Array(length).fill(EBCDIC_BLANK);
  whole.set(bytes.subarray(0, length));
  return whole;
}

function takesNumbers({ category }: DataType): boolean {
  return category === 'numeric' || category === 'numeric-edited' || category === 'float';
}

/** Cut on the left, or padded there with `pad`. */
function moveRightJustified(gen: Generator, target: Run, source: Run, pad: number): void {
  if (!isFixed(target) || !isFixed(source)) {
    callWithRuns(gen, 'IGZRIGHT', [target, source], pad);
    return;
  }
  const common = Math.min(target.length, source.length);
  copyBytes(gen, lastBytes(target, common), lastBytes(source, common));
  fillBytes(gen, field(target, 0, target.length - common), pad);
}

/** The stretches of a list in which every element passes the test. */
function stretches(flags: readonly boolean[]): { start: number; length: number }[] {
  return flags.flatMap((flag, start) => {
    if (!flag || flags[start - 1]) return [];
    const end = flags.indexOf(false, start);
    return [{ start, length: (end < 0 ? flags.length : end) - start }];
  });
}

function editText(
  gen: Generator,
  target: Field,
  source: Run,
  { symbols }: AlphanumericEditedType,
): void {
  const takesData = symbols.map((symbol) => 'AX9'.includes(symbol));
  const data = gen.frame.temporary(takesData.filter(Boolean).length);
  moveBytes(gen, data, source);
  copyConstant(gen, target, toEbcdic(symbols.join('').replace(/[^0/]/g, ' ')));
  let used = 0;
  for (const { start, length } of stretches(takesData)) {
    copyBytes(gen, field(target, start, length), field(data, used, length));
    used += length;
  }
}

/** Characters going to a number are taken as an unsigned integer. */
function moveDigits(gen: Generator, source: Run, target: Reference): void {
  let digits = lastBytes(source, Math.min(source.length, MAX_DIGITS));
  if (!isFixed(source) || source.length === 0) {
    digits = gen.frame.temporary(MAX_DIGITS);
    moveRightJustified(gen, digits, source, ZONED_ZERO);
  }
  moveNumber(gen, referenceTo(gen, digits, numericType('display', digits.length)), target, true);
}

/** Moves characters to an item of any category, as MOVE does from an alphanumeric item. */
export function moveCharacters(gen: Generator, source: Run, target: Reference): void {
  const { type } = target;
  if (takesNumbers(type)) moveDigits(gen, source, target);
  else if (type.category === 'alphanumeric-edited') editText(gen, gen.locate(target), source, type);
  else moveUnconverted(gen, source, target);
}

function moveUnconverted(gen: Generator, source: Run, target: Reference): void {
  const run = locateRun(gen, target);
  const isJustified = 'justified' in target.type && target.type.justified;
  if (isJustified) moveRightJustified(gen, run, source, EBCDIC_BLANK);
  else moveBytes(gen, run, source);
}

function fill(gen: Generator, pattern: Uint8Array, target: Reference): void {
  if (target.type.category === 'alphanumeric-edited') {
    moveCharacters(gen, gen.constants.bytes(repeatedTo(pattern, target.maximumLength)), target);
    return;
  }
  const run = locateRun(gen, target);
  if (pattern.length === 1) fillBytes(gen, run, pattern[0]);
  else if (isFixed(run) && run.length <= LONGEST_OPERAND) {
    copyConstant(gen, run, repeatedTo(pattern, run.length));
  } else callWithRuns(gen, 'IGZREPT', [run, gen.constants.bytes(pattern)]);
}

/** The digits of a number without its sign, with a zero for each P on the right. */
function digitsOfNumber(gen: Generator, source: Reference, type: NumericType): Run {
  if (type.usage === 'display' && !type.signed && type.scale >= 0) return gen.locate(source);
  const scale = Math.max(type.scale, 0);
  const digits = gen.frame.temporary(type.digits + scale - type.scale);
  const target = referenceTo(gen, digits, numericType('display', digits.length, { scale }));
  gen.registers.scope(() => moveNumber(gen, source, target));
  return digits;
}

function moveText(gen: Generator, source: Bytes, target: Reference): void {
  const length = fixedLengthOf(target);
  const isPlain = 'justified' in target.type && !target.type.justified;
  if (source.kind === 'text' && isPlain && length !== undefined) {
    if (length <= Math.max(LONGEST_PADDED_LITERAL, source.bytes.length)) {
      copyConstant(gen, gen.locate(target), padded(source.bytes, length));
      return;
    }
  }
  moveCharacters(gen, locateRun(gen, source), target);
}

export function move(gen: Generator, { source, target }: Move): void {
  if (source.kind === 'repeated') fill(gen, source.bytes, target);
  else if (source.kind === 'number') moveLiteralNumber(gen, source, target);
  else if (source.kind === 'text') moveText(gen, source, target);
  else moveItem(gen, source, target);
}

function moveItem(gen: Generator, source: Reference, target: Reference): void {
  const { type } = source;
  if (type.category === 'group' || target.type.category === 'group') {
    moveUnconverted(gen, locateRun(gen, source), target);
  } else if (!takesNumbers(target.type)) {
    if (type.category === 'numeric') moveCharacters(gen, digitsOfNumber(gen, source, type), target);
    else moveText(gen, source, target);
  } else if (type.category === 'numeric-edited') {
    moveNumber(gen, deEdit(gen, source, type), target);
  } else if (takesNumbers(type)) {
    moveNumber(gen, source, target);
  } else {
    moveText(gen, source, target);
  }
}

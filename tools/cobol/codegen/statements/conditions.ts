/** Conditions, as branches: no truth value is ever stored. */
import { MINUS, PLUS, UNSIGNED } from '../../../../cpu/encoding/packed.ts';
import type { NumericType } from '../../model/data.ts';
import type { Expression, Reference, Relation } from '../../model/operands.ts';
import type { Condition } from '../../model/statements.ts';
import { bytesOfNumber, MINUS_CHARACTER, PLUS_CHARACTER } from '../../runtime/number-bytes.ts';
import type { Generator } from '../generator.ts';
import { field, type Field, lastBytes } from '../machine/address.ts';
import { type CodeLabel, opposite, When } from '../machine/emitter.ts';
import { R15 } from '../machine/registers.ts';
import { isBinary, powerOfTen } from '../values/binary-items.ts';
import {
  byteTable,
  compareRuns,
  LONGEST_OPERAND,
  compareWithByte,
  isFixed,
  isShort,
  piecesOf,
  repeatedTo,
  type Run,
} from '../values/bytes.ts';
import { FloatEvaluator } from '../values/floats.ts';
import { IntegerEvaluator, integerRange } from '../values/integers.ts';
import { isFloating, plan, precisionOf } from '../values/intermediates.ts';
import { rangeInRegisters } from '../values/numbers.ts';
import { PackedEvaluator } from '../values/packed-expressions.ts';
import { partsOfZoned } from '../values/packed.ts';
import { callWithRuns } from '../values/parameters.ts';
import { locateRun } from '../values/references.ts';
import { haveOneForm, storedValue } from './move-numbers.ts';
import { LONGEST_PADDED_LITERAL, padded } from './move.ts';

type ByteComparison = Extract<Condition, { kind: 'compare-bytes' }>;

const MASKS: Record<Relation, number> = {
  '=': When.equal,
  '<>': When.notEqual,
  '<': When.low,
  '<=': When.notHigh,
  '>': When.high,
  '>=': When.notLow,
};

function compareWithConstant(gen: Generator, item: Field, bytes: Uint8Array): void {
  if (bytes.length === 1) gen.emit('CLI', item, bytes[0]);
  else compareRuns(gen, item, gen.constants.bytes(bytes));
}

/** Unsigned DISPLAY numbers of one form order as their characters do. Returns false for others. */
function compareZoned(gen: Generator, left: Expression, right: Expression): boolean {
  if (left.kind !== 'reference' || left.type.category !== 'numeric') return false;
  const { type } = left;
  if (type.usage !== 'display' || type.signed || type.scale < 0) return false;
  if (right.kind === 'reference' && haveOneForm(left, right)) {
    compareRuns(gen, gen.locate(left), gen.locate(right));
    return true;
  }
  if (right.kind !== 'number') return false;
  const stored = storedValue(right, type);
  if (stored * powerOfTen(right.scale) !== right.value * powerOfTen(type.scale)) return false;
  compareWithConstant(gen, gen.locate(left), bytesOfNumber(stored, type, type.digits));
  return true;
}

function compareNumbers(gen: Generator, left: Expression, right: Expression): void {
  if (compareZoned(gen, left, right)) return;
  const precision = precisionOf(gen.options, [left, right]);
  if (isFloating(left, precision) || isFloating(right, precision)) {
    new FloatEvaluator(gen).compare(left, right);
    return;
  }
  const binaryItem = [left, right].find(
    (side): side is Reference => side.kind === 'reference' && isBinary(side.type),
  );
  const [first, second] = [left, right].map((side) =>
    side.kind === 'number' ? integerRange(side) : rangeInRegisters(side, precision, binaryItem),
  );
  if (first && second) {
    const width = first.width === 32 && second.width === 32 ? 32 : 64;
    new IntegerEvaluator(gen, width).operate('compare', left, right, gen.registers.take());
    return;
  }
  new PackedEvaluator(gen).compare(plan(left, precision), plan(right, precision));
}

/** Weights matter to an equality only if ALSO has given two characters the same one. */
function weightsFor({ relation, collating }: ByteComparison): Uint8Array | undefined {
  const isEquality = relation === '=' || relation === '<>';
  return isEquality && new Set(collating).size === collating?.length ? undefined : collating;
}

function compareByLibrary(
  gen: Generator,
  left: Run,
  right: ByteComparison['right'],
  weights: Uint8Array,
): void {
  const table = gen.constants.bytes(weights, 'collating sequence');
  if (right.kind === 'repeated') {
    callWithRuns(gen, 'IGZCMPAL', [left, gen.constants.bytes(right.bytes), table]);
  } else {
    callWithRuns(gen, 'IGZCOMPR', [left, locateRun(gen, right), table]);
  }
  gen.emit('LTR', R15, R15);
}

function compareBytes(gen: Generator, comparison: ByteComparison): void {
  const { right } = comparison;
  const left = locateRun(gen, comparison.left);
  const weights = weightsFor(comparison);
  const fits = (limit: number): boolean => isFixed(left) && left.length <= limit;
  if (weights) {
    compareByLibrary(gen, left, right, weights);
  } else if (right.kind !== 'repeated') {
    const pads = right.kind === 'text' && right.bytes.length <= left.length;
    if (pads && fits(LONGEST_PADDED_LITERAL)) {
      compareWithConstant(gen, left, padded(right.bytes, left.length));
    } else compareRuns(gen, left, locateRun(gen, right));
  } else if (right.bytes.length === 1 && !fits(LONGEST_PADDED_LITERAL)) {
    compareWithByte(gen, left, right.bytes[0]);
  } else if (fits(LONGEST_OPERAND)) {
    compareWithConstant(gen, left, repeatedTo(right.bytes, left.length));
  } else {
    compareByLibrary(
      gen,
      left,
      right,
      byteTable((byte) => byte),
    );
  }
}

/** Sets condition code 0 if every byte of each run passes the run's test. */
function testBytes(gen: Generator, tests: [Run, passes: (byte: number) => boolean][]): void {
  const decided = gen.code.newLabel();
  let isFirst = true;
  for (const [run, passes] of tests) {
    const stops = byteTable((byte) => Number(!passes(byte)));
    const table = gen.constants.bytes(stops, 'class table');
    for (const piece of isShort(run) ? piecesOf(run) : [run]) {
      if (!isFirst) gen.code.branch(When.notEqual, decided);
      isFirst = false;
      if (isShort(run)) {
        gen.emit('TRT', piece, table);
      } else {
        callWithRuns(gen, 'IGZCLASS', [run, table]);
        gen.emit('LTR', R15, R15);
      }
    }
  }
  gen.code.place(decided);
}

function testNumeric(gen: Generator, operand: Reference): void {
  const type = operand.type as NumericType;
  const item = gen.locate(operand);
  const isDigit = (nibble: number): boolean => nibble <= 9;
  const isSign = (nibble: number): boolean =>
    nibble === UNSIGNED || (type.signed && (nibble === PLUS || nibble === MINUS));
  if (type.usage === 'packed') {
    testBytes(gen, [
      [field(item, 0, item.length - 1), (byte) => isDigit(byte >> 4) && isDigit(byte & 0xf)],
      [lastBytes(item, 1), (byte) => isDigit(byte >> 4) && isSign(byte & 0xf)],
    ]);
    return;
  }
  const isZoned = (byte: number): boolean => byte >> 4 === UNSIGNED && isDigit(byte & 0xf);
  if (!type.signed) {
    testBytes(gen, [[item, isZoned]]);
    return;
  }
  const isSignByte = (byte: number): boolean =>
    type.signSeparate
      ? byte === PLUS_CHARACTER || byte === MINUS_CHARACTER
      : isSign(byte >> 4) && isDigit(byte & 0xf);
  const others = field(item, type.signLeading ? 1 : 0, item.length - 1);
  testBytes(gen, [
    [others, isZoned],
    [partsOfZoned(item, type).sign, isSignByte],
  ]);
}

type SimpleCondition = Extract<Condition, { relation: Relation } | { operand: Reference }>;

/** Sets the condition code, and returns the mask that selects "true". */
function test(gen: Generator, condition: SimpleCondition): number {
  if ('relation' in condition) {
    if (condition.kind === 'compare-bytes') compareBytes(gen, condition);
    else compareNumbers(gen, condition.left, condition.right);
    return MASKS[condition.relation];
  }
  // TRT changes R2, which is the first register handed out.
  gen.registers.take();
  if (condition.kind === 'is-numeric') testNumeric(gen, condition.operand);
  else
    testBytes(gen, [[locateRun(gen, condition.operand), (byte) => condition.members[byte] !== 0]]);
  return When.equal;
}

/** Branches to `target` if the condition is `outcome`, and otherwise falls through. */
export function branchIf(
  gen: Generator,
  condition: Condition,
  outcome: boolean,
  target: CodeLabel,
): void {
  switch (condition.kind) {
    case 'constant':
      if (condition.value === outcome) gen.code.jump(target);
      return;
    case 'not':
      branchIf(gen, condition.operand, !outcome, target);
      return;
    case 'prepared':
      gen.statements(condition.statements);
      branchIf(gen, condition.condition, outcome, target);
      return;
    case 'and':
    case 'or': {
      const decisive = condition.kind === 'or';
      const decided = decisive === outcome ? target : gen.code.newLabel();
      branchIf(gen, condition.left, decisive, decided);
      branchIf(gen, condition.right, outcome, target);
      if (decided !== target) gen.code.place(decided);
      return;
    }
    default: {
      const mask = gen.scope(() => test(gen, condition));
      gen.code.branch(outcome ? mask : opposite(mask), target);
    }
  }
}

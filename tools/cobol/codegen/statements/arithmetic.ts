/** ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE, with ROUNDED, REMAINDER and SIZE ERROR. */
import { packedLength } from '../../../../cpu/encoding/packed.ts';
import type { NumericType } from '../../model/data.ts';
import type { ArithmeticOperator, Expression, Reference } from '../../model/operands.ts';
import type { Arithmetic, Calculation, Receiver } from '../../model/statements.ts';
import type { Generator } from '../generator.ts';
import { lastBytes } from '../machine/address.ts';
import { type CodeLabel, When } from '../machine/emitter.ts';
import {
  digitsAtScale,
  isFloating,
  plan,
  planQuotient,
  type Precision,
  precisionOf,
} from '../values/intermediates.ts';
import { assign, hold, numericType, rangeInRegisters, referenceTo } from '../values/numbers.ts';
import { PackedEvaluator } from '../values/packed-expressions.ts';
import { storePacked } from '../values/packed-store.ts';
import { LOW_DIGIT, MAX_DIGITS, PACKED_UNSIGNED, significant } from '../values/packed.ts';
import { branchOut } from './branches.ts';

/** Runs a part of the statement, giving it the label at which a size error skips the rest of it. */
type Guard = (part: (sizeError?: CodeLabel) => void) => void;

type Remainder = Extract<Calculation, { kind: 'remainder' }>;

function combine(left: Expression, operator: ArithmeticOperator, right: Expression): Expression {
  return { kind: 'binary', operator, left, right };
}

/** ADD or SUBTRACT straight into a COMP-3 item. Returns false if the statement needs more. */
function updateInPlace(
  gen: Generator,
  operator: string,
  value: Expression,
  target: Reference,
  precision: Precision,
): boolean {
  const { type } = target;
  if (type.category !== 'numeric' || type.usage !== 'packed') return false;
  if ((operator !== '+' && operator !== '-') || isFloating(value, precision)) return false;
  const step = plan(value, precision);
  if (step.scale > type.scale || digitsAtScale(step, type.scale) > MAX_DIGITS) return false;
  const amount = significant(new PackedEvaluator(gen).aligned(step, type.scale, 0));
  const item = gen.locate(target);
  gen.emit(operator === '+' ? 'AP' : 'SP', item, amount);
  if (type.digits % 2 === 0) gen.emit('NI', item, LOW_DIGIT);
  if (!type.signed) gen.emit('OI', lastBytes(item, 1), PACKED_UNSIGNED);
  // Losing the high digit of a negative number can leave a negative zero.
  else if (type.digits % 2 === 0) gen.emit('ZAP', item, item);
  return true;
}

function calculate(
  gen: Generator,
  calculation: Exclude<Calculation, Remainder>,
  guard: Guard,
): void {
  const { receivers } = calculation;
  const operator = calculation.kind === 'update' ? calculation.operator : undefined;
  const result = (value: Expression, { target }: Receiver): Expression =>
    operator ? combine(target, operator, value) : value;
  const expressions = receivers.map((receiver) => result(calculation.value, receiver));
  const precision = precisionOf(gen.options, expressions, receivers);

  const store = (value: Expression, receiver: Receiver): void =>
    guard((sizeError) => {
      const mayBeDirect = operator && !sizeError;
      if (mayBeDirect && updateInPlace(gen, operator, value, receiver.target, precision)) return;
      assign(gen, result(value, receiver), receiver, precision, sizeError);
    });
  if (receivers.length === 1) {
    store(calculation.value, receivers[0]);
    return;
  }
  guard((sizeError) => {
    const isFloat = receivers.some(({ target }) => target.type.category === 'float');
    const value = hold(gen, calculation.value, precision, sizeError, isFloat);
    for (const receiver of receivers) store(value, receiver);
  });
}

/** One DP gives both results. Returns false if the operands are beyond it. */
function divideOnce(
  gen: Generator,
  division: Remainder,
  precision: Precision,
  sizeError?: CodeLabel,
): boolean {
  const { dividend, divisor, quotient, remainder } = division;
  const { scale } = quotient.target.type as NumericType;
  const step = planQuotient(plan(dividend, precision), plan(divisor, precision), scale, precision);
  const results = gen.registers.scope(() => new PackedEvaluator(gen, sizeError).divide(step));
  if (!results) return false;
  storePacked(gen, results.quotient, quotient, sizeError);
  storePacked(gen, results.remainder, { target: remainder, rounded: false }, sizeError);
  return true;
}

/** The remainder comes from the quotient as cut, never rounded, to its item's decimal places. */
function divideWithRemainder(gen: Generator, division: Remainder, sizeError?: CodeLabel): void {
  const { quotient, remainder } = division;
  const ratio = combine(division.dividend, '/', division.divisor);
  const precision = precisionOf(gen.options, [ratio], [quotient]);
  const inRegisters = rangeInRegisters(ratio, precision) !== undefined;
  const isDecimal =
    !inRegisters && !isFloating(ratio, precision) && 'scale' in quotient.target.type;
  if (isDecimal && !quotient.rounded && divideOnce(gen, division, precision, sizeError)) return;

  const dividend = hold(gen, division.dividend, precision);
  const divisor = hold(gen, division.divisor, precision);
  const exact = combine(dividend, '/', divisor);
  let cut: Expression;
  if (inRegisters) {
    cut = hold(gen, exact, precision, sizeError);
  } else {
    const scale = 'scale' in quotient.target.type ? quotient.target.type.scale : 0;
    const type = numericType('packed', MAX_DIGITS, { scale, signed: true });
    cut = referenceTo(gen, gen.frame.temporary(packedLength(MAX_DIGITS)), type);
    assign(gen, exact, { target: cut, rounded: false }, precision, sizeError);
  }
  assign(gen, quotient.rounded ? exact : cut, quotient, precision, sizeError);
  const rest = combine(dividend, '-', combine(cut, '*', divisor));
  assign(gen, rest, { target: remainder, rounded: false }, undefined, sizeError);
}

function calculateAll(gen: Generator, calculations: Calculation[], guard: Guard): void {
  for (const calculation of calculations) {
    if (calculation.kind !== 'remainder') calculate(gen, calculation, guard);
    else guard((sizeError) => divideWithRemainder(gen, calculation, sizeError));
  }
}

export function arithmetic(gen: Generator, { calculations, sizeError }: Arithmetic): void {
  if (!sizeError) {
    calculateAll(gen, calculations, (part) => gen.scope(part));
    return;
  }
  const failed = gen.code.newLabel();
  const [first] = calculations;
  if (calculations.length === 1 && (first.kind === 'remainder' || first.receivers.length === 1)) {
    calculateAll(gen, calculations, (part) => gen.scope(() => part(failed)));
  } else {
    // The other receivers are still stored, so a size error is only noted until the end.
    const flag = gen.frame.temporary(1);
    gen.emit('MVI', flag, 0);
    calculateAll(gen, calculations, (part) => {
      const [overflowed, next] = [gen.code.newLabel(), gen.code.newLabel()];
      gen.scope(() => part(overflowed));
      gen.code.jump(next);
      gen.code.place(overflowed);
      gen.emit('MVI', flag, 1);
      gen.code.place(next);
    });
    gen.emit('CLI', flag, 0);
    gen.code.branch(When.notEqual, failed);
  }
  branchOut(gen, sizeError, failed);
}

/**
 * IBM's rules for intermediate results: how many digits and decimal places each step of an
 * expression keeps, and when the whole is done in floating point.
 */
import type { CompilerOptions } from '../../model/options.ts';
import type {
  ArithmeticOperator,
  Expression,
  NumberLiteral,
  Reference,
} from '../../model/operands.ts';
import type { Receiver } from '../../model/statements.ts';
import { digitsOf } from '../storage/constants.ts';
import { MAX_DIGITS, type Shape, shapeOf } from './packed.ts';

/** The decimal places of a power whose base has some, and whose exponent is not a literal. */
const PLACES_OF_A_POWER = 15;
/** A literal exponent up to this is multiplied out in line. */
const LARGEST_INLINE_POWER = 4n;

export interface Precision {
  /** IBM's dmax: the most decimal places in any receiver or operand but divisors and exponents. */
  places: number;
  arith: CompilerOptions['arith'];
}

export interface Operation extends Shape {
  kind: 'operation';
  operator: ArithmeticOperator;
  left: Step;
  right: Step;
  /** The exact result would have more than 31 digits. */
  cut: boolean;
}

/** An expression with the shape of each result worked out. */
export type Step =
  | (Shape & { kind: 'operand'; operand: Reference | NumberLiteral })
  | (Shape & { kind: 'negation'; operand: Step })
  | Operation;

export function isLeaf(expression: Expression): expression is Reference | NumberLiteral {
  return expression.kind === 'reference' || expression.kind === 'number';
}

export function leavesOf(expression: Expression): (Reference | NumberLiteral)[] {
  if (isLeaf(expression)) return [expression];
  if (expression.kind === 'negate') return leavesOf(expression.operand);
  return [...leavesOf(expression.left), ...leavesOf(expression.right)];
}

export function usesOperator(expression: Expression, operator: ArithmeticOperator): boolean {
  if (isLeaf(expression)) return false;
  if (expression.kind === 'negate') return usesOperator(expression.operand, operator);
  const { left, right } = expression;
  return (
    expression.operator === operator ||
    usesOperator(left, operator) ||
    usesOperator(right, operator)
  );
}

function scaleOf(leaf: Reference | NumberLiteral): number {
  if (leaf.kind === 'number') return leaf.scale;
  return 'scale' in leaf.type ? leaf.type.scale : 0;
}

function placesOf(expression: Expression): number {
  if (isLeaf(expression)) return scaleOf(expression);
  if (expression.kind === 'negate') return placesOf(expression.operand);
  const { operator, left, right } = expression;
  if (operator === '/' || operator === '**') return placesOf(left);
  return Math.max(placesOf(left), placesOf(right));
}

export function precisionOf(
  { arith }: CompilerOptions,
  expressions: readonly Expression[],
  receivers: readonly Receiver[] = [],
): Precision {
  const ofReceivers = receivers.map(({ target, rounded }) => scaleOf(target) + Number(rounded));
  return { arith, places: Math.max(0, ...expressions.map(placesOf), ...ofReceivers) };
}

/** Whether an operand is floating-point, or an exponent can have a fraction. */
export function isFloating(expression: Expression, precision: Precision): boolean {
  if (expression.kind === 'number') return expression.floating === true;
  if (expression.kind === 'reference') return expression.type.category === 'float';
  if (expression.kind === 'negate') return isFloating(expression.operand, precision);
  const { operator, left, right } = expression;
  if (operator === '**') {
    if (leavesOf(right).some((leaf) => scaleOf(leaf) > 0)) return true;
    const mayBeFraction = usesOperator(right, '/') || usesOperator(right, '**');
    if (mayBeFraction && precision.places > 0) return true;
  }
  return isFloating(left, precision) || isFloating(right, precision);
}

export function literalOf(step: Step): NumberLiteral | undefined {
  return step.kind === 'operand' && step.operand.kind === 'number' ? step.operand : undefined;
}

/** The digits of a value once it has `scale` decimal places. */
export function digitsAtScale(shape: Shape, scale: number): number {
  return shape.digits + scale - shape.scale;
}

function quotientShape(left: Step, right: Step, scale: number): Shape {
  const divisor = literalOf(right);
  const saved = divisor ? digitsOf(divisor.value) - 1 : 0;
  const digits = Math.max(digitsAtScale(left, scale + right.scale) - saved, 1);
  return { digits, scale, signed: left.signed || right.signed };
}

function powerShape(base: Step, exponent: Step, { places }: Precision): Shape {
  const literal = literalOf(exponent);
  const signed = base.signed;
  if (literal && literal.value >= 0n && literal.value <= MAX_DIGITS) {
    const count = Number(literal.value);
    const fits = base.digits * count <= MAX_DIGITS;
    if (fits)
      return { digits: Math.max(base.digits * count, 1), scale: base.scale * count, signed };
  }
  const scale = base.scale > 0 ? Math.max(places, PLACES_OF_A_POWER) : places;
  return { digits: MAX_DIGITS, scale: base.scale > 0 || exponent.signed ? scale : 0, signed };
}

function exactShape(
  operator: ArithmeticOperator,
  left: Step,
  right: Step,
  precision: Precision,
): Shape {
  const signed = left.signed || right.signed;
  switch (operator) {
    case '+':
    case '-': {
      const scale = Math.max(left.scale, right.scale);
      const digits = Math.max(digitsAtScale(left, scale), digitsAtScale(right, scale)) + 1;
      return { digits, scale, signed: signed || operator === '-' };
    }
    case '*': {
      const digits = left.digits + (literalOf(right)?.value === 1n ? 0 : right.digits);
      return { digits, scale: left.scale + right.scale, signed };
    }
    case '/':
      return quotientShape(left, right, Math.max(left.scale - right.scale, precision.places));
    case '**':
      return powerShape(left, right, precision);
  }
}

/** Decimal places beyond dmax are given up first; after that, high-order digits are at risk. */
function operation(
  operator: ArithmeticOperator,
  [left, right]: [Step, Step],
  exact: Shape,
  { places, arith }: Precision,
): Operation {
  const step = { kind: 'operation', operator, left, right, ...exact, cut: false } as const;
  if (exact.digits <= MAX_DIGITS) return step;
  const available = arith === 'EXTEND' ? MAX_DIGITS : MAX_DIGITS - 1;
  const integerDigits = exact.digits - exact.scale;
  const scale = Math.min(exact.scale, Math.max(places, available - integerDigits));
  return { ...step, digits: Math.min(integerDigits + scale, MAX_DIGITS), scale, cut: true };
}

/** A division that stops at `scale` decimal places, as REMAINDER needs. */
export function planQuotient(
  left: Step,
  right: Step,
  scale: number,
  precision: Precision,
): Operation {
  const shape = quotientShape(left, right, scale);
  return operation('/', [left, right], shape, { ...precision, places: scale });
}

function multipliedOut(base: Expression, count: bigint): Expression {
  if (count === 1n) return base;
  return { kind: 'binary', operator: '*', left: multipliedOut(base, count - 1n), right: base };
}

export function plan(expression: Expression, precision: Precision): Step {
  if (isLeaf(expression)) return { kind: 'operand', operand: expression, ...shapeOf(expression) };
  if (expression.kind === 'negate') {
    const operand = plan(expression.operand, precision);
    const literal = literalOf(operand);
    if (literal) return plan({ ...literal, value: -literal.value }, precision);
    return {
      kind: 'negation',
      operand,
      digits: operand.digits,
      scale: operand.scale,
      signed: true,
    };
  }
  const { operator } = expression;
  const left = plan(expression.left, precision);
  const right = plan(expression.right, precision);
  const count = literalOf(right)?.value ?? 0n;
  if (operator === '**' && left.kind === 'operand' && count > 0n && count <= LARGEST_INLINE_POWER) {
    return plan(multipliedOut(left.operand, count), precision);
  }
  return operation(
    operator,
    [left, right],
    exactShape(operator, left, right, precision),
    precision,
  );
}

/**
 * Expressions in packed decimal. Each step tells the one below it how much room it needs, so a
 * chain of operations runs in one temporary.
 */
import { packedLength } from '../../../../cpu/encoding/packed.ts';
import type { ArithmeticOperator } from '../../model/operands.ts';
import { WIDE_OPERATION } from '../../runtime/blocks.ts';
import type { Generator } from '../generator.ts';
import { type Address, field, lastBytes, member } from '../machine/address.ts';
import { type CodeLabel, When } from '../machine/emitter.ts';
import { R1, R15 } from '../machine/registers.ts';
import { digitsOf } from '../storage/constants.ts';
import { powerOfTen } from './binary-items.ts';
import { copyConstant } from './bytes.ts';
import { digitsAtScale, literalOf, type Operation, type Step } from './intermediates.ts';
import {
  MAX_DIGITS,
  MAX_PACKED_LENGTH,
  type Packed,
  readPacked,
  rescale,
  scratchPacked,
  type Shape,
  significant,
  withRoom,
} from './packed.ts';

/** The longest second operand of MP and DP. */
const LONGEST_MULTIPLIER = 8;
/** With XI, turns the sign C into D and back. */
const SIGN_FLIP = 0x01;

const WIDE_OPERATORS = {
  '+': 'WIDADD',
  '-': 'WIDSUB',
  '*': 'WIDMULT',
  '/': 'WIDDIV',
  '**': 'WIDPOWER',
  compare: 'WIDCOMP',
} as const;

/** Has the library carry out the operation in a filled WID block. */
export function callWideArithmetic(gen: Generator, block: Address, sizeError?: CodeLabel): void {
  gen.code.loadAddress(R1, block);
  gen.callExternal(sizeError ? 'IGZWIDEC' : 'IGZWIDE');
  if (!sizeError) return;
  gen.emit('LTR', R15, R15);
  gen.code.branch(When.notEqual, sizeError);
}

export class PackedEvaluator {
  /** Division by zero branches to `sizeError`; without one it is a program check. */
  constructor(
    private readonly gen: Generator,
    private readonly sizeError?: CodeLabel,
  ) {}

  /** With `room` above 0, the result is a temporary of at least that many bytes. */
  evaluate(step: Step, room = 0): Packed {
    if (step.kind === 'operand') return readPacked(this.gen, step.operand, room);
    const result = this.gen.registers.scope(() =>
      step.kind === 'negation' ? this.negate(step.operand, room) : this.operate(step, room),
    );
    return room > 0 ? withRoom(this.gen, result, room) : result;
  }

  /** Sets the condition code. */
  compare(left: Step, right: Step): void {
    const scale = Math.max(left.scale, right.scale);
    if (Math.max(digitsAtScale(left, scale), digitsAtScale(right, scale)) > MAX_DIGITS) {
      const order = this.wide('compare', left, right, { digits: 1, scale: 0, signed: true });
      this.gen.emit('CP', significant(order), this.gen.constants.packed(0n));
      return;
    }
    const first = this.aligned(left, scale, 0);
    this.gen.emit('CP', significant(first), significant(this.aligned(right, scale, 0)));
  }

  /** One DP, or undefined if the operands are beyond it. */
  divide(step: Operation, room = 0): { quotient: Packed; remainder: Packed } | undefined {
    const { left, right } = step;
    const dividendScale = step.scale + right.scale;
    const divisorLength = packedLength(right.digits);
    const needed = Math.max(
      packedLength(digitsAtScale(left, dividendScale)),
      packedLength(step.digits) + divisorLength,
    );
    const fits = needed <= MAX_PACKED_LENGTH && divisorLength <= LONGEST_MULTIPLIER;
    if (step.cut || !fits || dividendScale < left.scale) return undefined;

    const length = Math.max(needed, Math.min(room + divisorLength, MAX_PACKED_LENGTH));
    const work = lastBytes(this.aligned(left, dividendScale, length).field, length);
    const divisor = significant(this.evaluate(right));
    if (this.sizeError && !literalOf(right)?.value) {
      this.gen.emit('CP', divisor, this.gen.constants.packed(0n));
      this.gen.code.branch(When.equal, this.sizeError);
    }
    this.gen.emit('DP', work, divisor);
    const rest = { digits: right.digits, scale: dividendScale, signed: left.signed };
    return {
      quotient: scratchPacked(field(work, 0, length - divisorLength), step, !step.signed),
      remainder: scratchPacked(lastBytes(work, divisorLength), rest, !rest.signed),
    };
  }

  /** The value with `scale` decimal places, which are no fewer than its own. */
  aligned(step: Step, scale: number, room: number): Packed {
    if (scale === step.scale) return this.evaluate(step, room);
    const literal = literalOf(step);
    if (literal) {
      const value = literal.value * powerOfTen(scale - step.scale);
      return readPacked(this.gen, { ...literal, value, scale }, room);
    }
    const needed = Math.max(room, packedLength(digitsAtScale(step, scale)));
    return rescale(this.gen, this.evaluate(step, needed), scale);
  }

  private negate(operand: Step, room: number): Packed {
    const value = this.evaluate(operand, Math.max(room, 1));
    if (!value.preferred) this.gen.emit('ZAP', value.field, value.field);
    this.gen.emit('XI', lastBytes(value.field, 1), SIGN_FLIP);
    return { ...value, signed: true, preferred: false };
  }

  private operate(step: Operation, room: number): Packed {
    const inLine = step.cut ? undefined : this.operateInLine(step, room);
    return inLine ?? this.wide(step.operator, step.left, step.right, step);
  }

  private operateInLine(step: Operation, room: number): Packed | undefined {
    switch (step.operator) {
      case '+':
      case '-':
        return this.add(step, room);
      case '*':
        return this.multiply(step, room);
      case '/':
        return this.divideByPowerOfTen(step, room) ?? this.divide(step, room)?.quotient;
      case '**':
        return undefined;
    }
  }

  private add(step: Operation, room: number): Packed {
    const [first, second] =
      step.operator === '+' ? workingOperandFirst(step) : [step.left, step.right];
    const sum = this.aligned(first, step.scale, Math.max(room, packedLength(step.digits)));
    const addend = significant(this.aligned(second, step.scale, 0));
    this.gen.emit(step.operator === '+' ? 'AP' : 'SP', sum.field, addend);
    return scratchPacked(sum.field, step, true);
  }

  private multiply(step: Operation, room: number): Packed | undefined {
    if (literalOf(step.right)?.value === 1n) {
      // Such as 0.01: only the decimal point moves.
      return { ...this.evaluate(step.left, Math.max(room, 1)), scale: step.scale };
    }
    let [first, second] = workingOperandFirst(step);
    if (packedLength(second.digits) > LONGEST_MULTIPLIER) [first, second] = [second, first];
    const length = packedLength(first.digits) + packedLength(second.digits);
    if (length > MAX_PACKED_LENGTH) return undefined;
    const product = this.evaluate(first, Math.max(room, length));
    this.gen.emit('MP', product.field, significant(this.evaluate(second)));
    return scratchPacked(product.field, step, !step.signed);
  }

  private divideByPowerOfTen(step: Operation, room: number): Packed | undefined {
    const divisor = literalOf(step.right);
    if (!divisor) return undefined;
    const zeros = digitsOf(divisor.value) - 1;
    if (divisor.value !== powerOfTen(zeros)) return undefined;
    const value = this.evaluate(step.left, Math.max(room, packedLength(step.digits)));
    return rescale(this.gen, { ...value, scale: value.scale + zeros - divisor.scale }, step.scale);
  }

  private wide(
    operator: ArithmeticOperator | 'compare',
    left: Step,
    right: Step,
    result: Shape,
  ): Packed {
    const { gen } = this;
    const block = gen.frame.temporary(WIDE_OPERATION.length);
    const first = member(block, WIDE_OPERATION, 'WIDLEFT', MAX_PACKED_LENGTH);
    const second = member(block, WIDE_OPERATION, 'WIDRIGHT', MAX_PACKED_LENGTH);
    gen.scope(() => gen.emit('ZAP', first, significant(this.evaluate(left))));
    gen.scope(() => gen.emit('ZAP', second, significant(this.evaluate(right))));

    const model = new Uint8Array(WIDE_OPERATION.length);
    const request = WIDE_OPERATION.at(model);
    request.WIDOP = WIDE_OPERATION.value(WIDE_OPERATORS[operator]);
    request.WIDLSCAL = left.scale;
    request.WIDRSCAL = right.scale;
    request.WIDSCALE = result.scale;
    request.WIDDIGIT = result.digits;
    const start = WIDE_OPERATION.offsetOf('WIDOP');
    copyConstant(gen, member(block, WIDE_OPERATION, 'WIDOP'), model.subarray(start));
    callWideArithmetic(gen, block, this.sizeError);
    return scratchPacked(first, result, true);
  }
}

/** Of two operands that commute, one that is already a result can be worked on where it lies. */
function workingOperandFirst({ left, right }: Operation): [Step, Step] {
  const swaps = left.kind === 'operand' && (right.kind !== 'operand' || literalOf(left));
  return swaps ? [right, left] : [left, right];
}

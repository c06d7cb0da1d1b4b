/** Expressions in long hexadecimal floating point. The value being worked out is in F0. */
import { toHfp } from '../../../../cpu/encoding/hfp.ts';
import type { Expression, NumberLiteral, Reference } from '../../model/operands.ts';
import type { Receiver } from '../../model/statements.ts';
import { WIDE_OPERATION } from '../../runtime/blocks.ts';
import type { Generator } from '../generator.ts';
import { DOUBLEWORD, type Field, member } from '../machine/address.ts';
import { type CodeLabel, When } from '../machine/emitter.ts';
import { F0, F2, R0, R1, R15 } from '../machine/registers.ts';
import { Unsupported } from '../messages.ts';
import { callWideArithmetic } from './packed-expressions.ts';
import { storePacked } from './packed-store.ts';
import {
  exactly,
  MAX_DIGITS,
  MAX_PACKED_LENGTH,
  type Packed,
  readPacked,
  scratchPacked,
} from './packed.ts';

const INSTRUCTIONS = { '+': 'AD', '-': 'SD', '*': 'MD', '/': 'DD' } as const;

export class FloatEvaluator {
  /** Division by zero branches to `sizeError`; without one it is a program check. */
  constructor(
    private readonly gen: Generator,
    private readonly sizeError?: CodeLabel,
  ) {}

  evaluate(expression: Expression): void {
    const { gen } = this;
    gen.scope(() => {
      if (expression.kind === 'number') {
        gen.emit('LD', F0, this.constant(expression));
      } else if (expression.kind === 'reference') {
        this.load(expression);
      } else if (expression.kind === 'negate') {
        this.evaluate(expression.operand);
        gen.emit('LCDR', F0, F0);
      } else if (expression.operator === '**') {
        this.power(expression.left, expression.right);
      } else {
        const right = this.inStorage(expression.right);
        if (expression.operator === '/') this.checkDivisor(right);
        this.evaluate(expression.left);
        gen.emit(INSTRUCTIONS[expression.operator], F0, right);
      }
    });
  }

  /** Sets the condition code. Against a COMP-1 item, the comparison is in short precision. */
  compare(left: Expression, right: Expression): void {
    const second = this.inStorage(right);
    this.evaluate(left);
    const floats = [left, right].filter(isFloatItem);
    if (floats.length === 0 || floats.some((item) => item.maximumLength === DOUBLEWORD)) {
      this.gen.emit('CD', F0, second);
      return;
    }
    this.gen.emit('LD', F2, second);
    this.gen.emit('LRER', F0, F0);
    this.gen.emit('LRER', F2, F2);
    this.gen.emit('CER', F0, F2);
  }

  loadPacked(value: Packed): void {
    this.gen.code.loadAddress(R1, exactly(this.gen, value, MAX_PACKED_LENGTH));
    this.gen.code.loadNumber(R0, value.scale);
    this.gen.callExternal('IGZFLOAT');
  }

  /** The value is rounded to the item's last place whether or not ROUNDED was written. */
  store({ target }: Receiver): void {
    const { gen } = this;
    if (!('scale' in target.type)) {
      gen.registers.scope(() => {
        const item = gen.locate(target);
        if (item.length < DOUBLEWORD) gen.emit('LRER', F0, F0);
        gen.emit(item.length < DOUBLEWORD ? 'STE' : 'STD', F0, item);
      });
      return;
    }
    const shape = { digits: MAX_DIGITS, scale: target.type.scale, signed: true };
    const value = scratchPacked(gen.frame.temporary(MAX_PACKED_LENGTH), shape, true);
    gen.code.loadAddress(R1, value.field);
    gen.code.loadNumber(R0, shape.scale);
    gen.callExternal('IGZFIXED');
    if (this.sizeError) {
      gen.emit('LTR', R15, R15);
      gen.code.branch(When.notEqual, this.sizeError);
    }
    storePacked(gen, value, { target, rounded: false }, this.sizeError);
  }

  private constant({ value, scale }: NumberLiteral): Field {
    const text = `${value}E${-scale}`;
    const bytes = toHfp(text, DOUBLEWORD);
    if (!bytes) throw new Unsupported(`The number ${text}, beyond the range of floating point,`);
    return this.gen.constants.bytes(bytes, `=D'${text}'`, DOUBLEWORD);
  }

  private load(operand: Reference): void {
    if (operand.type.category === 'float') {
      const item = this.gen.locate(operand);
      this.gen.emit(item.length < DOUBLEWORD ? 'LDE' : 'LD', F0, item);
    } else {
      this.loadPacked(readPacked(this.gen, operand, MAX_PACKED_LENGTH));
    }
  }

  private inStorage(expression: Expression): Field {
    if (expression.kind === 'number') return this.constant(expression);
    const held = this.gen.frame.temporary(DOUBLEWORD);
    this.evaluate(expression);
    this.gen.emit('STD', F0, held);
    return held;
  }

  private checkDivisor(divisor: Field): void {
    if (!this.sizeError) return;
    this.gen.emit('LD', F0, divisor);
    this.gen.emit('LTDR', F0, F0);
    this.gen.code.branch(When.equal, this.sizeError);
  }

  private power(base: Expression, exponent: Expression): void {
    const { gen } = this;
    const block = gen.frame.temporary(WIDE_OPERATION.length);
    const first = member(block, WIDE_OPERATION, 'WIDLEFT');
    this.evaluate(base);
    gen.emit('STD', F0, first);
    this.evaluate(exponent);
    gen.emit('STD', F0, member(block, WIDE_OPERATION, 'WIDRIGHT'));
    gen.emit('MVHHI', member(block, WIDE_OPERATION, 'WIDOP'), WIDE_OPERATION.value('WIDFLOAT'));
    callWideArithmetic(gen, block, this.sizeError);
    gen.emit('LD', F0, first);
  }
}

function isFloatItem(expression: Expression): expression is Reference {
  return expression.kind === 'reference' && expression.type.category === 'float';
}

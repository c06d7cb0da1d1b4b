/** Shifts and rotations. Most amounts are constants, and V8 then folds the choices below away. */
import { bitRange, ROTATE_FLAG } from '../../interpreter/general/shift.ts';
import {
  constant,
  type Expression,
  type InstructionWriter,
} from '../generator/instruction-writer.ts';
import { Kind } from '../generator/lazy-condition.ts';
import {
  each,
  held,
  pairOf,
  setWide,
  signOfWide,
  wideRegister,
  type Emitter,
  type Emitters,
  type Wide,
} from './operands.ts';

function amountOf(out: InstructionWriter): Expression {
  const operand = out.operand(2);
  return operand.base === 0
    ? constant(operand.displacement & 63)
    : out.hold(`${out.sum(operand)} & 63`);
}

/** One expression for an amount under 32 and another for the rest. JavaScript shifts modulo 32. */
function byAmount(amount: Expression, under32: string, from32: string): Expression {
  if (/^\d+$/.test(amount)) return `(${Number(amount) < 32 ? under32 : from32})`;
  return `(${amount} < 32 ? ${under32} : ${from32})`;
}

type Shift<Value> = (value: Value, by: Expression) => Value;

const left: Shift<Expression> = (word, by) => byAmount(by, `${word} << ${by}`, '0');
const right: Shift<Expression> = (word, by) => byAmount(by, `${word} >>> ${by} | 0`, '0');
const rightSigned: Shift<Expression> = (word, by) =>
  byAmount(by, `${word} >> ${by}`, `${word} >> 31`);
const rotate: Shift<Expression> = (word, by) => `(${word} << ${by} | ${word} >>> 32 - ${by})`;

// What passes between the words goes in two steps, so that an amount of zero passes nothing.
const intoHigh = (low: Expression, by: Expression): string => `${low} >>> 1 >>> (31 ^ ${by})`;
const intoLow = (high: Expression, by: Expression): string => `${high} << 1 << (31 ^ ${by})`;

const wideLeft: Shift<Wide> = ({ high, low }, by) => ({
  high: byAmount(by, `${high} << ${by} | ${intoHigh(low, by)}`, `${low} << ${by}`),
  low: left(low, by),
});
const wideRight: Shift<Wide> = ({ high, low }, by) => ({
  high: right(high, by),
  low: byAmount(by, `${low} >>> ${by} | ${intoLow(high, by)}`, `${high} >>> ${by} | 0`),
});
const wideRightSigned: Shift<Wide> = ({ high, low }, by) => ({
  high: rightSigned(high, by),
  low: byAmount(by, `${low} >>> ${by} | ${intoLow(high, by)}`, `${high} >> ${by}`),
});
const wideRotate: Shift<Wide> = ({ high, low }, by) => {
  const fromHigh = `${high} << ${by} | ${intoHigh(low, by)}`;
  const fromLow = `${low} << ${by} | ${intoHigh(high, by)}`;
  return { high: byAmount(by, fromHigh, fromLow), low: byAmount(by, fromLow, fromHigh) };
};

function single(shift: Shift<Expression>, setsCode = false): Emitter {
  return (out) => {
    const { r1, r3 = r1 } = out.fields;
    const word = out.get(r3);
    const by = amountOf(out);
    const result = out.hold(shift(word, by));
    // An arithmetic shift to the left is a logical one unless it overflows, which is rare.
    if (setsCode && shift === left) out.interpretIf(`${rightSigned(result, by)} !== ${word}`);
    out.set(r1, result);
    if (setsCode) out.setCondition(Kind.COMPARISON, result, '0');
  };
}

function shiftedWide(
  out: InstructionWriter,
  value: Wide,
  shift: Shift<Wide>,
  setsCode: boolean,
): Wide {
  const by = amountOf(out);
  const result = held(out, shift(value, by));
  if (setsCode && shift === wideLeft) {
    const back = wideRightSigned(result, by);
    out.interpretIf(`${back.high} !== ${value.high} || ${back.low} !== ${value.low}`);
  }
  if (setsCode) out.setCondition(Kind.COMPARISON, signOfWide(result), '0');
  return result;
}

function double(shift: Shift<Wide>, setsCode = false): Emitter {
  return (out) => {
    const pair = pairOf(out);
    const { high, low } = shiftedWide(
      out,
      { high: out.get(pair), low: out.get(pair + 1) },
      shift,
      setsCode,
    );
    out.set(pair, high);
    out.set(pair + 1, low);
  };
}

function wide(shift: Shift<Wide>, setsCode = false): Emitter {
  return (out) =>
    setWide(
      out,
      out.fields.r1,
      shiftedWide(out, wideRegister(out, out.fields.r3), shift, setsCode),
    );
}

/** With no operator, the selected bits are inserted. */
function rotateThen(operator?: '&' | '|' | '^'): Emitter {
  return (out) => {
    const { r1, r2, i3, i4, i5 } = out.fields;
    const mask = bitRange(i3 & 63, i4 & 63);
    const old = wideRegister(out, r1);
    const rotated = wideRotate(wideRegister(out, r2), constant(i5 & 63));
    const keeps = operator !== undefined || !(i4 & ROTATE_FLAG);
    const selected = (word: keyof Wide): Expression =>
      out.hold(
        `(${operator ? `${old[word]} ${operator} ` : ''}${rotated[word]}) & ${constant(mask[word])}`,
      );
    const bits = { high: selected('high'), low: selected('low') };
    const merged = (word: keyof Wide): Expression =>
      `${bits[word]} | ${old[word]} & ${constant(keeps ? ~mask[word] : 0)}`;
    const result = held(out, { high: merged('high'), low: merged('low') });
    if (operator) out.setCondition(Kind.BITS, `${bits.high} | ${bits.low}`);
    else out.setCondition(Kind.COMPARISON, signOfWide(result), '0');
    if (!operator || !(i3 & ROTATE_FLAG)) setWide(out, r1, result);
  };
}

export const SHIFT: Emitters = {
  ...each(['SLL', 'SLLK'], single(left)),
  ...each(['SRL', 'SRLK'], single(right)),
  ...each(['SLA', 'SLAK'], single(left, true)),
  ...each(['SRA', 'SRAK'], single(rightSigned, true)),
  RLL: single(rotate),
  SLDL: double(wideLeft),
  SRDL: double(wideRight),
  SLDA: double(wideLeft, true),
  SRDA: double(wideRightSigned, true),
  SLLG: wide(wideLeft),
  SRLG: wide(wideRight),
  SLAG: wide(wideLeft, true),
  SRAG: wide(wideRightSigned, true),
  RLLG: wide(wideRotate),
  RISBG: rotateThen(),
  RNSBG: rotateThen('&'),
  ROSBG: rotateThen('|'),
  RXSBG: rotateThen('^'),
};

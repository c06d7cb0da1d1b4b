/** AND, OR, exclusive OR, and tests under mask. */
import { constant } from '../generator/instruction-writer.ts';
import { Kind } from '../generator/lazy-condition.ts';
import {
  bothWide,
  bothWords,
  BYTE,
  doubleword,
  each,
  fetched,
  locateOnly,
  setWide,
  WORD,
  type Emitter,
  type Emitters,
} from './operands.ts';

type Operator = '&' | '|' | '^';

function inRegister(operator: Operator): Emitter {
  return (out) => {
    out.setCondition(Kind.BITS, bothWords(out, WORD).join(` ${operator} `));
    out.set(out.fields.r1, 'left');
  };
}

function inWideRegister(operator: Operator): Emitter {
  return (out) => {
    const [first, other] = bothWide(out, doubleword);
    const result = {
      high: `${first.high} ${operator} ${other.high}`,
      low: `${first.low} ${operator} ${other.low}`,
    };
    const { high, low } = setWide(out, out.fields.r1, result);
    out.setCondition(Kind.BITS, `${high} | ${low}`);
  };
}

function inHighWord(operator: Operator): Emitter {
  return (out) => {
    out.setCondition(
      Kind.BITS,
      `${out.high(out.fields.r1)} ${operator} ${constant(out.fields.i2)}`,
    );
    out.setHigh(out.fields.r1, 'left');
  };
}

/** On the halfword that lies `shift` bits from the right. */
function inHalfword(operator: Operator, shift: number): Emitter {
  return (out) => {
    const { r1, i2 } = out.fields;
    const mask = 0xffff << shift;
    out.setCondition(
      Kind.BITS,
      `${out.get(r1)} & ${constant(mask)} ${operator} ${constant(i2 << shift)}`,
    );
    out.set(r1, `${out.get(r1)} & ${constant(~mask)} | left`);
  };
}

function inStorage(operator: Operator): Emitter {
  return (out) => {
    const at = locateOnly(out, 1, true);
    out.setCondition(Kind.BITS, `${BYTE.load(at)} ${operator} ${out.fields.i2}`);
    out.line(BYTE.store(at, 'left'));
  };
}

/** In a register, a mixture whose leftmost bit is one gives 2. */
function testHalfword(shift: number): Emitter {
  return (out) => {
    const mask = out.fields.i2;
    const leftmost = mask === 0 ? 0 : 1 << (31 - Math.clz32(mask));
    const bits = out.hold(`${out.get(out.fields.r1)} >> ${shift} & ${mask}`);
    if (mask === leftmost) return out.setCondition(Kind.TEST, bits, `${mask}`);
    out.setCondition(
      Kind.CODE,
      `${bits} === 0 ? 0 : ${bits} === ${mask} ? 3 : ${bits} < ${leftmost} ? 1 : 2`,
    );
  };
}

export const LOGICAL: Emitters = {
  ...each(['NR', 'N', 'NY', 'NRK', 'NILF'], inRegister('&')),
  ...each(['OR', 'O', 'OY', 'ORK', 'OILF'], inRegister('|')),
  ...each(['XR', 'X', 'XY', 'XRK', 'XILF'], inRegister('^')),
  ...each(['NGR', 'NG', 'NGRK'], inWideRegister('&')),
  ...each(['OGR', 'OG', 'OGRK'], inWideRegister('|')),
  ...each(['XGR', 'XG', 'XGRK'], inWideRegister('^')),
  NIHF: inHighWord('&'),
  OIHF: inHighWord('|'),
  XIHF: inHighWord('^'),
  NILL: inHalfword('&', 0),
  NILH: inHalfword('&', 16),
  OILL: inHalfword('|', 0),
  OILH: inHalfword('|', 16),
  ...each(['NI', 'NIY'], inStorage('&')),
  ...each(['OI', 'OIY'], inStorage('|')),
  ...each(['XI', 'XIY'], inStorage('^')),

  ...each(['TM', 'TMY'], (out) =>
    out.setCondition(Kind.TEST, `${fetched(out, BYTE)} & ${out.fields.i2}`, `${out.fields.i2}`),
  ),
  TMLL: testHalfword(0),
  TMLH: testHalfword(16),
};

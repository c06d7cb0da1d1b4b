/** Binary arithmetic and comparison in 64 bits, as pairs of words. */
import { WORD_RANGE } from '../../psw.ts';
import type { Expression, InstructionWriter } from '../generator/instruction-writer.ts';
import { Kind } from '../generator/lazy-condition.ts';
import { carryExpression, checkFixedOverflow } from './arithmetic.ts';
import {
  bothWide,
  doubleword,
  each,
  HALF,
  held,
  locateOnly,
  pairOf,
  setWide,
  signed,
  storeWideAt,
  unsigned,
  unsignedOrder,
  wideAt,
  wideRegister,
  WORD,
  type Emitter,
  type Emitters,
  type Wide,
  type WideSource,
} from './operands.ts';

/** Subtraction adds the complement and a carry. */
function complement(out: InstructionWriter, { high, low }: Wide): Wide {
  return held(out, { high: `~${high}`, low: `~${low}` });
}

export function wideSum(out: InstructionWriter, first: Wide, other: Wide, carry: string): Wide {
  const low = out.hold(`(${first.low} + ${other.low} | 0) + ${carry} | 0`);
  const high = out.hold(
    `(${first.high} + ${other.high} | 0) + ${carryExpression(first.low, other.low, low)} | 0`,
  );
  return { high, low };
}

/** Worked out without a branch, so that V8 can drop it all if nothing tests it. */
function setSumCode(
  out: InstructionWriter,
  first: Wide,
  other: Wide,
  { high, low }: Wide,
  isLogical: boolean,
): void {
  const bits = out.hold(`${high} | ${low}`);
  const isNonZero = `((${bits} | 0 - ${bits}) >>> 31)`;
  const overflow = `((${first.high} ^ ${high}) & (${other.high} ^ ${high})) >> 31 & 3`;
  const signedCode = `(${isNonZero} << 1) + (${high} >> 31) | ${overflow}`;
  out.setCondition(
    Kind.CODE,
    isLogical ? `${carryExpression(first.high, other.high, high)} << 1 | ${isNonZero}` : signedCode,
  );
}

function addTo(
  out: InstructionWriter,
  first: Wide,
  other: Wide,
  carry: string,
  isLogical: boolean,
): void {
  const sum = wideSum(out, first, other, carry);
  setSumCode(out, first, other, sum, isLogical);
  setWide(out, out.fields.r1, sum);
  if (!isLogical) checkFixedOverflow(out);
}

function add(isLogical: boolean, source: WideSource): Emitter {
  return (out) => addTo(out, ...bothWide(out, source), '0', isLogical);
}

function subtract(isLogical: boolean, source: WideSource): Emitter {
  return (out) => {
    const [first, other] = bothWide(out, source);
    addTo(out, first, complement(out, other), '1', isLogical);
  };
}

function withCarry(subtracts: boolean): Emitter {
  return (out) => {
    const [first, other] = bothWide(out, doubleword);
    addTo(
      out,
      first,
      subtracts ? complement(out, other) : other,
      `(${out.conditionCode} >> 1)`,
      true,
    );
  };
}

/** `complements` gives all ones if the number whose high word it is given is to change sign. */
function loadSigned(source: WideSource, complements: (high: Expression) => string): Emitter {
  return (out) => {
    const { high, low } = source(out);
    const flip = out.hold(complements(high));
    const flipped = held(out, { high: `${high} ^ ${flip}`, low: `${low} ^ ${flip}` });
    addTo(out, { high: '0', low: '0' }, flipped, `(${flip} & 1)`, false);
  };
}

const always = (): string => '-1';
const ifNegative = (high: Expression): string => `${high} >> 31`;
const unlessNegative = (high: Expression): string => `~${high} >> 31`;

const addToStorage: Emitter = (out) => {
  const at = locateOnly(out, 8, true);
  const first = wideAt(out, at);
  const other = signed(WORD)(out);
  const sum = wideSum(out, first, other, '0');
  setSumCode(out, first, other, sum, false);
  storeWideAt(out, at, sum);
  checkFixedOverflow(out);
};

function multiplySingle(source: WideSource): Emitter {
  return (out) => {
    const [first, other] = bothWide(out, source);
    const crossed = `imul(${first.high}, ${other.low}) + imul(${first.low}, ${other.high}) | 0`;
    const high = `(${crossed}) + unsignedHighProduct(${first.low}, ${other.low}) | 0`;
    setWide(out, out.fields.r1, { high, low: `imul(${first.low}, ${other.low})` });
  };
}

/** A doubleword as a plain number. One that is too large for that goes to the interpreter. */
export function numberOfWide(out: InstructionWriter, { high, low }: Wide): Expression {
  out.interpretIf(`${high} >> 20 !== ${high} >> 31`);
  return out.hold(`${high} * ${WORD_RANGE} + (${low} >>> 0)`);
}

export function wideOfNumber(number: Expression): Wide {
  return { high: `Math.floor(${number} / ${WORD_RANGE}) | 0`, low: `${number} | 0` };
}

function divideSingle(source: WideSource): Emitter {
  return (out) => {
    const pair = pairOf(out);
    const divisor = numberOfWide(out, source(out));
    const dividend = numberOfWide(out, wideRegister(out, pair + 1));
    out.interpretIf(`${divisor} === 0`);
    const quotient = out.hold(`Math.trunc(${dividend} / ${divisor})`);
    setWide(out, pair, wideOfNumber(out.hold(`${dividend} - ${quotient} * ${divisor}`)));
    setWide(out, pair + 1, wideOfNumber(quotient));
  };
}

/** Two words that compare, signed, as the doublewords do. */
export function comparableWords(
  out: InstructionWriter,
  isLogical: boolean,
  first: Wide,
  other: Wide,
): [Expression, Expression] {
  // A mask chooses between the words, as a branch here would often be mispredicted.
  const differences = out.hold(`${first.high} ^ ${other.high}`);
  const byHigh = out.hold(`(${differences} | 0 - ${differences}) >> 31`);
  const deciding = ({ high, low }: Wide): Expression =>
    out.hold(
      `${isLogical ? unsignedOrder(high) : high} & ${byHigh} | ${unsignedOrder(low)} & ~${byHigh}`,
    );
  return [deciding(first), deciding(other)];
}

function compare(isLogical: boolean, source: WideSource): Emitter {
  return (out) =>
    out.setCondition(Kind.COMPARISON, ...comparableWords(out, isLogical, ...bothWide(out, source)));
}

function compareStorage(isLogical: boolean): Emitter {
  return (out) => {
    const first = wideAt(out, locateOnly(out, 8, false));
    out.setCondition(Kind.COMPARISON, ...comparableWords(out, isLogical, first, signed(WORD)(out)));
  };
}

export const ARITHMETIC_64: Emitters = {
  ...each(['AGR', 'AG', 'AGRK'], add(false, doubleword)),
  ...each(['AGFR', 'AGF', 'AGHI', 'AGFI', 'AGHIK'], add(false, signed(WORD))),
  ...each(['ALGR', 'ALG', 'ALGRK'], add(true, doubleword)),
  ...each(['ALGFR', 'ALGF', 'ALGFI'], add(true, unsigned(WORD))),
  ALGHSIK: add(true, signed(WORD)),
  ...each(['SGR', 'SG', 'SGRK'], subtract(false, doubleword)),
  ...each(['SGFR', 'SGF'], subtract(false, signed(WORD))),
  ...each(['SLGR', 'SLG', 'SLGRK'], subtract(true, doubleword)),
  ...each(['SLGFR', 'SLGF', 'SLGFI'], subtract(true, unsigned(WORD))),
  ...each(['ALCGR', 'ALCG'], withCarry(false)),
  ...each(['SLBGR', 'SLBG'], withCarry(true)),
  AGSI: addToStorage,
  LCGR: loadSigned(doubleword, always),
  LCGFR: loadSigned(signed(WORD), always),
  LPGR: loadSigned(doubleword, ifNegative),
  LPGFR: loadSigned(signed(WORD), ifNegative),
  LNGR: loadSigned(doubleword, unlessNegative),
  LNGFR: loadSigned(signed(WORD), unlessNegative),

  ...each(['MSGR', 'MSG'], multiplySingle(doubleword)),
  ...each(['MSGFR', 'MSGF', 'MGHI', 'MSGFI'], multiplySingle(signed(WORD))),
  ...each(['DSGR', 'DSG'], divideSingle(doubleword)),
  ...each(['DSGFR', 'DSGF'], divideSingle(signed(WORD))),

  ...each(['CGR', 'CG', 'CGRL'], compare(false, doubleword)),
  ...each(['CGFR', 'CGF', 'CGFRL', 'CGHI', 'CGFI'], compare(false, signed(WORD))),
  ...each(['CGH', 'CGHRL'], compare(false, signed(HALF))),
  ...each(['CLGR', 'CLG', 'CLGRL'], compare(true, doubleword)),
  ...each(['CLGFR', 'CLGF', 'CLGFRL', 'CLGFI'], compare(true, unsigned(WORD))),
  CGHSI: compareStorage(false),
  CLGHSI: compareStorage(true),
};

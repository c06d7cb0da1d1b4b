/** The hexadecimal floating-point instructions: each is a format, an operation and its lengths. */
import Long from 'long';
import type { Cpu } from '../../cpu.ts';
import { programCheck, ProgramCode, specify } from '../../interruptions/program-check.ts';
import { ProgramMask } from '../../psw.ts';
import type { Handler, Handlers } from '../handler.ts';
import { r1, r2, rre1, rre2, rreLong, rrf3, rx } from '../operands.ts';
import {
  EXTENDED,
  hfpComparisonCode,
  hfpHalf,
  hfpOfInteger,
  hfpProduct,
  hfpQuotient,
  hfpRounded,
  hfpSignCode,
  hfpSquareRoot,
  hfpSum,
  integerOfHfp,
  LONG,
  resized,
  Rounding,
  SHORT,
  trueZero,
  withSign,
  type Digits,
  type Hfp,
} from './arithmetic.ts';
import {
  afterUnderflow,
  checkedRegister,
  hfpInStorage,
  hfpRegister,
  setHfpRegister,
  setHfpResult,
} from './registers.ts';

/** Works on register `target`, which is known to suit a result of `digits`. */
type Operation = (cpu: Cpu, target: number, second: Hfp, digits: Digits) => void;

// The formats. `source` is the length of the second operand, and `digits` that of the result.

function inRr(operation: Operation, source: Digits, digits = source): Handler {
  return (cpu, text) =>
    operation(
      cpu,
      checkedRegister(cpu, r1(text), digits),
      hfpRegister(cpu, r2(text), source),
      digits,
    );
}

function inRre(operation: Operation, source: Digits, digits = source): Handler {
  return (cpu, text) =>
    operation(
      cpu,
      checkedRegister(cpu, rre1(text), digits),
      hfpRegister(cpu, rre2(text), source),
      digits,
    );
}

/** For RXE too, whose first four bytes are those of RX. */
function inRx(operation: Operation, source: Digits, digits = source): Handler {
  return (cpu, text) =>
    operation(
      cpu,
      checkedRegister(cpu, r1(text), digits),
      hfpInStorage(cpu, rx(cpu, text), source),
      digits,
    );
}

// The operations

const negated = (number: Hfp): Hfp => withSign(number, !number.isNegative);

/** Every length's first operand is as long as its second. */
const firstOperand = (cpu: Cpu, target: number, second: Hfp): Hfp =>
  hfpRegister(cpu, target, second.digits as Digits);

function addition(normalizes: boolean, subtracts: boolean): Operation {
  return (cpu, target, second, digits) => {
    const sum = hfpSum(
      firstOperand(cpu, target, second),
      subtracts ? negated(second) : second,
      normalizes,
    );
    cpu.psw.cc = hfpSignCode(afterUnderflow(cpu, sum));
    if (sum.fraction !== 0n) return setHfpResult(cpu, target, sum);
    const interrupts = cpu.psw.programMask & ProgramMask.SIGNIFICANCE;
    setHfpRegister(cpu, target, interrupts ? sum : trueZero(digits));
    if (interrupts) programCheck(ProgramCode.SIGNIFICANCE);
  };
}

const add = addition(true, false);
const subtract = addition(true, true);
const addUnnormalized = addition(false, false);
const subtractUnnormalized = addition(false, true);

const compare: Operation = (cpu, target, second) => {
  cpu.psw.cc = hfpComparisonCode(firstOperand(cpu, target, second), second);
};

const multiply: Operation = (cpu, target, second, digits) =>
  setHfpResult(cpu, target, hfpProduct(firstOperand(cpu, target, second), second, digits));

const divide: Operation = (cpu, target, second) => {
  if (second.fraction === 0n) programCheck(ProgramCode.FLOATING_DIVIDE);
  setHfpResult(cpu, target, hfpQuotient(firstOperand(cpu, target, second), second));
};

const squareRoot: Operation = (cpu, target, second) => {
  if (hfpSignCode(second) === 1) programCheck(ProgramCode.SQUARE_ROOT);
  setHfpResult(cpu, target, hfpSquareRoot(second));
};

const halve: Operation = (cpu, target, second) => setHfpResult(cpu, target, hfpHalf(second));

const round: Operation = (cpu, target, second, digits) =>
  setHfpResult(cpu, target, hfpRounded(second, digits));

const integerPart: Operation = (cpu, target, second, digits) =>
  setHfpResult(cpu, target, hfpOfInteger(integerOfHfp(second, Rounding.TOWARD_ZERO), digits));

/** An extended result whose fraction is zero loses its characteristic, but keeps its sign. */
const lengthen: Operation = (cpu, target, second, digits) => {
  const isZero = digits === EXTENDED && second.fraction === 0n;
  setHfpRegister(
    cpu,
    target,
    isZero ? trueZero(digits, second.isNegative) : resized(second, digits),
  );
};

const loadAndTest: Operation = (cpu, target, second, digits) => {
  lengthen(cpu, target, second, digits);
  cpu.psw.cc = hfpSignCode(second);
};

const loadComplement: Operation = (cpu, target, second, digits) =>
  loadAndTest(cpu, target, negated(second), digits);
const loadPositive: Operation = (cpu, target, second, digits) =>
  loadAndTest(cpu, target, withSign(second, false), digits);
const loadNegative: Operation = (cpu, target, second, digits) =>
  loadAndTest(cpu, target, withSign(second, true), digits);

function loadZero(digits: Digits): Handler {
  return (cpu, text) =>
    setHfpRegister(cpu, checkedRegister(cpu, rre1(text), digits), trueZero(digits));
}

function fromFixed(bits: 32 | 64, digits: Digits): Handler {
  return (cpu, text) => {
    const value = BigInt.asIntN(bits, rreLong(cpu, text).toBigInt());
    setHfpRegister(cpu, checkedRegister(cpu, rre1(text), digits), hfpOfInteger(value, digits));
  };
}

/** A number out of range gives the nearest that there is, and condition code 3. */
function toFixed(digits: Digits, bits: 32 | 64): Handler {
  return (cpu, text) => {
    const number = hfpRegister(cpu, rre2(text), digits);
    specify(Object.values<number>(Rounding).includes(rrf3(text)));
    const exact = integerOfHfp(number, rrf3(text));
    const fits = exact === BigInt.asIntN(bits, exact);
    const limit = 1n << BigInt(bits - 1);
    const nearest = number.isNegative ? -limit : limit - 1n;
    const result = Long.fromBigInt(fits ? exact : nearest);
    if (bits === 64) cpu.setLong(rre1(text), result);
    else cpu.gr[rre1(text)] = result.low;
    cpu.psw.cc = fits ? hfpSignCode(number) : 3;
  };
}

export const FLOATING_POINT = {
  AER: inRr(add, SHORT),
  AE: inRx(add, SHORT),
  ADR: inRr(add, LONG),
  AD: inRx(add, LONG),
  AXR: inRr(add, EXTENDED),

  SER: inRr(subtract, SHORT),
  SE: inRx(subtract, SHORT),
  SDR: inRr(subtract, LONG),
  SD: inRx(subtract, LONG),
  SXR: inRr(subtract, EXTENDED),

  AUR: inRr(addUnnormalized, SHORT),
  AU: inRx(addUnnormalized, SHORT),
  AWR: inRr(addUnnormalized, LONG),
  AW: inRx(addUnnormalized, LONG),

  SUR: inRr(subtractUnnormalized, SHORT),
  SU: inRx(subtractUnnormalized, SHORT),
  SWR: inRr(subtractUnnormalized, LONG),
  SW: inRx(subtractUnnormalized, LONG),

  CER: inRr(compare, SHORT),
  CE: inRx(compare, SHORT),
  CDR: inRr(compare, LONG),
  CD: inRx(compare, LONG),
  CXR: inRre(compare, EXTENDED),

  MEER: inRre(multiply, SHORT),
  MEE: inRx(multiply, SHORT),
  MER: inRr(multiply, SHORT, LONG),
  ME: inRx(multiply, SHORT, LONG),
  MDR: inRr(multiply, LONG),
  MD: inRx(multiply, LONG),
  MXDR: inRr(multiply, LONG, EXTENDED),
  MXD: inRx(multiply, LONG, EXTENDED),
  MXR: inRr(multiply, EXTENDED),

  DER: inRr(divide, SHORT),
  DE: inRx(divide, SHORT),
  DDR: inRr(divide, LONG),
  DD: inRx(divide, LONG),
  DXR: inRre(divide, EXTENDED),

  HER: inRr(halve, SHORT),
  HDR: inRr(halve, LONG),

  SQER: inRre(squareRoot, SHORT),
  SQE: inRx(squareRoot, SHORT),
  SQDR: inRre(squareRoot, LONG),
  SQD: inRx(squareRoot, LONG),
  SQXR: inRre(squareRoot, EXTENDED),

  LTER: inRr(loadAndTest, SHORT),
  LTDR: inRr(loadAndTest, LONG),
  LTXR: inRre(loadAndTest, EXTENDED),

  LCER: inRr(loadComplement, SHORT),
  LCDR: inRr(loadComplement, LONG),
  LCXR: inRre(loadComplement, EXTENDED),

  LPER: inRr(loadPositive, SHORT),
  LPDR: inRr(loadPositive, LONG),
  LPXR: inRre(loadPositive, EXTENDED),

  LNER: inRr(loadNegative, SHORT),
  LNDR: inRr(loadNegative, LONG),
  LNXR: inRre(loadNegative, EXTENDED),

  LDER: inRre(lengthen, SHORT, LONG),
  LDE: inRx(lengthen, SHORT, LONG),
  LXER: inRre(lengthen, SHORT, EXTENDED),
  LXE: inRx(lengthen, SHORT, EXTENDED),
  LXDR: inRre(lengthen, LONG, EXTENDED),
  LXD: inRx(lengthen, LONG, EXTENDED),

  LRER: inRr(round, LONG, SHORT),
  LRDR: inRr(round, EXTENDED, LONG),
  LEXR: inRre(round, EXTENDED, SHORT),

  FIER: inRre(integerPart, SHORT),
  FIDR: inRre(integerPart, LONG),
  FIXR: inRre(integerPart, EXTENDED),

  LZER: loadZero(SHORT),
  LZDR: loadZero(LONG),
  LZXR: loadZero(EXTENDED),

  CEFR: fromFixed(32, SHORT),
  CDFR: fromFixed(32, LONG),
  CXFR: fromFixed(32, EXTENDED),
  CFER: toFixed(SHORT, 32),
  CFDR: toFixed(LONG, 32),
  CFXR: toFixed(EXTENDED, 32),
  CEGR: fromFixed(64, SHORT),
  CDGR: fromFixed(64, LONG),
  CXGR: fromFixed(64, EXTENDED),
  CGER: toFixed(SHORT, 64),
  CGDR: toFixed(LONG, 64),
  CGXR: toFixed(EXTENDED, 64),
} satisfies Handlers;

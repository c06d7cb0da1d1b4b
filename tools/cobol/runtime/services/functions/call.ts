/** What an intrinsic function is given, and what it gives. */
import { fromEbcdic } from '../../../../../cpu/encoding/ebcdic.ts';
import { atScale, rounded, type Scaled, toNumber } from '../scaled.ts';

/** A long HFP number is good for this many digits; beyond them 0.1 is not 0.1. */
const FLOAT_DIGITS = 15;

export interface FunctionArgument {
  bytes: Uint8Array;
  /** Absent for text. */
  number?: Scaled;
  isFloat: boolean;
}

/** A JavaScript number is a floating-point result. */
export type FunctionValue = Scaled | number | string | Uint8Array;

/** The function is not defined for its arguments. The message says why. */
export class ArgumentError extends Error {}

export class FunctionCall {
  constructor(
    readonly operands: readonly FunctionArgument[],
    /** Local time, read with the getUTC methods. */
    readonly now: () => Date,
    /** Changes the first argument's storage. */
    readonly update: (bytes: Uint8Array) => void,
  ) {}

  get numbers(): Scaled[] {
    return this.operands.map((_, index) => this.number(index));
  }

  get floats(): number[] {
    return this.operands.map(({ number }) => toNumber(number!));
  }

  has(index: number): boolean {
    return index < this.operands.length;
  }

  number(index: number): Scaled {
    const { number, isFloat } = this.operands[index];
    return isFloat ? rounded(number!, FLOAT_DIGITS) : number!;
  }

  /** The whole part, which must lie between the bounds. */
  integer(index: number, least = -Infinity, most = Infinity): number {
    const value = Number(atScale(this.number(index), 0));
    if (value >= least && value <= most) return value;
    throw new ArgumentError(`${value} is not between ${least} and ${most}`);
  }

  text(index: number): string {
    return fromEbcdic(this.operands[index].bytes);
  }
}

export type FunctionTable = Record<string, (call: FunctionCall) => FunctionValue>;

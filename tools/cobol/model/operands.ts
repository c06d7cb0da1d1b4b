/** Operands, expressions and conditions, with every name resolved. */
import type { Span } from '../../../loader/messages/diagnostic.ts';
import type { DataItem, DataType } from './data.ts';

/** `constant` plus the sum of `value * factor`: a count of bytes, so fullword arithmetic will do. */
export interface Linear {
  constant: number;
  terms: { value: Expression; factor: number }[];
}

/** Under SSRANGE, the run ends unless `minimum <= value <= maximum`. */
export interface RangeCheck {
  what: 'subscript' | 'start' | 'length' | 'end' | 'depending';
  value: Linear;
  minimum: number;
  maximum: number;
}

/**
 * A run of bytes. Subscripts, reference modification and OCCURS DEPENDING are all folded into
 * `offset` and `length`. Only the categories `group` and `alphanumeric` can vary in length.
 */
export interface Reference {
  kind: 'reference';
  item: DataItem;
  /** Use this, not the item's own: reference modification, for one, changes it. */
  type: DataType;
  /** From the start of `item.area`. */
  offset: Linear;
  length: Linear;
  /** The most that `length` can be in a correct program. */
  maximumLength: number;
  checks: RangeCheck[];
  span: Span;
}

/** The value is `value * 10 ** -scale`. ZERO is one of these wherever a number is wanted. */
export interface NumberLiteral {
  kind: 'number';
  value: bigint;
  /** Never negative. */
  scale: number;
  /** Written with an exponent, which makes its expression floating-point. */
  floating?: boolean;
}

export interface TextLiteral {
  kind: 'text';
  bytes: Uint8Array;
}

/** A figurative constant or ALL literal: `bytes`, repeated to the other operand's length. */
export interface RepeatedLiteral {
  kind: 'repeated';
  bytes: Uint8Array;
}

/** An operand taken as plain bytes, whatever its type. */
export type Bytes = Reference | TextLiteral;
export type Operand = Reference | NumberLiteral | TextLiteral | RepeatedLiteral;

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '**';

/**
 * Its references are numeric or float. It holds no intrinsic function: the statements before it
 * have left the function's value in a temporary.
 */
export type Expression =
  | Reference
  | NumberLiteral
  | { kind: 'negate'; operand: Expression }
  | { kind: 'binary'; operator: ArithmeticOperator; left: Expression; right: Expression };

export type Relation = '=' | '<>' | '<' | '<=' | '>' | '>=';

/** 256 weights, indexed by byte. Characters joined by ALSO share one. */
export type CollatingSequence = Uint8Array;

/** Products and quotients of 64 bits, worked out exactly with plain numbers. */
import { WORD_RANGE } from '../psw.ts';

const HALFWORD_RANGE = 0x10000;

/** The high word of the product of two words. The double's rounding error is far below one unit of it. */
export function highProduct(first: number, second: number): number {
  return Math.round((first * second - (Math.imul(first, second) >>> 0)) / WORD_RANGE) | 0;
}

/** Divides a doubleword by a word, toward zero. Exact if the quotient fits a word; NaN for a divisor of zero. */
export function quotientOf(high: number, low: number, divisor: number): number {
  // Long division in two steps keeps every number below 2^53.
  const magnitude = Math.abs(divisor);
  const left = high * HALFWORD_RANGE + (low >>> 16);
  const leftQuotient = Math.floor(left / magnitude);
  const right = (left - leftQuotient * magnitude) * HALFWORD_RANGE + (low & 0xffff);
  const rightQuotient = high < 0 ? Math.ceil(right / magnitude) : Math.floor(right / magnitude);
  const quotient = leftQuotient * HALFWORD_RANGE + rightQuotient;
  return divisor < 0 ? -quotient : quotient;
}

/** `highProduct` for words that are taken as unsigned, in halfwords so that nothing leaves the integers. */
export function unsignedHighProduct(first: number, second: number): number {
  const lowest = Math.imul(first & 0xffff, second & 0xffff) >>> 16;
  const middle = (Math.imul(first >>> 16, second & 0xffff) + lowest) | 0;
  const other = (Math.imul(first & 0xffff, second >>> 16) + (middle & 0xffff)) | 0;
  return (Math.imul(first >>> 16, second >>> 16) + (middle >>> 16) + (other >>> 16)) | 0;
}

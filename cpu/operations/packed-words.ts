/**
 * A packed number of up to 14 digits, held as two words of seven digits: `upper` and `lower`.
 * That leaves each word a spare digit for a carry, and fits most values however wide their field.
 */
import { MINUS, PLUS } from '../encoding/packed.ts';

/** What `upperDigits` gives for a number that is too large. It has invalid digits. */
const TOO_LARGE = 0x0fff_ffff;
/** A bit for each of the sign codes B and D. */
export const MINUS_SIGNS = 0x2800;
export const SEVEN_DIGITS = 0x0fff_ffff;
export const CARRY_SHIFT = 28;
/** What `upper` is worth. */
export const UPPER_UNIT = 1e7;
export const SMALL_LIMIT = 1e14;

/** The last four bytes of a field: the lower digits and the sign. */
export function lastWord(view: DataView, address: number, length: number): number {
  if (length >= 4) return view.getInt32(address + length - 4);
  return view.getInt32(address) >>> (32 - 8 * length);
}

export function upperDigits(view: DataView, address: number, length: number): number {
  if (length <= 4) return 0;
  if (length < 8) return view.getInt32(address) >>> (64 - 8 * length);
  const word = view.getInt32(address + length - 8);
  let beyond = word >>> CARRY_SHIFT;
  if (length > 8) beyond |= lastWord(view, address, length - 8);
  if (length > 12) beyond |= view.getInt32(address);
  return beyond === 0 ? word : TOO_LARGE;
}

/** A half-byte is over 9 if its 8 bit is on, and its 4 or 2 bit. */
function overNine(word: number): number {
  return word & ((word << 1) | (word << 2)) & 0x8888_8888;
}

/** Whether the sign, and only the sign, is over 9. */
export function isSmallNumber(upper: number, last: number): boolean {
  return overNine(last) === 8 && overNine(upper) === 0;
}

export function hasMinus(last: number): boolean {
  return ((MINUS_SIGNS >> (last & 0xf)) & 1) === 1;
}

/** Adds seven digits to seven. Each is biased by 6 so that it carries at ten; those that did not lose it. */
export function addDigits(left: number, right: number, carry: number): number {
  const biased = left + 0x0666_6666;
  const sum = biased + right + carry;
  const uncarried = ~(sum ^ biased ^ right) & 0x1111_1110;
  return sum - ((uncarried >> 2) | (uncarried >> 3));
}

/** The result is negative if it had to borrow. A digit that borrowed got 16, and gives 6 back. */
export function subtractDigits(left: number, right: number, borrow: number): number {
  const difference = left - right - borrow;
  const borrowed = (left ^ right ^ difference) & 0x1111_1110;
  return difference - ((borrowed >> 2) | (borrowed >> 3));
}

/** The value of up to eight digits: pairs, then fours, are put right. */
export function binaryOfDigits(digits: number): number {
  const pairs = (digits - 6 * ((digits >>> 4) & 0x0f0f_0f0f)) | 0;
  const fours = (pairs - Math.imul(156, (pairs >>> 8) & 0x00ff_00ff)) | 0;
  return (fours >>> 16) * 10_000 + (fours & 0xffff);
}

/** The digits of a value below 10^8. */
export function digitsOfBinary(value: number): number {
  const left = (value / 10_000) | 0;
  return (fourDigits(left) << 16) | fourDigits(value - left * 10_000);
}

/** Multiplying and shifting divides: by 100, then both pairs of digits by 10 at once. */
function fourDigits(value: number): number {
  const hundreds = (value * 5243) >> 19;
  const pairs = (hundreds << 16) | (value - 100 * hundreds);
  const digits = pairs + 6 * ((Math.imul(pairs, 103) >> 10) & 0x000f_000f);
  return ((digits >> 8) | digits) & 0xffff;
}

/** Stores as many digits as fit, and says whether that was all. `upper` may have eight. */
export function storeDigits(
  view: DataView,
  address: number,
  length: number,
  upper: number,
  lower: number,
  isNegative: boolean,
): boolean {
  const last = (lower << 4) | (isNegative ? MINUS : PLUS);
  if (length < 4) return storeShort(view, address, length, last) && upper === 0;
  if (length < 8) {
    // The last word then covers the spare bytes of the first.
    if (length > 4) view.setInt32(address, upper << (64 - 8 * length));
    view.setInt32(address + length - 4, last);
    return upper >>> (8 * length - 32) === 0;
  }
  if (length > 8) view.setInt32(address, 0);
  if (length > 12) view.setInt32(address + 4, 0);
  view.setInt32(address + length - 8, upper);
  view.setInt32(address + length - 4, last);
  return true;
}

function storeShort(view: DataView, address: number, length: number, word: number): boolean {
  if (length > 1) view.setInt16(address, word >>> (8 * length - 16));
  view.setInt8(address + length - 1, word);
  return word >>> (8 * length) === 0;
}

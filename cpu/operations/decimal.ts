/** Packed decimal arithmetic as `FieldOperation`s: quick for valid numbers of up to 14 digits. */
import { isSign } from '../encoding/packed.ts';
import type { RealStorage } from '../storage/real-storage.ts';
import {
  addExactly,
  compareExactly,
  divideExactly,
  multiplyExactly,
  shiftExactly,
  zeroAndAddExactly,
} from './exact-decimal.ts';
import {
  addDigits,
  binaryOfDigits,
  CARRY_SHIFT,
  digitsOfBinary,
  hasMinus,
  isSmallNumber,
  lastWord,
  SEVEN_DIGITS,
  SMALL_LIMIT,
  storeDigits,
  subtractDigits,
  UPPER_UNIT,
  upperDigits,
} from './packed-words.ts';

const POWERS_OF_TEN = Float64Array.from({ length: 33 }, (_, exponent) => Number(`1e${exponent}`));

/** Stores a result and gives its condition code. Zero is made positive. */
function storeResult(
  view: DataView,
  address: number,
  length: number,
  upper: number,
  lower: number,
  isNegative: boolean,
): number {
  const isZero = (upper | lower) === 0;
  if (!storeDigits(view, address, length, upper, lower, isNegative && !isZero)) return 3;
  if (isZero) return 0;
  return isNegative ? 1 : 2;
}

export function zeroAndAddDecimal(
  storage: RealStorage,
  first: number,
  length1: number,
  second: number,
  length2: number,
): number {
  const { view } = storage;
  const upper = upperDigits(view, second, length2);
  const last = lastWord(view, second, length2);
  if (!isSmallNumber(upper, last))
    return zeroAndAddExactly(storage, first, length1, second, length2);
  return storeResult(view, first, length1, upper, last >>> 4, hasMinus(last));
}

export function addDecimal(
  storage: RealStorage,
  first: number,
  length1: number,
  second: number,
  length2: number,
): number {
  return addOrSubtract(storage, first, length1, second, length2, false);
}

export function subtractDecimal(
  storage: RealStorage,
  first: number,
  length1: number,
  second: number,
  length2: number,
): number {
  return addOrSubtract(storage, first, length1, second, length2, true);
}

function addOrSubtract(
  storage: RealStorage,
  first: number,
  length1: number,
  second: number,
  length2: number,
  subtracts: boolean,
): number {
  const { view } = storage;
  const upper1 = upperDigits(view, first, length1);
  const upper2 = upperDigits(view, second, length2);
  const last1 = lastWord(view, first, length1);
  const last2 = lastWord(view, second, length2);
  if (!isSmallNumber(upper1, last1) || !isSmallNumber(upper2, last2)) {
    return addExactly(storage, first, length1, second, length2, subtracts);
  }
  const lower1 = last1 >>> 4;
  const lower2 = last2 >>> 4;
  let isNegative = hasMinus(last1);
  let lower;
  let upper;
  if (isNegative === (hasMinus(last2) !== subtracts)) {
    lower = addDigits(lower1, lower2, 0);
    upper = addDigits(upper1, upper2, lower >> CARRY_SHIFT);
  } else {
    // The smaller magnitude is taken from the larger, whose sign the result has.
    const swaps = upper1 < upper2 || (upper1 === upper2 && lower1 < lower2);
    lower = subtractDigits(swaps ? lower2 : lower1, swaps ? lower1 : lower2, 0);
    upper = subtractDigits(swaps ? upper2 : upper1, swaps ? upper1 : upper2, lower >>> 31);
    isNegative = isNegative !== swaps;
  }
  return storeResult(view, first, length1, upper, lower & SEVEN_DIGITS, isNegative);
}

export function compareDecimal(
  storage: RealStorage,
  first: number,
  length1: number,
  second: number,
  length2: number,
): number {
  const { view } = storage;
  const upper1 = upperDigits(view, first, length1);
  const upper2 = upperDigits(view, second, length2);
  const last1 = lastWord(view, first, length1);
  const last2 = lastWord(view, second, length2);
  if (!isSmallNumber(upper1, last1) || !isSmallNumber(upper2, last2)) {
    return compareExactly(storage, first, length1, second, length2);
  }
  // Digits compare as binary numbers do.
  const sign1 = hasMinus(last1) ? -1 : 1;
  const sign2 = hasMinus(last2) ? -1 : 1;
  const difference =
    Math.imul(sign1, upper1) - Math.imul(sign2, upper2) ||
    Math.imul(sign1, last1 >>> 4) - Math.imul(sign2, last2 >>> 4);
  if (difference === 0) return 0;
  return difference < 0 ? 1 : 2;
}

/** The magnitude of a small number. For any other it is Infinity, which fails every range check. */
function magnitudeAt(view: DataView, address: number, length: number): number {
  const upper = upperDigits(view, address, length);
  const last = lastWord(view, address, length);
  if (!isSmallNumber(upper, last)) return Infinity;
  const lower = binaryOfDigits(last >>> 4);
  return upper === 0 ? lower : binaryOfDigits(upper) * UPPER_UNIT + lower;
}

function isNegativeAt(view: DataView, address: number, length: number): boolean {
  return hasMinus(view.getUint8(address + length - 1));
}

/** Stores a magnitude below 10^15, and says whether it fitted. */
function storeMagnitude(
  view: DataView,
  address: number,
  length: number,
  magnitude: number,
  isNegative: boolean,
): boolean {
  if (magnitude < UPPER_UNIT)
    return storeDigits(view, address, length, 0, digitsOfBinary(magnitude | 0), isNegative);
  const upper = (magnitude / UPPER_UNIT) | 0;
  const lower = (magnitude - upper * UPPER_UNIT) | 0;
  return storeDigits(
    view,
    address,
    length,
    digitsOfBinary(upper),
    digitsOfBinary(lower),
    isNegative,
  );
}

/** The value of a small number; otherwise infinite. */
export function valueAt(view: DataView, address: number, length: number): number {
  const magnitude = magnitudeAt(view, address, length);
  return isNegativeAt(view, address, length) ? 0 - magnitude : magnitude;
}

export function storeValue(view: DataView, address: number, length: number, value: number): void {
  storeMagnitude(view, address, length, Math.abs(value), value < 0);
}

export function multiplyDecimal(
  storage: RealStorage,
  first: number,
  length1: number,
  second: number,
  length2: number,
): number {
  const { view } = storage;
  const multiplicand = magnitudeAt(view, first, length1);
  const product = multiplicand * magnitudeAt(view, second, length2);
  const isQuick =
    product < SMALL_LIMIT && multiplicand < POWERS_OF_TEN[2 * (length1 - length2) - 1];
  if (!isQuick) return multiplyExactly(storage, first, length1, second, length2);
  const isNegative = isNegativeAt(view, first, length1) !== isNegativeAt(view, second, length2);
  storeMagnitude(view, first, length1, product, isNegative);
  return 0;
}

export function divideDecimal(
  storage: RealStorage,
  first: number,
  length1: number,
  second: number,
  length2: number,
): number {
  const { view } = storage;
  const dividend = magnitudeAt(view, first, length1);
  const divisor = magnitudeAt(view, second, length2);
  const quotient = Math.floor(dividend / divisor);
  const quotientLength = length1 - length2;
  const isQuick = divisor < SMALL_LIMIT && quotient < POWERS_OF_TEN[2 * quotientLength - 1];
  if (!isQuick) return divideExactly(storage, first, length1, second, length2);
  const isNegative = isNegativeAt(view, first, length1);
  const signsDiffer = isNegative !== isNegativeAt(view, second, length2);
  storeMagnitude(view, first, quotientLength, quotient, signsDiffer);
  storeMagnitude(view, first + quotientLength, length2, dividend - quotient * divisor, isNegative);
  return 0;
}

/** `shift` is in digits, to the left if positive. `rounding` is added to the last digit that is lost. */
export function shiftDecimal(
  storage: RealStorage,
  first: number,
  length: number,
  shift: number,
  rounding: number,
): number {
  const { view } = storage;
  const magnitude = magnitudeAt(view, first, length);
  const shifted =
    shift >= 0
      ? magnitude * POWERS_OF_TEN[shift]
      : Math.floor((magnitude + rounding * POWERS_OF_TEN[-shift - 1]) / POWERS_OF_TEN[-shift]);
  if (!(shifted < SMALL_LIMIT) || isSign(rounding))
    return shiftExactly(storage, first, length, shift, rounding);
  const isNegative = shifted > 0 && isNegativeAt(view, first, length);
  if (!storeMagnitude(view, first, length, shifted, isNegative)) return 3;
  if (shifted === 0) return 0;
  return isNegative ? 1 : 2;
}

/** The condition code of TP: 1 for an invalid sign, plus 2 for an invalid digit. */
export function testDecimal({ bytes }: RealStorage, first: number, length: number): number {
  const last = first + length - 1;
  let code = isSign(bytes[last] & 0xf) ? 0 : 1;
  for (let at = first; at <= last; at++) {
    if (isSign(bytes[at] >> 4) || (at < last && isSign(bytes[at] & 0xf))) code |= 2;
  }
  return code;
}

/** MP and DP need a second operand of at most 8 bytes that is shorter than the first. */
export function suitsMultiplyOrDivide(length1: number, length2: number): boolean {
  return length2 <= 8 && length2 < length1;
}

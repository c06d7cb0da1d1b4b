/** The editing of ED and EDMK. */
import { isMinus, isSign } from '../encoding/packed.ts';
import { ProgramCode } from '../interruptions/program-check.ts';
import type { RealStorage } from '../storage/real-storage.ts';

const DIGIT_SELECTOR = 0x20;
const SIGNIFICANCE_STARTER = 0x21;
const FIELD_SEPARATOR = 0x22;
const ZONE = 0xf0;

/** The result of `edit` holds the condition code, and above it one more than the marked index. */
export const MARK_SHIFT = 2;

function takesDigit(patternByte: number): boolean {
  return patternByte === DIGIT_SELECTOR || patternByte === SIGNIFICANCE_STARTER;
}

/** How many source bytes a pattern uses. `sourceByte` is asked for no others. */
export function editSourceLength(
  pattern: Uint8Array,
  sourceByte: (index: number) => number,
): number {
  let length = 0;
  let hasRightDigit = false;
  for (const byte of pattern) {
    if (takesDigit(byte)) hasRightDigit = !hasRightDigit && !isSign(sourceByte(length++) & 0xf);
  }
  return length;
}

/**
 * A `FieldOperation`, but for two things: the result also holds the mark, and an invalid digit
 * leaves the pattern partly edited, as the architecture allows.
 */
export function edit(
  { bytes }: RealStorage,
  pattern: number,
  length: number,
  source: number,
): number {
  const fill = bytes[pattern];
  let next = source;
  /** The right half of the last source byte, while it is a digit yet to be used. */
  let heldDigit = -1;
  let isSignificant = false;
  let isZero = true;
  let mark = 0;

  for (let at = pattern; at < pattern + length; at++) {
    const patternByte = bytes[at];
    if (patternByte === FIELD_SEPARATOR) {
      bytes[at] = fill;
      isSignificant = false;
      isZero = true;
    } else if (takesDigit(patternByte)) {
      let digit = heldDigit;
      let endsWithPlus = false;
      heldDigit = -1;
      if (digit < 0) {
        const right = bytes[next] & 0xf;
        digit = bytes[next++] >> 4;
        if (isSign(digit)) return -ProgramCode.DATA;
        if (isSign(right)) endsWithPlus = !isMinus(right);
        else heldDigit = right;
      }
      if (digit !== 0) {
        if (!isSignificant) mark = at - pattern + 1;
        isSignificant = true;
        isZero = false;
      }
      bytes[at] = isSignificant ? ZONE | digit : fill;
      if (patternByte === SIGNIFICANCE_STARTER) isSignificant = true;
      if (endsWithPlus) isSignificant = false;
    } else if (!isSignificant) {
      bytes[at] = fill;
    }
  }
  // A plus sign has turned significance off, so it is still on only for a negative number.
  const nonZeroCode = isSignificant ? 1 : 2;
  return (mark << MARK_SHIFT) | (isZero ? 0 : nonZeroCode);
}

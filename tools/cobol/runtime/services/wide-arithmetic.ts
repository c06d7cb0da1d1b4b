/** Powers, and arithmetic whose operands or result are beyond the decimal instructions. */
import { fromHfp, toHfp } from '../../../../cpu/encoding/hfp.ts';
import { fromPacked, toPacked } from '../../../../cpu/encoding/packed.ts';
import type { View } from '../../../../os/blocks/block.ts';
import { WIDE_OPERATION } from '../blocks.ts';
import {
  atScale,
  compare,
  difference,
  magnitude,
  product,
  quotient,
  type Scaled,
  sum,
  whole,
} from './scaled.ts';

type Request = View<typeof WIDE_OPERATION>;

const PACKED_LENGTH = 16;
const LONG_FLOAT = 8;
/** A power is kept to this many digits on its way, which is far more than any result shows. */
const WORKING_DIGITS = 120;
/** A number this far from 1 overflows or vanishes in any result. */
const HOPELESS_SCALE = 400;

const DONE = 0;
const LOST = WIDE_OPERATION.value('WIDLOST');
const UNDEFINED = WIDE_OPERATION.value('WIDUNDEF');

const ONE = whole(1);

function shortened(number: Scaled): Scaled {
  const excess = Math.max(number.value.toString().length - WORKING_DIGITS, 0);
  const scale = Math.max(Math.min(number.scale - excess, HOPELESS_SCALE), -HOPELESS_SCALE);
  return { value: number.value / 10n ** BigInt(excess), scale };
}

function power(base: Scaled, exponent: bigint, scale: number): Scaled | undefined {
  let result = ONE;
  let square = base;
  for (let rest = magnitude(exponent); rest > 0n; rest >>= 1n) {
    if (rest & 1n) result = shortened(product(result, square));
    square = shortened(product(square, square));
  }
  return exponent < 0n ? quotient(ONE, result, scale) : result;
}

function calculate(request: Request, left: Scaled, right: Scaled): Scaled | undefined {
  switch (request.WIDOP) {
    case WIDE_OPERATION.value('WIDADD'):
      return sum(left, right);
    case WIDE_OPERATION.value('WIDSUB'):
      return difference(left, right);
    case WIDE_OPERATION.value('WIDMULT'):
      return product(left, right);
    case WIDE_OPERATION.value('WIDDIV'):
      return quotient(left, right, request.WIDSCALE);
    case WIDE_OPERATION.value('WIDPOWER'):
      return power(left, atScale(right, 0), request.WIDSCALE);
    case WIDE_OPERATION.value('WIDCOMP'):
      return whole(compare(left, right));
    default:
      return undefined;
  }
}

/** As on z/OS, a negative base with a fractional exponent is a size error, and its sign is dropped. */
function floatPower(request: Request): number {
  const base = fromHfp(request.WIDLEFT.subarray(0, LONG_FLOAT));
  const exponent = fromHfp(request.WIDRIGHT.subarray(0, LONG_FLOAT));
  const isImaginary = base < 0 && !Number.isInteger(exponent);
  const value = (isImaginary ? -base : base) ** exponent;
  const bytes =
    toHfp(value, LONG_FLOAT) ?? (Math.abs(value) < 1 ? toHfp(0, LONG_FLOAT) : undefined);
  if (!bytes) return UNDEFINED;
  request.WIDLEFT = bytes;
  return isImaginary || (base === 0 && exponent === 0) ? LOST : DONE;
}

/** Carries out the operation that a WID block describes, and gives the return code. */
export function wideArithmetic(request: Request): number {
  if (request.WIDOP === WIDE_OPERATION.value('WIDFLOAT')) return floatPower(request);
  // ZAP put the operands there, so they are valid.
  const left = { value: fromPacked(request.WIDLEFT) ?? 0n, scale: request.WIDLSCAL };
  const right = { value: fromPacked(request.WIDRIGHT) ?? 0n, scale: request.WIDRSCAL };
  const exact = calculate(request, left, right);
  if (!exact) return UNDEFINED;
  const value = atScale(exact, request.WIDSCALE);
  const kept = value % 10n ** BigInt(request.WIDDIGIT);
  request.WIDLEFT = toPacked(kept, PACKED_LENGTH);
  const isPower = request.WIDOP === WIDE_OPERATION.value('WIDPOWER');
  return kept !== value || (isPower && left.value === 0n && right.value === 0n) ? LOST : DONE;
}

/** Exact decimal numbers. */
import { exactHfp } from '../../../../cpu/encoding/hfp.ts';
import { zeroPadded } from '../../../../loader/text/digits.ts';

/** `value * 10 ** -scale` */
export interface Scaled {
  value: bigint;
  scale: number;
}

export function whole(value: number | bigint): Scaled {
  return { value: BigInt(value), scale: 0 };
}

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** The digits with `wanted` decimal places, cut towards zero. */
export function atScale({ value, scale }: Scaled, wanted: number): bigint {
  const factor = 10n ** BigInt(Math.abs(wanted - scale));
  return wanted >= scale ? value * factor : value / factor;
}

export function sum(left: Scaled, right: Scaled): Scaled {
  const scale = Math.max(left.scale, right.scale);
  return { value: atScale(left, scale) + atScale(right, scale), scale };
}

export function difference(left: Scaled, right: Scaled): Scaled {
  return sum(left, { value: -right.value, scale: right.scale });
}

export function product(left: Scaled, right: Scaled): Scaled {
  return { value: left.value * right.value, scale: left.scale + right.scale };
}

/** Cut at `scale` decimal places; undefined if the divisor is zero. */
export function quotient(left: Scaled, right: Scaled, scale: number): Scaled | undefined {
  if (right.value === 0n) return undefined;
  const shift = scale + right.scale - left.scale;
  const factor = 10n ** BigInt(Math.abs(shift));
  const value =
    shift >= 0 ? (left.value * factor) / right.value : left.value / (right.value * factor);
  return { value, scale };
}

/** -1, 0 or 1. */
export function compare(left: Scaled, right: Scaled): number {
  return Math.sign(Number(difference(left, right).value));
}

/** Rounded to so many significant digits. */
export function rounded(number: Scaled, digits: number): Scaled {
  const excess = String(magnitude(number.value)).length - digits;
  if (excess <= 0) return number;
  const scale = number.scale - excess;
  const tenths = atScale(number, scale + 1);
  return { value: (tenths + (tenths < 0n ? -5n : 5n)) / 10n, scale };
}

export function ofHfp(bytes: Uint8Array): Scaled {
  const { significand, exponent } = exactHfp(bytes);
  if (exponent >= 0) return { value: significand << BigInt(exponent), scale: 0 };
  return { value: significand * 5n ** BigInt(-exponent), scale: -exponent };
}

export function toNumber({ value, scale }: Scaled): number {
  return Number(`${value}e${-scale}`);
}

/** Such as -12.75. */
export function plainText({ value, scale }: Scaled, point = '.'): string {
  if (scale <= 0) return String(value * 10n ** BigInt(-scale));
  const digits = zeroPadded(magnitude(value), scale + 1);
  return `${value < 0n ? '-' : ''}${digits.slice(0, -scale)}${point}${digits.slice(-scale)}`;
}

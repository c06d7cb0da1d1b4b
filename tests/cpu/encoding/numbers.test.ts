import { expect, test } from 'vitest';
import { bytesOfHex, hexOfBytes } from '../../../cpu/encoding/hex.ts';
import { fromHfp, toHfp } from '../../../cpu/encoding/hfp.ts';
import {
  fromPacked,
  fromZoned,
  toPacked,
  toZoned,
  UNSIGNED,
} from '../../../cpu/encoding/packed.ts';

test('packed and zoned numbers go to bytes and back', () => {
  expect(hexOfBytes(toPacked(-1234n, 4))).toBe('0001234D');
  expect(hexOfBytes(toPacked(98765n, 2, UNSIGNED))).toBe('765F');
  expect(hexOfBytes(toZoned(-12n, 3))).toBe('F0F1D2');
  expect([fromPacked(bytesOfHex('01234B')), fromZoned(bytesOfHex('F1F2C3'))]).toEqual([
    -1234n,
    123n,
  ]);
});

test('an invalid digit or sign has no value', () => {
  expect([
    fromPacked(bytesOfHex('1A3C')),
    fromPacked(bytesOfHex('1234')),
    fromZoned(bytesOfHex('4040')),
  ]).toEqual([undefined, undefined, undefined]);
});

test.each([
  ['1', 4, '41100000'],
  ['-118.625', 4, 'C276A000'],
  ['0.1', 4, '4019999A'],
  ['0.1', 8, '401999999999999A'],
  ['0.1', 16, '4019999999999999329999999999999A'],
  ['0.99999999', 4, '41100000'],
  ['0', 8, '0000000000000000'],
  ['7E75', 4, '7FF79DC1'],
])('%s as %i bytes of floating point is %s', (text, length, digits) => {
  expect(hexOfBytes(toHfp(text, length)!)).toBe(digits);
  expect(fromHfp(bytesOfHex(digits)) / (Number(text) || 1)).toBeCloseTo(Number(text) ? 1 : 0, 5);
});

test.each(['1E76', '1E-80', '1E999999', '.', 'one'])('%s is no floating-point number', (text) => {
  expect(toHfp(text, 8)).toBeUndefined();
});

import { expect, test } from 'vitest';
import { hexOfBytes } from '../../../cpu/encoding/hex.ts';
import { toPacked } from '../../../cpu/encoding/packed.ts';
import * as quick from '../../../cpu/operations/decimal.ts';
import * as exact from '../../../cpu/operations/exact-decimal.ts';
import type { FieldOperation } from '../../../cpu/operations/field-operation.ts';
import {
  decimalRoutine,
  shiftRoutine,
  type DecimalOperation,
} from '../../../cpu/translator/emitters/decimal-routines.ts';
import { Runtime } from '../../../cpu/translator/generator/runtime.ts';
import { Rig, seededRandom } from '../support/rig.ts';

const PAIRS: [string, FieldOperation, FieldOperation][] = [
  ['ZAP', quick.zeroAndAddDecimal, exact.zeroAndAddExactly],
  ['AP', quick.addDecimal, (...operands) => exact.addExactly(...operands, false)],
  ['SP', quick.subtractDecimal, (...operands) => exact.addExactly(...operands, true)],
  ['CP', quick.compareDecimal, exact.compareExactly],
  ['MP', quick.multiplyDecimal, exact.multiplyExactly],
  ['DP', quick.divideDecimal, exact.divideExactly],
  ['SRP', quick.shiftDecimal, exact.shiftExactly],
];

test.each(PAIRS)(
  'the quick %s and its translated routine agree with the exact one',
  (name, quickOperation, exactOperation) => {
    const random = seededRandom(name.length + name.charCodeAt(0));
    const { cpu, storage } = new Rig('z');
    const runtime = new Runtime(cpu);
    const made = new Map<string, (first: number, second: number) => number>();
    const translated: FieldOperation = (_, first, length1, second, length2) => {
      const routine =
        name === 'SRP'
          ? shiftRoutine(length1, second, length2)
          : decimalRoutine(quickOperation.name as DecimalOperation, length1, length2);
      if (!routine) return quickOperation(storage, first, length1, second, length2);
      if (!made.has(routine.name))
        made.set(routine.name, runtime.define(routine.name, routine.text) as never);
      return made.get(routine.name)!(first, second);
    };
    const number = (length: number) => {
      const digits = Array.from({ length: 1 + random.below(16) }, () =>
        random.pick([0, 9, 9, random.below(10)]),
      );
      const bytes = toPacked(
        BigInt(digits.join('')),
        length,
        random.pick([0xc, 0xc, 0xd, 0xd, 0xf, 0xb]),
      );
      if (random.below(30) === 0) bytes[random.below(length)] = random.below(256);
      return bytes;
    };
    for (let round = 0; round < 2000; round++) {
      const length1 = 1 + random.below(16);
      const length2 =
        1 + random.below(name === 'MP' || name === 'DP' ? Math.min(8, length1 - 1) : 16);
      if ((name === 'MP' || name === 'DP') && length1 === 1) continue;
      const [first, second] = [number(length1), number(length2)];
      const rest = name === 'SRP' ? [random.below(16) - 8, random.pick([0, 5, 9])] : [64, length2];
      const results = [exactOperation, quickOperation, translated].map((operation) => {
        storage.bytes.fill(0xee, 0, 96).set(first, 16);
        storage.bytes.set(second, 64);
        return `${operation(storage, 16, length1, rest[0], rest[1])} ${hexOfBytes(storage.bytes.subarray(12, 36))}`;
      });
      if (new Set(results).size > 1)
        expect.fail(`${hexOfBytes(first)} ${hexOfBytes(second)} ${rest} gave ${results}`);
    }
    expect(made.size).toBeGreaterThan(50);
  },
);

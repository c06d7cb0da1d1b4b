/** Conversion between UTF-16 and UTF-8. As on the first machines to have it, form is not checked. */
import type { Cpu } from '../../cpu.ts';
import type { Handlers } from '../handler.ts';
import { rre1, rre2 } from '../operands.ts';
import { LongOperand, UNFINISHED, UNIT_OF_WORK } from './long-operand.ts';

const SOURCE_ENDED = 0;
const TARGET_FULL = 1;
const INVALID_CHARACTER = 2;

const FIRST_SUPPLEMENTARY = 0x10000;
const HIGH_SURROGATE = 0xd800;
const LOW_SURROGATE = 0xdc00;
const SURROGATE_BITS = 0x3ff;

/** The next character and its length in bytes, or the condition code that ends the conversion. */
type Reader = (source: LongOperand) => { point: number; length: number } | number;
type Writer = (point: number) => number[];

const readUtf16: Reader = (source) => {
  const unitAt = (index: number): number => (source.byteAt(index) << 8) | source.byteAt(index + 1);
  if (source.length < 2) return SOURCE_ENDED;
  const unit = unitAt(0);
  if ((unit & ~SURROGATE_BITS) !== HIGH_SURROGATE) return { point: unit, length: 2 };
  if (source.length < 4) return SOURCE_ENDED;
  const point =
    FIRST_SUPPLEMENTARY + ((unit & SURROGATE_BITS) << 10) + (unitAt(2) & SURROGATE_BITS);
  return { point, length: 4 };
};

const readUtf8: Reader = (source) => {
  if (source.length < 1) return SOURCE_ENDED;
  const lead = source.byteAt(0);
  // The ones at the left of the first byte count the bytes.
  const length = Math.clz32(~lead << 24);
  if (length === 0) return { point: lead, length: 1 };
  if (length === 1 || length > 4) return INVALID_CHARACTER;
  if (source.length < length) return SOURCE_ENDED;
  let point = lead & (0x7f >> length);
  for (let index = 1; index < length; index++) point = (point << 6) | (source.byteAt(index) & 0x3f);
  return { point, length };
};

const writeUtf16: Writer = (point) => {
  const beyond = point - FIRST_SUPPLEMENTARY;
  const units =
    beyond < 0
      ? [point]
      : [
          HIGH_SURROGATE | ((beyond >> 10) & SURROGATE_BITS),
          LOW_SURROGATE | (beyond & SURROGATE_BITS),
        ];
  return units.flatMap((unit) => [unit >> 8, unit & 0xff]);
};

const writeUtf8: Writer = (point) => {
  const continuation = (shift: number): number => 0x80 | ((point >> shift) & 0x3f);
  if (point < 0x80) return [point];
  if (point < 0x800) return [0xc0 | (point >> 6), continuation(0)];
  if (point < FIRST_SUPPLEMENTARY) return [0xe0 | (point >> 12), continuation(6), continuation(0)];
  return [0xf0 | (point >> 18), continuation(12), continuation(6), continuation(0)];
};

function convert(cpu: Cpu, text: number, read: Reader, write: Writer): number {
  const target = new LongOperand(cpu, rre1(text));
  const source = new LongOperand(cpu, rre2(text));
  for (let done = 0; done < UNIT_OF_WORK;) {
    const character = read(source);
    if (typeof character === 'number') return character;
    const bytes = write(character.point);
    if (target.length < bytes.length) return TARGET_FULL;
    cpu.memory.write(target.address, Uint8Array.from(bytes));
    target.advance(bytes.length);
    source.advance(character.length);
    done += character.length;
  }
  return UNFINISHED;
}

export const UNICODE = {
  CUUTF(cpu, text) {
    cpu.psw.cc = convert(cpu, text, readUtf16, writeUtf8);
  },
  CUTFU(cpu, text) {
    cpu.psw.cc = convert(cpu, text, readUtf8, writeUtf16);
  },
} satisfies Handlers;

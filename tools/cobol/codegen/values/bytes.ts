/** Moving, filling and comparing runs of bytes of any length. */
import { EBCDIC_BLANK } from '../../../../cpu/encoding/ebcdic.ts';
import type { Generator } from '../generator.ts';
import { type Address, at, field, type Field } from '../machine/address.ts';
import { When } from '../machine/emitter.ts';
import { R0, R1, R14, R15, type Register } from '../machine/registers.ts';

export const ZONED_ZERO = 0xf0;
/** The most that one MVC, CLC or TR handles. */
export const LONGEST_OPERAND = 256;
/** Beyond this a long instruction replaces a row of short ones. */
export const LONGEST_UNROLLED = 4 * LONGEST_OPERAND;
/** MVCL and CLCL have 24-bit lengths, with the padding byte above the second. */
const LONGEST_FOR_MVCL = 0xff_ffff;
const PAD_SHIFT = 24;

/** A field whose length may be known only at run time; `length` is then its maximum. */
export interface Run extends Field {
  lengthRegister?: Register;
}

const NOTHING: Run = { base: 0, offset: 0, length: 0 };

export function isFixed(run: Run): boolean {
  return run.lengthRegister === undefined;
}

export function isShort(run: Run): boolean {
  return isFixed(run) && run.length <= LONGEST_UNROLLED;
}

/** Cuts a field into pieces that one instruction can handle. */
export function piecesOf(whole: Field): Field[] {
  const pieces: Field[] = [];
  for (let start = 0; start < whole.length; start += LONGEST_OPERAND) {
    pieces.push(field(whole, start, Math.min(LONGEST_OPERAND, whole.length - start)));
  }
  return pieces;
}

export function repeatedTo(pattern: Uint8Array, length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => pattern[index % pattern.length]);
}

/** A table with an entry for each value of a byte, as TR and TRT take. */
export function byteTable(entryFor: (byte: number) => number): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => entryFor(byte));
}

export function loadLength(gen: Generator, register: Register, run: Run): void {
  if (run.lengthRegister === undefined) gen.code.loadNumber(register, run.length);
  else gen.emit('LR', register, run.lengthRegister);
}

/** MVCL or CLCL on the pairs R0-R1 and R14-R15, or their extended forms for 16 MB and more. */
function longOperation(
  gen: Generator,
  mnemonic: 'MVCL' | 'CLCL',
  first: Run,
  second: Run,
  pad: number,
): void {
  gen.code.loadAddress(R0, first);
  loadLength(gen, R1, first);
  gen.code.loadAddress(R14, second);
  if (Math.max(first.length, second.length) > LONGEST_FOR_MVCL) {
    loadLength(gen, R15, second);
    const again = gen.code.newLabel();
    gen.code.place(again);
    gen.emit(`${mnemonic}E`, R0, R14, at(0, pad));
    gen.code.branch(When.overflow, again);
    return;
  }
  if (isFixed(second)) {
    gen.code.loadNumber(R15, pad * 2 ** PAD_SHIFT + second.length);
  } else {
    loadLength(gen, R15, second);
    gen.emit('OILH', R15, pad << (PAD_SHIFT - 16));
  }
  gen.emit(mnemonic, R0, R14);
}

/** As many bytes as the target has. Up to 1K, the condition code is left alone. */
export function copyBytes(gen: Generator, target: Field, source: Address): void {
  if (!isShort(target)) {
    longOperation(gen, 'MVCL', target, field(source, 0, target.length), 0);
    return;
  }
  for (const piece of piecesOf(target)) {
    gen.emit('MVC', piece, field(source, piece.offset - target.offset, piece.length));
  }
}

export function copyConstant(gen: Generator, target: Address, bytes: Uint8Array): void {
  if (bytes.length === 1) gen.emit('MVI', target, bytes[0]);
  else if (bytes.length > 1) {
    copyBytes(gen, field(target, 0, bytes.length), gen.constants.bytes(bytes));
  }
}

function blanks(gen: Generator): Field {
  return gen.constants.bytes(new Uint8Array(LONGEST_OPERAND).fill(EBCDIC_BLANK), 'blanks');
}

export function fillBytes(gen: Generator, target: Run, byte: number): void {
  if (!isShort(target)) {
    longOperation(gen, 'MVCL', target, NOTHING, byte);
  } else if (target.length === 1) {
    gen.emit('MVI', target, byte);
  } else if (byte === EBCDIC_BLANK) {
    for (const piece of piecesOf(target)) gen.emit('MVC', piece, blanks(gen));
  } else if (target.length > 1) {
    // MVC moves a byte at a time, so an overlap of one spreads the first byte.
    gen.emit('MVI', target, byte);
    copyBytes(gen, field(target, 1, target.length - 1), target);
  }
}

/** The alphanumeric move: cut on the right, or padded there with blanks. */
export function moveBytes(gen: Generator, target: Run, source: Run): void {
  if (!isFixed(target) || !isFixed(source)) {
    longOperation(gen, 'MVCL', target, source, EBCDIC_BLANK);
    return;
  }
  const common = Math.min(target.length, source.length);
  copyBytes(gen, field(target, 0, common), source);
  fillBytes(gen, field(target, common, target.length - common), EBCDIC_BLANK);
}

/** Sets the condition code. The shorter run is taken as padded with `pad`. */
export function compareRuns(gen: Generator, left: Run, right: Run, pad = EBCDIC_BLANK): void {
  const longest = Math.max(left.length, right.length);
  const padsWithBlanks = pad === EBCDIC_BLANK || left.length === right.length;
  if (!isShort(left) || !isShort(right) || !padsWithBlanks || longest === 0) {
    longOperation(gen, 'CLCL', left, right, pad);
    return;
  }
  const common = Math.min(left.length, right.length);
  const pairs: [Field, Address][] = piecesOf(field(left, 0, common)).map((piece) => [
    piece,
    field(right, piece.offset - left.offset, piece.length),
  ]);
  for (const piece of piecesOf(field(left, common, left.length - common))) {
    pairs.push([piece, blanks(gen)]);
  }
  for (const piece of piecesOf(field(right, common, right.length - common))) {
    pairs.push([field(blanks(gen), 0, piece.length), piece]);
  }
  if (pairs.length === 1) {
    gen.emit('CLC', ...pairs[0]);
    return;
  }
  const decided = gen.code.newLabel();
  pairs.forEach((pair, index) => {
    if (index > 0) gen.code.branch(When.notEqual, decided);
    gen.emit('CLC', ...pair);
  });
  gen.code.place(decided);
}

/** Sets the condition code as if `byte` were repeated to the length of the run. */
export function compareWithByte(gen: Generator, run: Run, byte: number): void {
  compareRuns(gen, run, NOTHING, byte);
}

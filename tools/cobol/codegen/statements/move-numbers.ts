/** The moves whose source and target are both numbers. */
import type { DataType, NumericEditedType, NumericType } from '../../model/data.ts';
import type { NumberLiteral, Reference } from '../../model/operands.ts';
import { bytesOfNumber, MINUS_CHARACTER, PLUS_CHARACTER } from '../../runtime/number-bytes.ts';
import type { Generator } from '../generator.ts';
import { field, lastBytes } from '../machine/address.ts';
import { When } from '../machine/emitter.ts';
import { powerOfTen } from '../values/binary-items.ts';
import { byteTable, copyBytes, copyConstant, fillBytes, ZONED_ZERO } from '../values/bytes.ts';
import { positionsOf } from '../values/editing.ts';
import { assign, numericType, referenceTo } from '../values/numbers.ts';
import { ZONE_TO_PLUS } from '../values/packed-store.ts';

/** The integer that an item of this type holds after it has received the literal. */
export function storedValue({ value, scale }: NumberLiteral, type: NumericType): bigint {
  const shift = type.scale - scale;
  const aligned = shift >= 0 ? value * powerOfTen(shift) : value / powerOfTen(-shift);
  const kept = type.usage === 'native' ? aligned : aligned % powerOfTen(type.digits);
  return kept < 0n && !type.signed ? -kept : kept;
}

export function moveLiteralNumber(gen: Generator, source: NumberLiteral, target: Reference): void {
  const { type } = target;
  if (type.category !== 'numeric') {
    assign(gen, source, { target, rounded: false });
    return;
  }
  const item = gen.locate(target);
  copyConstant(gen, item, bytesOfNumber(storedValue(source, type), type, item.length));
}

export function haveOneForm(left: Reference, right: Reference): boolean {
  if (left.maximumLength !== right.maximumLength) return false;
  const [first, second] = [left.type, right.type];
  if (first.category !== 'numeric' || second.category !== 'numeric') {
    return first.category === 'float' && second.category === 'float';
  }
  const properties = ['usage', 'digits', 'scale', 'signed', 'signLeading', 'signSeparate'] as const;
  return properties.every((property) => first[property] === second[property]);
}

function isPlainZoned(type: DataType): type is NumericType {
  if (type.category !== 'numeric') return false;
  return type.usage === 'display' && !type.signLeading && !type.signSeparate;
}

/**
 * Moves zoned digits as characters, so that invalid ones pass unchecked as they do on z/OS.
 * Returns false if the move is not so simple.
 */
function moveZoned(gen: Generator, source: Reference, target: Reference): boolean {
  const [from, to] = [source.type, target.type];
  if (!isPlainZoned(from) || !isPlainZoned(to)) return false;
  const zerosAfter = Math.max(to.scale - from.scale, 0);
  const dropped = Math.max(from.scale - to.scale, 0);
  const count = Math.min(from.digits - dropped, to.digits - zerosAfter);
  const keepsSign = from.signed && to.signed;
  if (count <= 0 || (keepsSign && (zerosAfter > 0 || count < from.digits))) return false;

  const digits = field(gen.locate(source), from.digits - dropped - count, count);
  const item = gen.locate(target);
  const zerosBefore = to.digits - zerosAfter - count;
  const moved = field(item, zerosBefore, count);
  copyBytes(gen, moved, digits);
  copyConstant(gen, item, new Uint8Array(zerosBefore).fill(ZONED_ZERO));
  fillBytes(gen, lastBytes(item, zerosAfter), ZONED_ZERO);
  if (keepsSign) return true;
  gen.emit('OI', lastBytes(moved, 1), ZONED_ZERO);
  if (to.signed) gen.emit('NI', lastBytes(item, 1), ZONE_TO_PLUS);
  return true;
}

/** `fromText`: the source is really characters, so its last zone may be anything. */
export function moveNumber(
  gen: Generator,
  source: Reference,
  target: Reference,
  fromText = false,
): void {
  if (!fromText && haveOneForm(source, target)) {
    const from = gen.locate(source);
    copyBytes(gen, gen.locate(target), from);
  } else if (!moveZoned(gen, source, target)) {
    assign(gen, source, { target, rounded: false });
  }
}

function digitsOnlyTable(): Uint8Array {
  const isDigit = (byte: number): boolean => byte >= ZONED_ZERO && byte <= ZONED_ZERO + 9;
  return byteTable((byte) => (isDigit(byte) ? byte : ZONED_ZERO));
}

/** The number that an edited item shows, in a temporary. */
export function deEdit(gen: Generator, source: Reference, type: NumericEditedType): Reference {
  const { digits, scale } = type;
  const number = gen.frame.temporary(digits + 1);
  const sign = lastBytes(number, 1);
  const positions = positionsOf(type);
  gen.registers.scope(() => {
    const item = gen.locate(source);
    let count = 0;
    positions.forEach(({ role }, index) => {
      if (role === 'digit') copyBytes(gen, field(number, count++, 1), field(item, index, 1));
    });
    gen.emit('TR', field(number, 0, digits), gen.constants.bytes(digitsOnlyTable(), 'digits'));
    gen.emit('MVI', sign, PLUS_CHARACTER);
    const signFloats = type.floating === '+' || type.floating === '-';
    positions.forEach(({ plus, minus, forced }, index) => {
      if (signFloats ? forced : plus === minus) return;
      gen.emit('CLI', field(item, index, 1), signFloats ? MINUS_CHARACTER : minus);
      gen.code.when(When.equal, () => gen.emit('MVI', sign, MINUS_CHARACTER));
    });
  });
  return referenceTo(
    gen,
    number,
    numericType('display', digits, { scale, signed: true, signSeparate: true }),
  );
}

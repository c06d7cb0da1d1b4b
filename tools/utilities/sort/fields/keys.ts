/** The keys of a record are turned into one string of bytes, whose plain order is the wanted one. */
import { DEFAULT_CODE_PAGE } from '../../../../cpu/encoding/ebcdic.ts';
import { bytesOfHex } from '../../../../cpu/encoding/hex.ts';
import { shortRecord, SortError } from '../messages.ts';
import { resized, type Shape } from '../stream.ts';
import type { Options } from '../syntax/options.ts';
import type { Scanner } from '../syntax/scanner.ts';
import { dateIn, isDateFormat } from './date-fields.ts';
import {
  digitsOf,
  isMinusCode,
  numberIn,
  readField,
  requireWithin,
  type Field,
  type Format,
} from './formats.ts';

export interface Key extends Field {
  descending: boolean;
}

export interface KeyEncoder {
  length: number;
  write(record: Uint8Array, target: Uint8Array, at: number): void;
  of(record: Uint8Array): Uint8Array;
}

/** Writes one key. */
type Writer = (record: Uint8Array, target: Uint8Array, at: number) => void;

const SIGN_BIT = 0x80;
const DATE_KEY_LENGTH = 4;

/** (p,m,f,s,...). A format may be left to FORMAT=. */
export function readKeys(scanner: Scanner): Key[] {
  return scanner.list(() => {
    const field = readField(scanner);
    scanner.expect(',');
    return { ...field, descending: scanner.choice(['A', 'D']) === 'D' };
  });
}

export function keyEncoder(keys: readonly Key[], shape: Shape, options: Options): KeyEncoder {
  keys.forEach((key) => requireWithin(key, shape, 'SORT'));
  const end = Math.max(0, ...keys.map(({ at, length }) => at + length));
  const parts = keys.map((key) => ({ ...writerFor(key, options), descending: key.descending }));
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const write: Writer = (given, target, start) => {
    if (given.length < end && options.shortRecords === 'error') {
      throw new SortError(shortRecord.line({ length: given.length, end, what: 'SORT' }));
    }
    const record = given.length < end ? resized(given, end, 0) : given;
    let at = start;
    for (const part of parts) {
      part.write(record, target, at);
      if (part.descending) invert(target, at, at + part.length);
      at += part.length;
    }
  };
  const of = (record: Uint8Array): Uint8Array => {
    const key = new Uint8Array(length);
    write(record, key, 0);
    return key;
  };
  return { length, write, of };
}

/** The weight of each byte in a format that is compared as text; undefined if it is the byte. */
export function weightsOf(format: Format | undefined, options: Options): Uint8Array | undefined {
  if (format === 'AQ' || (format === 'CH' && options.alternateCharacters)) {
    return options.alternateSequence;
  }
  if (format !== 'AC') return undefined;
  return Uint8Array.from({ length: 256 }, (_, byte) =>
    DEFAULT_CODE_PAGE.characterOf(byte).charCodeAt(0),
  );
}

function writerFor(key: Key, options: Options): { length: number; write: Writer } {
  const { at: from, length, format } = key;
  const copy: Writer = (record, target, at) => {
    for (let index = 0; index < length; index++) target[at + index] = record[from + index];
  };
  const weights = weightsOf(format, options);
  if (weights) {
    const write: Writer = (record, target, at) => {
      for (let index = 0; index < length; index++) {
        target[at + index] = weights[record[from + index]];
      }
    };
    return { length, write };
  }
  if (isDateFormat(format)) {
    const write: Writer = (record, target, at) => {
      const date = dateIn(record.subarray(from, from + length), format, options.centuryStart);
      target.set(bytesOfHex(date.year + date.others.padStart(4, '0')), at);
    };
    return { length: DATE_KEY_LENGTH, write };
  }
  switch (format) {
    case 'FI':
    case 'FL':
      return {
        length,
        write(record, target, at) {
          copy(record, target, at);
          // A floating-point number is a sign and a magnitude, so the negative ones run backwards.
          if (format === 'FL' && target[at] & SIGN_BIT) invert(target, at, at + length);
          else target[at] ^= SIGN_BIT;
        },
      };
    case 'ZD':
      return decimal(length, (record, target, at) => {
        for (let index = 0; index < length; index++) {
          target[at + index] = record[from + index] & 0x0f;
        }
        return isMinusCode(record[from + length - 1] >> 4);
      });
    case 'PD':
      return decimal(length, (record, target, at) => {
        copy(record, target, at);
        target[at + length - 1] &= 0xf0;
        return isMinusCode(record[from + length - 1] & 0x0f);
      });
    case 'CH':
    case 'SS':
    case 'BI':
    case undefined:
      return { length, write: copy };
    default: {
      const size = Math.ceil(digitsOf(key) / 2);
      return decimal(size, (record, target, at) => {
        const value = numberIn(record, key);
        target.set(
          bytesOfHex(
            String(value < 0n ? -value : value)
              .padStart(2 * size, '0')
              .slice(-2 * size),
          ),
          at,
        );
        return value < 0n;
      });
    }
  }
}

/** A byte for the sign, then the digits. `digits` writes them, and says whether they are negative. */
function decimal(
  length: number,
  digits: (record: Uint8Array, target: Uint8Array, at: number) => boolean,
): { length: number; write: Writer } {
  return {
    length: length + 1,
    write(record, target, at) {
      const isMinus = digits(record, target, at + 1);
      const isNegative = isMinus && target.subarray(at + 1, at + 1 + length).some(Boolean);
      target[at] = isNegative ? 0 : 1;
      if (isNegative) invert(target, at + 1, at + 1 + length);
    },
  };
}

function invert(bytes: Uint8Array, start: number, end: number): void {
  for (let at = start; at < end; at++) bytes[at] ^= 0xff;
}

/** A user's file as the records of a data set, as text or in binary, and the way back. */
import {
  concatBytes,
  readUnsigned,
  splitBytes,
  writeUnsigned,
} from '../../../cpu/encoding/bytes.ts';
import { toEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { DESCRIPTOR_LENGTH, maxDataLength, recordKind } from '../../../os/data/attributes.ts';
import type { RecordFormat } from '../access/system-access.ts';
import { UserError } from '../user-error.ts';
import { readTextFile, type TextOptions, type UserFile } from './text-file.ts';

export const CARD_FORMAT: RecordFormat = { recfm: 'FB', lrecl: 80, blksize: 0 };

function longestRecord(format: RecordFormat): number {
  return maxDataLength({ ...format, keylen: 0 });
}

export function recordsOfLines(lines: readonly string[], format: RecordFormat): Uint8Array[] {
  const isFixed = recordKind(format.recfm) === 'F';
  return lines.map((line) => toEbcdic(line, isFixed ? format.lrecl : Math.max(line.length, 1)));
}

export function recordsOfText(
  file: UserFile,
  format: RecordFormat,
  options: TextOptions,
): Uint8Array[] {
  return recordsOfLines(readTextFile(file, { ...options, width: longestRecord(format) }), format);
}

function variableRecords({ name, bytes }: UserFile, longest: number): Uint8Array[] {
  const records: Uint8Array[] = [];
  for (let at = 0; at < bytes.length;) {
    const length = readUnsigned(bytes, at, 2);
    const fits = length >= DESCRIPTOR_LENGTH && length - DESCRIPTOR_LENGTH <= longest;
    if (!fits || at + length > bytes.length || readUnsigned(bytes, at + 2, 2) !== 0) {
      const wanted = `a record descriptor word for at most ${longest} bytes of data`;
      throw new UserError(`${name}: record ${records.length + 1} does not start with ${wanted}.`);
    }
    records.push(bytes.subarray(at + DESCRIPTOR_LENGTH, at + length));
    at += length;
  }
  return records;
}

/** In a binary file, variable-length records keep their descriptor words. */
export function recordsOfBinary(file: UserFile, format: RecordFormat): Uint8Array[] {
  const kind = recordKind(format.recfm);
  const length = longestRecord(format);
  if (kind === 'V') return variableRecords(file, length);
  if (kind === 'F' && file.bytes.length % length !== 0) {
    const problem = `its ${file.bytes.length} bytes are not a whole number of ${length}-byte records`;
    throw new UserError(`${file.name}: ${problem}. Check the record length.`);
  }
  return splitBytes(file.bytes, length);
}

export function binaryOfRecords(records: readonly Uint8Array[], recfm: string): Uint8Array {
  if (recordKind(recfm) !== 'V') return concatBytes(records);
  return concatBytes(
    records.flatMap((record) => {
      const descriptor = new Uint8Array(DESCRIPTOR_LENGTH);
      writeUnsigned(descriptor, 0, 2, record.length + DESCRIPTOR_LENGTH);
      return [descriptor, record];
    }),
  );
}

/** A load module's identification records: who linked it and when, and each zap applied since. */
import { readUnsigned, writeUnsigned } from '../../../cpu/encoding/bytes.ts';
import { toEbcdic, trimmedFromEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { hexOfBytes } from '../../../cpu/encoding/hex.ts';
import { packedDay } from '../../../loader/load-module/records.ts';

const SUBTYPE = 2;
const SUBTYPE_BITS = 0x0f;
const ZAP_LOG = 0x01;
const EDITOR = 0x02;
const ZAP_COUNT = 3;
const COUNT_BITS = 0x3f;
const FIRST_ZAP = 4;
const ZAP_LENGTH = 13;
const MOST_ZAPS = 19;

export interface Zap {
  sectionId: number;
  day: string;
  note: string;
}

/** Three packed bytes, as `26.353`. */
function dayAt(record: Uint8Array, at: number): string {
  return hexOfBytes(record.subarray(at, at + 3)).replace(/^(..)(...).$/, '$1.$2');
}

function isZapLog(record: Uint8Array): boolean {
  return (
    (record[SUBTYPE] & SUBTYPE_BITS) === ZAP_LOG &&
    record.length >= FIRST_ZAP + MOST_ZAPS * ZAP_LENGTH
  );
}

export function zapsIn(record: Uint8Array): Zap[] {
  const count = isZapLog(record) ? Math.min(record[ZAP_COUNT] & COUNT_BITS, MOST_ZAPS) : 0;
  return Array.from({ length: count }, (_, index) => {
    const at = FIRST_ZAP + index * ZAP_LENGTH;
    const note = trimmedFromEbcdic(record.subarray(at + 5, at + ZAP_LENGTH));
    return { sectionId: readUnsigned(record, at, 2), day: dayAt(record, at + 2), note };
  });
}

/** Changes the record in place. Returns false if it is no zap log, or is full. */
export function logZap(record: Uint8Array, sectionId: number, date: Date, note: string): boolean {
  const count = zapsIn(record).length;
  if (!isZapLog(record) || count === MOST_ZAPS) return false;
  const at = FIRST_ZAP + count * ZAP_LENGTH;
  writeUnsigned(record, at, 2, sectionId);
  record.set(packedDay(date), at + 2);
  record.set(toEbcdic(note, 8), at + 5);
  record[ZAP_COUNT]++;
  return true;
}

/** Undefined unless this is the linkage editor's own record. */
export function editorIn(record: Uint8Array): string | undefined {
  if ((record[SUBTYPE] & SUBTYPE_BITS) !== EDITOR) return undefined;
  const level = hexOfBytes(record.subarray(13, 15)).replace(/^../, '$&.');
  return `${trimmedFromEbcdic(record.subarray(3, 13))} AT LEVEL ${level} ON DAY ${dayAt(record, 15)}`;
}

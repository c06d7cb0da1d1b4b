/** The three forms in which records travel: text, binary, and records behind four-byte lengths. */
import { concatBytes, readUnsigned, writeUnsigned } from '../../../cpu/encoding/bytes.ts';
import { maxDataLength } from '../../../os/data/attributes.ts';
import type { RecordFormat } from '../../system/access/system-access.ts';
import { binaryOfRecords, recordsOfBinary, recordsOfText } from '../../system/text/records.ts';
import { textOfRecords, type UserFile } from '../../system/text/text-file.ts';
import { HttpError, type HttpRequest, plainText, type Reply } from '../http/exchange.ts';
import { codePageOf } from './caller.ts';

const LENGTH_BYTES = 4;

export function binaryReply(body: Uint8Array): Reply {
  return { status: 200, headers: { 'Content-Type': 'application/octet-stream' }, body };
}

export function withLengths(records: readonly Uint8Array[]): Uint8Array {
  return concatBytes(
    records.flatMap((record) => {
      const length = new Uint8Array(LENGTH_BYTES);
      writeUnsigned(length, 0, LENGTH_BYTES, record.length);
      return [length, record];
    }),
  );
}

function withoutLengths({ name, bytes }: UserFile, longest: number): Uint8Array[] {
  const records: Uint8Array[] = [];
  for (let at = 0; at < bytes.length;) {
    const start = at + LENGTH_BYTES;
    at = start + readUnsigned(bytes, at, LENGTH_BYTES);
    if (!(at <= bytes.length && at - start <= longest)) {
      throw new HttpError(
        400,
        `${name}: record ${records.length + 1} is cut short, or is longer than ${longest} bytes.`,
      );
    }
    records.push(bytes.subarray(start, at));
  }
  return records;
}

/** From a header such as `text;fileEncoding=IBM-037`. */
function dataTypeOf(request: HttpRequest): { type: string; encoding?: string } {
  const header = request.header('X-IBM-Data-Type') ?? 'text';
  const type = header.split(';')[0].trim().toLowerCase();
  if (!['text', 'binary', 'record'].includes(type)) {
    throw new HttpError(400, 'X-IBM-Data-Type must be text, binary or record.');
  }
  return { type, encoding: /fileEncoding=([^;]+)/i.exec(header)?.[1].trim() };
}

export function replyWithRecords(
  request: HttpRequest,
  records: Uint8Array[],
  recfm: string,
): Reply {
  const { type, encoding } = dataTypeOf(request);
  if (type === 'text') return plainText(textOfRecords(records, codePageOf(encoding)));
  return binaryReply(type === 'record' ? withLengths(records) : binaryOfRecords(records, recfm));
}

export function recordsOfUpload(
  request: HttpRequest,
  file: UserFile,
  format: RecordFormat,
): Uint8Array[] {
  const { type, encoding } = dataTypeOf(request);
  if (type === 'text') return recordsOfText(file, format, { codePage: codePageOf(encoding) });
  if (type === 'binary') return recordsOfBinary(file, format);
  return withoutLengths(file, maxDataLength({ ...format, keylen: 0 }));
}

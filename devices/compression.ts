/** The two compression methods of Hercules' disk and tape files. Bad data throws. */
import { unzlibSync, zlibSync } from 'fflate';
import bzip2 from 'seek-bzip';
import { readUnsigned } from '../cpu/encoding/bytes.ts';

/** Both file formats number the methods in this way. */
export const Compression = { none: 0, zlib: 1, bzip2: 2 } as const;

const CHECKSUM_LENGTH = 4;

export function compressWithZlib(bytes: Uint8Array): Uint8Array {
  return zlibSync(bytes, { level: 4 });
}

/** Expands data that may not come to more than `limit` bytes. */
export function expand(method: number, packed: Uint8Array, limit: number): Uint8Array {
  if (method === Compression.none) return packed;
  if (method === Compression.zlib) return expandZlib(packed, limit);
  if (method === Compression.bzip2) return expandBzip2(packed, limit);
  throw new Error(`unknown compression method ${method}`);
}

function expandZlib(packed: Uint8Array, limit: number): Uint8Array {
  const bytes = unzlibSync(packed, { out: new Uint8Array(limit) });
  // fflate does not look at the checksum, which is what reveals most damage.
  if (adler32(bytes) !== readUnsigned(packed, packed.length - CHECKSUM_LENGTH, CHECKSUM_LENGTH)) {
    throw new Error('wrong checksum');
  }
  return bytes;
}

function expandBzip2(packed: Uint8Array, limit: number): Uint8Array {
  const bytes = new Uint8Array(limit);
  let length = 0;
  bzip2.decode(packed, {
    writeByte(byte: number): void {
      if (length === limit) throw new Error('too much data');
      bytes[length++] = byte;
    },
  });
  return bytes.subarray(0, length);
}

function adler32(bytes: Uint8Array): number {
  const MODULUS = 65521;
  const RUN = 2048; // Short enough for the sums to stay small integers.
  let low = 1;
  let high = 0;
  for (let start = 0; start < bytes.length; start += RUN) {
    const end = Math.min(bytes.length, start + RUN);
    for (let index = start; index < end; index++) {
      low += bytes[index];
      high += low;
    }
    low %= MODULUS;
    high %= MODULUS;
  }
  return high * 0x10000 + low;
}

import { fromEbcdic } from '../../../cpu/encoding/ebcdic.ts';

/** A byte that is no character shows as a period. */
export function printable(bytes: Uint8Array): string {
  return fromEbcdic(bytes).replace(/[^ -~¢¬]/g, '.');
}

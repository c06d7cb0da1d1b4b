/** Big-endian fields in byte arrays, as every mainframe format has them. */

/** Reads an unsigned number of up to six bytes. */
export function readUnsigned(bytes: Uint8Array, at: number, length: number): number {
  let value = 0;
  for (let index = 0; index < length; index++) value = value * 256 + bytes[at + index];
  return value;
}

/** Writes the low `length` bytes (up to six); a negative value goes in as two's complement. */
export function writeUnsigned(bytes: Uint8Array, at: number, length: number, value: number): void {
  let rest = value;
  for (let index = length - 1; index >= 0; index--) {
    bytes[at + index] = rest & 0xff;
    rest = Math.floor(rest / 256);
  }
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Cuts bytes into views of `length` bytes each; the last may be shorter. */
export function splitBytes(bytes: Uint8Array, length: number): Uint8Array[] {
  const parts: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += length) parts.push(bytes.subarray(at, at + length));
  return parts;
}

/** Orders as CLC does; of two that agree as far as they go, the shorter is lower. */
export function compareBytes(left: Uint8Array, right: Uint8Array): number {
  const common = Math.min(left.length, right.length);
  for (let index = 0; index < common; index++) {
    if (left[index] !== right[index]) return left[index] - right[index];
  }
  return left.length - right.length;
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

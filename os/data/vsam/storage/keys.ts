/**
 * Inside VSAM a key is a string with one character for each byte, so that `<` orders keys as CLC
 * does. An RBA or a record number is the key of its four bytes.
 */

export const LOWEST_KEY = '';
/** Above every key of bytes. */
export const HIGHEST_KEY = '\u0100';

export type Relation = '>=' | '>' | '<=' | '<';

export function keyOf(bytes: Uint8Array, at = 0, length = bytes.length): string {
  return String.fromCharCode.apply(null, bytes.subarray(at, at + length) as unknown as number[]);
}

export function bytesOfKey(key: string): Uint8Array {
  const bytes = new Uint8Array(key.length);
  for (let index = 0; index < key.length; index++) bytes[index] = key.charCodeAt(index);
  return bytes;
}

export function keyOfNumber(number: number): string {
  return String.fromCharCode(
    number >>> 24,
    (number >>> 16) & 0xff,
    (number >>> 8) & 0xff,
    number & 0xff,
  );
}

export function numberOfKey(key: string): number {
  if (key === HIGHEST_KEY) return Infinity;
  let number = 0;
  for (let index = 0; index < key.length; index++) number = number * 256 + key.charCodeAt(index);
  return number;
}

/** The first number, going the way of the relation, that stands in it to the key. */
export function startingNumber(key: string, relation: Relation): number {
  const number = numberOfKey(key);
  if (relation === '>') return number + 1;
  return relation === '<' ? number - 1 : number;
}

export function isForward(relation: Relation): boolean {
  return relation === '>=' || relation === '>';
}

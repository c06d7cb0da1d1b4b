/** The entries and blocks of a partitioned data set's directory. */
import { readUnsigned, writeUnsigned } from '../../../cpu/encoding/bytes.ts';
import { toEbcdic, trimmedFromEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { DataSetError } from '../errors.ts';
import { MEMBER_NAME_LENGTH } from '../names.ts';

export interface DirectoryEntry {
  name: string;
  /** Where the member's first block is. */
  ttr: number;
  alias: boolean;
  /** Up to 62 bytes, an even number: ISPF's statistics, or a load module's attributes. */
  userData: Uint8Array;
  /** How many TTRN words start the user data; whoever moves the member must change them. */
  userTtrs: number;
}

export const DIRECTORY_BLOCK_LENGTH = 256;
/** A block starts with a halfword that counts its bytes in use, itself included. */
const BLOCK_COUNT_LENGTH = 2;
export const ENTRY_HEADER_LENGTH = 12;
const TTR_OFFSET = 8;
const INDICATOR_OFFSET = 11;
const ALIAS_BIT = 0x80;
const USER_TTRS_SHIFT = 5;
const USER_TTRS_MASK = 0x03;
const HALFWORDS_MASK = 0x1f;
const MAX_USER_DATA = 2 * HALFWORDS_MASK;

/** The length of an entry, from its indicator byte. */
export function entryLength(indicator: number): number {
  return ENTRY_HEADER_LENGTH + 2 * (indicator & HALFWORDS_MASK);
}

export function encodeEntry({ name, ttr, alias, userData, userTtrs }: DirectoryEntry): Uint8Array {
  if (userData.length > MAX_USER_DATA) {
    throw new DataSetError('bad-record', `Member ${name} has more than 62 bytes of user data.`);
  }
  const halfwords = Math.ceil(userData.length / 2);
  const bytes = new Uint8Array(entryLength(halfwords));
  bytes.set(toEbcdic(name, MEMBER_NAME_LENGTH));
  writeUnsigned(bytes, TTR_OFFSET, 3, ttr);
  bytes[INDICATOR_OFFSET] = (alias ? ALIAS_BIT : 0) | (userTtrs << USER_TTRS_SHIFT) | halfwords;
  bytes.set(userData, ENTRY_HEADER_LENGTH);
  return bytes;
}

export function decodeEntry(bytes: Uint8Array): DirectoryEntry {
  const indicator = bytes[INDICATOR_OFFSET];
  return {
    name: trimmedFromEbcdic(nameOfEntry(bytes)),
    ttr: readUnsigned(bytes, TTR_OFFSET, 3),
    alias: (indicator & ALIAS_BIT) !== 0,
    userData: bytes.slice(ENTRY_HEADER_LENGTH, entryLength(indicator)),
    userTtrs: (indicator >> USER_TTRS_SHIFT) & USER_TTRS_MASK,
  };
}

export function nameOfEntry(entry: Uint8Array): Uint8Array {
  return entry.subarray(0, MEMBER_NAME_LENGTH);
}

/** The entry that ends every directory: its name is higher than any other. */
export function endOfDirectory(): Uint8Array {
  return new Uint8Array(ENTRY_HEADER_LENGTH).fill(0xff, 0, MEMBER_NAME_LENGTH);
}

export function isEndOfDirectory(entry: Uint8Array): boolean {
  return nameOfEntry(entry).every((byte) => byte === 0xff);
}

export function bytesUsedInBlock(block: Uint8Array): number {
  return Math.min(readUnsigned(block, 0, BLOCK_COUNT_LENGTH), block.length);
}

/** Views of the entries in one directory block. */
export function entriesOfBlock(block: Uint8Array): Uint8Array[] {
  const entries: Uint8Array[] = [];
  const used = bytesUsedInBlock(block);
  for (let at = BLOCK_COUNT_LENGTH; at + ENTRY_HEADER_LENGTH <= used;) {
    const next = at + entryLength(block[at + INDICATOR_OFFSET]);
    entries.push(block.subarray(at, next));
    at = next;
  }
  return entries;
}

/** The key of a directory block is the last name in it. */
export interface DirectoryBlock {
  key: Uint8Array;
  data: Uint8Array;
}

export function unusedDirectoryBlock(): DirectoryBlock {
  return { key: new Uint8Array(MEMBER_NAME_LENGTH), data: new Uint8Array(DIRECTORY_BLOCK_LENGTH) };
}

/** Fills as few blocks as the sorted entries need. */
export function packEntries(entries: readonly Uint8Array[]): DirectoryBlock[] {
  const blocks: DirectoryBlock[] = [];
  let used = DIRECTORY_BLOCK_LENGTH;
  for (const entry of entries) {
    if (used + entry.length > DIRECTORY_BLOCK_LENGTH) {
      blocks.push(unusedDirectoryBlock());
      used = BLOCK_COUNT_LENGTH;
    }
    const { key, data } = blocks[blocks.length - 1];
    data.set(entry, used);
    key.set(nameOfEntry(entry));
    used += entry.length;
    writeUnsigned(data, 0, BLOCK_COUNT_LENGTH, used);
  }
  return blocks;
}

/** Moving members: a member's own TTRs must follow its blocks to their new places. */
import { readUnsigned, writeUnsigned } from '../../../cpu/encoding/bytes.ts';
import {
  type Block,
  blockAfter,
  BlockWriter,
  END_OF_FILE,
  placeBlock,
  recordEnd,
  startPosition,
  tracksNeeded,
} from './blocks.ts';
import { directoryBlocks } from './directory.ts';
import {
  bytesUsedInBlock,
  type DirectoryEntry,
  encodeEntry,
  isEndOfDirectory,
} from './directory-entry.ts';
import type { DiskDataSet } from './disk-data-set.ts';

const TTRN_LENGTH = 4;

/** The entry for a member whose blocks have moved; `moved` gives each old TTR's new one. */
export function relocateEntry(
  entry: DirectoryEntry,
  moved: ReadonlyMap<number, number>,
): DirectoryEntry {
  const userData = entry.userData.slice();
  relocateTtrs(userData, entry.userTtrs, moved);
  return { ...entry, ttr: moved.get(entry.ttr) ?? entry.ttr, userData };
}

/** The note lists of a member: blocks that themselves hold TTRs. Gives the count for each TTR. */
export function noteListsOf({ userData, userTtrs }: DirectoryEntry): Map<number, number> {
  const lists = new Map<number, number>();
  for (let at = 0; at < userTtrs * TTRN_LENGTH; at += TTRN_LENGTH) {
    const count = userData[at + 3];
    if (count > 0) lists.set(readUnsigned(userData, at, 3), count);
  }
  return lists;
}

/** Changes the first `count` TTRN words in place. */
export function relocateTtrs(
  words: Uint8Array,
  count: number,
  moved: ReadonlyMap<number, number>,
): void {
  for (let at = 0; at < Math.min(count * TTRN_LENGTH, words.length); at += TTRN_LENGTH) {
    const ttr = moved.get(readUnsigned(words, at, 3));
    if (ttr !== undefined) writeUnsigned(words, at, 3, ttr);
  }
}

/**
 * Writes a library afresh with just these sorted entries and no dead space. Everything is read and
 * placed before anything is written, so a refusal leaves the library as it was.
 */
export function reorganize(
  dataSet: DiskDataSet,
  entries: readonly DirectoryEntry[],
  directoryBlockCount: number,
): void {
  const { geometry } = dataSet.volume;
  const members = copyLiveBlocks(dataSet, entries);
  const oldDirectory = directoryBlocks(entries.map(encodeEntry), directoryBlockCount);

  let position = startPosition(geometry);
  for (const { key, data } of oldDirectory) {
    position = placeBlock(geometry, position, key.length, data.length);
  }
  position = placeBlock(geometry, position, 0, 0);
  dataSet.growTo(tracksNeeded(geometry, position, members));
  const moved = new Map<number, number>();
  for (const { ttr, key, data } of members) {
    position = placeBlock(geometry, position, key.length, data.length);
    moved.set(ttr, position.ttr);
  }

  const noteLists = new Map(entries.flatMap((entry) => [...noteListsOf(entry)]));
  const relocated = entries.map((entry) => encodeEntry(relocateEntry(entry, moved)));
  const writer = new BlockWriter(dataSet);
  for (const { key, data } of directoryBlocks(relocated, directoryBlockCount)) {
    writer.write(data, key);
    if (isEndOfDirectory(key)) dataSet.dscb.DS1NOBDB = bytesUsedInBlock(data);
  }
  writer.write(END_OF_FILE);
  for (const { ttr, key, data } of members) {
    relocateTtrs(data, noteLists.get(ttr) ?? 0, moved);
    writer.write(data, key);
  }
  recordEnd(dataSet, writer.position);
}

/** Each member once, with its end-of-file mark, in the order in which they lie. */
function copyLiveBlocks(dataSet: DiskDataSet, entries: readonly DirectoryEntry[]): Block[] {
  const blocks: Block[] = [];
  let copiedTo = 0;
  for (const start of entries.map((entry) => entry.ttr).sort((a, b) => a - b)) {
    if (start <= copiedTo) continue;
    let block = blockAfter(dataSet, start - 1);
    while (block) {
      blocks.push({ ttr: block.ttr, key: block.key.slice(), data: block.data.slice() });
      copiedTo = block.ttr;
      block = block.data.length > 0 ? blockAfter(dataSet, block.ttr) : undefined;
    }
  }
  return blocks;
}

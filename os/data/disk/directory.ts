/** The directory at the start of a partitioned data set: sorted entries in keyed blocks. */
import { compareBytes } from '../../../cpu/encoding/bytes.ts';
import { toEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { DataSetError } from '../errors.ts';
import { MEMBER_NAME_LENGTH } from '../names.ts';
import { type Block, BlockWriter, readBlocks, updateBlock } from './blocks.ts';
import {
  bytesUsedInBlock,
  DIRECTORY_BLOCK_LENGTH,
  type DirectoryBlock,
  endOfDirectory,
  entriesOfBlock,
  isEndOfDirectory,
  nameOfEntry,
  packEntries,
  unusedDirectoryBlock,
} from './directory-entry.ts';
import type { DiskDataSet } from './disk-data-set.ts';

/** The blocks of a directory with these sorted entries, padded to `blockCount`. */
export function directoryBlocks(
  entries: readonly Uint8Array[],
  blockCount: number,
): DirectoryBlock[] {
  const blocks = packEntries([...entries, endOfDirectory()]);
  while (blocks.length < blockCount) blocks.push(unusedDirectoryBlock());
  return blocks;
}

/** Writes an empty directory. Whatever members there were are gone. */
export function formatDirectory(dataSet: DiskDataSet, blockCount: number): void {
  const writer = new BlockWriter(dataSet);
  const blocks = directoryBlocks([], blockCount);
  for (const { key, data } of blocks) writer.write(data, key);
  dataSet.dscb.DS1NOBDB = bytesUsedInBlock(blocks[0].data);
  writer.endMember();
}

export class Directory {
  constructor(private readonly dataSet: DiskDataSet) {}

  get blockCount(): number {
    return [...this.blocks()].length;
  }

  get usedBlockCount(): number {
    return [...this.blocks()].findIndex((block) => isEndOfDirectory(block.key)) + 1;
  }

  /** Views of the entries, in order of name. */
  entries(): Uint8Array[] {
    return entriesUpToEnd([...this.blocks()]);
  }

  /** As the hardware does it: the first block whose key is not lower holds the name, if any does. */
  find(name: string): Uint8Array | undefined {
    if (name.length > MEMBER_NAME_LENGTH) return undefined;
    const wanted = toEbcdic(name, MEMBER_NAME_LENGTH);
    for (const { key, data } of this.blocks()) {
      if (compareBytes(key, wanted) < 0) continue;
      const entry = entriesOfBlock(data).find((each) => compareNames(each, wanted) === 0);
      return entry && !isEndOfDirectory(entry) ? entry.slice() : undefined;
    }
    return undefined;
  }

  /**
   * Adds or replaces some entries and removes others, all or none. Only the blocks from the first
   * changed name on are packed again.
   */
  change(stored: readonly Uint8Array[], removedNames: readonly string[] = []): void {
    const removed = removedNames.map((name) => toEbcdic(name, MEMBER_NAME_LENGTH));
    const changed = [...stored, ...removed];
    const blocks = [...this.blocks()];
    const isTouched = ({ key }: Block): boolean =>
      changed.some((entry) => compareNames(key, entry) >= 0);
    // The block before may have room for what now starts the first touched one.
    const tail = blocks.slice(Math.max(0, blocks.findIndex(isTouched) - 1));

    const packed = directoryBlocks(mergeEntries(entriesUpToEnd(tail), stored, removed), 0);
    if (packed.length > tail.length) {
      const text = `All ${blocks.length} directory blocks of ${this.dataSet.name} are full.`;
      throw new DataSetError('directory-full', text);
    }
    const oldCount = tail.findIndex((block) => isEndOfDirectory(block.key)) + 1;
    for (let index = 0; index < Math.max(packed.length, oldCount); index++) {
      updateBlock(this.dataSet, tail[index].ttr, packed[index] ?? unusedDirectoryBlock());
    }
    this.dataSet.dscb.DS1NOBDB = bytesUsedInBlock(packed[packed.length - 1].data);
    this.dataSet.save();
  }

  private *blocks(): Generator<Block> {
    for (const block of readBlocks(this.dataSet)) {
      if (block.key.length !== MEMBER_NAME_LENGTH || block.data.length !== DIRECTORY_BLOCK_LENGTH) {
        throw new DataSetError('damaged', `The directory of ${this.dataSet.name} is damaged.`);
      }
      yield block;
    }
  }
}

/** Sorted entries after a change. */
export function mergeEntries(
  entries: readonly Uint8Array[],
  stored: readonly Uint8Array[],
  removed: readonly Uint8Array[],
): Uint8Array[] {
  const changed = [...stored, ...removed];
  const kept = entries.filter((entry) =>
    changed.every((other) => compareNames(entry, other) !== 0),
  );
  return [...kept, ...stored].sort(compareNames);
}

function compareNames(left: Uint8Array, right: Uint8Array): number {
  for (let index = 0; index < MEMBER_NAME_LENGTH; index++) {
    if (left[index] !== right[index]) return left[index] - right[index];
  }
  return 0;
}

function entriesUpToEnd(blocks: readonly Block[]): Uint8Array[] {
  const entries: Uint8Array[] = [];
  for (const block of blocks) {
    for (const entry of entriesOfBlock(block.data)) {
      if (isEndOfDirectory(nameOfEntry(entry))) return entries;
      entries.push(entry);
    }
  }
  return entries;
}

/** Members in memory, on their way from one library, or an unloaded one, to another. */
import { recordKind, type Attributes } from '../../../os/data/attributes.ts';
import type { Block } from '../../../os/data/disk/blocks.ts';
import type { DirectoryEntry } from '../../../os/data/disk/directory-entry.ts';
import type { Library } from '../../../os/data/disk/library.ts';
import { noteListsOf, relocateEntry, relocateTtrs } from '../../../os/data/disk/reorganize.ts';
import { DataSetError } from '../../../os/data/errors.ts';
import { blocksOfRecords, recordsOfBlocks } from '../../../os/data/records/blocking.ts';

/** Where members come from. */
export interface MemberSource {
  attributes: Attributes;
  /** In order of name. */
  entries: DirectoryEntry[];
  /** The blocks from an entry's TTR to its end-of-file mark. */
  blocksAt(entry: DirectoryEntry): Block[];
  /** While it is held, a library is not compressed, so its TTRs stay right. */
  hold?(isHeld: boolean): void;
}

export function sourceOf(library: Library): MemberSource {
  return {
    attributes: library.dataSet.attributes,
    entries: library.entries(),
    blocksAt: (entry) => library.readBlocks(entry),
    hold: (isHeld) => (library.dataSet.readers += isHeld ? 1 : -1),
  };
}

/** Each member with its aliases, in the order in which they lie. */
export function byMember(entries: readonly DirectoryEntry[]): DirectoryEntry[][] {
  const members = new Map<number, DirectoryEntry[]>();
  for (const entry of entries.toSorted((left, right) => left.ttr - right.ttr)) {
    members.set(entry.ttr, [...(members.get(entry.ttr) ?? []), entry]);
  }
  return [...members.values()];
}

/** Gives a new library the attributes that it lacks, and refuses one that cannot take the members. */
export function adoptAttributes(target: Library, from: Attributes): void {
  const { dataSet } = target;
  const own = dataSet.attributes;
  const recfm = own.recfm || from.recfm;
  const lrecl = own.lrecl || from.lrecl;
  const kind = recordKind(recfm);
  const fits = kind === 'F' ? lrecl === from.lrecl : kind === 'U' || lrecl >= from.lrecl;
  if (from.recfm !== '' && (kind !== recordKind(from.recfm) || !fits)) {
    const theirs = `RECFM=${from.recfm},LRECL=${from.lrecl}`;
    const text = `${dataSet.name} has RECFM=${recfm},LRECL=${lrecl}, and the members have ${theirs}.`;
    throw new DataSetError('bad-attributes', text);
  }
  // Undefined records cannot be cut, so such a library takes the larger block size.
  const blksize = kind === 'U' ? Math.max(own.blksize, from.blksize) : own.blksize || from.blksize;
  dataSet.attributes = { ...own, recfm, lrecl, blksize, keylen: own.keylen || from.keylen };
}

/** Copies one member, and enters it under `entries`. If that fails, any old copy is still there. */
export function copyMember(
  source: MemberSource,
  entries: readonly DirectoryEntry[],
  target: Library,
): void {
  const blocks = source.blocksAt(entries[0]);
  const { attributes } = target.dataSet;
  const keepsBlocks =
    recordKind(attributes.recfm) === 'U' ||
    entries[0].userTtrs > 0 ||
    (attributes.blksize === source.attributes.blksize &&
      attributes.recfm === source.attributes.recfm);
  const writer = target.newMember();
  const moved = new Map<number, number>();
  if (keepsBlocks) {
    const noteLists = noteListsOf(entries[0]);
    for (const { ttr, key, data } of blocks) {
      const copy = data.slice();
      relocateTtrs(copy, noteLists.get(ttr) ?? 0, moved);
      moved.set(ttr, writer.write(copy, key));
    }
  } else {
    const records = recordsOfBlocks(blocks, source.attributes);
    for (const block of blocksOfRecords(records, attributes)) writer.write(block);
  }
  const ttr = writer.endMember();
  target.stow(entries.map((entry) => ({ ...relocateEntry(entry, moved), ttr })));
}

/** Between the linkage editor, which knows no disks, and a PDS. */
import { writeUnsigned } from '../../../cpu/encoding/bytes.ts';
import { type LinkedModule, toLoadMember } from '../../../loader/editor/link-edit.ts';
import type { Includable } from '../../../loader/editor/module-input.ts';
import { MAX_BLOCK_SIZE, recordKind } from '../../../os/data/attributes.ts';
import type { Library } from '../../../os/data/disk/library.ts';

/** Writes the module, then enters its name and aliases. Until then an older copy stays whole. */
export function saveLoadModule(library: Library, linked: LinkedModule, linkedOn: Date): void {
  const blockSize = library.dataSet.attributes.blksize || MAX_BLOCK_SIZE;
  const { blocks, firstText, entries } = toLoadMember(linked, blockSize, linkedOn);
  const writer = library.newMember();
  const blockTtrs = blocks.map((block) => writer.write(block));
  const ttr = writer.endMember();
  for (const { userData } of entries) writeUnsigned(userData, 0, 3, blockTtrs[firstText]);
  library.stow(
    entries.map(({ name, isAlias, userData }) => ({
      name,
      ttr,
      alias: isAlias,
      userData,
      userTtrs: 1,
    })),
  );
}

/** A library of undefined-length records holds load modules; any other holds cards. */
export function includableMember(library: Library, name: string): Includable | undefined {
  const entry = library.find(name);
  if (!entry) return undefined;
  if (recordKind(library.dataSet.attributes.recfm) !== 'U') {
    return { kind: 'cards', cards: library.readRecords(entry) };
  }
  const blocks = library.readBlocks(entry).map(({ data }) => data);
  return { kind: 'load module', blocks, isAlias: entry.alias, userData: entry.userData };
}

import { decodeDirectoryEntry } from '../../../loader/load-module/directory-entry.ts';
import { readLoadModule } from '../../../loader/load-module/records.ts';
import type { DirectoryEntry } from '../../../os/data/disk/directory-entry.ts';
import type { Library } from '../../../os/data/disk/library.ts';
import type { StoredModule } from './module-report.ts';

/** Throws FormatError if the member is damaged, or is no load module. */
export function storedModule(
  library: Library,
  entry: DirectoryEntry,
): StoredModule & { ttrs: number[] } {
  const decode = ({ name, alias, userData }: DirectoryEntry): StoredModule['directory'] =>
    decodeDirectoryEntry(name, alias, userData);
  const directory = decode(entry);
  const aliases = library.entries().filter(({ alias, ttr }) => alias && ttr === entry.ttr);
  const read = library.readBlocks(entry);
  const blocks = read.map(({ data }) => data);
  const module = readLoadModule(blocks, directory.length);
  return {
    directory,
    aliases: aliases.map(decode),
    blocks,
    module,
    ttrs: read.map(({ ttr }) => ttr),
  };
}

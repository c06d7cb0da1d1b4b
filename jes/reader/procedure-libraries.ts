import { fromEbcdic } from '../../cpu/encoding/ebcdic.ts';
import type { DataSets } from '../../os/data/data-sets.ts';
import { Library } from '../../os/data/disk/library.ts';
import { DataSetError } from '../../os/data/errors.ts';
import type { LibraryReader } from '../jcl/expansion/libraries.ts';

/** A library that cannot be read, or that `mayRead` refuses, is as good as absent. */
export function procedureLibraries(
  dataSets: DataSets,
  mayRead: (library: string) => boolean,
): LibraryReader {
  function from<Result>(name: string, read: (library: Library) => Result): Result | undefined {
    try {
      const dataSet = dataSets.find(name);
      return dataSet && mayRead(name) ? read(new Library(dataSet)) : undefined;
    } catch (error) {
      if (error instanceof DataSetError) return undefined;
      throw error;
    }
  }
  return {
    memberNames: (name) => from(name, (library) => library.entries().map((entry) => entry.name)),
    cards: (name, member) =>
      from(name, (library) => {
        const entry = library.find(member);
        return entry && library.readRecords(entry).map(fromEbcdic);
      }),
  };
}

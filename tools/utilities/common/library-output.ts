import type { Attributes } from '../../../os/data/attributes.ts';
import type { Library } from '../../../os/data/disk/library.ts';
import { openLibraryForOutput, type OutputLibrary } from '../../../os/data/host/libraries.ts';
import { blocksOfRecords } from '../../../os/data/records/blocking.ts';
import { failure, type Utility } from './utility.ts';

/** A DD name as a library that whole members are written to. Running out of room is an x37 abend. */
export class LibraryOutput {
  private readonly opened: OutputLibrary;

  constructor(utility: Utility, ddName: string, defaults?: Partial<Attributes>) {
    const { dataSet, name } = utility.requireDd(ddName);
    if (dataSet && !dataSet.isPartitioned) {
      throw failure(`${ddName} must be a library, and ${name} has no directory blocks.`);
    }
    this.opened = openLibraryForOutput(utility.task, ddName, { defaults });
  }

  /** Undefined for DD DUMMY. */
  get library(): Library | undefined {
    return this.opened.library;
  }

  change(work: (library: Library) => void): void {
    const { library } = this;
    if (library) this.opened.change(() => work(library));
  }

  /** `names` are the member's name and then its aliases. */
  write(names: readonly string[], records: Iterable<Uint8Array>, userData?: Uint8Array): void {
    this.change((library) => {
      const blocks = blocksOfRecords(records, library.dataSet.attributes);
      const writer = library.newMember();
      for (const block of blocks) writer.write(block);
      const ttr = writer.endMember();
      library.stow(names.map((name, index) => ({ name, ttr, alias: index > 0, userData })));
    });
  }
}

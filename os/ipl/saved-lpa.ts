/**
 * The modules of the pageable link pack area are kept on the page volume from one IPL to the next.
 * So a change to SYS1.LPALIB has no effect until an IPL with CLPA, or one of another release.
 */
import { toEbcdic } from '../../cpu/encoding/ebcdic.ts';
import { compareBytes } from '../../cpu/encoding/bytes.ts';
import type { DataSets } from '../data/data-sets.ts';
import { Library, type NewEntry } from '../data/disk/library.ts';
import type { FoundModule } from '../programs/fetch.ts';

export const SAVED_LPA = 'SYS1.PAGE.PLPA';
/** Its directory entry names the release that the modules were saved by. */
const STAMP = '$RELEASE';
const STAMP_LENGTH = 62;

export class SavedLpa {
  private readonly library: Library | undefined;
  private readonly stamp: Uint8Array;

  /** With no release to tell old modules by, nothing is saved. */
  constructor(dataSets: DataSets, release: string | undefined) {
    const dataSet = release === undefined ? undefined : dataSets.find(SAVED_LPA);
    const isUsable = dataSet?.isPartitioned && !dataSet.volume.disk.readOnly;
    this.library = isUsable ? new Library(dataSet, { grow: true, commit: false }) : undefined;
    this.stamp = toEbcdic(release ?? '', STAMP_LENGTH);
  }

  /** Undefined if the LPA has to be created anew. */
  modules(): FoundModule[] | undefined {
    const { library } = this;
    const stamp = library?.find(STAMP)?.userData;
    if (!library || !stamp || compareBytes(stamp, this.stamp) !== 0) return undefined;
    const entries = library.entries().filter(({ name }) => name !== STAMP);
    return entries.map((entry) => ({ library, entry, isApf: true }));
  }

  save(modules: readonly FoundModule[]): void {
    const { library } = this;
    if (!library) return;
    library.clear();
    const writer = library.newMember();
    const copies = new Map<string, number>();
    const entries: NewEntry[] = modules.map(({ library: source, entry }) => {
      const member = `${source.dataSet.name} ${entry.ttr}`;
      if (!copies.has(member)) {
        for (const { data } of source.readBlocks(entry)) writer.write(data);
        copies.set(member, writer.endMember());
      }
      return { ...entry, ttr: copies.get(member)!, userTtrs: 0 };
    });
    library.stow([...entries, { name: STAMP, ttr: writer.endMember(), userData: this.stamp }]);
    library.dataSet.volume.commit();
  }
}

/** The master catalog and the user catalogs, seen as one. Every change is committed. */
import { compareAsEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { DataSetError } from '../errors.ts';
import { generationName, nameMatcher, nameProblem, parseGenerationName } from '../names.ts';
import { markPending, Pending } from '../volume/pending.ts';
import type { Volume } from '../volume/volume.ts';
import { CatalogFile } from './catalog-file.ts';
import type { CatalogEntry, CatalogVolume, GenerationGroupEntry } from './entries.ts';

export const MASTER_CATALOG = 'SYS1.MASTER.CATALOG';
const LAST_GENERATION = 9999;

/** The names of catalogs to use before the usual ones: CATALOG(name), STEPCAT or JOBCAT. */
export type SearchOrder = readonly string[];

export class Catalog {
  /** The catalogs that have been changed inside `together`. */
  private held: Set<CatalogFile> | undefined;

  constructor(
    readonly master: CatalogFile,
    private readonly volumeOf: (volser: string) => Volume | undefined,
    private readonly today: () => number,
  ) {}

  /** The entry of that very name, which may be an alias. */
  find(name: string, first: SearchOrder = []): CatalogEntry | undefined {
    return this.fileHolding(name, first)?.get(name);
  }

  /** The same, but an alias of a data set gives the data set's own entry. */
  resolve(name: string, first: SearchOrder = []): CatalogEntry | undefined {
    const entry = this.find(name, first);
    const related = entry?.type === 'alias' ? this.find(entry.relatesTo, first) : entry;
    return entry?.type === 'alias' && related?.type === 'usercatalog' ? undefined : related;
  }

  /** The catalog that holds a name, if any does. */
  fileHolding(name: string, first: SearchOrder = []): CatalogFile | undefined {
    return this.searchPath(name, first).find((file) => file.get(name));
  }

  /** The master, then each user catalog whose volume is mounted. */
  files(): CatalogFile[] {
    const users = this.master.entries().filter((entry) => entry.type === 'usercatalog');
    return [...new Set([this.master, ...users.flatMap(({ name }) => this.file(name) ?? [])])];
  }

  /** Entries of all catalogs in order of name. The pattern is as for `nameMatcher`. */
  list(pattern = '**'): CatalogEntry[] {
    const matches = nameMatcher(pattern);
    return this.files()
      .flatMap((file) => file.entries().filter((entry) => matches(entry.name)))
      .sort((a, b) => compareAsEbcdic(a.name, b.name));
  }

  /**
   * Adds entries, all or none. A generation joins its group; those that this pushes out are
   * uncataloged and returned, for the caller to scratch if the group says so.
   */
  add(entries: CatalogEntry | readonly CatalogEntry[], first: SearchOrder = []): CatalogEntry[] {
    const list = [entries].flat();
    list.forEach((entry) => this.checkNew(entry, first));
    const rolledOff: CatalogEntry[] = [];
    const files = list.map((entry) => {
      const file = this.homeOf(entry, first);
      file.put({ created: this.today(), ...entry });
      if (entry.type === 'nonvsam') rolledOff.push(...joinGroup(file, entry.name));
      return file;
    });
    this.commit(files);
    return rolledOff;
  }

  /** Changes an existing entry. Lowering a group's limit rolls generations off, as `add` does. */
  replace(entry: CatalogEntry, first: SearchOrder = []): CatalogEntry[] {
    const file = this.requireFile(entry.name, first);
    file.put(entry);
    const rolledOff = entry.type === 'gdg' ? rollOff(file, entry, entry.generations) : [];
    this.commit([file]);
    return rolledOff;
  }

  /** Removes entries and their aliases. Nothing on a volume is touched. */
  remove(names: string | readonly string[], first: SearchOrder = []): void {
    const found = [names].flat().map((name) => ({ name, file: this.requireFile(name, first) }));
    for (const { name, file } of found) {
      const entry = file.get(name);
      if (entry?.type === 'gdg' && entry.generations.length > 0) {
        throw new DataSetError('not-empty', `The group ${name} still has generations.`);
      }
      if (name === this.master.name) {
        throw new DataSetError('in-use', 'The master catalog cannot be removed.');
      }
    }
    for (const { name, file } of found) removeEntry(file, name);
    this.commit(found.map(({ file }) => file));
  }

  /** Makes several changes, and commits each catalog once, at the end. */
  together<Result>(changes: () => Result): Result {
    const held = (this.held = new Set<CatalogFile>());
    try {
      return changes();
    } finally {
      this.held = undefined;
      this.commit([...held]);
    }
  }

  /** Makes a user catalog on a volume and connects it to the master. */
  defineUserCatalog(name: string, volume: Volume): void {
    const volumes = [{ volser: volume.volser, deviceType: volume.geometry.type }];
    const entry: CatalogEntry = { type: 'usercatalog', name, volumes };
    this.checkNew(entry, []);
    const { dataSet } = CatalogFile.create(volume, name, this.today(), Pending.scratch);
    this.add(entry);
    markPending([dataSet], Pending.nothing);
  }

  /** IMPORT CONNECT: enters a user catalog that is already on a volume. */
  connect(name: string, place: CatalogVolume): void {
    const dataSet = this.volumeOf(place.volser)?.find(name);
    if (dataSet?.attributes.dsorg !== 'DA' || dataSet.usedTracks === 0) {
      throw new DataSetError('wrong-organization', `${name} on ${place.volser} is not a catalog.`);
    }
    CatalogFile.open(dataSet);
    this.add({ type: 'usercatalog', name, volumes: [place] });
  }

  /** The name for a relative generation number; undefined if the group has none so old. */
  static generationOf(group: GenerationGroupEntry, relative: number): string | undefined {
    if (relative <= 0) return group.generations[group.generations.length - 1 + relative];
    const newest = parseGenerationName(group.generations.at(-1) ?? '')?.generation ?? 0;
    return generationName(group.name, ((newest + relative - 1) % LAST_GENERATION) + 1);
  }

  /** A catalog by its name; undefined if it is not connected or its volume is not mounted. */
  file(name: string): CatalogFile | undefined {
    const entry = this.master.get(name);
    if (entry?.type !== 'usercatalog') return undefined;
    const dataSet = this.volumeOf(entry.volumes[0].volser)?.find(name);
    return dataSet && CatalogFile.open(dataSet);
  }

  private commit(files: readonly CatalogFile[]): void {
    for (const file of new Set(files)) {
      if (this.held) this.held.add(file);
      else file.commit();
    }
  }

  /** The named catalogs, then the one whose alias matches most qualifiers, then the master. */
  private searchPath(name: string, first: SearchOrder): CatalogFile[] {
    const files = first.flatMap((each) => this.file(each) ?? []);
    for (let end = name.lastIndexOf('.'); end > 0; end = name.lastIndexOf('.', end - 1)) {
      const alias = this.master.get(name.slice(0, end));
      const file = alias?.type === 'alias' && this.file(alias.relatesTo);
      if (file) return [...files, file, this.master];
    }
    return [...files, this.master];
  }

  private homeOf(entry: CatalogEntry, first: SearchOrder): CatalogFile {
    if (entry.type === 'usercatalog') return this.master;
    if (entry.type === 'alias' && this.file(entry.relatesTo)) return this.master;
    const base = parseGenerationName(entry.name)?.base;
    const groupFile = base === undefined ? undefined : this.fileHolding(base, first);
    if (groupFile?.get(base!)?.type === 'gdg') return groupFile;
    return this.searchPath(entry.name, first)[0];
  }

  private checkNew(entry: CatalogEntry, first: SearchOrder): void {
    const problem = nameProblem(entry.name);
    if (problem) {
      throw new DataSetError('bad-name', `${entry.name} is not a valid name: ${problem}.`);
    }
    if (this.find(entry.name, first)) {
      throw new DataSetError('already-cataloged', `${entry.name} is already cataloged.`);
    }
    if (entry.type === 'alias') this.requireFile(entry.relatesTo, first);
  }

  private requireFile(name: string, first: SearchOrder): CatalogFile {
    const file = this.fileHolding(name, first);
    if (file) return file;
    throw new DataSetError('not-cataloged', `${name} is not in the catalog.`);
  }
}

function groupOf(file: CatalogFile, name: string): GenerationGroupEntry | undefined {
  const group = file.get(parseGenerationName(name)?.base ?? '');
  return group?.type === 'gdg' ? group : undefined;
}

function joinGroup(file: CatalogFile, name: string): CatalogEntry[] {
  const group = groupOf(file, name);
  if (!group) return [];
  const numberOf = (each: string): number => parseGenerationName(each)!.generation;
  const otherVersions = group.generations.filter((each) => numberOf(each) === numberOf(name));
  const generations = [...group.generations.filter((each) => !otherVersions.includes(each)), name];
  // After G9999 comes G0001: while both ends are in use, low numbers are the newer.
  const hasWrapped = generations.some((each) => numberOf(each) >= 9000);
  const age = (each: string): number =>
    numberOf(each) + (hasWrapped && numberOf(each) < 1000 ? LAST_GENERATION : 0);
  generations.sort((a, b) => age(a) - age(b));
  const replaced = otherVersions.flatMap((each) => file.get(each) ?? []);
  otherVersions.forEach((each) => file.remove(each));
  return [...replaced, ...rollOff(file, group, generations)];
}

function rollOff(
  file: CatalogFile,
  group: GenerationGroupEntry,
  generations: string[],
): CatalogEntry[] {
  const isOver = generations.length > group.limit;
  const keptCount = isOver && group.empty ? 1 : group.limit;
  const leaving = generations.slice(0, -keptCount);
  const entries = leaving.flatMap((name) => file.get(name) ?? []);
  leaving.forEach((name) => file.remove(name));
  file.put({ ...group, generations: generations.slice(-keptCount) });
  return entries;
}

function removeEntry(file: CatalogFile, name: string): void {
  file.remove(name);
  const group = groupOf(file, name);
  if (group) file.put({ ...group, generations: group.generations.filter((each) => each !== name) });
  for (const entry of file.entries()) {
    if (entry.type === 'alias' && entry.relatesTo === name) file.remove(entry.name);
  }
}

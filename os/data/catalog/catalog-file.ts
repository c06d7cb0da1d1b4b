/**
 * One catalog on disk. Each track holds one page: EBCDIC JSON with a format version and some
 * entries, in no order. All pages are read once, and a change rewrites only the page that it
 * touches, so its cost does not grow with the catalog.
 */
import { fromEbcdic, toEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { MAX_BLOCK_SIZE } from '../attributes.ts';
import { blockAt, formatBlock, recordEnd } from '../disk/blocks.ts';
import { createDataSet } from '../disk/create.ts';
import type { DiskDataSet } from '../disk/disk-data-set.ts';
import { DataSetError } from '../errors.ts';
import { makeTtr } from '../volume/extents.ts';
import type { Pending } from '../volume/pending.ts';
import type { Volume } from '../volume/volume.ts';
import type { CatalogEntry } from './entries.ts';

const FORMAT = 'GREENBAR CATALOG';
const VERSION = 1;
/** A page takes no new entry beyond this length. It fits a track of every disk. */
const PAGE_FILL = 12_000;

interface StoredPage {
  format: string;
  version: number;
  entries: CatalogEntry[];
}

interface Page {
  number: number;
  /** The JSON of each entry, by name. */
  texts: Map<string, string>;
  length: number;
}

/** Its pages are kept in memory, so there must be only one `CatalogFile` for a data set. */
const opened = new WeakMap<DiskDataSet, CatalogFile>();

export class CatalogFile {
  private readonly pages: Page[] = [];
  private readonly index = new Map<string, { entry: CatalogEntry; page: Page }>();

  private constructor(readonly dataSet: DiskDataSet) {
    for (let number = 0; number < dataSet.usedTracks; number++) this.loadPage(number);
    dataSet.heldBy = 'the catalog';
  }

  static open(dataSet: DiskDataSet): CatalogFile {
    const file = opened.get(dataSet) ?? new CatalogFile(dataSet);
    opened.set(dataSet, file);
    return file;
  }

  static create(volume: Volume, name: string, created: number, pending?: Pending): CatalogFile {
    const dataSet = createDataSet(volume, name, {
      attributes: { dsorg: 'DA', recfm: 'U', blksize: MAX_BLOCK_SIZE },
      space: { unit: 'CYL', primary: 1, secondary: 1 },
      created,
      pending,
    });
    const file = CatalogFile.open(dataSet);
    file.writePage(file.addPage());
    file.commit();
    return file;
  }

  get name(): string {
    return this.dataSet.name;
  }

  /** Do not change it: `put` a changed copy. */
  get(name: string): CatalogEntry | undefined {
    return this.index.get(name)?.entry;
  }

  entries(): CatalogEntry[] {
    return Array.from(this.index.values(), ({ entry }) => entry);
  }

  /** Adds or replaces. Like `remove`, it lasts once committed. */
  put(entry: CatalogEntry): void {
    const text = JSON.stringify(entry);
    if (text.length > PAGE_FILL * 2) {
      throw new DataSetError('bad-attributes', `The catalog entry of ${entry.name} is too long.`);
    }
    const hasRoom = (page: Page): boolean =>
      page.length === 0 || page.length + text.length <= PAGE_FILL;
    const page = this.pages.find(hasRoom) ?? this.addPage();
    this.remove(entry.name);
    this.enter(page, JSON.parse(text) as CatalogEntry, text);
    this.writePage(page);
  }

  remove(name: string): void {
    const page = this.index.get(name)?.page;
    if (!page) return;
    page.length -= page.texts.get(name)!.length;
    page.texts.delete(name);
    this.index.delete(name);
    this.writePage(page);
  }

  commit(): void {
    this.dataSet.volume.commit();
  }

  private enter(page: Page, entry: CatalogEntry, text: string): void {
    page.texts.set(entry.name, text);
    page.length += text.length;
    this.index.set(entry.name, { entry, page });
  }

  private addPage(): Page {
    const page: Page = { number: this.pages.length, texts: new Map(), length: 0 };
    this.dataSet.growTo(page.number + 1);
    this.pages.push(page);
    recordEnd(this.dataSet, { ttr: makeTtr(page.number, 1), balance: 0 });
    return page;
  }

  private writePage({ number, texts }: Page): void {
    const entries = [...texts.values()].join(',');
    const text = `{"format":"${FORMAT}","version":${VERSION},"entries":[${entries}]}`;
    formatBlock(this.dataSet, makeTtr(number, 1), toEbcdic(text));
  }

  private loadPage(number: number): void {
    const page: Page = { number, texts: new Map(), length: 0 };
    this.pages.push(page);
    for (const entry of this.readPage(number).entries) {
      this.enter(page, entry, JSON.stringify(entry));
    }
  }

  private readPage(number: number): StoredPage {
    const data = blockAt(this.dataSet, makeTtr(number, 1))?.data ?? new Uint8Array(0);
    let stored: StoredPage | undefined;
    try {
      stored = JSON.parse(fromEbcdic(data)) as StoredPage;
    } catch {
      stored = undefined;
    }
    if (stored?.format !== FORMAT) {
      throw new DataSetError('damaged', `Track ${number} of the catalog ${this.name} is damaged.`);
    }
    if (stored.version > VERSION) {
      throw new DataSetError('damaged', `The catalog ${this.name} was written by a later release.`);
    }
    return stored;
  }
}

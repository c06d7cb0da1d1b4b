/**
 * A base cluster with its alternate indexes, while anybody has one of them open. Everyone shares
 * it, buffers and all, so each sees the others' changes at once.
 */
import type { VsamEntry } from '../catalog/entries.ts';
import type { DataSets } from '../data-sets.ts';
import type { DiskDataSet } from '../disk/disk-data-set.ts';
import { AlternateIndex } from './alternate-index.ts';
import { isVariableNumbered } from './definition.ts';
import { componentOf, definitionOf, dependentsOf } from './entries.ts';
import { Feedback, VsamError } from './feedback.ts';
import { EntryStore, LinearStore } from './storage/entry-store.ts';
import { KeyedStore } from './storage/keyed-store.ts';
import { SlotStore, VariableNumberedStore } from './storage/numbered-store.ts';
import { loadStatistics, type Statistics } from './storage/statistics.ts';
import type { Store, Stored } from './storage/store.ts';

/** Past this, all changes go to the tracks and the buffers are emptied. */
const MOST_BUFFERED_BYTES = 192 * 1024 * 1024;

export interface Written extends Stored {
  /** An index with nonunique keys already had one of the record's. */
  repeatsAlternateKey: boolean;
}

export interface SphereUser {
  /** Share options apply only between users of different owners, such as address spaces. */
  readonly owner: unknown;
  readonly isOutput: boolean;
}

/** By the data component of the base. */
const spheres = new WeakMap<DiskDataSet, Sphere>();
const openStores = new WeakMap<DiskDataSet, Store>();

/** Up to the moment, even if the cluster is open. */
export function statisticsOf(data: DiskDataSet): Statistics {
  const store = openStores.get(data);
  return store ? { ...store.statistics, excps: store.transfers } : loadStatistics(data);
}

export class Sphere {
  readonly users = new Set<SphereUser>();
  readonly indexes: AlternateIndex[] = [];

  private constructor(readonly base: Store) {}

  /** Takes up what DEFINE and ALTER have changed since it was last asked for. Follow it with `join`. */
  static of(dataSets: DataSets, cluster: VsamEntry): Sphere {
    const data = componentOf(dataSets, cluster, definitionOf(cluster).dataName);
    const sphere = spheres.get(data) ?? new Sphere(makeStore(dataSets, cluster));
    sphere.base.definition = definitionOf(cluster);
    for (const entry of dependentsOf(dataSets, cluster).filter(({ type }) => type === 'aix')) {
      const known = sphere.indexes.find(({ name }) => name === entry.name);
      if (known) known.store.definition = definitionOf(entry);
      else
        sphere.addIndex(
          new AlternateIndex(
            entry.name,
            makeStore(dataSets, entry),
            sphere.base instanceof KeyedStore,
          ),
        );
    }
    return sphere;
  }

  get stores(): Store[] {
    return [this.base, ...this.indexes.map(({ store }) => store)];
  }

  join(user: SphereUser): void {
    if (this.users.size === 0) this.stores.forEach(hold);
    spheres.set(this.base.dataSet, this);
    this.users.add(user);
  }

  leave(user: SphereUser): void {
    if (!this.users.delete(user)) return;
    try {
      if (user.isOutput) this.commit();
      else if (this.users.size === 0) this.flush();
    } finally {
      if (this.users.size === 0) {
        spheres.delete(this.base.dataSet);
        this.stores.forEach(release);
      }
    }
  }

  /** All of a sphere is on one volume, so a kill leaves it as it was at some moment between requests. */
  commit(): void {
    this.flush();
    this.base.dataSet.volume.commit();
  }

  /** Call it between requests. */
  limitBuffers(): void {
    let bytes = this.base.bufferedBytes;
    for (const { store } of this.indexes) bytes += store.bufferedBytes;
    if (bytes <= MOST_BUFFERED_BYTES) return;
    this.flush();
    for (const store of this.stores) store.dropBuffers();
  }

  /** These three keep `indexes` in step with the base: all of it happens, or none. */
  insert(key: string, data: Uint8Array, indexes: readonly AlternateIndex[]): Written {
    const { base } = this;
    if (indexes.length > 0 && base.get(key))
      throw new VsamError(Feedback.duplicateKey, 'A record with that key already exists.');
    const written = withPointers(key, data, indexes, () => base.insert(key, data));
    base.statistics.records++;
    return written;
  }

  replace(old: Stored, data: Uint8Array, indexes: readonly AlternateIndex[]): Written {
    const changed = indexes.filter((index) => index.keyIn(old.data) !== index.keyIn(data));
    const written = withPointers(old.key, data, changed, () => this.base.replace(old.key, data));
    removePointers(old, changed);
    this.base.statistics.updated++;
    return written;
  }

  erase(old: Stored, indexes: readonly AlternateIndex[]): void {
    this.base.remove(old.key);
    removePointers(old, indexes);
    this.base.statistics.records--;
    this.base.statistics.deleted++;
  }

  private flush(): void {
    for (const store of this.stores) store.flush();
  }

  private addIndex(index: AlternateIndex): void {
    this.indexes.push(index);
    if (this.users.size > 0) hold(index.store);
  }
}

function hold(store: Store): void {
  openStores.set(store.dataSet, store);
  for (const dataSet of store.dataSets) dataSet.readers++;
}

function release(store: Store): void {
  openStores.delete(store.dataSet);
  for (const dataSet of store.dataSets) dataSet.readers--;
}

/** Adds the record's pointers, then writes it. Taking a pointer out again cannot fail. */
function withPointers(
  key: string,
  data: Uint8Array,
  indexes: readonly AlternateIndex[],
  write: () => number,
): Written {
  let done = 0;
  let repeatsAlternateKey = false;
  try {
    for (const index of indexes) {
      const alternateKey = index.keyIn(data);
      if (alternateKey !== undefined && index.add(alternateKey, key)) repeatsAlternateKey = true;
      done++;
    }
    return { key, data, rba: write(), repeatsAlternateKey };
  } catch (error) {
    removePointers({ key, data }, indexes.slice(0, done));
    throw error;
  }
}

function removePointers(
  { key, data }: Pick<Stored, 'key' | 'data'>,
  indexes: readonly AlternateIndex[],
): void {
  for (const index of indexes) {
    const alternateKey = index.keyIn(data);
    if (alternateKey !== undefined) index.remove(alternateKey, key);
  }
}

function makeStore(dataSets: DataSets, entry: VsamEntry): Store {
  const definition = definitionOf(entry);
  const data = componentOf(dataSets, entry, definition.dataName);
  if (definition.indexName !== undefined) {
    const index = componentOf(dataSets, entry, definition.indexName);
    return isVariableNumbered(definition)
      ? new VariableNumberedStore(definition, data, index)
      : new KeyedStore(definition, data, index);
  }
  if (definition.organization === 'NUMBERED') return new SlotStore(definition, data);
  return definition.organization === 'LINEAR'
    ? new LinearStore(definition, data)
    : new EntryStore(definition, data);
}

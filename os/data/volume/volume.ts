/** A labelled disk: its data sets, and the space that is left for more. */
import { compareAsEbcdic, fromEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import type { Geometry } from '../../../devices/disk/geometry.ts';
import type { CkdVolume } from '../../../devices/disk/volume.ts';
import { VOL1 } from '../../blocks/data/dscb.ts';
import { DiskDataSet } from '../disk/disk-data-set.ts';
import { DataSetError } from '../errors.ts';
import { decodeCchhr, type RecordAddress } from './dscb-codec.ts';
import type { Extent } from './extents.ts';
import { chooseExtents, freeExtents, type TrackRequest } from './free-space.ts';
import { Vtoc } from './vtoc.ts';

const LABEL_RECORD = 3;
const LABEL_TRACK: Extent = { firstTrack: 0, tracks: 1 };

/** A VTOC is kept in memory, so there must be only one `Volume` for a disk. */
const mounted = new WeakMap<CkdVolume, Volume>();

export class Volume {
  readonly geometry: Geometry;
  /** Throws if the data set's owner may not have so many more tracks. */
  checkQuota?: (name: string, tracks: number) => void;
  private contents?: { vtoc: Vtoc; dataSets: Map<string, DiskDataSet> };

  private constructor(
    readonly disk: CkdVolume,
    readonly volser: string,
    private readonly vtocStart: RecordAddress,
  ) {
    this.geometry = disk.geometry;
  }

  /** Undefined for a disk with no label. The VTOC is read when it is first needed. */
  static mount(disk: CkdVolume): Volume | undefined {
    const known = mounted.get(disk);
    if (known) return known;
    const label = disk.readRecord(0, LABEL_RECORD);
    if (!label || fromEbcdic(label.key) !== 'VOL1' || label.data.length < VOL1.length) {
      return undefined;
    }
    const { VOLSERNO, VOLVTOC } = VOL1.at(label.data);
    const volume = new Volume(disk, VOLSERNO, decodeCchhr(VOLVTOC, disk.geometry.heads));
    mounted.set(disk, volume);
    return volume;
  }

  /** For a disk that has just been given a new label. */
  static remount(disk: CkdVolume): Volume {
    mounted.delete(disk);
    return Volume.mount(disk)!;
  }

  get vtoc(): Vtoc {
    return this.load().vtoc;
  }

  find(name: string): DiskDataSet | undefined {
    return this.load().dataSets.get(name);
  }

  /** In order of name. */
  list(): DiskDataSet[] {
    return [...this.load().dataSets.values()].sort((a, b) => compareAsEbcdic(a.name, b.name));
  }

  /** Every run of tracks that is taken: the label, the VTOC and the data sets. */
  usedSpace(): Extent[] {
    const { vtoc, dataSets } = this.load();
    return [LABEL_TRACK, vtoc.extent, ...[...dataSets.values()].flatMap((each) => each.extents)];
  }

  freeSpace(): Extent[] {
    return freeExtents(this.usedSpace(), this.disk.trackCount);
  }

  /** Tracks that a data set could have. They are taken once its DSCB names them. */
  findSpace(name: string, request: TrackRequest): Extent[] {
    this.checkQuota?.(name, request.tracks);
    const extents = chooseExtents(this.freeSpace(), request);
    if (extents) return extents;
    const text = `Volume ${this.volser} has no room for ${request.tracks} tracks.`;
    throw new DataSetError('volume-full', text);
  }

  /** Enters a new format-1 DSCB. `createDataSet` is the usual way here. */
  add(dscb: Uint8Array, extents: readonly Extent[]): DiskDataSet {
    const dataSet = new DiskDataSet(this, this.vtoc.storeFormat1(dscb, extents));
    this.load().dataSets.set(dataSet.name, dataSet);
    this.spaceChanged();
    return dataSet;
  }

  /** Frees a data set's tracks. As on MVS, that does not erase them unless asked. */
  scratch(dataSet: DiskDataSet, { erase = false } = {}): void {
    dataSet.requireUnused();
    if (erase) dataSet.erase();
    this.vtoc.eraseFormat1(dataSet.address);
    this.load().dataSets.delete(dataSet.name);
    this.spaceChanged();
  }

  rename(dataSet: DiskDataSet, newName: string): void {
    dataSet.requireUnused();
    this.requireAbsent(newName);
    const { dataSets } = this.load();
    dataSets.delete(dataSet.name);
    dataSet.dscb.DS1DSNAM = newName;
    dataSet.save();
    dataSets.set(newName, dataSet);
  }

  requireAbsent(name: string): void {
    if (!this.find(name)) return;
    throw new DataSetError('duplicate-on-volume', `${name} is already on volume ${this.volser}.`);
  }

  spaceChanged(): void {
    const { vtoc, dataSets } = this.load();
    let lastFormat1 = 0;
    for (const { address } of dataSets.values()) lastFormat1 = Math.max(lastFormat1, address);
    vtoc.recordFreeSpace(this.freeSpace(), lastFormat1);
  }

  /** Makes all that has been written survive a kill. */
  commit(): void {
    if (!this.disk.readOnly) this.disk.commit();
  }

  private load(): { vtoc: Vtoc; dataSets: Map<string, DiskDataSet> } {
    if (this.contents) return this.contents;
    const vtoc = new Vtoc(this.disk, this.vtocStart);
    const dataSets = new Map<string, DiskDataSet>();
    this.contents = { vtoc, dataSets };
    for (const address of vtoc.addressesOfFormat('1')) {
      const dataSet = new DiskDataSet(this, address);
      dataSets.set(dataSet.name, dataSet);
    }
    return this.contents;
  }
}

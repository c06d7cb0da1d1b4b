/** The part of a data set that is on one volume: its label and its extents. */
import { roundUp } from '../../../cpu/encoding/bytes.ts';
import type { View } from '../../blocks/block.ts';
import { DSCB1 } from '../../blocks/data/dscb.ts';
import {
  type Attributes,
  decodeDsorg,
  decodeRecfm,
  encodeDsorg,
  encodeRecfm,
} from '../attributes.ts';
import { DataSetError } from '../errors.ts';
import { VTOC_NAME } from '../names.ts';
import type { RecordAddress } from '../volume/dscb-codec.ts';
import {
  type Extent,
  locateTrack,
  MAX_DATA_SET_TRACKS,
  totalTracks,
  trackOfTtr,
  truncateExtents,
} from '../volume/extents.ts';
import { type Space, tracksFor } from '../volume/space.ts';
import type { Volume } from '../volume/volume.ts';

const MAX_EXTENTS = 16;
/** For VSAM and DSNTYPE=LIBRARY. */
const MAX_EXTENTS_EXTENDED = 123;

export class DiskDataSet {
  /** Call `save` after changing it. */
  readonly dscb: View<typeof DSCB1>;
  extents: readonly Extent[];
  /** Set by a part of the system that keeps it open, such as 'the spool': jobs cannot change it. */
  heldBy: string | undefined;
  /** How many programs have it open now, and so hold positions in it. */
  readers = 0;
  writers = 0;

  constructor(
    readonly volume: Volume,
    /** Where its format-1 DSCB is. */
    readonly address: RecordAddress,
    private readonly bytes = volume.vtoc.read(address)!,
    extents = volume.vtoc.extentsOf(address),
  ) {
    this.dscb = DSCB1.at(this.bytes);
    this.extents = extents;
  }

  /** The VTOC as a data set that can only be read, for programs that list it. */
  static ofVtoc(volume: Volume): DiskDataSet {
    const vtoc = new DiskDataSet(volume, 0, new Uint8Array(DSCB1.length), [volume.vtoc.extent]);
    vtoc.dscb.DS1DSNAM = VTOC_NAME;
    vtoc.dscb.DS1IND80 = true;
    vtoc.heldBy = 'the system';
    return vtoc;
  }

  get name(): string {
    return this.dscb.DS1DSNAM;
  }

  get attributes(): Attributes {
    const { dscb } = this;
    return {
      dsorg: decodeDsorg(dscb.DS1DSORG),
      recfm: decodeRecfm(dscb.DS1RECFM),
      lrecl: dscb.DS1LRECL,
      blksize: dscb.DS1BLKL,
      keylen: dscb.DS1KEYL,
    };
  }

  set attributes(attributes: Attributes) {
    storeAttributes(this.dscb, attributes);
    this.save();
  }

  get isPartitioned(): boolean {
    return this.dscb.DS1DSGPO;
  }

  get tracks(): number {
    return totalTracks(this.extents);
  }

  get usedTracks(): number {
    const last = this.dscb.DS1LSTAR;
    return last === 0 ? 0 : trackOfTtr(last) + 1;
  }

  /** The space that it was given, as SPACE would ask for it again. */
  get space(): Space {
    const { DS1CYL, DS1TRK, DS1SCAL3 } = this.dscb;
    const { geometry } = this.volume;
    const primary = this.extents[0]?.tracks ?? 0;
    if (DS1CYL) {
      return { unit: 'CYL', primary: Math.ceil(primary / geometry.heads), secondary: DS1SCAL3 };
    }
    const inBlocks: Space = { unit: this.dscb.DS1BLKL, primary: 0 };
    const secondary = DS1TRK ? DS1SCAL3 : tracksFor(DS1SCAL3, inBlocks, geometry, this.attributes);
    return { unit: 'TRK', primary, secondary };
  }

  /** The volume's number for one of the data set's tracks; undefined beyond its end. */
  volumeTrack(relativeTrack: number): number | undefined {
    return locateTrack(this.extents, relativeTrack)?.track;
  }

  save(): void {
    this.volume.vtoc.write(this.address, this.bytes);
  }

  /** Adds the secondary quantity of `space`, by default the one in the label. */
  extend(space: Space = this.space): void {
    const { geometry } = this.volume;
    const tracks = tracksFor(space.secondary ?? 0, space, geometry, this.attributes);
    if (tracks === 0) {
      const text = `${this.name} has filled its ${this.tracks} tracks and has no secondary quantity.`;
      throw new DataSetError('no-secondary-space', text);
    }
    this.addTracks(tracks);
  }

  /** Makes it at least this long, whatever its secondary quantity. It grows by half or more. */
  growTo(tracks: number): void {
    const missing = tracks - this.tracks;
    if (missing <= 0) return;
    try {
      this.addTracks(Math.max(missing, Math.ceil(this.tracks / 2)));
    } catch (error) {
      if (!(error instanceof DataSetError)) throw error;
      this.addTracks(missing);
    }
  }

  /** RLSE: gives back the tracks after the first `tracksToKeep`. */
  release(tracksToKeep: number): void {
    const kept = truncateExtents(this.extents, roundUp(tracksToKeep, this.boundary));
    if (totalTracks(kept) < this.tracks) this.setExtents(kept);
  }

  /** Empties the tracks that hold data, which gives their room in the host's file back. */
  erase(): void {
    for (const { firstTrack, tracks } of truncateExtents(this.extents, this.usedTracks + 1)) {
      this.volume.disk.eraseTracks(firstTrack, tracks);
    }
  }

  requireUnused(): void {
    if (!this.heldBy && this.readers + this.writers === 0) return;
    throw new DataSetError('in-use', `${this.name} is in use by ${this.heldBy ?? 'a program'}.`);
  }

  private get boundary(): number {
    return this.dscb.DS1CYL ? this.volume.geometry.heads : 1;
  }

  private addTracks(count: number): void {
    const tracks = roundUp(count, this.boundary);
    const extended = this.dscb.DS1PDSE || this.attributes.dsorg === 'VS';
    const limit = extended ? MAX_EXTENTS_EXTENDED : MAX_EXTENTS;
    const added = this.volume.findSpace(this.name, { tracks, boundary: this.boundary });
    if (this.extents.length + added.length > limit) {
      const text = `${this.name} is full, and may have no more than ${limit} extents on a volume.`;
      throw new DataSetError('too-many-extents', text);
    }
    if (this.tracks + tracks > MAX_DATA_SET_TRACKS) {
      const text = `${this.name} may have no more than ${MAX_DATA_SET_TRACKS} tracks on a volume.`;
      throw new DataSetError('too-many-extents', text);
    }
    this.setExtents([...this.extents, ...added]);
  }

  private setExtents(extents: readonly Extent[]): void {
    this.volume.vtoc.storeFormat1(this.bytes, extents, this.address);
    this.extents = extents;
    this.volume.spaceChanged();
  }
}

export function storeAttributes(dscb: View<typeof DSCB1>, attributes: Attributes): void {
  dscb.DS1DSORG = encodeDsorg(attributes.dsorg);
  dscb.DS1RECFM = encodeRecfm(attributes.recfm);
  dscb.DS1LRECL = attributes.lrecl;
  dscb.DS1BLKL = attributes.blksize;
  dscb.DS1KEYL = attributes.keylen;
}

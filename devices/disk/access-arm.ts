/** Where a disk's heads are, what has just passed under them, and where they may go. */
import { FileMask } from './commands.ts';
import { DiskSense, failed, rejected, Rejection } from './sense.ts';
import type { Track } from './track.ts';
import type { CkdVolume } from './volume.ts';

/** The field that last passed under the head. */
export type Orientation = 'index' | 'home' | 'count' | 'key' | 'data';

/** The tracks that Define Extent allows, both ends included. */
export interface Extent {
  first: number;
  last: number;
  blockSize: number;
}

export class AccessArm {
  cylinder = 0;
  head = 0;
  /** The place on the track of the record last met; -1 before record 0. */
  position = -1;
  orientation: Orientation = 'index';
  fileMask = 0;
  extent: Extent | undefined;
  /** Within the domain of a Locate Record, head switching goes on into the next cylinder. */
  crossesCylinders = false;
  /** A search that sees the index point for the second time has failed. */
  indexPassed = false;

  constructor(readonly volume: CkdVolume) {}

  get trackNumber(): number {
    return this.volume.trackNumber(this.cylinder, this.head);
  }

  get track(): Track {
    return this.volume.track(this.trackNumber);
  }

  /** The record last met, unless its data has passed or a service has since erased it. */
  isBefore(field: 'key' | 'data'): boolean {
    const ahead = this.orientation === 'count' || (field === 'data' && this.orientation === 'key');
    return ahead && this.position < this.track.recordCount;
  }

  exists(cylinder: number, head: number): boolean {
    return cylinder < this.volume.cylinders && head < this.volume.geometry.heads;
  }

  seek(cylinder: number, head: number): void {
    if (!this.exists(cylinder, head)) throw rejected(Rejection.invalidParameter);
    this.checkExtent(this.volume.trackNumber(cylinder, head));
    this.cylinder = cylinder;
    this.head = head;
    this.indexPassed = false;
    this.orientToIndex();
  }

  orientToIndex(): void {
    this.position = -1;
    this.orientation = 'index';
  }

  passHomeAddress(): void {
    this.position = -1;
    this.orientation = 'home';
  }

  /** Switches to the next head, as a multi-track command does at the index point. */
  nextTrack(): void {
    if (!this.crossesCylinders) {
      const seekControl = this.fileMask & FileMask.seekBits;
      if (seekControl === FileMask.seekNothing) throw failed(DiskSense.fileProtected);
      if (this.head + 1 === this.volume.geometry.heads) throw failed(DiskSense.endOfCylinder);
    }
    this.checkExtent(this.trackNumber + 1);
    const { cylinder, head } = this.volume.trackAddress(this.trackNumber + 1);
    this.seek(cylinder, head);
  }

  /** Lets the disk turn past the next count field, and gives the track that it is on. */
  nextCount(multiTrack: boolean, includeRecordZero = false): Track {
    for (;;) {
      const { track } = this;
      const next = Math.max(this.position + 1, includeRecordZero ? 0 : 1);
      if (next < track.recordCount) {
        this.position = next;
        this.orientation = 'count';
        return track;
      }
      if (multiTrack) this.nextTrack();
      else this.passIndex();
    }
  }

  /** If the record just passed overflows, moves on to its next segment and returns true. */
  followOverflow(): boolean {
    const { track } = this;
    if (!track.overflows || this.position !== track.recordCount - 1) return false;
    this.nextTrack();
    this.nextCount(false);
    this.orientation = 'data';
    return true;
  }

  passIndex(): void {
    this.orientToIndex();
    if (this.indexPassed) throw failed(DiskSense.noRecordFound);
    this.indexPassed = true;
  }

  private checkExtent(track: number): void {
    const { extent } = this;
    if (extent && (track < extent.first || track > extent.last)) {
      throw failed(DiskSense.fileProtected);
    }
  }
}

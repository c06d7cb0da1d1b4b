import { JesError } from '../jes.ts';
import { spoolFull } from './messages.ts';

export interface TrackRange {
  first: number;
  count: number;
}

/** Which tracks of SYS1.HASPACE are in use. It is not stored: a warm start works it out again. */
export class TrackMap {
  private readonly inUse: Uint8Array;
  private lowestFree = 0;
  used = 0;

  constructor(private readonly range: TrackRange) {
    this.inUse = new Uint8Array(range.count);
  }

  get total(): number {
    return this.range.count;
  }

  get free(): number {
    return this.total - this.used;
  }

  take(): number {
    const index = this.inUse.indexOf(0, this.lowestFree);
    if (index < 0) throw new JesError(spoolFull.line());
    this.lowestFree = index + 1;
    this.mark(this.range.first + index);
    return this.range.first + index;
  }

  mark(track: number): void {
    if (this.inUse[track - this.range.first] === 0) this.used++;
    this.inUse[track - this.range.first] = 1;
  }

  release(track: number): void {
    const index = track - this.range.first;
    if (this.inUse[index] === 1) this.used--;
    this.inUse[index] = 0;
    this.lowestFree = Math.min(this.lowestFree, index);
  }
}

/** The data or the index of a cluster: numbered control intervals on tracks, behind a buffer pool. */
import { recordsPerTrack } from '../../../../devices/disk/geometry.ts';
import { blockAt, recordEnd, updateBlock } from '../../disk/blocks.ts';
import type { DiskDataSet } from '../../disk/disk-data-set.ts';
import { DataSetError } from '../../errors.ts';
import { makeTtr } from '../../volume/extents.ts';
import { Feedback, VsamError } from '../feedback.ts';
import type { Buffered } from './interval.ts';

const MAX_EXTENTS = 123;

export class Component<Interval extends Buffered> {
  readonly perTrack: number;
  /** Intervals read and written. */
  transfers = 0;
  private readonly pool = new Map<number, Interval>();
  private readonly changed = new Set<number>();

  constructor(
    readonly dataSet: DiskDataSet,
    readonly intervalSize: number,
    private readonly decode: (bytes: Uint8Array, number: number) => Interval,
  ) {
    this.perTrack = recordsPerTrack(dataSet.volume.geometry, 0, intervalSize);
  }

  get bufferedBytes(): number {
    return this.pool.size * this.intervalSize;
  }

  get(number: number): Interval {
    const buffered = this.pool.get(number);
    if (buffered) return buffered;
    const block = blockAt(this.dataSet, this.ttrOf(number));
    if (block?.data.length !== this.intervalSize) {
      throw new DataSetError(
        'damaged',
        `Control interval ${number} of ${this.dataSet.name} is missing.`,
      );
    }
    this.transfers++;
    const interval = this.decode(block.data.slice(), number);
    this.pool.set(number, interval);
    return interval;
  }

  /** Call it for an interval that is new, or has changed. */
  put(number: number, interval: Interval): void {
    this.pool.set(number, interval);
    this.changed.add(number);
  }

  /** Gets secondary space until there are this many intervals. With `always`, even if it has none. */
  reserve(intervals: number, always = false): void {
    const { dataSet } = this;
    const tracks = Math.ceil(intervals / this.perTrack);
    if (tracks <= dataSet.tracks) return;
    try {
      if (always) dataSet.growTo(tracks);
      const { unit, secondary = 0 } = dataSet.space;
      const step = secondary * (unit === 'CYL' ? dataSet.volume.geometry.heads : 1);
      if (step > 0 && tracks > dataSet.tracks + step * (MAX_EXTENTS - dataSet.extents.length)) {
        throw new DataSetError(
          'too-many-extents',
          `${dataSet.name} would need more than ${MAX_EXTENTS} extents.`,
        );
      }
      while (dataSet.tracks < tracks) dataSet.extend();
    } catch (error) {
      throw error instanceof DataSetError ? new VsamError(Feedback.noSpace, error.message) : error;
    }
  }

  /** Writes every changed interval to its track. */
  flush(): void {
    for (const number of [...this.changed].sort((a, b) => a - b))
      this.write(number, this.pool.get(number)!.encode());
    this.changed.clear();
  }

  /** Passes the pool by. A track is formatted when an interval on it is first written. */
  write(number: number, data: Uint8Array): void {
    const { dataSet, perTrack, intervalSize } = this;
    const relative = Math.floor(number / perTrack);
    const last = makeTtr(relative, perTrack);
    const isFormatted =
      relative < dataSet.usedTracks && blockAt(dataSet, last)?.data.length === intervalSize;
    if (!isFormatted) {
      const empty = new Array(perTrack).fill({ data: new Uint8Array(intervalSize) });
      dataSet.volume.disk.writeTrack(dataSet.volumeTrack(relative)!, empty);
      if (last > dataSet.dscb.DS1LSTAR) recordEnd(dataSet, { ttr: last, balance: 0 });
    }
    updateBlock(dataSet, this.ttrOf(number), { data });
    this.transfers++;
  }

  /** Forgets every buffer, changed or not. */
  empty(): void {
    this.pool.clear();
    this.changed.clear();
  }

  private ttrOf(number: number): number {
    return makeTtr(Math.floor(number / this.perTrack), (number % this.perTrack) + 1);
  }
}

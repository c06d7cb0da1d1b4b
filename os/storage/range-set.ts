export interface Range {
  start: number;
  /** The first address after it. */
  end: number;
}

/** A set of addresses, kept as sorted ranges that neither touch nor overlap. */
export class RangeSet {
  private readonly list: Range[] = [];
  private total = 0;

  get ranges(): readonly Readonly<Range>[] {
    return this.list;
  }

  get size(): number {
    return this.total;
  }

  /** The range that holds an address. */
  rangeAt(address: number): Readonly<Range> | undefined {
    const range = this.list[this.firstEndingAfter(address)];
    return range && range.start <= address ? range : undefined;
  }

  contains(start: number, end: number): boolean {
    return (this.rangeAt(start)?.end ?? -1) >= end;
  }

  overlaps(start: number, end: number): boolean {
    return (this.list[this.firstEndingAfter(start)]?.start ?? Infinity) < end;
  }

  /** None of it may be in the set yet. */
  add(start: number, end: number): void {
    const index = this.firstEndingAfter(start);
    const before = this.list[index - 1];
    const after = this.list[index];
    this.total += end - start;
    if (before?.end === start && after?.start === end) {
      before.end = after.end;
      this.list.splice(index, 1);
    } else if (before?.end === start) before.end = end;
    else if (after?.start === end) after.start = start;
    else this.list.splice(index, 0, { start, end });
  }

  /** All of it must be in the set. */
  remove(start: number, end: number): void {
    const index = this.firstEndingAfter(start);
    const range = this.list[index];
    this.total -= end - start;
    if (range.start === start && range.end === end) this.list.splice(index, 1);
    else if (range.start === start) range.start = end;
    else {
      if (range.end > end) this.list.splice(index + 1, 0, { start: end, end: range.end });
      range.end = start;
    }
  }

  /** The lowest place for `length` bytes on a multiple of `boundary`. */
  findLowest(length: number, boundary = 1): number | undefined {
    for (const { start, end } of this.list) {
      const aligned = Math.ceil(start / boundary) * boundary;
      if (aligned + length <= end) return aligned;
    }
    return undefined;
  }

  findHighest(length: number): number | undefined {
    const range = this.list.findLast(({ start, end }) => end - start >= length);
    return range && range.end - length;
  }

  get longest(): number {
    return this.list.reduce((longest, { start, end }) => Math.max(longest, end - start), 0);
  }

  private firstEndingAfter(address: number): number {
    let low = 0;
    let high = this.list.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.list[middle].end > address) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

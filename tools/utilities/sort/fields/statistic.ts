/** The count, total and extremes of some numbers. With none, each is zero. */
export class Statistic {
  count = 0;
  total = 0n;
  least = 0n;
  greatest = 0n;

  get average(): bigint {
    return this.total / BigInt(this.count || 1);
  }

  add(value: bigint): void {
    if (this.count === 0 || value < this.least) this.least = value;
    if (this.count === 0 || value > this.greatest) this.greatest = value;
    this.total += value;
    this.count++;
  }

  /** By its keyword, of which the first three letters tell: TOTAL, MINIMUM, MAXIMUM, AVG or AVERAGE. */
  figure(keyword: string): bigint {
    if (keyword.startsWith('MIN')) return this.least;
    if (keyword.startsWith('MAX')) return this.greatest;
    return keyword.startsWith('TOT') ? this.total : this.average;
  }

  reset(): void {
    this.count = 0;
    this.total = this.least = this.greatest = 0n;
  }
}

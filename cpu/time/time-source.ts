/** Where the CPU's clocks get the time from. Times are microseconds since 1970, UTC. */
export interface TimeSource {
  /** Never decreases. `instructions` is how many the CPU has executed. */
  now(instructions: number): number;
  /** Exact or a guess: it decides how far the CPU runs before it looks at a timer again. */
  readonly instructionsPerMicrosecond: number;
}

/** The host's time. */
export class RealTime implements TimeSource {
  readonly instructionsPerMicrosecond = 100;
  private readonly origin = Date.now() - performance.now();

  now(): number {
    return (this.origin + performance.now()) * 1000;
  }
}

/** Time that only instructions and `skip` move on, so that a run repeats exactly. */
export class CountedTime implements TimeSource {
  constructor(
    private origin: number,
    readonly instructionsPerMicrosecond = 100,
  ) {}

  now(instructions: number): number {
    return this.origin + Math.floor(instructions / this.instructionsPerMicrosecond);
  }

  /** Lets time pass while the CPU waits. */
  skip(microseconds: number): void {
    this.origin += Math.max(0, Math.ceil(microseconds));
  }
}

/** Keeps a machine running from an event loop: in short turns while it works, asleep while it waits. */
import type { CpuState } from '../cpu/cpu.ts';
import { HOST_CLOCK } from './host.ts';
import type { Machine, SliceResult } from './machine.ts';

export interface RunnerOptions {
  /** Calls back once the host has seen to its own events. Under Node, `setImmediate`. */
  defer: (callback: () => void) => void;
  /** Called after each turn. */
  onTurn?: (state: CpuState) => void;
  /** Something threw out of the machine, and the runner has stopped. */
  onError: (error: unknown) => void;
}

const TURN_MILLISECONDS = 10;
/** Hosts cannot time a sleep of any length; waking early does no harm. */
const LONGEST_SLEEP_MILLISECONDS = 60_000;

export class MachineRunner {
  private isStarted = false;
  private isTurnQueued = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly options: RunnerOptions,
  ) {}

  start(): void {
    this.isStarted = true;
    this.machine.onWake = () => this.queueTurn();
    this.queueTurn();
  }

  stop(): void {
    this.isStarted = false;
    clearTimeout(this.timer);
  }

  private queueTurn(): void {
    if (!this.isStarted || this.isTurnQueued) return;
    this.isTurnQueued = true;
    clearTimeout(this.timer);
    this.options.defer(() => {
      this.isTurnQueued = false;
      try {
        if (this.isStarted) this.takeTurn();
      } catch (error) {
        this.stop();
        this.options.onError(error);
      }
    });
  }

  private takeTurn(): void {
    const end = HOST_CLOCK.now() + TURN_MILLISECONDS;
    let result: SliceResult;
    do result = this.machine.run();
    while (result.state === 'running' && this.isStarted && HOST_CLOCK.now() < end);

    const sleep = result.sleepMilliseconds;
    if (sleep === 0) {
      this.queueTurn();
    } else if (sleep < Infinity && this.isStarted) {
      const delay = Math.min(Math.ceil(sleep), LONGEST_SLEEP_MILLISECONDS);
      this.timer = setTimeout(() => this.queueTurn(), delay);
    }
    this.options.onTurn?.(result.state);
  }
}

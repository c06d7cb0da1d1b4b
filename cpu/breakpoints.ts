import type { Cpu } from './cpu.ts';
import { Guard, PAGE_OFFSET, PAGE_SHIFT } from './storage/store-guards.ts';

interface Watch {
  readonly address: number;
  readonly length: number;
}

/** Sees everything that the CPU does, at a tenth of the interpreter's speed. */
export interface Tracer {
  /** Called before each instruction, again if it was stopped at. */
  stopsAt(address: number): boolean;
  /** Called before each store by the CPU, a channel or the host, but for the hardware's into low storage. */
  willStore(absolute: number, length: number): void;
}

/** Stops the CPU before chosen instructions and after chosen stores. The guest cannot tell. */
export class Breakpoints {
  /** By logical address; the condition can tell one address space from another. */
  private readonly conditions = new Map<number, () => boolean>();
  private tracer: Tracer | undefined = undefined;
  private pages: number[] = [];
  private readonly watches = new Set<Watch>();
  /** The instruction count at the last stop: starting again passes that breakpoint. */
  private stoppedAt = -1;

  constructor(private readonly cpu: Cpu) {}

  get addresses(): number[] {
    return [...this.conditions.keys()];
  }

  add(address: number, condition: () => boolean = () => true): void {
    this.conditions.set(address, condition);
    this.changed();
  }

  remove(address: number): boolean {
    const existed = this.conditions.delete(address);
    this.changed();
    return existed;
  }

  setTracer(tracer: Tracer | undefined): void {
    this.tracer = tracer;
    this.cpu.storage.beforeStore = tracer?.willStore;
    this.cpu.forgetTranslations();
  }

  private changed(): void {
    this.pages = this.addresses.map((address) => address >>> PAGE_SHIFT);
    this.cpu.forgetTranslations();
  }

  /** Stops after any store into these absolute addresses. Gives the function that ends the watch. */
  watch(address: number, length: number): () => void {
    if (!this.cpu.storage.contains(address, length)) throw new RangeError('Watch outside storage');
    const watch = { address, length };
    this.watches.add(watch);
    this.guard(watch);
    return () => {
      this.watches.delete(watch);
      const last = (address + length - 1) >>> PAGE_SHIFT;
      for (let frame = address >>> PAGE_SHIFT; frame <= last; frame++) {
        this.cpu.storage.guards.remove(Guard.WATCH, frame);
      }
      this.watches.forEach((other) => this.guard(other));
    };
  }

  private guard({ address, length }: Watch): void {
    const end = address + length;
    for (let at = address; at < end; at = (at | PAGE_OFFSET) + 1) {
      this.cpu.storage.guards.add(Guard.WATCH, at, Math.min(end, (at | PAGE_OFFSET) + 1) - at);
    }
  }

  /** A page with a breakpoint is neither translated nor fetched from unchecked. */
  inPageOf(address: number): boolean {
    if (this.tracer !== undefined) return true;
    return this.pages.length > 0 && this.pages.includes(address >>> PAGE_SHIFT);
  }

  /** Whether to stop before the instruction at `address`. */
  stopsAt(address: number): boolean {
    if (this.tracer?.stopsAt(address)) return true;
    if (this.conditions.size === 0 || this.stoppedAt === this.cpu.instructions) return false;
    if (!this.conditions.get(address)?.()) return false;
    this.passNext();
    return true;
  }

  /** Lets the next instruction run even if it has a breakpoint. */
  passNext(): void {
    this.stoppedAt = this.cpu.instructions;
  }
}

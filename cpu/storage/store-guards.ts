/**
 * Marks single bytes of storage so that a store into them takes the slow path.
 *
 * Whole pages would not do: programs keep their save areas right beside their instructions.
 */
import { PAGE_SIZE } from '../encoding/sizes.ts';

export const Guard = {
  /** The translator has made JavaScript from this byte. */
  CODE: 1,
  /** Low-address protection may apply. */
  LOW_ADDRESS: 2,
  /** A debugger wants to know. */
  WATCH: 4,
} as const;

export const PAGE_SHIFT = 12;
export const PAGE_OFFSET = PAGE_SIZE - 1;

/** The nearness of a guarded byte itself. */
export const NEAREST = 255;

export class StoreGuards {
  /**
   * For each byte, NEAREST less the distance to the next guarded byte of its page, or zero. So one
   * load clears a store: it touches nothing if `nearness[address] + length <= NEAREST`.
   */
  declare readonly nearness: Uint8Array;
  private readonly guardsByFrame = new Map<number, Uint8Array>();

  constructor(size: number) {
    this.nearness = new Uint8Array(size);
  }

  /** The guards on any of these bytes, which lie in one page. */
  on(address: number, length: number): number {
    return this.nearness[address] + length <= NEAREST ? 0 : this.search(address, length);
  }

  private search(address: number, length: number): number {
    // A long store is cleared in two parts.
    const isFar = this.nearness[address] === 0;
    if (isFar) return this.on(address + NEAREST, length - NEAREST);
    const guards = this.guardsByFrame.get(address >>> PAGE_SHIFT);
    if (!guards) return 0;
    const start = address & PAGE_OFFSET;
    let found = 0;
    for (let offset = start; offset < start + length; offset++) found |= guards[offset];
    return found;
  }

  /** Guards bytes that lie in one page. */
  add(guard: number, address: number, length: number): void {
    const frame = address >>> PAGE_SHIFT;
    const guards = this.guardsByFrame.get(frame) ?? new Uint8Array(PAGE_SIZE);
    this.guardsByFrame.set(frame, guards);
    const start = address & PAGE_OFFSET;
    for (let offset = start; offset < start + length; offset++) guards[offset] |= guard;

    const { nearness } = this;
    nearness.fill(NEAREST, address, address + length);
    for (let distance = 1; distance <= start; distance++) {
      if (nearness[address - distance] >= NEAREST - distance) break;
      nearness[address - distance] = NEAREST - distance;
    }
  }

  /** Takes one kind of guard off a whole frame. */
  remove(guard: number, frame: number): void {
    const guards = this.guardsByFrame.get(frame);
    if (!guards) return;
    let near = 0;
    let remaining = 0;
    for (let offset = PAGE_OFFSET; offset >= 0; offset--) {
      guards[offset] &= ~guard;
      remaining |= guards[offset];
      near = guards[offset] ? NEAREST : Math.max(near - 1, 0);
      this.nearness[frame * PAGE_SIZE + offset] = near;
    }
    if (remaining === 0) this.guardsByFrame.delete(frame);
  }
}

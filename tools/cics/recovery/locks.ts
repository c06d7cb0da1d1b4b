/** The locks that tasks hold on records, queues and ENQ names. */
import type { Service } from '../../../os/services/service.ts';
import { Signal } from '../../../os/services/signal.ts';

export class Locks<Owner> {
  private readonly holders = new Map<string, Owner>();
  private readonly waiters = new Map<Owner, { name: string; freed: Signal }>();

  isHeldByOther(name: string, owner: Owner): boolean {
    return (this.holders.get(name) ?? owner) !== owner;
  }

  /** Waits until nobody else holds the lock. False, at once, if that would be a deadlock. */
  *awaitFree(name: string, owner: Owner): Service<boolean> {
    try {
      while (this.isHeldByOther(name, owner)) {
        if (this.leadsBackTo(name, owner)) return false;
        const freed = new Signal('a CICS lock');
        this.waiters.set(owner, { name, freed });
        yield* freed.wait();
      }
      return true;
    } finally {
      this.waiters.delete(owner);
    }
  }

  /** Call it straight after `awaitFree`. */
  take(name: string, owner: Owner): void {
    this.holders.set(name, owner);
  }

  release(owner: Owner, which: (name: string) => boolean = () => true): void {
    for (const [name, holder] of this.holders) {
      if (holder === owner && which(name)) this.holders.delete(name);
    }
    for (const { name, freed } of this.waiters.values()) if (!this.holders.has(name)) freed.raise();
  }

  /** Follows who waits for whom, starting from the holder of `name`. */
  private leadsBackTo(name: string, owner: Owner): boolean {
    const seen = new Set<Owner>();
    let holder = this.holders.get(name);
    while (holder !== undefined && holder !== owner && !seen.has(holder)) {
      seen.add(holder);
      holder = this.holders.get(this.waiters.get(holder)?.name ?? '');
    }
    return holder === owner;
  }
}

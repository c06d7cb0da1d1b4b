/**
 * A VTOC and a catalog cannot be changed in one write, and a step's dispositions come only at its
 * end. In between, a mark in the label tells the next IPL what to do if the system is killed.
 */
import type { DiskDataSet } from '../disk/disk-data-set.ts';

/** The values of DS1PEND. Whatever the mark, a data set that the catalog leads to stays. */
export const Pending = {
  nothing: 0x00,
  /** C'C' */
  catalog: 0xc3,
  /** C'S' */
  scratch: 0xe2,
} as const;
export type Pending = (typeof Pending)[keyof typeof Pending];

/** A byte that another system has used for something else counts as no mark. */
export function pendingOf({ dscb }: DiskDataSet): Pending {
  return Object.values(Pending).find((value) => value === dscb.DS1PEND) ?? Pending.nothing;
}

/** Commits the volumes of the parts whose mark this changes. */
export function markPending(parts: readonly DiskDataSet[], pending: Pending): void {
  const changed = parts.filter((part) => pendingOf(part) !== pending);
  for (const part of changed) {
    part.dscb.DS1PEND = pending;
    part.save();
  }
  for (const { volume } of changed) volume.commit();
}

/** Where an item lies and how long it is, when OCCURS DEPENDING ON can change both. */
import type { DataItem } from '../../model/data.ts';
import type { Linear, Reference } from '../../model/operands.ts';
import { fixed, linearOf, plus, times, whole } from '../build.ts';
import { extentOf } from '../data/layout.ts';
import type { Scope } from '../scope.ts';

export function occurrencesOf({ occurs }: DataItem): Linear {
  return occurs?.dependingOn ? linearOf(whole(occurs.dependingOn)) : fixed(occurs?.maximum ?? 1);
}

/** How far the given parts of a group now fall short of their greatest extent, as a negative count. */
function shortfall(scope: Scope, parts: DataItem[]): Linear {
  const change = (part: DataItem): Linear =>
    plus(times(sizeOf(scope, part), occurrencesOf(part)), -extentOf(part));
  return parts.map(change).reduce(plus, fixed(0));
}

/** Of one occurrence. */
export function sizeOf(scope: Scope, item: DataItem): Linear {
  const parts = item.children.length > 0 && scope.factsOf(item).variableParts;
  return parts ? plus(shortfall(scope, parts), item.size) : fixed(item.size);
}

/** The tables in an item whose length varies. */
export function variableTablesIn(scope: Scope, item: DataItem): DataItem[] {
  const parts = scope.factsOf(item).variableParts ?? [];
  return parts.flatMap((part) => [
    ...(part.occurs?.dependingOn ? [part] : []),
    ...variableTablesIn(scope, part),
  ]);
}

/** The first occurrence of `child`, which is directly under the item that `group` refers to. */
export function childOf(scope: Scope, group: Reference, child: DataItem): Reference {
  let offset = plus(group.offset, child.offset - group.item.offset);
  const earlier = scope
    .factsOf(group.item)
    .variableParts?.filter((part) => part.offset < child.offset);
  if (earlier) offset = plus(offset, shortfall(scope, earlier));
  return {
    ...group,
    item: child,
    type: child.type,
    offset,
    length: sizeOf(scope, child),
    maximumLength: child.size,
  };
}

/** Moves a reference from the first occurrence of its table to another. */
export function occurrence(first: Reference, subscript: Linear): Reference {
  return { ...first, offset: plus(first.offset, times(plus(subscript, -1), first.length)) };
}

/** The record, then each group down to the item itself. */
export function pathTo(item: DataItem): DataItem[] {
  return item.parent ? [...pathTo(item.parent), item] : [item];
}

export const tablesOver = (item: DataItem): DataItem[] => pathTo(item).filter((one) => one.occurs);

/** `subscripts` has one entry for each table over the item. */
export function locate(scope: Scope, item: DataItem, subscripts: Linear[]): Reference {
  let reference: Reference | undefined;
  let dimension = 0;
  for (const step of pathTo(item)) {
    reference = reference
      ? childOf(scope, reference, step)
      : { ...whole(step), length: sizeOf(scope, step) };
    if (step.occurs) reference = occurrence(reference, subscripts[dimension++] ?? fixed(1));
  }
  return reference ?? whole(item);
}

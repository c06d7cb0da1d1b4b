/** The statements that wait to be expanded, and the overrides that follow a procedure call. */
import type { Item } from '../syntax/scanner.ts';
import type { Member } from './libraries.ts';

export interface Entry {
  item: Item;
  /** What the listing shows in columns 1 and 2: the job's own, a library's, or in-stream. */
  mark: '//' | 'XX' | '++';
  /** The library member that it comes from. */
  member?: string;
  includeDepth: number;
  /** An INCLUDE statement whose group has already been put in the queue behind it. */
  included?: Member;
}

/** A DD or OUTPUT statement after a procedure call, with the comments and the like before it. */
export interface Override {
  leading: Entry[];
  entry: Entry;
}

/** A named override, and the unnamed DD statements that are concatenated to it. */
export interface OverrideGroup {
  /** Undefined for the first step of the procedure. */
  step?: string;
  name: string;
  operation: string;
  overrides: Override[];
}

export function entriesOf(member: Member, includeDepth = 0): Entry[] {
  return member.items.map((item) => ({
    item,
    mark: member.inStream ? '++' : 'XX',
    member: member.inStream ? undefined : member.name,
    includeDepth,
  }));
}

export function operationOf(entry: Entry | undefined): string | undefined {
  return entry?.item.kind === 'statement' ? entry.item.operation : undefined;
}

/**
 * Takes the overrides off the front of the queue. `includeDds` puts the group of the INCLUDE
 * statement at an index into the queue, if that group starts with a DD statement.
 */
export function takeOverrides(
  queue: Entry[],
  includeDds: (index: number) => boolean,
): OverrideGroup[] {
  const groups: OverrideGroup[] = [];
  for (let index = 0; index < queue.length; index++) {
    const { item } = queue[index];
    if (item.kind === 'comment' || item.kind === 'jes2') continue;
    if (item.kind !== 'statement') break;
    if (item.operation === 'SET' || (item.operation === 'INCLUDE' && includeDds(index))) continue;
    if (item.operation !== 'DD' && item.operation !== 'OUTPUT') break;
    const leading = queue.splice(0, index);
    const override = { leading, entry: queue.shift()! };
    index = -1;
    const previous = groups.at(-1);
    if (item.name === '' && previous) {
      previous.overrides.push(override);
      continue;
    }
    // A name without a step goes to the step that the override before it named.
    const dot = item.name.indexOf('.');
    const step = dot < 0 ? previous?.step : item.name.slice(0, dot);
    const name = item.name.slice(dot + 1);
    groups.push({ step, name, operation: item.operation, overrides: [override] });
  }
  return groups;
}

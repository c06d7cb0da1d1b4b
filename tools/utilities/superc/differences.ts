/** Finds which lines two files do not share. */

export interface Difference {
  side: 'new' | 'old';
  /** From 0. */
  index: number;
}

/** After a mismatch it goes on at the nearest pair of equal lines, so the work stays linear. */
export function differences(newer: readonly string[], older: readonly string[]): Difference[] {
  const found: Difference[] = [];
  let [inNew, inOld] = [0, 0];
  while (inNew < newer.length || inOld < older.length) {
    const [nextNew, nextOld] = nearestMatch(newer, inNew, older, inOld);
    for (; inNew < nextNew; inNew++) found.push({ side: 'new', index: inNew });
    for (; inOld < nextOld; inOld++) found.push({ side: 'old', index: inOld });
    inNew++;
    inOld++;
  }
  return found;
}

/** The ends of both files if there is none. */
function nearestMatch(
  newer: readonly string[],
  fromNew: number,
  older: readonly string[],
  fromOld: number,
): [number, number] {
  const seenNew = new Map<string, number>();
  const seenOld = new Map<string, number>();
  for (
    let inNew = fromNew, inOld = fromOld;
    inNew < newer.length || inOld < older.length;
    inNew++, inOld++
  ) {
    const [newLine, oldLine] = [newer[inNew], older[inOld]];
    if (inNew < newer.length && !seenNew.has(newLine)) seenNew.set(newLine, inNew);
    if (inOld < older.length && !seenOld.has(oldLine)) seenOld.set(oldLine, inOld);
    if (seenOld.has(newLine)) return [seenNew.get(newLine)!, seenOld.get(newLine)!];
    if (seenNew.has(oldLine)) return [seenNew.get(oldLine)!, seenOld.get(oldLine)!];
  }
  return [newer.length, older.length];
}

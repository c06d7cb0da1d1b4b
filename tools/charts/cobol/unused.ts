/** Fields that nothing uses, and paragraphs that control never reaches. */
import type { Span } from '../../../loader/messages/diagnostic.ts';
import type { DataItem } from '../../cobol/model/data.ts';
import type { ChartedProgram } from './programs.ts';

export interface Finding {
  kind: 'unused field' | 'unreachable paragraph' | 'unreachable section';
  name: string;
  span: Span;
}

/** The items that are named, themselves or through a condition name or an index. */
function namedItems({ scope }: ChartedProgram): Set<DataItem> {
  const named = new Set<DataItem>();
  for (const { meaning, uses } of scope.declarations) {
    if (uses.length > 0 && meaning.kind === 'item') named.add(meaning.item);
    if (uses.length > 0 && meaning.kind === 'condition') named.add(meaning.subject);
  }
  return named;
}

/** Where an item's bytes lie, over all the occurrences of the tables that it is or is in. */
function extentOf(item: DataItem): { start: number; end: number } {
  let end = item.offset + item.size;
  for (let table: DataItem | undefined = item; table; table = table.parent) {
    end += ((table.occurs?.maximum ?? 1) - 1) * table.size;
  }
  return { start: item.offset, end };
}

function liesIn(item: DataItem | undefined, group: DataItem): boolean {
  return item !== undefined && (item === group || liesIn(item.parent, group));
}

/** Fields of one table interleave without sharing a byte, unless one redefines another. */
function shareBytes(left: DataItem, right: DataItem): boolean {
  if (liesIn(left, right) || liesIn(right, left)) return true;
  let common = left.parent;
  while (common && !liesIn(right, common)) common = common.parent;
  const within = (item: DataItem): { start: number; end: number } => {
    const { start, end } = extentOf(item);
    return { start, end: end - (common ? extentOf(common).end - common.offset - common.size : 0) };
  };
  const [first, second] = [within(left), within(right)];
  return first.start < second.end && second.start < first.end;
}

/**
 * A field counts as used if any item that shares its bytes is named: its group, a part of it, or a
 * redefinition. A file's records and the reports are used by the statements of their file.
 */
function unusedFields(program: ChartedProgram): Finding[] {
  const namedByArea = new Map<DataItem['area'], DataItem[]>();
  for (const item of namedItems(program))
    namedByArea.set(item.area, [...(namedByArea.get(item.area) ?? []), item]);
  const search = (item: DataItem): Finding[] => {
    const isUsed = namedByArea.get(item.area)?.some((named) => shareBytes(item, named));
    if (isUsed || item.name === 'FILLER') return item.children.flatMap(search);
    return [{ kind: 'unused field', name: item.name, span: item.span }];
  };
  const isOwn = ({ section, role }: DataItem): boolean =>
    /storage|linkage/.test(section) &&
    (role === 'data' || role === 'pointer' || role === 'index-data');
  return program.scope.program.records.filter(isOwn).flatMap(search);
}

function unreachableProcedures(program: ChartedProgram): Finding[] {
  const isDead = (procedure: ChartedProgram['procedures'][number]): boolean =>
    !program.isReached(procedure) && procedure.members.every(isDead);
  return program.procedures
    .filter((procedure) => isDead(procedure) && !(procedure.section && isDead(procedure.section)))
    .map(({ name, span, node }) => {
      return {
        kind: node.kind === 'section' ? 'unreachable section' : 'unreachable paragraph',
        name,
        span,
      };
    });
}

/** Of a group or section that is wholly unused, only the whole is listed. */
export function findUnused(programs: readonly ChartedProgram[]): Finding[] {
  return programs.flatMap((program) => [
    ...unusedFields(program),
    ...unreachableProcedures(program),
  ]);
}

/** The cross-references of XREF, and the map of the DATA DIVISION that MAP asks for. */
import { compareAsEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { hex } from '../../../cpu/encoding/hex.ts';
import { fillLines } from '../../../loader/text/wrap.ts';
import type { DataItem } from '../model/data.ts';
import type { Program } from '../model/program.ts';
import type { Named } from '../semantics/declarations.ts';
import type { LineIds } from './line-ids.ts';
import type { Pages } from './pages.ts';

const NAME_WIDTH = 30;
const REFERENCES_WIDTH = 88;
const MAP_NAME_WIDTH = 52;
const USAGE_NAMES = {
  display: 'Disp-Num',
  packed: 'Packed-Dec',
  binary: 'Binary',
  native: 'Comp-5',
};
const CATEGORY_NAMES = {
  group: 'Group',
  alphabetic: 'Display',
  alphanumeric: 'Display',
  'alphanumeric-edited': 'AN-Edit',
  'numeric-edited': 'Num-Edit',
};
const ROLE_NAMES: Partial<Record<DataItem['role'], string>> = {
  'index-name': 'Index-Name',
  'index-data': 'Index',
  pointer: 'Pointer',
};

const withLeaders = (name: string, width: number): string =>
  name + ' .'.repeat(width).slice(name.length, width);

export function printCrossReference(
  pages: Pages,
  ids: LineIds,
  what: string,
  legend: string,
  names: Named[],
): void {
  pages.endTable();
  pages.print(legend, 2);
  pages.startTable(` Defined   ${`Cross-reference of ${what}`.padEnd(NAME_WIDTH + 2)}References`);
  for (const { name, span, uses } of names.toSorted((left, right) =>
    compareAsEbcdic(left.name, right.name),
  )) {
    const codes = new Map<number, string>();
    for (const use of uses) codes.set(ids.of(use.span), codes.get(ids.of(use.span)) || use.code);
    const references = [...codes]
      .sort(([left], [right]) => left - right)
      .map(([id, code]) => code + id);
    const label = `${String(ids.of(span)).padStart(8)}   ${uses.length > 0 ? withLeaders(name, NAME_WIDTH) : name}`;
    fillLines(references.join(' '), REFERENCES_WIDTH).forEach((line, index) => {
      pages.print(`${index === 0 ? label : ' '.repeat(label.length)}  ${line}`);
    });
  }
  pages.endTable();
}

function dataTypeOf({ type, role, size }: DataItem): string {
  if (type.category === 'float') return size === 4 ? 'Comp-1' : 'Comp-2';
  return (
    ROLE_NAMES[role] ??
    (type.category === 'numeric' ? USAGE_NAMES[type.usage] : CATEGORY_NAMES[type.category])
  );
}

function printItem(pages: Pages, ids: LineIds, item: DataItem, depth: number): void {
  const { name, level, offset, size, occurs, redefines, area, children } = item;
  const label = withLeaders(
    `${'  '.repeat(depth)}${String(level).padStart(2)}  ${name}`,
    MAP_NAME_WIDTH,
  );
  const attributes = [
    occurs && (occurs.dependingOn ? 'OD' : 'O'),
    redefines && 'R',
    area.kind === 'external' && 'E',
  ].filter(Boolean);
  const definition = `DS ${children.length > 0 ? '0CL' : 'CL'}${size}`;
  const columns = [
    label,
    item.section.toUpperCase().padEnd(15),
    hex(offset),
    definition.padEnd(15),
    dataTypeOf(item).padEnd(11),
    attributes.join(' '),
  ];
  pages.print(`${String(ids.of(item.span)).padStart(7)}  ${columns.join('  ')}`);
  for (const child of children) printItem(pages, ids, child, depth + 1);
}

export function printDataMap(pages: Pages, ids: LineIds, program: Program): void {
  pages.startPart();
  pages.print(`Data Division Map of ${program.name}`);
  pages.print(
    'Attributes: O = OCCURS, OD = OCCURS DEPENDING ON, R = REDEFINES, ' +
      'E = EXTERNAL. Offsets count from the start of the record.',
  );
  pages.startTable(
    ` LineID  ${'Hierarchy and Data Name'.padEnd(MAP_NAME_WIDTH)}  ` +
      'Section          Offset    Definition       Data Type    Attributes',
  );
  for (const record of program.records) {
    if (record.section !== 'compiler') printItem(pages, ids, record, 0);
  }
  pages.endTable();
}

/** Analyses the REPORT SECTION. */
import { fromEbcdic } from '../../../../cpu/encoding/ebcdic.ts';
import type { Span } from '../../../../loader/messages/diagnostic.ts';
import type { Reference } from '../../model/operands.ts';
import { attempt } from '../../source/reporter.ts';
import type { DataEntry, PageClause, ReportEntry } from '../../syntax/tree/declarations.ts';
import type { Identifier } from '../../syntax/tree/operands.ts';
import { numericType, sizeOfNumeric, whole } from '../build.ts';
import { arrangeEntries, nameOf } from '../data/entry-tree.ts';
import { elementaryShape, type Inherited, type Shape } from '../data/item-type.ts';
import { invalidEntry } from '../data/messages.ts';
import { addRegister } from '../data/registers.ts';
import type { EntryTree, FileInfo } from '../declarations.ts';
import { bytesOf, itemNamed, referenceTo } from '../operands/references.ts';
import type { Scope } from '../scope.ts';
import type { Report, ReportGroup, SumCounter } from './report.ts';

const COUNTER_TYPE = numericType('binary', 9, 0, false);

function complain(scope: Scope, name: string, span: Span, reason: string): never {
  return scope.reporter.fail(invalidEntry, span, { name, reason });
}

function pageOf(scope: Scope, { name }: ReportEntry, clause: PageClause): Required<PageClause> {
  const { limit, heading = 1, firstDetail = heading } = clause;
  const lastDetail = clause.lastDetail ?? clause.footing ?? limit;
  const footing = clause.footing ?? lastDetail;
  if (
    heading < 1 ||
    heading > firstDetail ||
    firstDetail > lastDetail ||
    lastDetail > footing ||
    footing > limit
  ) {
    const reason = 'needs 1 <= HEADING <= FIRST DETAIL <= LAST DETAIL <= FOOTING <= PAGE LIMIT';
    scope.reporter.report(invalidEntry, name.span, { name: name.text, reason });
  }
  return { limit, heading, firstDetail, lastDetail, footing };
}

function controlLevel(scope: Scope, report: Report, control: Identifier | 'FINAL'): number {
  if (control === 'FINAL') return 0;
  const item = itemNamed(scope, control);
  const level = report.controls.findIndex((one) => one.item === item) + 1;
  return level > 0
    ? level
    : complain(
        scope,
        control.name,
        control.span,
        `is not in the "CONTROL" clause of "${report.entry.name.text}"`,
      );
}

function addCounter(
  scope: Scope,
  group: ReportGroup,
  entry: DataEntry,
  { type }: Shape,
  qualifiers: string[],
): SumCounter {
  const { report } = group;
  if (group.type !== 'CF')
    complain(
      scope,
      nameOf(entry),
      entry.span,
      'has a "SUM" clause, but is not in a control footing',
    );
  const digits =
    'digits' in type
      ? type
      : complain(
          scope,
          nameOf(entry),
          entry.span,
          'has a "SUM" clause, so its picture must be numeric',
        );
  const counterType = numericType('packed', digits.digits, digits.scale);
  const item = scope.statics.add(counterType, sizeOfNumeric(counterType), {
    name: nameOf(entry),
    span: entry.span,
    section: 'report',
    role: 'data',
  });
  if (entry.name)
    scope.declare(
      { text: entry.name, span: entry.span },
      { kind: 'item', item },
      false,
      qualifiers,
    );
  const resetLevel = entry.reset ? controlLevel(scope, report, entry.reset) : group.level;
  const counter = { entry, value: whole(item), group, resetLevel };
  report.counters.push(counter);
  return counter;
}

function addField(
  scope: Scope,
  group: ReportGroup,
  entry: DataEntry,
  inherited: Inherited,
  qualifiers: string[],
): void {
  const shape = elementaryShape(scope, entry, inherited);
  if (!shape) return;
  const counter = entry.sums && addCounter(scope, group, entry, shape, qualifiers);
  if (entry.source) group.sources.push(entry);
  if (!entry.column) return;
  const fault = (reason: string): never => complain(scope, nameOf(entry), entry.span, reason);
  const { fields } =
    group.lines.at(-1) ?? fault('has a "COLUMN" clause, but no "LINE" clause is over it');
  if (!counter && !entry.source && !entry.values && !entry.damaged)
    fault('has a "COLUMN" clause, but no "SOURCE", "SUM" or "VALUE"');
  const previous = fields.at(-1);
  const column =
    entry.column.number +
    (entry.column.relative && previous ? previous.column + previous.size - 1 : 0);
  const room = group.report.file.model.maximumLength - group.report.code.length;
  if (column < 1 || column + shape.size - 1 > room)
    fault(`does not lie within columns 1 to ${room}; see the "RECORD" clause of the file`);
  if (entry.groupIndicate) group.indicate ??= scope.statics.fullword();
  fields.push({ entry, column, type: shape.type, size: shape.size, counter });
}

function addEntries(
  scope: Scope,
  group: ReportGroup,
  { entry, children }: EntryTree,
  outer: DataEntry,
  qualifiers: string[],
): void {
  const inherited = {
    ...entry,
    sign: entry.sign ?? outer.sign,
    groupIndicate: entry.groupIndicate ?? outer.groupIndicate,
  };
  const { line } = entry;
  // OS/VS COBOL lets each field of a line repeat its absolute LINE clause.
  const isRepeated =
    line?.absolute !== undefined && line.absolute === group.lines.at(-1)?.position.absolute;
  if (line && !isRepeated) group.lines.push({ position: line, fields: [] });
  if (children.length === 0 && (entry.picture || entry.values || entry.column))
    attempt(() => addField(scope, group, inherited, inherited, qualifiers));
  for (const child of children)
    addEntries(
      scope,
      group,
      child,
      inherited,
      entry.name ? [entry.name, ...qualifiers] : qualifiers,
    );
}

function checkLines(scope: Scope, { name, span, lines, report, nextGroup }: ReportGroup): void {
  const positions = [...lines.map(({ position }) => position), ...(nextGroup ? [nextGroup] : [])];
  if (!report.page && positions.some(({ plus }) => plus === undefined)) {
    complain(
      scope,
      name,
      span,
      'has an absolute line or NEXT PAGE, but its report has no "PAGE" clause',
    );
  }
  let last = 0;
  for (const { absolute, plus = 0 } of lines.map(({ position }) => position)) {
    if (absolute !== undefined && absolute <= last)
      complain(scope, name, span, 'has "LINE" numbers that do not ascend');
    last = absolute ?? last + plus;
  }
  if (last > (report.page?.limit ?? Infinity))
    complain(scope, name, span, 'has a line beyond the "PAGE LIMIT"');
}

function addGroup(scope: Scope, report: Report, tree: EntryTree): void {
  const { entry } = tree;
  const { span, nextGroup } = entry;
  const name = nameOf(entry);
  if (entry.damaged && !entry.groupType) return;
  const { type, control } =
    entry.groupType ?? complain(scope, name, span, 'is a report group without a "TYPE" clause');
  const level =
    controlLevel(scope, report, control ?? 'FINAL') || (control ? 0 : report.controls.length);
  if (
    type !== 'DE' &&
    report.groups.some((other) => other.type === type && other.level === level)
  ) {
    complain(scope, name, span, 'has the same "TYPE" as an earlier group of the report');
  }
  const group: ReportGroup = { name, span, report, type, level, lines: [], nextGroup, sources: [] };
  const qualifiers = [report.entry.name.text];
  report.groups.push(group);
  if (entry.name)
    scope.declare({ text: name, span }, { kind: 'report-group', group }, false, qualifiers);
  addEntries(scope, group, tree, entry, qualifiers);
  checkLines(scope, group);
}

function codeOf(scope: Scope, { code }: ReportEntry): string {
  if (!code) return '';
  if (code.kind === 'identifier' && scope.names(code, 'device'))
    return scope.resolve(code, ['device'], 'a mnemonic-name').device;
  const literal = bytesOf(scope, code);
  return literal.kind === 'text'
    ? fromEbcdic(literal.bytes)
    : complain(scope, 'CODE', code.span, 'takes a literal');
}

function describeReport(scope: Scope, entry: ReportEntry, files: FileInfo[]): Report {
  const { text: name, span } = entry.name;
  const file = files.find((one) => one.entry.reports.some(({ text }) => text === name));
  const counter = (register: string): Reference =>
    whole(addRegister(scope, register, COUNTER_TYPE, sizeOfNumeric(COUNTER_TYPE), false, [name]));
  const report: Report = {
    entry,
    file: file ?? complain(scope, name, span, 'is not named in the "REPORT" clause of any FD'),
    page: entry.page && pageOf(scope, entry, entry.page),
    code: codeOf(scope, entry),
    controls: entry.controls.map((control) => referenceTo(scope, control)),
    groups: [],
    counters: [],
    lineCounter: counter('LINE-COUNTER'),
    pageCounter: counter('PAGE-COUNTER'),
  };
  report.file.model.carriageControl = scope.options.adv ? 'added' : 'first-byte';
  for (const tree of arrangeEntries(entry.entries, scope.reporter))
    attempt(() => addGroup(scope, report, tree));
  return report;
}

export function declareReports(scope: Scope, files: FileInfo[]): Report[] {
  const entries = scope.node.data.reports;
  for (const { text: name, span } of files.flatMap(({ entry }) => entry.reports)) {
    if (!entries.some((entry) => entry.name.text === name))
      attempt(() => complain(scope, name, span, 'has no "RD" entry in the REPORT SECTION'));
  }
  return entries.flatMap((entry) => {
    const report = attempt(() => describeReport(scope, entry, files));
    scope.declare(entry.name, report ? { kind: 'report', report } : { kind: 'damaged' });
    return report ?? [];
  });
}

/** The column reports of DISPLAY and OCCUR. */
import { fromEbcdic, toEbcdic } from '../../../../cpu/encoding/ebcdic.ts';
import { readDateConstant } from '../fields/dates.ts';
import { requireWithin, type Field } from '../fields/formats.ts';
import type { Shape } from '../stream.ts';
import { Scanner } from '../syntax/scanner.ts';
import { readColumn, type Column } from './columns.ts';
import type { ToolOperands } from './operands.ts';

export const REPORT_OPERANDS = [
  ...['LIST', 'ON', 'HEADER', 'NOHEADER', 'BLANK', 'PLUS'],
  ...['TITLE', 'PAGE', 'DATE', 'TIME', 'LINES', 'BETWEEN', 'INDENT', 'NOCC'],
];
export const SUMMARIES = ['TOTAL', 'MAXIMUM', 'MINIMUM', 'AVERAGE', 'COUNT'];

const DEFAULT_LINES = 58;
const DEFAULT_GAP = 3;
const WIDEST_GAP = 50;
const TITLE_GAP = ' '.repeat(8);

function readText(scanner: Scanner): string {
  return scanner.skip('NONE') ? '' : fromEbcdic(scanner.requiredConstant());
}

export class ListReport {
  /** With their control characters. The caller takes them away. */
  readonly lines: string[] = [];
  private readonly columns: Column[];
  private readonly linesPerPage: number;
  private readonly gap: string;
  private readonly indent: string;
  private linesLeft = 0;
  private page = 0;
  private rows = 0;

  constructor(
    private readonly operands: ToolOperands,
    private readonly now: Date,
  ) {
    const headings = operands.each('HEADER', readText);
    const columns = operands.each('ON', (scanner) => readColumn(scanner, operands));
    this.columns = columns.map((column, index) => {
      const heading = headings[index] ?? column.heading;
      return { ...column, heading, width: Math.max(column.width, heading.length) };
    });
    const number = (name: string, least: number, most: number): number | undefined =>
      operands.each(name, (scanner) => scanner.number(least, most)).at(0);
    this.linesPerPage = number('LINES', 10, 999) ?? DEFAULT_LINES;
    this.gap = ' '.repeat(number('BETWEEN', 0, WIDEST_GAP) ?? DEFAULT_GAP);
    this.indent = ' '.repeat(number('INDENT', 0, WIDEST_GAP) ?? 0);
  }

  get fields(): Field[] {
    return this.columns.flatMap(({ field }) => field ?? []);
  }

  get width(): number {
    return this.row(() => '').length;
  }

  check(shape: Shape): void {
    for (const field of this.fields) requireWithin(field, shape, 'ON');
  }

  add(record: Uint8Array, count: number): void {
    this.rows++;
    this.print(this.row(({ cell }) => cell(record, count)));
  }

  end(): void {
    if (this.page === 0) this.newPage();
    for (const { name } of this.operands.all) {
      if (!SUMMARIES.includes(name)) continue;
      const [label] = this.operands.each(name, readText);
      for (const line of ['', ...this.summary(name, label)]) this.print(line);
    }
  }

  /** The label shares the line with the figures if there is room in front of them. */
  private summary(name: string, label: string): string[] {
    if (name === 'COUNT') return [`${label} ${this.rows}`];
    const figures = this.row(({ numbers, field }) =>
      numbers && field ? numbers.edit(numbers.statistic.figure(name)) : '',
    );
    const hasRoom = figures.slice(0, label.length + 1).trim() === '';
    return hasRoom ? [label + figures.slice(label.length)] : [label, figures];
  }

  private row(textOf: (column: Column) => string): string {
    const cells = this.columns.map((column) => {
      const text = textOf(column);
      return column.numbers ? text.padStart(column.width) : text.padEnd(column.width);
    });
    return this.indent + cells.join(this.gap);
  }

  private print(line: string): void {
    if (this.linesLeft <= 0) this.newPage();
    this.put(line);
  }

  private put(line: string): void {
    const control = this.linesLeft === this.linesPerPage ? '1' : ' ';
    this.lines.push(control + line);
    this.linesLeft--;
  }

  private newPage(): void {
    const { operands } = this;
    this.linesLeft = this.linesPerPage;
    this.page++;
    const title = this.title();
    if (title !== '') {
      this.put(title);
      this.put('');
    }
    if (operands.has('NOHEADER')) return;
    this.put(this.row(({ heading }) => heading));
    if (operands.has('BLANK') || operands.has('PLUS'))
      this.put(this.row(({ width }) => '-'.repeat(width)));
  }

  /** Its parts stand in the order in which they are coded. */
  private title(): string {
    const titles = this.operands.each('TITLE', readText);
    const parts = this.operands.all.flatMap(({ name, value }) => {
      if (name === 'PAGE') return `- ${this.page} -`;
      if (name === 'TITLE') return titles.shift() ?? '';
      if (name !== 'DATE' && name !== 'TIME') return [];
      return fromEbcdic(readDateConstant(new Scanner(name + value), this.now)!);
    });
    return parts.join(TITLE_GAP);
  }
}

export function recordsOf(lines: string[], hasControl: boolean, length: number): Uint8Array[] {
  return lines.map((line) => toEbcdic(hasControl ? line : line.slice(1), length));
}

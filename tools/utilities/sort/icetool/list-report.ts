/** The column reports of DISPLAY and OCCUR. */
import { fromEbcdic, toEbcdic } from '../../../../cpu/encoding/ebcdic.ts';
import { hexOfBytes } from '../../../../cpu/encoding/hex.ts';
import { printable } from '../../common/printable.ts';
import { readDateConstant } from '../fields/dates.ts';
import { maskWriter, readEditing } from '../fields/editing.ts';
import {
  digitsOf,
  isNumeric,
  numberIn,
  readField,
  requireWithin,
  type Field,
} from '../fields/formats.ts';
import { resized, type Shape } from '../stream.ts';
import { Scanner } from '../syntax/scanner.ts';
import { signed } from './messages.ts';
import type { ToolOperands } from './operands.ts';

export const REPORT_OPERANDS =
  'LIST ON TITLE PAGE DATE TIME HEADER NOHEADER LINES BLANK PLUS BETWEEN INDENT NOCC'.split(' ');
export const SUMMARIES = ['TOTAL', 'MAXIMUM', 'MINIMUM', 'AVERAGE', 'COUNT'];

/** ICETOOL's masks that group by commas, as the patterns of EDIT. */
const MASKS: Record<string, string> = {
  A0: 'T',
  A1: 'III,IIT',
  B1: 'III,IIT.T',
  C1: 'III,IIT.TT',
  D1: 'III,IIT.TTT',
};
const DEFAULT_LINES = 58;
const TITLE_GAP = ' '.repeat(8);
const SIGNED_MASK = 25;

interface Column {
  heading: string;
  width: number;
  field?: Field;
  /** Only for a column of numbers. */
  edit?: (value: bigint) => string;
  /** `count` is NUM, or for OCCUR the count of the value. */
  value(record: Uint8Array, count: number): bigint | string;
  values: { total: bigint; least?: bigint; greatest?: bigint };
}

export class ListReport {
  /** With their control characters. The caller takes them away. */
  readonly lines: string[] = [];
  private readonly columns: Column[];
  private readonly linesPerPage: number;
  private readonly gap: string;
  private linesLeft = 0;
  private page = 0;
  private rows = 0;

  constructor(
    private readonly operands: ToolOperands,
    private readonly now: Date,
  ) {
    const headings = operands.each('HEADER', (scanner) =>
      scanner.skip('NONE') ? '' : fromEbcdic(scanner.requiredConstant()),
    );
    this.columns = operands
      .each('ON', (scanner) => this.readColumn(scanner))
      .map((column, index) => {
        const heading = headings[index] ?? column.heading;
        return { ...column, heading, width: Math.max(column.width, heading.length) };
      });
    this.linesPerPage = operands.number('LINES') ?? DEFAULT_LINES;
    this.gap = ' '.repeat(operands.number('BETWEEN') ?? 3);
  }

  get fields(): Field[] {
    return this.columns.flatMap(({ field }) => field ?? []);
  }

  get width(): number {
    return this.row(this.columns.map(() => '')).length;
  }

  check(shape: Shape): void {
    this.fields.forEach((field) => requireWithin(field, shape, 'ON'));
  }

  add(record: Uint8Array, count: number): void {
    this.rows++;
    const cells = this.columns.map(({ value, edit, values }) => {
      const found = value(record, count);
      if (typeof found === 'string') return found;
      values.total += found;
      if (values.least === undefined || found < values.least) values.least = found;
      if (values.greatest === undefined || found > values.greatest) values.greatest = found;
      return edit!(found);
    });
    this.print(this.row(cells));
  }

  end(): void {
    if (this.page === 0) this.newPage();
    for (const { name } of this.operands.all.filter((one) => SUMMARIES.includes(one.name))) {
      const [label] = this.operands.each(name, (scanner) => fromEbcdic(scanner.requiredConstant()));
      const cells = this.columns.map(
        ({ edit, field, values: { total, least = 0n, greatest = 0n } }) => {
          const figures: Record<string, bigint> = {
            TOTAL: total,
            MAXIMUM: greatest,
            MINIMUM: least,
            AVERAGE: total / BigInt(this.rows || 1),
          };
          return edit && field && name !== 'COUNT' ? edit(figures[name]) : '';
        },
      );
      const figures = this.row(cells);
      this.print('');
      if (name === 'COUNT') this.print(`${label} ${this.rows}`);
      else if (figures.slice(0, label.length + 1).trim() === '')
        this.print(label + figures.slice(label.length));
      else [label, figures].forEach((line) => this.print(line));
    }
  }

  private row(cells: string[]): string {
    const padded = this.columns.map(({ width, edit }, index) =>
      edit ? cells[index].padStart(width) : cells[index].padEnd(width),
    );
    return ' '.repeat(this.operands.number('INDENT') ?? 0) + padded.join(this.gap);
  }

  private print(line: string): void {
    if (this.linesLeft <= 0) this.newPage();
    this.lines.push((this.linesLeft-- === this.linesPerPage ? '1' : ' ') + line);
  }

  private newPage(): void {
    const { operands, columns } = this;
    this.linesLeft = this.linesPerPage;
    this.page++;
    const titles = operands.each('TITLE', (scanner) => fromEbcdic(scanner.requiredConstant()));
    const title = operands.all.flatMap(({ name, value }) => {
      if (name === 'DATE' || name === 'TIME')
        return fromEbcdic(readDateConstant(new Scanner(name + value), this.now)!);
      return name === 'PAGE' ? `- ${this.page} -` : name === 'TITLE' ? (titles.shift() ?? '') : [];
    });
    const head = title.length > 0 ? [title.join(TITLE_GAP), ''] : [];
    if (!operands.has('NOHEADER')) head.push(this.row(columns.map(({ heading }) => heading)));
    if (!operands.has('NOHEADER') && (operands.has('BLANK') || operands.has('PLUS'))) {
      head.push(this.row(columns.map(({ width }) => '-'.repeat(width))));
    }
    for (const line of head)
      this.lines.push((this.linesLeft-- === this.linesPerPage ? '1' : ' ') + line);
  }

  /** ON(p,m,f,mask), ON(p,m,HEX), ON(VLEN), ON(NUM) or ON(VALCNT) */
  private readColumn(scanner: Scanner): Column {
    const values = { total: 0n };
    const special = scanner.take(/VLEN|NUM|VALCNT/y)?.[0];
    if (special) {
      const heading = { VLEN: 'RECORD LENGTH', NUM: 'RECORD NUMBER', VALCNT: 'VALUE COUNT' }[
        special
      ]!;
      const value: Column['value'] = (record, count) =>
        BigInt(special === 'VLEN' ? record.length : count);
      return { heading, values, value, ...this.readNumberStyle(scanner, 15) };
    }
    const start = scanner.position;
    const field = readField(scanner);
    const inHex = scanner.skip(',HEX');
    const heading = `(${scanner.text.slice(start, scanner.position).replace(/[{}]/g, '')})`;
    const bytesOf = (record: Uint8Array): Uint8Array =>
      resized(record.subarray(field.at), field.length, 0);
    if (inHex || !isNumeric(field.format)) {
      const value = (record: Uint8Array): string =>
        (inHex ? hexOfBytes : printable)(bytesOf(record));
      return {
        heading,
        values,
        value,
        field: { ...field, format: 'CH' },
        width: field.length * (inHex ? 2 : 1),
      };
    }
    const digits = this.operands.has('TOTAL') ? Math.max(15, digitsOf(field)) : digitsOf(field);
    const value = (record: Uint8Array): bigint => numberIn(bytesOf(record), { ...field, at: 0 });
    return { heading, values, value, field, ...this.readNumberStyle(scanner, digits) };
  }

  private readNumberStyle(scanner: Scanner, digits: number): Pick<Column, 'edit' | 'width'> {
    const { operands } = this;
    const [, mask, own] = scanner.take(/,(?:([A-D]\d)|E'([^']*)')/y) ?? [];
    if (
      mask === undefined &&
      own === undefined &&
      !operands.has('BLANK') &&
      !operands.has('PLUS')
    ) {
      return { edit: signed, width: Math.max(16, digits + 1) };
    }
    const tail =
      mask === undefined
        ? undefined
        : (MASKS[mask] ?? scanner.fail('The masks are A0, A1, B1, C1 and D1.'));
    const pattern =
      own?.replaceAll('9', 'T') ??
      (tail && `S${(tail === 'T' ? 'III' : 'III,').repeat(Math.ceil(digits / 3))}${tail}`);
    const writer = pattern
      ? readEditing(new Scanner(`EDIT=(${pattern})`), digits)
      : maskWriter(SIGNED_MASK, digits);
    const edit = (value: bigint): string => {
      const text = fromEbcdic(writer.write(value)).trimStart();
      return operands.has('PLUS') && value >= 0n && own === undefined ? `+${text}` : text;
    };
    return { edit, width: edit(1n - 10n ** BigInt(digits)).length };
  }
}

export function recordsOf(lines: string[], hasControl: boolean, length: number): Uint8Array[] {
  return lines.map((line) => toEbcdic(hasControl ? line : line.slice(1), length));
}

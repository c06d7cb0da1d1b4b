/** The ON operands of DISPLAY and OCCUR: what a column shows, and how. */
import { fromEbcdic } from '../../../../cpu/encoding/ebcdic.ts';
import { hexOfBytes } from '../../../../cpu/encoding/hex.ts';
import { printable } from '../../common/printable.ts';
import { patternWriter } from '../fields/editing.ts';
import { digitsOf, isNumeric, numberIn, readField, type Field } from '../fields/formats.ts';
import { Statistic } from '../fields/statistic.ts';
import { resized } from '../stream.ts';
import type { Scanner } from '../syntax/scanner.ts';
import { signed } from './messages.ts';
import type { ToolOperands } from './operands.ts';

export interface Column {
  heading: string;
  width: number;
  field?: Field;
  /** `count` is the number of the record, or for OCCUR how often its value occurs. */
  cell(record: Uint8Array, count: number): string;
  /** Only a column of numbers has it. */
  numbers?: NumberStyle & { statistic: Statistic };
}

interface NumberStyle {
  width: number;
  edit(value: bigint): string;
}

const USUAL_DIGITS = 15;
const COUNTER_HEADINGS: Record<string, string> = {
  VLEN: 'RECORD LENGTH',
  NUM: 'RECORD NUMBER',
  VALCNT: 'VALUE COUNT',
};
/** ICETOOL's masks as the patterns of EDIT: what is repeated on the left, and the end. */
const MASKS: Record<string, [group: string, end: string]> = {
  A0: ['III', 'T'],
  A1: ['III,', 'IIT'],
  B1: ['III,', 'IIT.T'],
  C1: ['III,', 'IIT.TT'],
  D1: ['III,', 'IIT.TTT'],
};

/** ON(p,m,f,mask), ON(p,m,HEX), ON(VLEN), ON(NUM) or ON(VALCNT) */
export function readColumn(scanner: Scanner, operands: ToolOperands): Column {
  const counter = scanner.take(/VLEN|NUM|VALCNT/y)?.[0];
  if (counter) {
    const style = readNumberStyle(scanner, operands, USUAL_DIGITS);
    return numberColumn(COUNTER_HEADINGS[counter], style, (record, count) =>
      BigInt(counter === 'VLEN' ? record.length : count),
    );
  }
  const start = scanner.position;
  const field = readField(scanner);
  const inHex = scanner.skip(',HEX');
  const heading = `(${scanner.text.slice(start, scanner.position).replace(/[{}]/g, '')})`;
  const bytesOf = (record: Uint8Array): Uint8Array =>
    resized(record.subarray(field.at), field.length, 0);
  if (inHex || !isNumeric(field.format)) {
    const show = inHex ? hexOfBytes : printable;
    const width = inHex ? 2 * field.length : field.length;
    return {
      heading,
      width,
      field: { ...field, format: 'CH' },
      cell: (record) => show(bytesOf(record)),
    };
  }
  const digits = Math.max(digitsOf(field), operands.has('TOTAL') ? USUAL_DIGITS : 0);
  const style = readNumberStyle(scanner, operands, digits);
  const valueOf = (record: Uint8Array): bigint => numberIn(bytesOf(record), { ...field, at: 0 });
  return { ...numberColumn(heading, style, valueOf), field };
}

function numberColumn(
  heading: string,
  style: NumberStyle,
  valueOf: (record: Uint8Array, count: number) => bigint,
): Column {
  const statistic = new Statistic();
  const cell = (record: Uint8Array, count: number): string => {
    const value = valueOf(record, count);
    statistic.add(value);
    return style.edit(value);
  };
  return { heading, width: style.width, cell, numbers: { ...style, statistic } };
}

/** With no mask, BLANK or PLUS, a number has its sign and all its leading zeros. */
function readNumberStyle(scanner: Scanner, operands: ToolOperands, digits: number): NumberStyle {
  const own = scanner.take(/,E'([^']+)'/y)?.[1];
  if (own !== undefined) {
    const { write, length } = patternWriter(own.replaceAll('9', 'T'));
    return { width: length, edit: (value) => fromEbcdic(write(value)) };
  }
  const mask = scanner.skip(',') ? scanner.choice(Object.keys(MASKS)) : undefined;
  const showsPlus = operands.has('PLUS');
  if (mask === undefined && !showsPlus && !operands.has('BLANK')) {
    return { width: Math.max(USUAL_DIGITS, digits) + 1, edit: signed };
  }
  const [group, end] = MASKS[mask ?? 'A0'];
  const { write } = patternWriter(`S${group.repeat(Math.ceil(digits / 3))}${end}`);
  const edit = (value: bigint): string => {
    const text = fromEbcdic(write(value)).trimStart();
    return showsPlus && value >= 0n ? `+${text}` : text;
  };
  const widestValue = 1n - 10n ** BigInt(digits);
  return { width: edit(widestValue).length, edit };
}

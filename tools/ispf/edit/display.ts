/** The editor's lines as rows of the screen. */
import { zeroPadded } from '../../../loader/text/digits.ts';
import { type Area, banner, type Row, type Segment } from '../engine/panel.ts';
import { hexRows, ruler } from '../engine/viewer.ts';
import { isData, type Line, overwritten } from './document.ts';
import type { Editor } from './editor.ts';
import { highlighter } from './highlight.ts';
import { shownNumber } from './numbers.ts';
import { prefixField } from './prefix-area.ts';

const PREFIX_WIDTH = 6;
/** The prefix area and the attributes on either side of it. */
export const MARGIN = PREFIX_WIDTH + 2;
const PREFIXES = {
  top: '******',
  bottom: '******',
  insert: "''''''",
  cols: '=COLS>',
  bounds: '=BNDS>',
  note: '==MSG>',
};

export const textField = (id: number): string => `text ${id}`;

/** What was on the screen, to make sense of the answer. */
export interface Shown {
  /** The columns of data that fit. */
  width: number;
  /** For each row of the body, the line that it belongs to. */
  ids: (number | undefined)[];
  prefixes: Map<number, string>;
  /** How many rows of lines fit, where a line in hexadecimal counts as one. */
  page: number;
}

export function drawLines(editor: Editor, { rows, columns }: Area): { rows: Row[]; shown: Shown } {
  const { document, modes, left } = editor;
  const width = Math.min(columns - MARGIN, document.width - left);
  const body: Row[] = modes.ruler
    ? [
        [
          { text: PREFIXES.cols, color: 'white' },
          { text: ruler(left, width), color: 'white' },
        ],
      ]
    : [];
  const page = Math.max(Math.floor((rows - body.length) / (modes.hex ? 4 : 1)), 1);
  const shown: Shown = { width, ids: body.map(() => undefined), prefixes: new Map(), page };
  const colorsOf = highlighter(editor.language);
  let number = document.lines.slice(0, editor.top).filter(isData).length;

  for (let index = editor.top; index < document.lines.length && body.length < rows;) {
    const line = document.lines[index];
    const end = document.endOfRow(index);
    const pending = editor.pending.get(line.id);
    const prefix = pending ?? prefixOf(line, number + 1, editor);
    const isPlain = pending === undefined && isData(line) && !line.flag && !line.label;
    const content = line.excluded
      ? excludedText(end - index, columns - MARGIN)
      : contentOf(line, editor, width, columns - MARGIN);
    if (isData(line) && !line.excluded) content.colors = colorsOf(line.text).slice(left);
    const own: Row[] = [
      [
        {
          text: prefix,
          width: PREFIX_WIDTH,
          input: prefixField(line.id),
          color: isPlain ? 'green' : 'red',
        },
        content,
      ],
    ];
    if (modes.hex && isData(line) && !line.excluded)
      own.push(...hexadecimalRows(line, left, width));
    shown.prefixes.set(line.id, prefix);
    for (const row of own) shown.ids[body.push(row) - 1] = line.id;
    if (isData(line)) number += end - index;
    index = end;
  }
  return { rows: body, shown };
}

function prefixOf(line: Line, number: number, { modes }: Editor): string {
  if (line.kind !== 'data') return PREFIXES[line.kind];
  if (line.excluded) return '- - - ';
  return (
    line.label ??
    line.flag ??
    (modes.numbers ? shownNumber(line.text, modes.numbers) : zeroPadded(number, PREFIX_WIDTH))
  );
}

function excludedText(count: number, width: number): Segment {
  const text = ` ${count} Line(s) not Displayed`;
  return { text: '-  '.repeat(width).slice(0, width - text.length) + text, color: 'blue' };
}

function contentOf(
  { id, kind, text }: Line,
  editor: Editor,
  width: number,
  fullWidth: number,
): Segment {
  const { left, bounds, found, modes } = editor;
  const input = { input: textField(id), width, verbatim: true };
  switch (kind) {
    case 'top':
    case 'bottom':
      return {
        text: banner(kind === 'top' ? 'Top of Data' : 'Bottom of Data', fullWidth),
        color: 'blue',
      };
    case 'cols':
      return { text: ruler(left, width), color: 'white' };
    case 'note':
      return { text, color: 'white' };
    case 'bounds':
      return { ...input, text: boundsText(bounds).slice(left).padEnd(width), color: 'white' };
    default: {
      const part = text.slice(left, left + width).trimEnd();
      // As in ISPF, an empty line is blanks, so that typing may start anywhere in it.
      const padded = modes.nulls && part ? `${part} ` : part.padEnd(width);
      const start = (found?.column ?? 0) - left;
      const marked = found?.id === id ? { start, end: start + found.length } : undefined;
      return { ...input, text: padded, color: 'green', marked };
    }
  }
}

export function boundsText([left, right]: readonly number[]): string {
  return overwritten(`${' '.repeat(left)}<`, right - 1, '>');
}

function hexadecimalRows({ id, text }: Line, left: number, width: number): Row[] {
  const margin: Segment = { text: '', width: PREFIX_WIDTH };
  const [high, low] = hexRows(text.slice(left, left + width).padEnd(width));
  return [
    [margin, { text: high, input: `high ${id}`, verbatim: true, color: 'turquoise' }],
    [margin, { text: low, input: `low ${id}`, verbatim: true, color: 'turquoise' }],
    [{ text: '-'.repeat(width + PREFIX_WIDTH + 1), color: 'blue' }],
  ];
}

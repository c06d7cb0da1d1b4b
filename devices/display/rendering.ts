/** Turns a screen buffer into what the eye sees, for any front end to draw. */
import type { CodePage } from '../../cpu/encoding/ebcdic.ts';
import { isProtected, type Cell, type ScreenBuffer } from './screen-buffer.ts';
import { glyphOf } from './stream/characters.ts';
import {
  Color,
  FieldAttribute,
  Highlight,
  type ColorName,
  type HighlightName,
} from './stream/codes.ts';

/** Neighbouring positions of one row that look alike. */
export interface Run {
  text: string;
  color: Exclude<ColorName, 'default'>;
  background: ColorName;
  highlight: Exclude<HighlightName, 'default'>;
  intensified: boolean;
  /** The user can type here. */
  input: boolean;
}

const namesByCode = <Name extends string>(table: Record<Name, number>): Map<number, Name> =>
  new Map((Object.keys(table) as Name[]).map((name) => [table[name], name]));
const COLOR_NAMES = namesByCode(Color);
const HIGHLIGHT_NAMES = namesByCode(Highlight);

/** The runs of each row. Attributes, nulls and hidden fields come out as blanks. */
export function renderRows(screen: ScreenBuffer, codePage: CodePage): Run[][] {
  const rows: Run[][] = [];
  let field = screen.fieldAt(0);
  screen.cells.forEach((cell, address) => {
    if (cell.startsField) field = cell;
    if (address % screen.size.columns === 0) rows.push([]);
    const runs = rows[rows.length - 1];
    const run = renderCell(cell, field, codePage);
    const last = runs.at(-1);
    if (last && lookAlike(last, run)) last.text += run.text;
    else runs.push(run);
  });
  return rows;
}

function renderCell(cell: Cell, field: Cell | undefined, codePage: CodePage): Run {
  const display = (field?.byte ?? 0) & FieldAttribute.displayBits;
  const intensified = display === FieldAttribute.intensified;
  const guarded = field !== undefined && isProtected(field);
  const blank = cell.startsField || display === FieldAttribute.hidden;
  const color = COLOR_NAMES.get(cell.color || (field?.color ?? 0)) ?? 'default';
  const highlight = HIGHLIGHT_NAMES.get(cell.highlight || (field?.highlight ?? 0)) ?? 'default';
  return {
    text: blank ? ' ' : glyphOf(cell.byte, cell.alternate || field?.alternate === true, codePage),
    color: color === 'default' ? baseColor(guarded, intensified) : color,
    background: COLOR_NAMES.get(cell.background || (field?.background ?? 0)) ?? 'default',
    highlight: highlight === 'default' || cell.startsField ? 'none' : highlight,
    intensified,
    input: !guarded && !cell.startsField,
  };
}

/** The four colours that a 3279 gives to fields that name none. */
function baseColor(guarded: boolean, intensified: boolean): Run['color'] {
  if (guarded) return intensified ? 'white' : 'blue';
  return intensified ? 'red' : 'green';
}

function lookAlike(left: Run, right: Run): boolean {
  return (
    left.color === right.color &&
    left.background === right.background &&
    left.highlight === right.highlight &&
    left.intensified === right.intensified &&
    left.input === right.input
  );
}

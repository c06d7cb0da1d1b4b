/** FIND, CHANGE, EXCLUDE, and the commands that work with what they leave. */
import { compareAsEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { plural, Refusal } from '../engine/panel.ts';
import { Finder, type Match, type Searched } from '../search/finder.ts';
import { parseSearch, type SearchText } from '../search/request.ts';
import { isData, type Line } from './document.ts';
import type { EditCommand, Editor } from './editor.ts';
import { shownNumber } from './numbers.ts';
import { indexOfLabel, lineChooser, parseRange, withAbbreviations } from './ranges.ts';
import { lowerCase, spliced, upperCase, within } from './text-changes.ts';

function searchedBy(editor: Editor, { request }: Finder, which = request.lines): Searched {
  const { lines } = editor.document;
  const isChosen = lineChooser(editor, request.labels, which);
  return {
    count: lines.length,
    text: (index) => (isChosen(lines[index], index) ? lines[index].text : undefined),
    bounds: editor.bounds,
  };
}

/** From the cursor, or from the top of the screen. `again` allows the match that the cursor is on. */
function search(
  editor: Editor,
  finder: Finder,
  searched: Searched,
  isRepeat: boolean,
  again = false,
): Match[] {
  if (finder.request.direction === 'ALL' && !isRepeat) {
    const all = finder.all(searched);
    if (all.length === 0) editor.screen.say(finder.failure(searched));
    return all;
  }
  const { cursorAt, found, document } = editor;
  const line = cursorAt ? document.indexOf(cursorAt.id) : editor.top;
  const step = finder.goesBack
    ? Number(again)
    : found?.isChanged
      ? found.length
      : Number(found !== undefined && !again);
  const match = finder.next(searched, { line, column: (cursorAt?.column ?? 0) + step }, isRepeat);
  if (!match) editor.screen.say(finder.failure(searched));
  return match ? [match] : [];
}

function goTo(editor: Editor, { line, column, length }: Match, isChanged: boolean): void {
  const { id } = editor.document.lines[line];
  const { width } = editor.shown;
  editor.found = { id, column, length, isChanged };
  editor.moveCursor(id, column);
  if (column < editor.left || column + length > editor.left + width)
    editor.left = Math.max(column + length - width, 0);
}

function setExcluded({ document }: Editor, matches: Match[], excluded: boolean): void {
  document.updateOnly(
    matches.map(({ line }) => document.lines[line]),
    () => ({ excluded }),
  );
}

function report(editor: Editor, finder: Finder, matches: Match[], verb: string): void {
  editor.screen.say(matches.length > 1 ? finder.summary(matches, verb) : `${finder.name} ${verb}`);
}

function find(editor: Editor, operands: string): void {
  const isRepeat = operands === '' && editor.finder !== undefined;
  const finder = isRepeat
    ? editor.finder!
    : new Finder(parseSearch(operands, 1, editor.finder?.request));
  editor.finder = finder;
  const matches = search(editor, finder, searchedBy(editor, finder), isRepeat);
  if (matches.length === 0) return;
  setExcluded(editor, matches, false);
  goTo(editor, matches[0], false);
  report(editor, finder, matches, 'found');
}

/** In a picture, = keeps the character that was found, and < and > change its case. */
function replacementFor({ kind, text }: SearchText, old: string, caps: boolean): string {
  if (kind === 'T') return caps ? upperCase(text) : text;
  if (kind === 'C') return text;
  const kept = (character: string): Record<string, string> => ({
    '=': character,
    '<': lowerCase(character),
    '>': upperCase(character),
  });
  return Array.from(text, (character, at) => kept(old.charAt(at))[character] ?? character).join('');
}

function change(editor: Editor, operands: string): void {
  const isRepeat = operands === '' && editor.lastChange !== undefined;
  const finder = isRepeat
    ? editor.lastChange!
    : new Finder(parseSearch(operands, 2, editor.finder?.request));
  editor.finder = editor.lastChange = finder;
  const replacement = finder.request.replacement!;
  const matches = search(
    editor,
    finder,
    searchedBy(editor, finder),
    isRepeat,
    !editor.found?.isChanged,
  );
  if (matches.length === 0) return;

  const byLine = new Map<number, Match[]>();
  for (const match of matches) byLine.set(match.line, [match, ...(byLine.get(match.line) ?? [])]);
  const right = finder.request.columns[1] ?? editor.bounds[1];
  let failures = 0;
  editor.document.update((line, index) => {
    const own = byLine.get(index);
    if (!own) return undefined;
    const replaceAll = (part: string): string =>
      own.reduce(
        (text, { column, length }) =>
          spliced(
            text,
            column,
            length,
            replacementFor(replacement, text.slice(column, column + length), editor.modes.caps),
          ),
        part,
      );
    const limit = Math.min(
      Math.max(right, editor.bounds[1], own[0].column + own[0].length),
      editor.document.width,
    );
    const text = within(line.text, [0, limit], replaceAll);
    if (text === undefined) failures++;
    return text === undefined
      ? { flag: '==ERR>', excluded: false }
      : { text, flag: '==CHG>', excluded: false };
  });
  goTo(
    editor,
    { ...matches[0], length: failures ? matches[0].length : replacement.text.length },
    true,
  );
  if (failures)
    throw new Refusal(
      `${plural(failures, 'line')} could not be changed for lack of room. See ==ERR>.`,
    );
  report(editor, finder, matches, 'changed');
}

function exclude(editor: Editor, operands: string): void {
  const { lines, isGiven, rest } = parseRange(editor, operands);
  if (rest.join() === 'ALL' || (isGiven && rest.length === 0)) {
    editor.document.updateOnly(lines, () => ({ excluded: true }));
    return editor.screen.say(`${plural(lines.length, 'line')} excluded`);
  }
  const finder = (editor.finder = new Finder(parseSearch(operands, 1, editor.finder?.request)));
  const matches = search(editor, finder, searchedBy(editor, finder, 'NX'), false);
  setExcluded(editor, matches, true);
  if (matches.length > 0) report(editor, finder, matches, 'excluded');
}

function reset(editor: Editor, operands: string): void {
  const { document } = editor;
  const word = operands.toUpperCase();
  const kinds = ['COMMAND', 'CHANGE', 'ERROR', 'EXCLUDED', 'X', 'SPECIAL', 'LABEL', 'FIND'];
  const asked = word ? kinds.find((kind) => kind.startsWith(word)) : undefined;
  if (word && !asked) throw new Refusal(`RESET takes one of ${kinds.join(', ')}.`);
  const resets = (...names: string[]): boolean =>
    asked ? names.includes(asked) : names[0] !== 'LABEL';
  if (resets('COMMAND')) editor.pending.clear();
  if (resets('SPECIAL'))
    document.remove(document.lines.filter((line) => !isData(line) && line.kind !== 'insert'));
  if (resets('EXCLUDED', 'X')) document.update(({ excluded }) => excluded && { excluded: false });
  if (resets('CHANGE', 'ERROR')) document.update(({ flag }) => flag && { flag: undefined });
  if (resets('LABEL')) document.update(({ label }) => label !== undefined && { label: undefined });
  editor.found = undefined;
}

const FLAGS: Record<string, (line: Line) => boolean> = {
  CHG: ({ flag }) => flag === '==CHG>',
  ERR: ({ flag }) => flag === '==ERR>',
  X: ({ excluded }) => excluded === true,
};

function locate(editor: Editor, operands: string): void {
  const { lines } = editor.document;
  const { numbers } = editor.modes;
  const word = operands
    .toUpperCase()
    .replace(/^CHANGE$/, 'CHG')
    .replace(/^ERROR$/, 'ERR');
  editor.cursorAt = undefined;
  if (word.startsWith('.')) editor.top = indexOfLabel(editor, word);
  else if (Object.hasOwn(FLAGS, word)) {
    const index = lines.findIndex((line, at) => at > editor.top && FLAGS[word](line));
    if (index < 0) throw new Refusal('*Bottom of data reached*');
    editor.top = index;
  } else if (/^\d+$/.test(word)) {
    let count = 0;
    const numberOf = ({ text }: Line): number =>
      numbers ? Number(shownNumber(text, numbers)) : ++count;
    editor.top = Math.max(
      lines.map((line) => isData(line) && numberOf(line) <= Number(word)).lastIndexOf(true),
      0,
    );
  } else throw new Refusal('LOCATE takes a line number, a label, CHG, ERR or X.');
}

function deleteLines(editor: Editor, operands: string): void {
  const { lines, isGiven, rest } = parseRange(editor, operands);
  if (!isGiven || rest.some((word) => word !== 'ALL'))
    throw new Refusal('Type DELETE ALL X, DELETE ALL NX, or give two labels.');
  editor.document.remove(lines);
  editor.screen.say(`${plural(lines.length, 'line')} deleted`);
}

/** SORT [first [last]] [A|D] */
function sort(editor: Editor, operands: string): void {
  const { lines, rest } = parseRange(editor, operands);
  const columns = rest.filter((word) => /^[1-9]\d*$/.test(word)).map(Number);
  if (columns.length > 2 || rest.some((word) => !/^([1-9]\d*|A|D)$/.test(word))) {
    throw new Refusal('SORT takes a first and a last column, and A or D.');
  }
  const [first = editor.bounds[0] + 1, last = editor.bounds[1]] = columns;
  const sign = rest.includes('D') ? -1 : 1;
  const keyOf = ({ text }: Line): string => text.slice(first - 1, last);
  const sorted = lines.toSorted((left, right) => sign * compareAsEbcdic(keyOf(left), keyOf(right)));
  let next = 0;
  // Only what is within the bounds moves, so sequence numbers stay in order.
  editor.document.updateOnly(lines, ({ text }) => ({
    text: within(text, editor.bounds, () => sorted[next++].text.slice(...editor.bounds)),
  }));
}

function simple(work: (editor: Editor, operands: string) => void): EditCommand {
  return function* (editor, { operands }) {
    work(editor, operands);
  };
}

export const SEARCH_COMMANDS = withAbbreviations<EditCommand>({
  'FIND F RFIND': simple(find),
  'CHANGE C CHA CHG RCHANGE': simple(change),
  'EXCLUDE X EX EXC': simple(exclude),
  'RESET RES': simple(reset),
  'LOCATE L LOC': simple(locate),
  'DELETE DEL': simple(deleteLines),
  SORT: simple(sort),
  FLIP: simple(({ document }) =>
    document.update((line) => isData(line) && { excluded: !line.excluded }),
  ),
});

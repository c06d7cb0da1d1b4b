/** PARSE: takes fields of varying length out of a record, and gives each a fixed length as %nn. */
import { fromEbcdic, toEbcdic } from '../../../../cpu/encoding/ebcdic.ts';
import type { Scanner } from '../syntax/scanner.ts';

/** What each %nn holds for the record at hand. One statement's clauses share them. */
export type ParsedFields = Map<number, Uint8Array>;

/** A string to look for, or a run of blanks. */
interface Delimiter {
  pattern: RegExp;
  /** STARTAT and ENDAT keep it as part of the field. */
  isKept: boolean;
}

interface Rule {
  move(position: number): number;
  starts: Delimiter[];
  ends: Delimiter[];
  length: number;
  quote?: string;
}

export function readParse(
  scanner: Scanner,
  fields: ParsedFields,
  firstPosition: number,
): (record: Uint8Array) => void {
  const steps = scanner.list(() => readStep(scanner, fields)).flat();
  return (record) => {
    const text = fromEbcdic(record);
    let position = firstPosition;
    for (const { number, rule } of steps) {
      const found = extract(text, Math.max(firstPosition, rule.move(position)), rule);
      position = found.next;
      if (number !== undefined) fields.set(number, toEbcdic(found.text, rule.length));
    }
  };
}

/** %nn=(...), or %=(...) for a field that is passed over. */
function readStep(scanner: Scanner, fields: ParsedFields): { number?: number; rule: Rule }[] {
  const [, digits] = scanner.take(/%(\d*)=/y) ?? scanner.fail('%nn=(...) is expected.');
  const rule: Rule = { move: (position) => position, starts: [], ends: [], length: 0 };
  let repeat = 1;
  const delimiter = (list: Delimiter[], isKept: boolean) => () =>
    list.push({ pattern: readPattern(scanner), isKept });
  const mover = (move: (position: number, by: number) => number) => () => {
    const by = scanner.number();
    rule.move = (position) => move(position, by);
  };
  scanner.list(() =>
    scanner.keyword({
      FIXLEN: () => (rule.length = scanner.number()),
      ABSPOS: mover((_, by) => by - 1),
      ADDPOS: mover((position, by) => position + by),
      SUBPOS: mover((position, by) => position - by),
      STARTAFT: delimiter(rule.starts, false),
      STARTAT: delimiter(rule.starts, true),
      ENDBEFR: delimiter(rule.ends, false),
      ENDAT: delimiter(rule.ends, true),
      PAIR: () => (rule.quote = scanner.choice(['APOST', 'QUOTE']) === 'APOST' ? "'" : '"'),
      REPEAT: () => (repeat = scanner.number(2, 1000)),
    }),
  );
  if (digits !== '' && rule.length === 0) scanner.fail(`%${digits} needs FIXLEN=.`);
  return Array.from({ length: repeat }, (_, index) => {
    const number = digits === '' ? undefined : Number(digits) + index;
    if (number !== undefined) fields.set(number, toEbcdic('', rule.length));
    return { number, rule };
  });
}

function readPattern(scanner: Scanner): RegExp {
  if (scanner.skip('BLANKS')) return / +/g;
  if (scanner.skip('NONBLANK')) return /[^ ]/g;
  return new RegExp(
    fromEbcdic(scanner.requiredConstant()).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'),
    'g',
  );
}

function extract(text: string, position: number, rule: Rule): { text: string; next: number } {
  let start = position;
  let searchFrom = position;
  if (rule.starts.length > 0) {
    const found = nearest(text, position, rule.starts, rule.quote);
    if (found === undefined) return { text: '', next: text.length };
    start = found.isKept ? found.start : found.end;
    searchFrom = found.end;
  }
  if (rule.ends.length === 0) {
    return { text: text.slice(start, start + rule.length), next: start + rule.length };
  }
  const found = nearest(text, searchFrom, rule.ends, rule.quote);
  if (found === undefined) return { text: text.slice(start), next: text.length };
  return { text: text.slice(start, found.isKept ? found.end : found.start), next: found.end };
}

/** With PAIR, a delimiter between two quotes does not count. */
function nearest(
  text: string,
  from: number,
  delimiters: Delimiter[],
  quote: string | undefined,
): { start: number; end: number; isKept: boolean } | undefined {
  const isQuoted = (at: number): boolean =>
    quote !== undefined && text.slice(from, at).split(quote).length % 2 === 0;
  const found = delimiters.flatMap(({ pattern, isKept }) => {
    pattern.lastIndex = from;
    let match = pattern.exec(text);
    while (match && isQuoted(match.index)) match = pattern.exec(text);
    return match ? [{ start: match.index, end: match.index + match[0].length, isKept }] : [];
  });
  return found.sort((left, right) => left.start - right.start).at(0);
}

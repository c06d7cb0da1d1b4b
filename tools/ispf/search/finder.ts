/** Looks for a string in lines, and remembers where it last was, for RFIND. */
import { plural } from '../engine/panel.ts';
import type { SearchRequest } from './request.ts';

/** Lines and columns count from 0. */
export interface Place {
  line: number;
  column: number;
}

export interface Match extends Place {
  length: number;
}

export interface Searched {
  count: number;
  /** Undefined for a line that is not to be searched. */
  text(line: number): string | undefined;
  /** The first column, and the one after the last. */
  bounds: [number, number];
}

const PICTURE: Record<string, string> = {
  '=': '[^]',
  '¬': '[^ ]',
  '^': '[^ ]',
  '.': '[\\x00-\\x1f\\x7f-\\x9f]',
  '#': '\\d',
  '-': '\\D',
  '@': '[A-Za-z]',
  '<': '[a-z]',
  '>': '[A-Z]',
  $: '[^A-Za-z0-9 ]',
};
const WORD_CHARACTER = '[A-Za-z0-9@#$]';

function patternOf({ sought: { kind, text }, part }: SearchRequest): RegExp {
  const literal = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const pieces = Array.from(text, (character) => {
    if (kind === 'P' && Object.hasOwn(PICTURE, character)) return PICTURE[character];
    return kind !== 'C' && /[a-z]/i.test(character)
      ? `[${character.toUpperCase()}${character.toLowerCase()}]`
      : literal(character);
  });
  const before = { CHARS: '', PREFIX: '(?<!', WORD: '(?<!', SUFFIX: '(?<=' }[part];
  const after = { CHARS: '', PREFIX: '(?=', WORD: '(?!', SUFFIX: '(?!' }[part];
  const edge = (look: string): string => look && `${look}${WORD_CHARACTER})`;
  return new RegExp(edge(before) + pieces.join('') + edge(after), 'g');
}

export class Finder {
  /** The last search ran off the end, so the next starts again from the other. */
  private wraps = false;
  private readonly pattern: RegExp;

  constructor(readonly request: SearchRequest) {
    this.pattern = patternOf(request);
  }

  get name(): string {
    return `${this.request.part} '${this.request.sought.text}'`;
  }

  get goesBack(): boolean {
    return this.request.direction === 'PREV' || this.request.direction === 'LAST';
  }

  matchesIn(searched: Searched, line: number): Match[] {
    const text = searched.text(line);
    if (text === undefined) return [];
    const [first, last] = this.request.columns;
    const [left, right] = first === undefined ? searched.bounds : [first - 1, last ?? Infinity];
    const { pattern } = this;
    const padded = text.padEnd(
      Math.min(right, text.length + this.request.sought.text.length + left),
    );
    const matches: Match[] = [];
    pattern.lastIndex = left;
    for (let found; (found = pattern.exec(padded)) && pattern.lastIndex <= right;) {
      if (last === undefined && first !== undefined && found.index !== left) break;
      matches.push({ line, column: found.index, length: found[0].length });
    }
    return matches;
  }

  all(searched: Searched): Match[] {
    return Array.from({ length: searched.count }, (_, line) =>
      this.matchesIn(searched, line),
    ).flat();
  }

  /** The first match at or after `from` (or before it, going back). A repeat never starts afresh. */
  next(searched: Searched, from: Place, isRepeat: boolean): Match | undefined {
    const { goesBack } = this;
    const fromEnd = this.wraps || (!isRepeat && !['NEXT', 'PREV'].includes(this.request.direction));
    const end = goesBack ? { line: searched.count, column: 0 } : { line: 0, column: 0 };
    const start = fromEnd ? end : from;
    const step = goesBack ? -1 : 1;
    for (
      let line = Math.min(Math.max(start.line, 0), searched.count - Number(goesBack));
      line >= 0 && line < searched.count;
      line += step
    ) {
      const isAhead = ({ column }: Match): boolean =>
        line !== start.line || column < start.column === goesBack;
      const match = this.matchesIn(searched, line)
        .filter(isAhead)
        .at(goesBack ? -1 : 0);
      if (!match) continue;
      this.wraps = false;
      return match;
    }
    this.wraps = true;
    return undefined;
  }

  /** What to say when `next` has found nothing. */
  failure(searched: Searched): string {
    if (this.all(searched).length === 0) return `No ${this.name} found`;
    return this.goesBack ? '*Top of data reached*' : '*Bottom of data reached*';
  }

  summary(matches: Match[], verb: string): string {
    const lines = new Set(matches.map(({ line }) => line)).size;
    return `${this.name} ${verb} ${plural(matches.length, 'time')} on ${plural(lines, 'line')}`;
  }
}

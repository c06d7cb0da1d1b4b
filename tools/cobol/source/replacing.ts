/** The REPLACING phrase of COPY, and the REPLACE statement. */
import { isWord, type TextWord } from './member.ts';
import { invalidCopy } from './messages.ts';
import { attempt, type Reporter } from './reporter.ts';

export interface Replacement {
  /** Set if only the start or the end of a word is replaced. */
  part?: 'LEADING' | 'TRAILING';
  from: TextWord[];
  to: TextWord[];
}

export interface WordStream {
  peek(): TextWord | undefined;
  next(): TextWord | undefined;
}

/** Reads the rest of one COPY or REPLACE statement. */
export class StatementReader {
  /** The last word read. */
  last: TextWord;

  constructor(
    private readonly verb: TextWord,
    private readonly stream: WordStream,
    private readonly reporter: Reporter,
  ) {
    this.last = verb;
  }

  accept(text: string): boolean {
    if (!isWord(this.stream.peek(), text)) return false;
    this.take(text);
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.reject(text === '.' ? 'a period' : `"${text}"`);
  }

  name(expected: string): TextWord {
    return this.stream.peek()?.kind === 'separator' ? this.reject(expected) : this.take(expected);
  }

  /** ([LEADING | TRAILING] operand BY operand)... period */
  replacements(): Replacement[] {
    const replacements: Replacement[] = [];
    do {
      const part = (['LEADING', 'TRAILING'] as const).find((word) => this.accept(word));
      const from = this.operand();
      if (from.length === 0 || (part && from.length > 1)) this.reject('text to be replaced');
      this.expect('BY');
      replacements.push({ part, from, to: this.operand() });
    } while (!this.accept('.'));
    return replacements;
  }

  /** Pseudo-text, a literal, or a word with its qualifiers and subscripts. */
  private operand(): TextWord[] {
    const words: TextWord[] = [];
    if (this.accept('==')) {
      while (!this.accept('==')) words.push(this.take('the closing "=="'));
      return words;
    }
    words.push(this.name('a word, a literal or pseudo-text'));
    while (this.accept('OF') || this.accept('IN')) words.push(this.last, this.name('a qualifier'));
    let depth = 0;
    while (depth > 0 || isWord(this.stream.peek(), '(')) {
      words.push(this.take('")"'));
      if (isWord(this.last, '(')) depth++;
      if (isWord(this.last, ')')) depth--;
    }
    return words;
  }

  private take(expected: string): TextWord {
    this.last = this.stream.next() ?? this.reject(expected);
    return this.last;
  }

  private reject(expected: string): never {
    return this.reporter.fail(invalidCopy, this.last.span, { verb: this.verb.text, expected });
  }
}

function sameWord(left: TextWord, right: TextWord | undefined): boolean {
  return left.text === right?.text && left.kind === right.kind && left.prefix === right.prefix;
}

function replacePart({ part, from, to }: Replacement, word: TextWord): TextWord[] | undefined {
  const old = from[0].text;
  const fresh = to[0]?.text ?? '';
  if (word.kind !== 'word') return undefined;
  if (part === 'LEADING' ? !word.text.startsWith(old) : !word.text.endsWith(old)) return undefined;
  const text =
    part === 'LEADING'
      ? fresh + word.text.slice(old.length)
      : word.text.slice(0, -old.length) + fresh;
  return text === '' ? [] : [{ ...word, text }];
}

/** The new words take the place of the old one, so that diagnostics point at a line in use. */
function inPlaceOf(old: TextWord, words: TextWord[]): TextWord[] {
  return words.map((word, index) => ({
    ...word,
    span: old.span,
    gap: index === 0 ? old.gap : word.gap,
    startsLine: index === 0 && old.startsLine,
    inAreaA: index === 0 && old.inAreaA,
    debugging: old.debugging || word.debugging,
  }));
}

export function replaceAll(words: TextWord[], replacements: Replacement[]): TextWord[] {
  if (replacements.length === 0) return words;
  const result: TextWord[] = [];
  /** The gap before a word that was replaced by nothing passes to the next word. */
  let inheritedGap: TextWord['gap'] = 'none';
  for (let index = 0; index < words.length;) {
    const word: TextWord =
      words[index].gap === 'none' ? { ...words[index], gap: inheritedGap } : words[index];
    let fresh: TextWord[] | undefined;
    let consumed = 1;
    for (const replacement of replacements) {
      if (replacement.part) {
        fresh = replacePart(replacement, word);
      } else if (replacement.from.every((old, offset) => sameWord(old, words[index + offset]))) {
        fresh = inPlaceOf(word, replacement.to);
        consumed = replacement.from.length;
      }
      if (fresh) break;
    }
    result.push(...(fresh ?? [word]));
    inheritedGap = fresh?.length === 0 ? word.gap : 'none';
    index += consumed;
  }
  return result;
}

/** Obeys and removes the REPLACE statements. Each holds until the next. */
export function applyReplaceStatements(words: TextWord[], reporter: Reporter): TextWord[] {
  const stretches: TextWord[][] = [];
  let replacements: Replacement[] = [];
  let start = 0;
  let index = 0;
  const stream: WordStream = { peek: () => words[index], next: () => words[index++] };
  while (index < words.length) {
    const word = words[index++];
    if (!isWord(word, 'REPLACE')) continue;
    stretches.push(replaceAll(words.slice(start, index - 1), replacements));
    const reader = new StatementReader(word, stream, reporter);
    replacements = [];
    attempt(() => {
      if (reader.accept('OFF')) reader.expect('.');
      else replacements = reader.replacements();
    });
    start = index;
  }
  if (start === 0) return words;
  stretches.push(replaceAll(words.slice(start), replacements));
  return stretches.flat();
}

/** Turns a source and its copybooks into one run of text words. */
import type { CompilerOptions } from '../model/options.ts';
import { Directives, type DirectiveValue } from './directives.ts';
import { isWord, type CopybookReader, type SourceMember, type TextWord } from './member.ts';
import { copybookNotFound, limitExceeded, recursiveCopy, wrongColumns } from './messages.ts';
import { fitsFixedFormat, LineReader, misplacedStart } from './reference-format.ts';
import { applyReplaceStatements, replaceAll, StatementReader } from './replacing.ts';
import { attempt, type Reporter } from './reporter.ts';
import { Scanner, type ScanState } from './scanner.ts';

const MOST_COPIED_LINES = 999_999;

export interface SourceText {
  words: TextWord[];
  /** The compilation variables as they stand at the end. */
  variables: ReadonlyMap<string, DirectiveValue>;
}

/**
 * In the 1968 language `01 NAME COPY MEMBER.` renames the member's own record, and likewise for
 * a file, so the member's heading gives way to the one already written.
 */
function joinOldStyleCopy(before: TextWord[], copied: TextWord[], period: TextWord): TextWord[] {
  const [level, name] = before.slice(-2);
  if (name?.kind !== 'word' || !level.startsLine || copied.length < 2) return copied;
  if (!/^(0?1|77|FD|SD|RD|SELECT)$/.test(level.text)) return copied;
  if (level.text.replace(/^0/, '') === copied[0].text.replace(/^0/, '')) return copied.slice(2);
  return /^\d\d?$/.test(copied[0].text) ? [period, ...copied] : copied;
}

class SourceReader {
  private copiedLines = 0;
  private readonly open: string[] = [];

  constructor(
    private readonly state: ScanState,
    private readonly readCopybook: CopybookReader,
    private readonly guessFormat: boolean,
  ) {}

  wordsOf(member: SourceMember, free: boolean): TextWord[] {
    const scanner = new Scanner(new LineReader(member, free, this.state.reporter), this.state);
    const words: TextWord[] = [];
    for (let word = scanner.next(); word; word = scanner.next()) {
      if (!isWord(word, 'COPY')) {
        words.push(word);
        continue;
      }
      const verb = word;
      for (const copied of attempt(() => this.copy(verb, scanner, member, words)) ?? []) {
        words.push(verb.debugging ? { ...copied, debugging: true } : copied);
      }
    }
    return words;
  }

  /** COPY name [OF library] [SUPPRESS] [REPLACING ...] period */
  private copy(
    verb: TextWord,
    scanner: Scanner,
    host: SourceMember,
    before: TextWord[],
  ): TextWord[] {
    const { reporter } = this.state;
    const reader = new StatementReader(verb, scanner, reporter);
    const { text: name, span } = reader.name('the name of a member');
    const library =
      reader.accept('OF') || reader.accept('IN') ? reader.name('a library').text : 'SYSLIB';
    const suppress = reader.accept('SUPPRESS');
    const replacements = reader.accept('REPLACING') ? reader.replacements() : [];
    if (replacements.length === 0) reader.expect('.');

    const key = `${library}(${name})`;
    if (this.open.includes(key)) reporter.fail(recursiveCopy, span, name);
    if (this.copiedLines > MOST_COPIED_LINES) return [];
    const lines = this.readCopybook(name, library);
    if (!lines) {
      reporter.report(copybookNotFound, span, { member: name, library });
      reporter.lacksText = true;
      return isWord(before.at(-1), '.') ? [] : [reader.last];
    }
    this.copiedLines += lines.length + 1;
    if (this.copiedLines > MOST_COPIED_LINES) {
      reporter.fail(limitExceeded, span, `more than ${MOST_COPIED_LINES} lines are copied`);
    }

    const member: SourceMember = { name, lines, from: verb.span, copies: [] };
    host.copies.push({ afterLine: reader.last.span.line, member, suppress });
    this.open.push(key);
    const words = this.wordsOf(member, this.isFree(lines, scanner.lines.free));
    this.open.pop();
    return joinOldStyleCopy(before, replaceAll(words, replacements), reader.last);
  }

  private isFree(lines: readonly string[], hostIsFree: boolean): boolean {
    if (!this.guessFormat) return hostIsFree;
    if (hostIsFree) return !fitsFixedFormat(lines);
    return lines.some((card) => /^ {0,3}\d\d? +[A-Z]/i.test(card) && !/^.{6}[ */-]/.test(card));
  }
}

/** Also records in `main` the copybooks that it brings in. */
export function readSource(
  main: SourceMember,
  options: CompilerOptions,
  readCopybook: CopybookReader,
  reporter: Reporter,
): SourceText {
  const misplaced = misplacedStart(main.lines);
  if (misplaced && options.sourceFormat === 'FIXED') {
    reporter.report(wrongColumns, { member: main.name, ...misplaced, length: 1 }, misplaced.column);
  }
  const directives = new Directives(options.defines, reporter);
  const reader = new SourceReader(
    { directives, reporter },
    readCopybook,
    options.sourceFormat === 'AUTO',
  );
  const words = reader.wordsOf(main, options.sourceFormat === 'FREE' || misplaced !== undefined);
  directives.finish();
  return { words: applyReplaceStatements(words, reporter), variables: directives.variables };
}

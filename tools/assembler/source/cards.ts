/** Cards, and the statements that one or more of them make. */
import { continuationNotBlank, missingContinuation } from '../messages/source.ts';
import { Problem } from '../messages/problem.ts';
import { ParsedOnce } from './parsed-once.ts';

/** Cards form a chain, so that COPY can splice a member in and AGO can hold on to a place. */
export interface Card {
  text: string;
  member: string;
  line: number;
  copiedBy: SourceStatement | undefined;
  next: Card | undefined;
  /** The statement that begins here, once it has been read. */
  statement: SourceStatement | undefined;
}

/** The begin, end and continue columns, which ICTL can change. They count from 1. */
export interface Columns {
  begin: number;
  end: number;
  resume: number | undefined;
}

export const STANDARD_COLUMNS: Columns = { begin: 1, end: 71, resume: 16 };

export function chainCards(
  lines: readonly string[],
  member: string,
  following?: Card,
  copiedBy?: SourceStatement,
): Card | undefined {
  let next = following;
  for (let line = lines.length; line > 0; line--) {
    next = { text: lines[line - 1], member, line, copiedBy, next, statement: undefined };
  }
  return next;
}

const FIELDS = /^([^ ]*) *([^ ]*) */;

export class SourceStatement extends ParsedOnce {
  readonly cards: Card[];
  /** The statement columns of all its cards, joined. */
  readonly text: string;
  readonly isComment: boolean;
  readonly name: string = '';
  /** In upper case. */
  readonly operation: string = '';
  readonly operationStart: number = 0;
  readonly operandStart: number = 0;
  /** What is wrong with its continuation, if anything. */
  problem: Problem | undefined;
  /** For COPY: the card that followed before the member was spliced in. */
  spliced: { before: Card | undefined } | undefined;

  constructor(
    first: Card,
    readonly columns: Columns,
  ) {
    super();
    this.cards = [first];
    this.text = this.joinCards(first);
    this.isComment = this.text[0] === '*' || this.text.startsWith('.*') || !this.text.trim();
    if (this.isComment) return;
    const [fields, name, operation] = FIELDS.exec(this.text)!;
    this.name = name;
    this.operation = operation.toUpperCase();
    this.operationStart = this.text.indexOf(operation, name.length);
    this.operandStart = fields.length;
  }

  get lastCard(): Card {
    return this.cards[this.cards.length - 1];
  }

  /** The name in upper case if it is a sequence symbol, such as `.LOOP`. */
  get sequenceSymbol(): string | undefined {
    return this.name[0] === '.' ? this.name.toUpperCase() : undefined;
  }

  /** Where in `text` the card after the one that holds `offset` begins, if there is one. */
  nextCardOffset(offset: number): number | undefined {
    if (this.cards.length === 1) return undefined;
    const { begin, end, resume = 1 } = this.columns;
    const firstWidth = end - begin + 1;
    const width = end - resume + 1;
    const card = offset < firstWidth ? 0 : 1 + Math.floor((offset - firstWidth) / width);
    return card + 1 < this.cards.length ? firstWidth + card * width : undefined;
  }

  private joinCards(first: Card): string {
    const { begin, end, resume } = this.columns;
    let text = first.text.slice(begin - 1, end);
    let card = first;
    while (resume !== undefined && card.text.length > end && card.text[end] !== ' ') {
      if (!card.next) {
        this.problem = new Problem(missingContinuation);
        break;
      }
      const margin = card.next.text.slice(begin - 1, resume - 1).trim();
      if (margin) {
        const hint = `Column ${end + 1} of line ${card.line} is not blank, so line ${card.next.line} continues it`;
        this.problem ??= new Problem(continuationNotBlank, margin, hint);
      }
      card = card.next;
      this.cards.push(card);
      text += card.text.slice(resume - 1, end);
    }
    return text;
  }
}

export function statementAt(card: Card, columns: Columns): SourceStatement {
  return (card.statement ??= new SourceStatement(card, columns));
}

/** A card that is read as data, to be listed whole. */
export function cardAsData(card: Card): SourceStatement {
  return new SourceStatement(card, { begin: 1, end: 80, resume: undefined });
}

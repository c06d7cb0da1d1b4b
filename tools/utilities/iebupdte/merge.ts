/** Applies data cards, DELETE and NUMBER to a member's lines, by their sequence numbers. */
import { zeroPadded } from '../../../loader/text/digits.ts';
import { StatementError, type ControlStatement } from '../common/control-statements.ts';
import { operationOf, type Detail } from './functions.ts';

/** Where the sequence number is, from 0. */
export interface SequenceField {
  at: number;
  length: number;
}

interface Numbering {
  next: number;
  increment: number;
}

const HIGHEST_NUMBER = 99_999_999;

export class Merge {
  private readonly output: string[] = [];
  private readonly old: string[];
  private position = 0;
  private lastWanted = -1;
  /** Given to each line that is written, until a line after `last`. */
  private numbering?: Numbering & { last: number; inserts: boolean };

  /** With no old lines, as for ADD and REPL, the data is taken in the order in which it comes. */
  constructor(
    private readonly original: readonly string[] | undefined,
    private readonly field: SequenceField,
    /** COLUMN: a data card replaces its line only from here on. */
    private readonly firstColumn = 0,
  ) {
    this.old = [...(original ?? [])];
  }

  apply(details: readonly Detail[]): string[] {
    for (const detail of details) {
      if (typeof detail === 'string') this.data(detail);
      else if (operationOf(detail) === 'DELETE') this.delete(detail);
      else if (operationOf(detail) === 'NUMBER') this.number(detail);
    }
    this.copyBefore(Infinity);
    return this.output;
  }

  private data(card: string): void {
    const number = this.numberOf(card);
    if (this.original === undefined || (this.numbering?.inserts && number === undefined)) {
      return this.write(card, true);
    }
    if (number === undefined) {
      throw new StatementError(`This card has no sequence number: ${card.trim()}`);
    }
    this.advanceTo(number);
    const replaces = this.position < this.old.length && this.currentNumber() === number;
    const kept = replaces ? this.old[this.position++].slice(0, this.firstColumn) : '';
    this.write(kept + card.slice(kept.length));
  }

  private delete(statement: ControlStatement): void {
    const operands = statement.parameters(['SEQ1', 'SEQ2']);
    operands.required('SEQ1');
    const first = operands.number('SEQ1')!;
    const last = operands.number('SEQ2', first) ?? first;
    this.advanceTo(first);
    if (!(this.currentNumber() <= last)) {
      throw new StatementError(`There is no line ${first} to delete.`);
    }
    while (this.currentNumber() <= last) this.position++;
  }

  private number(statement: ControlStatement): void {
    const operands = statement.parameters(['SEQ1', 'SEQ2', 'NEW1', 'INCR', 'INSERT']);
    ['NEW1', 'INCR'].forEach((keyword) => operands.required(keyword));
    const inserts = operands.choice('INSERT', ['YES']) !== undefined;
    const isWhole = this.original === undefined || operands.value('SEQ1')?.text === 'ALL';
    let last = Infinity;
    if (!isWhole) {
      operands.required('SEQ1');
      const first = operands.number('SEQ1')!;
      this.advanceTo(inserts ? first + 1 : first);
      last = inserts ? first : (operands.number('SEQ2', first) ?? first);
    }
    const next = operands.number('NEW1', 0, HIGHEST_NUMBER)!;
    this.numbering = {
      next,
      increment: operands.number('INCR', 1, HIGHEST_NUMBER)!,
      last,
      inserts,
    };
  }

  private advanceTo(number: number): void {
    if (number < this.lastWanted) {
      throw new StatementError(`Sequence number ${number} is out of order.`);
    }
    this.lastWanted = number;
    this.copyBefore(number);
  }

  private copyBefore(number: number): void {
    while (this.currentNumber() < number) this.write(this.old[this.position++]);
  }

  private currentNumber(): number {
    return this.position < this.old.length
      ? (this.numberOf(this.old[this.position]) ?? 0)
      : Infinity;
  }

  private write(line: string, isInserted = false): void {
    const { numbering, field } = this;
    const own = this.numberOf(line) ?? 0;
    // Lines after an insertion are renumbered for as long as it has overtaken them.
    const isOvertaken = numbering?.inserts && own <= numbering.next - numbering.increment;
    if (numbering === undefined || !(isInserted || own <= numbering.last || isOvertaken)) {
      this.numbering = undefined;
      this.output.push(line);
      return;
    }
    const digits = zeroPadded(numbering.next, field.length).slice(-field.length);
    numbering.next += numbering.increment;
    this.output.push(
      line.padEnd(field.at).slice(0, field.at) + digits + line.slice(field.at + field.length),
    );
  }

  /** Letters in front of the digits, as in PAY00010, are no part of the number. */
  private numberOf(line: string): number | undefined {
    const digits = /\d+$/.exec(line.slice(this.field.at, this.field.at + this.field.length).trim());
    return digits ? Number(digits[0]) : undefined;
  }
}

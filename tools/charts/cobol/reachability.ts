/**
 * Where control can go in a program. Every condition is taken as able to go either way, so what
 * is found unreachable truly is. A paragraph falls into the next only when it is running as
 * something other than the end of a PERFORM's range.
 */
import { nestedStatements } from '../../cobol/model/nested-statements.ts';
import type { Paragraph, Program } from '../../cobol/model/program.ts';
import type { Branches, Label, Statement } from '../../cobol/model/statements.ts';

/** The library routine that ends the run. */
const NEVER_RETURNS = 'CEE3ABD';

/** Paragraphs being run from `first`; `last` is absent outside any PERFORM. */
interface Range {
  first: Paragraph;
  last?: Paragraph;
  returns: boolean;
}

export class Reachability {
  readonly reached = new Set<Paragraph>();
  readonly fallsThrough = new Set<Paragraph>();
  /** The paragraphs at whose end some PERFORM returns. */
  readonly returnsFrom = new Set<Paragraph>();
  private readonly ranges: Range[] = [];
  private readonly following = new Map<Paragraph, Paragraph>();
  private readonly jumpedTo = new Set<Label>();
  private pending: Paragraph[] = [];
  private changed = true;

  constructor({ paragraphs, entries, errorProcedures }: Program) {
    paragraphs.slice(1).forEach((next, index) => this.following.set(paragraphs[index], next));
    for (const { start } of entries) this.range(start);
    for (const { first, last } of errorProcedures) this.range(first, last);
    // What follows a PERFORM is reached only once its range is known to return.
    while (this.changed) {
      this.changed = false;
      for (let index = 0; index < this.ranges.length; index++) this.explore(this.ranges[index]);
    }
  }

  private range(first: Paragraph, last?: Paragraph): Range {
    let range = this.ranges.find((known) => known.first === first && known.last === last);
    if (!range) this.ranges.push((range = { first, last, returns: false }));
    return range;
  }

  private explore(range: Range): void {
    const seen = new Set<Paragraph>();
    this.pending = [range.first];
    for (let paragraph = this.pending.pop(); paragraph; paragraph = this.pending.pop()) {
      if (seen.has(paragraph)) continue;
      seen.add(paragraph);
      this.reached.add(paragraph);
      if (!this.completes(paragraph.statements)) continue;
      const next = this.following.get(paragraph);
      if (paragraph === range.last) {
        this.returnsFrom.add(paragraph);
        this.changed ||= !range.returns;
        range.returns = true;
      } else if (next) {
        this.fallsThrough.add(paragraph);
        this.pending.push(next);
      }
    }
  }

  /** Whether control can come out at the end of the statements. */
  private completes(statements: readonly Statement[]): boolean {
    let isLive = true;
    for (const statement of statements) {
      if (statement.kind === 'label') isLive ||= this.jumpedTo.has(statement.label);
      else if (isLive) isLive = this.passes(statement);
    }
    return isLive;
  }

  private eitherCompletes({ success, failure = [] }: Branches): boolean {
    return [success, failure].map((branch) => this.completes(branch)).includes(true);
  }

  private passes(statement: Statement): boolean {
    switch (statement.kind) {
      case 'source':
        return this.completes(statement.body);
      case 'if':
        return this.eitherCompletes({ success: statement.then, failure: statement.otherwise });
      case 'loop':
        this.completes(statement.body);
        return statement.until !== undefined;
      case 'jump':
        this.jumpedTo.add(statement.label);
        return false;
      case 'go-to':
        this.pending.push(statement.target);
        return false;
      case 'go-to-depending':
        this.pending.push(...statement.targets);
        return true;
      case 'perform':
        return this.range(statement.first, statement.last).returns;
      case 'return':
        return statement.onlyIfCalled;
      case 'stop-run':
        return false;
      case 'call':
        if (statement.target.kind === 'static' && statement.target.name === NEVER_RETURNS)
          return false;
        return !statement.exception || this.eitherCompletes(statement.exception);
      default:
        for (const nested of nestedStatements(statement)) this.passes(nested);
        return true;
    }
  }
}

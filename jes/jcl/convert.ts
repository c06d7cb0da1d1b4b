/** The converter: one job's cards in; the job, its listing and all its errors out. */
import { expand, MOST_STATEMENTS } from './expansion/expander.ts';
import { SearchOrder, type LibraryReader } from './expansion/libraries.ts';
import { SymbolTable } from './expansion/symbols.ts';
import { systemSymbols, type SystemFacts } from './expansion/system-symbols.ts';
import type { Job } from './job.ts';
import * as messages from './messages.ts';
import { Report, type JclMessage } from './report.ts';
import { interpret } from './statements/interpreter.ts';
import { emptyJob } from './statements/job-statement.ts';
import { withoutPassword } from './syntax/password.ts';
import { isStatement, scan, type Statement } from './syntax/scanner.ts';

/** A job's id stands in the sequence field of its JOB statement. */
const SEQUENCE_FIELD = 72;

export interface Conversion {
  job: Job;
  /** The lines of JESJCL. */
  listing: string[];
  messages: JclMessage[];
  hasErrors: boolean;
  /** The cards as they may be kept and shown: without the password. */
  cards: readonly string[];
}

export function convert(
  submitted: readonly string[],
  facts: SystemFacts,
  libraries: LibraryReader,
): Conversion {
  const report = new Report();
  const items = scan(submitted);
  const first = items.find(({ kind }) => kind === 'statement' || kind === 'null');
  if (!isStatement(first, 'JOB')) {
    return refused(submitted, 'NONAME', first?.line ?? 1, 'a job starts with a JOB statement.');
  }
  const cards = hidePassword(submitted, first);
  if (items.length > MOST_STATEMENTS) {
    const cause = `a job has at most ${MOST_STATEMENTS} statements and comments.`;
    return refused(cards, first.name, items[MOST_STATEMENTS].line, cause);
  }
  first.cards[0] = first.cards[0].slice(0, SEQUENCE_FIELD).padEnd(SEQUENCE_FIELD) + facts.jobId;
  const symbols = new SymbolTable(undefined, systemSymbols(facts, first.name));
  const job = interpret(expand(items, symbols, new SearchOrder(libraries), report), report);
  const { hasErrors } = report;
  const listing = hasErrors ? report.listing : atLevel(report.listing, job.listingLevel);
  return { job, listing, messages: report.messages, hasErrors, cards };
}

function refused(cards: readonly string[], name: string, line: number, cause: string): Conversion {
  const error = {
    place: { number: 1, line },
    isError: true,
    text: messages.invalidStatement.line(),
    cause,
  };
  return { job: emptyJob(name), listing: [], messages: [error], hasErrors: true, cards };
}

/** Takes the password out of the JOB statement's cards, though not out of its operands. */
function hidePassword(cards: readonly string[], job: Statement): readonly string[] {
  if (job.cards.every((card) => withoutPassword(card) === card)) return cards;
  job.cards = job.cards.map((card) => {
    const field = withoutPassword(card.slice(0, SEQUENCE_FIELD - 1));
    return field.padEnd(SEQUENCE_FIELD - 1) + card.slice(SEQUENCE_FIELD - 1);
  });
  return cards.toSpliced(job.line - 1, job.cards.length, ...job.cards);
}

function atLevel(listing: string[], level: number): string[] {
  if (level === 1) return listing;
  if (level === 2) return listing.filter((line) => /^[ \d]+\/[/*]/.test(line));
  const second = listing.findIndex((line) => /^ *2 /.test(line));
  return second < 0 ? listing : listing.slice(0, second);
}

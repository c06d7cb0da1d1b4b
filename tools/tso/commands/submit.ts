import { fromEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { CARD_LENGTH } from '../../../cpu/encoding/sizes.ts';
import { jesOf } from '../../../jes/job-entry.ts';
import type { JobStatus } from '../../../jes/jes.ts';
import { splitDeck } from '../../../jes/reader/deck.ts';
import { defineMessage } from '../../../loader/messages/catalogue.ts';
import type { Service } from '../../../os/services/service.ts';
import { requireAccess } from '../../utilities/common/data-sets.ts';
import type { CommandContext } from '../../utilities/idcams/command.ts';
import { CommandError } from '../../utilities/idcams/messages.ts';
import { Keywords } from '../../utilities/idcams/syntax/keywords.ts';
import type { Term } from '../../utilities/idcams/syntax/terms.ts';
import type { TsoCommand, TsoContext } from '../command.ts';
import { dataSetOfType, itemsOf, missing, termsOf } from '../operands.ts';

const submitted = defineMessage({
  id: 'IKJ56250I',
  text: ({ name, id }: JobStatus) => `JOB ${name}(${id}) SUBMITTED`,
  explanation: 'JES has the job.',
  action: 'STATUS or SDSF shows how it is getting on; OUTPUT or SDSF shows what it printed.',
});

const notSubmitted = defineMessage({
  id: 'IKJ56265I',
  text: (why: string) => `NOT SUBMITTED: ${why}`,
  explanation: 'What was to be submitted is not a job.',
  action: 'A job begins with a JOB statement, and its lines have at most 80 characters.',
});

/** Submits each job of a deck for the task's user, and prints its id. Throws a `CommandError`. */
export function submitDeck(
  { task, print }: Pick<CommandContext, 'task' | 'print'>,
  lines: readonly string[],
): JobStatus[] {
  const cards = lines.map((line) => line.trimEnd());
  const tooLong = cards.findIndex((card) => card.length > CARD_LENGTH);
  if (tooLong >= 0)
    throw new CommandError(notSubmitted.line(`line ${tooLong + 1} is longer than 80 columns.`));
  const { jobs, problems } = splitDeck(cards);
  if (problems.length > 0)
    throw new CommandError(notSubmitted.line(`line ${problems[0].line}: ${problems[0].text}`));
  return jobs.map((job) => {
    const status = jesOf(task.system).submit(job.cards, task.space.job?.userId ?? '');
    print(submitted.line(status));
    return status;
  });
}

export const SUBMIT: TsoCommand = {
  name: 'SUBMIT',
  abbreviations: 'SUB',
  purpose: 'send JCL to JES as a batch job',
  syntax: `name|(name ...)|* END(xx)
SUBMIT JCL(GREET) submits a member. With *, the JCL is typed, up to an empty
line or the two characters of END.`,
  *run(context, text) {
    const [first, ...rest] = termsOf(text);
    const end = new Keywords(rest, { END: '()' }).term('END')?.word ?? '';
    const isTyped = first?.word === '*';
    const read = (term: Term): string[] => linesOf(context, term);
    submitDeck(
      context,
      isTyped ? yield* typedLines(context, end) : itemsOf(first, 'DATA SET NAME').flatMap(read),
    );
    return 0;
  },
};

function linesOf(context: TsoContext, term: Term): string[] {
  const { name, member } = dataSetOfType(context, term, 'CNTL');
  if (context.dataSets.require(name).isPartitioned && member === undefined) missing('MEMBER NAME');
  requireAccess(context.task, name, 'READ');
  return context.dataSets.readRecords(name, member).map((record) => fromEbcdic(record));
}

function* typedLines({ tso }: TsoContext, end: string): Service<string[]> {
  const lines: string[] = [];
  if (tso.terminal) yield* tso.putLine('ENTER INPUT JOB STREAM:');
  for (;;) {
    const line = yield* tso.getLine();
    if (line === undefined || line.trimEnd().toUpperCase() === end) return lines;
    lines.push(line);
  }
}

/** SORT as a job step, and as a program that COBOL or assembler calls. */
import { hasDd } from '../../../os/data/host/input.ts';
import type { HostProgram, Invocation } from '../../../os/services/host-program.ts';
import type { Service } from '../../../os/services/service.ts';
import { Listing } from '../common/listing.ts';
import { controlStatements, endOfSort } from './messages.ts';
import { readCall } from './parameter-list.ts';
import { Session } from './session.ts';
import { Sort } from './sort.ts';
import { Statements } from './syntax/statements.ts';
import { takeParmSymbols } from './syntax/symbols.ts';

export const SORT: HostProgram = {
  name: 'SORT',
  aliases: ['ICEMAN', 'DFSORT', 'IERRCO00', 'IGHRCO00', 'SYNCSORT'],
  *run(task, invocation) {
    const session = new Session(task);
    const started: { sort?: Sort } = {};
    yield* session.run(perform(session, invocation, started));
    session.print(endOfSort.line());
    const { messages = 'ALL', messageDd = 'SYSOUT' } = started.sort?.options ?? {};
    const lines = { ALL: session.messages, CRITICAL: session.errors, NONE: [] }[messages];
    yield* printMessages(session, messageDd, lines);
    return session.code;
  },
};

/** Without the DD statement, errors go to the job log. */
export function* printMessages(
  { task, errors }: Session,
  ddName: string,
  lines: readonly string[],
): Service {
  if (lines.length === 0) return;
  if (!hasDd(task, ddName)) return errors.forEach((line) => task.wto(line));
  const listing = yield* Listing.open(task, ddName, 'SORT MESSAGES');
  lines.forEach((line) => listing.print(line));
  yield* listing.close();
}

function* perform(session: Session, invocation: Invocation, started: { sort?: Sort }): Service {
  const call = readCall(session.task.storage, invocation.parameterList);
  session.print(controlStatements.line());
  const { symbols, rest } = takeParmSymbols(call ? '' : invocation.parm);
  yield* session.readSymbols(symbols);
  const statements = new Statements(session.symbols);
  const parm = rest.replace(/\b(CORE|SIZE|MSG)=[^,]*,?/g, '').replace(/,$/, '');
  statements.addText(call?.text ?? '');
  statements.addCards(yield* session.cards(call ? 'SORTCNTL' : 'SYSIN'));
  statements.addText(parm && `OPTION ${parm}`);
  statements.addCards(yield* session.cards('DFSPARM'));

  const sort = (started.sort = new Sort(session, statements));
  sort.prepare();
  const { e15 = 0, e35 = 0, userConstant = 0 } = call ?? {};
  if (e15) sort.exits.E15 = { entry: e15, isCobol: false, userConstant };
  if (e35) sort.exits.E35 = { entry: e35, isCobol: false, userConstant };
  const stream = yield* sort.stream();
  const { outputDd } = sort.options;
  const isOptional = statements.has('OUTFIL') || sort.exits.E35 !== undefined;
  yield* sort.write(stream, isOptional && !session.hasDd(outputDd) ? [] : [outputDd]);
}

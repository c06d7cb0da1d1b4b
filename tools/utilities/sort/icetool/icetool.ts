/** ICETOOL runs the operators of TOOLIN. It reports on TOOLMSG, and each sort on DFSMSG. */
import { suggestion } from '../../../../jes/jcl/report.ts';
import { hasDd } from '../../../../os/data/host/input.ts';
import type { HostProgram } from '../../../../os/services/host-program.ts';
import type { Service } from '../../../../os/services/service.ts';
import { Listing } from '../../common/listing.ts';
import { ddMissing } from '../../common/messages.ts';
import { endOfSort } from '../messages.ts';
import { printMessages } from '../program.ts';
import { Session } from '../session.ts';
import { replaceSymbols } from '../syntax/symbols.ts';
import * as messages from './messages.ts';
import { fault, ToolOperands } from './operands.ts';
import { OPERATORS } from './operators.ts';

const FAILED = 12;
const NO_MESSAGE_DD = 20;
const LAST_COLUMN = 72;
const MODES = ['STOP', 'CONTINUE', 'SCAN'];

export const ICETOOL: HostProgram = {
  name: 'ICETOOL',
  aliases: ['SYNCTOOL'],
  *run(task) {
    const absent = ['TOOLMSG', 'TOOLIN'].find((ddName) => !hasDd(task, ddName));
    if (absent) {
      task.wto(ddMissing.line({ program: 'ICETOOL', dd: absent, hint: '' }));
      return NO_MESSAGE_DD;
    }
    const listing = yield* Listing.open(task, 'TOOLMSG', 'ICETOOL MESSAGES');
    const first = new Session(task);
    const cards = yield* first.cards('TOOLIN');
    yield* first.run(first.readSymbols());
    first.errors.forEach((line) => listing.print(line));
    const state = { mode: first.code === 0 ? 'STOP' : 'SCAN', code: first.code && FAILED };
    for (const statement of statementsOf(cards)) {
      statement.cards.forEach((card) => listing.print(`          ${card}`));
      const session = Object.assign(new Session(task), { symbols: first.symbols });
      const print = (line: string): void => listing.print(line);
      const progress = { isChecked: false };
      yield* session.run(perform(statement.text, session, state, progress, print));
      session.errors.forEach(print);
      const code = session.errors.length > 0 && !progress.isChecked ? FAILED : session.code;
      print(messages.operationCode.line(code));
      print('');
      state.code = Math.max(state.code, code);
      if (code >= FAILED && state.mode === 'STOP') print(messages.mode.line((state.mode = 'SCAN')));
      if (progress.isChecked && hasDd(task, 'DFSMSG')) {
        yield* printMessages(session, 'DFSMSG', [...session.messages, endOfSort.line()]);
      }
    }
    listing.print(messages.runEnded.line(state.code));
    yield* listing.close();
    return state.code;
  },
};

function* perform(
  text: string,
  session: Session,
  state: { mode: string },
  progress: { isChecked: boolean },
  print: (line: string) => void,
): Service {
  const [, name, rest] = /^ *([^ ]*)(.*)$/.exec(text)!;
  if (name === 'MODE') {
    state.mode = new ToolOperands(name, rest, MODES).all.at(0)?.name ?? state.mode;
    return print(messages.mode.line(state.mode));
  }
  const operator = OPERATORS[name === 'OCCURS' ? 'OCCUR' : name];
  if (!operator)
    throw fault(
      `${name} is not an operator of this ICETOOL.${suggestion(name, Object.keys(OPERATORS))}`,
    );
  // Only values hold symbols: a symbol may have the name of an operand.
  const replaced = rest.replace(/\(.*?\)(?= |$)/g, (value) =>
    replaceSymbols(value, session.symbols),
  );
  const operands = new ToolOperands(name, replaced, ['FROM', ...operator.operands]);
  if (state.mode === 'SCAN') return;
  progress.isChecked = true;
  yield* operator.run({ session, operands, print });
}

/** A hyphen by itself continues a statement, and the rest of its card is a comment. */
function statementsOf(cards: readonly string[]): { text: string; cards: string[] }[] {
  const statements: { text: string; cards: string[] }[] = [];
  let goesOn = false;
  for (const card of cards) {
    const field = card.slice(0, LAST_COLUMN);
    if (field.startsWith('*') || field.trim() === '') continue;
    if (!goesOn) statements.push({ text: '', cards: [] });
    const [kept] = /^(?:'[^']*'|(?!(?<=[ )])-( |$)).)*/.exec(field)!;
    goesOn = kept.length < field.length;
    const statement = statements.at(-1)!;
    statement.text += ` ${kept.replace(/'[^']*'|[a-z]+/g, (piece) => (piece.startsWith("'") ? piece : piece.toUpperCase()))}`;
    statement.cards.push(card);
  }
  return statements;
}

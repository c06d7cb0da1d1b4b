/** Sends each kind of statement to its generator. */
import type { SourceStatement, Statement } from '../../model/statements.ts';
import type { Generator } from '../generator.ts';
import { Unsupported, unsupportedConstruct } from '../messages.ts';
import { arithmetic } from './arithmetic.ts';
import { call, cancel, returnToCaller, setAddress, setEntry, stopRun } from './calls.ts';
import { goToDepending, ifStatement, loop, perform } from './control.ts';
import { fileStatement } from './files.ts';
import { inspect } from './inspect.ts';
import { move } from './move.ts';
import { sort } from './sort.ts';
import { string, unstring } from './strings.ts';
import { accept, display } from './terminal.ts';

function sourceStatement(gen: Generator, statement: SourceStatement): void {
  const outer = gen.source;
  gen.source = statement;
  if (!gen.operands.has(statement)) gen.operands.set(statement, new Set());
  gen.code.mark({ kind: 'statement', statement, resumed: false });
  try {
    gen.statements(statement.body);
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    const { id, text } = unsupportedConstruct;
    gen.diagnostics.push({ id, severity: 12, text: text(error.message), span: statement.span });
  }
  gen.source = outer;
  if (outer) gen.code.mark({ kind: 'statement', statement: outer, resumed: true });
}

export function statement(gen: Generator, given: Statement): void {
  switch (given.kind) {
    case 'source':
      return sourceStatement(gen, given);
    case 'move':
      return move(gen, given);
    case 'arithmetic':
      return arithmetic(gen, given);
    case 'if':
      return ifStatement(gen, given);
    case 'loop':
      return loop(gen, given);
    case 'label':
      return gen.code.place(gen.innerLabelOf(given.label));
    case 'jump':
      return gen.code.jump(gen.innerLabelOf(given.label));
    case 'go-to':
      return gen.code.jump(gen.labelOf(given.target));
    case 'go-to-depending':
      return goToDepending(gen, given);
    case 'perform':
      return perform(gen, given.first, given.last);
    case 'return':
      return returnToCaller(gen, given.result, given.onlyIfCalled);
    case 'stop-run':
      return stopRun(gen, given.result);
    case 'call':
      return call(gen, given);
    case 'cancel':
      return cancel(gen, given);
    case 'set-address':
      return setAddress(gen, given);
    case 'set-entry':
      return setEntry(gen, given);
    case 'display':
      return display(gen, given);
    case 'accept':
      return accept(gen, given);
    case 'string':
      return string(gen, given);
    case 'unstring':
      return unstring(gen, given);
    case 'tally':
    case 'replace':
    case 'convert':
      return inspect(gen, given);
    case 'file':
      return fileStatement(gen, given);
    case 'sort':
      return sort(gen, given);
    default:
      return given satisfies never;
  }
}

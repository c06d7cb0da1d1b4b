/** Divides the SYSIN of IEBUPDTE into functions, each with its detail statements and data. */
import { readControlStatement, type ControlStatement } from '../common/control-statements.ts';

const FUNCTIONS = ['ADD', 'CHANGE', 'REPL', 'REPRO'] as const;
export const OPERATIONS = [...FUNCTIONS, 'NUMBER', 'DELETE', 'ALIAS', 'ENDUP'] as const;
/** The short forms that old update decks use. */
const SHORT_FORMS: Record<string, string> = { CHNGE: 'CHANGE', NUMBR: 'NUMBER', DELET: 'DELETE' };
const PREFIX = './';

/** A detail statement, or a card of data. */
export type Detail = ControlStatement | string;

export interface UpdateFunction {
  /** Missing for whatever comes before the first function statement. */
  statement?: ControlStatement;
  details: Detail[];
}

export function operationOf({ operation }: ControlStatement): string {
  return SHORT_FORMS[operation] ?? operation;
}

export function readFunctions(cards: readonly string[]): UpdateFunction[] {
  const functions: UpdateFunction[] = [];
  for (let next = 0; next < cards.length;) {
    const isControl = cards[next].startsWith(PREFIX);
    const detail = isControl
      ? readControlStatement(cards, next, OPERATIONS, PREFIX.length)
      : cards[next];
    next += typeof detail === 'string' ? 1 : detail.cards.length;
    const operation = typeof detail === 'string' ? undefined : operationOf(detail);
    if (operation === 'ENDUP') break;
    if (operation === undefined || ['NUMBER', 'DELETE', 'ALIAS'].includes(operation)) {
      if (functions.length === 0) functions.push({ details: [] });
      functions.at(-1)!.details.push(detail);
    } else {
      functions.push({ statement: detail as ControlStatement, details: [] });
    }
  }
  return functions;
}

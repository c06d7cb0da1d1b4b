/** Ways of reading the operands that several assembler instructions share. */
import { type Operand, parseExpressions } from '../expressions/parse.ts';
import {
  badOperandFormat,
  extraOperand,
  missingOperand,
  notQuoted,
  unexpectedName,
} from '../messages/ordinary.ts';
import { Problem } from '../messages/problem.ts';
import type { Program } from '../program/program.ts';
import { undouble } from '../source/operand-field.ts';
import { isSymbol } from '../source/scanner.ts';
import type { Statement } from '../statement.ts';

/** Up to `most` expressions, any of which may be left out. */
export function optionalOperands(statement: Statement, most: number): (Operand | undefined)[] {
  const operands = statement.parsedBy(parseExpressions);
  const extra = operands.slice(most).find((operand) => operand !== undefined);
  if (extra) throw new Problem(extraOperand, extra.text);
  return operands;
}

export function requiredOperands(statement: Statement, count: number): Operand[] {
  const operands = optionalOperands(statement, count).filter((operand) => operand !== undefined);
  if (operands.length < count) throw new Problem(missingOperand, statement.operands);
  return operands;
}

/** A list of names or keywords, in upper case. */
export function wordOperands(statement: Statement): string[] {
  if (!statement.operands) throw new Problem(missingOperand);
  const words = statement.operands.toUpperCase().split(',');
  const malformed = words.find((word) => !isSymbol(word));
  if (malformed !== undefined) throw new Problem(badOperandFormat, malformed || statement.operands);
  return words;
}

export function quotedText(operand: string): string {
  if (!/^'(?:[^']|'')*'$/.test(operand)) throw new Problem(notQuoted, operand);
  return undouble(operand.slice(1, -1));
}

export function refuseName(statement: Statement, program: Program): void {
  if (statement.name) program.report(new Problem(unexpectedName, statement.name));
}

/** The instructions that define symbols and share them with other programs. */
import { bytesOfHex } from '../../../cpu/encoding/hex.ts';
import { fromEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { checkExternalName } from '../constants/addresses.ts';
import { wordAsText } from '../constants/layout.ts';
import {
  type Environment,
  evaluate,
  evaluateAbsolute,
  impliedLength,
} from '../expressions/evaluate.ts';
import type { Operand } from '../expressions/parse.ts';
import { absolute, addressOf, sectionOf, type Value } from '../expressions/value.ts';
import {
  badEntry,
  badEquateLength,
  badEquateType,
  badOperandFormat,
  circularDefinition,
  missingOperand,
  nameMissing,
  undefinedSymbol,
} from '../messages/ordinary.ts';
import { asProblem, Problem } from '../messages/problem.ts';
import type { Program } from '../program/program.ts';
import { type Attributes, UNDEFINED_TYPE } from '../program/symbols.ts';
import type { Statement } from '../statement.ts';
import { optionalOperands, quotedText, refuseName, wordOperands } from './operands.ts';

/** The attributes that the operands of an EQU give. */
export function equateAttributes(
  operands: (Operand | undefined)[],
  environment: Environment,
): Attributes {
  const [value, length, type, programType, assemblerType] = operands;
  if (!value) throw new Problem(missingOperand);
  const attributes: Attributes = {
    length: length
      ? evaluateAbsolute(length, environment)
      : impliedLength(value.expression, environment),
    type: 'U',
  };
  if (attributes.length < 0 || attributes.length > 0xffff)
    throw new Problem(badEquateLength, length?.text);
  if (type) {
    const code = evaluateAbsolute(type, environment);
    if (code < 0 || code > 0xff) throw new Problem(badEquateType, type.text);
    attributes.type = fromEbcdic(Uint8Array.of(code));
  }
  if (programType) attributes.programType = wordAsText(evaluateAbsolute(programType, environment));
  if (assemblerType) attributes.assemblerType = assemblerType.text.toUpperCase();
  return attributes;
}

export function equ(statement: Statement, program: Program): void {
  if (!statement.name) throw new Problem(nameMissing);
  const name = statement.name.toUpperCase();
  // An EQU that waits is tried again later, when the location counter has moved on.
  const star = program.state.counter && program.here;
  const attempt = (): Value => {
    program.star = star;
    const operands = optionalOperands(statement, 5);
    const attributes = equateAttributes(operands, program);
    const value = evaluate(operands[0]!, program);
    if (program.define(statement, name, value, attributes)) program.waitingEquates.delete(name);
    return value;
  };
  try {
    const value = attempt();
    if (program.pass === 'last') program.listed.address1 = addressOf(value);
  } catch (thrown) {
    const problem = asProblem(thrown);
    const mayComeLater =
      problem.message === undefinedSymbol || problem.message === circularDefinition;
    if (!mayComeLater || program.pass === 'last') program.report(problem);
    const isNew = !program.symbols.has(name);
    // A faulty EQU gives 0, so that each use of the name is not flagged too.
    const value = mayComeLater ? undefined : absolute(0);
    if (isNew) program.define(statement, name, value, UNDEFINED_TYPE);
    const symbol = program.symbols.get(name);
    if (symbol?.definedBy === statement && !symbol.value) {
      program.waitingEquates.set(name, () => quietly(attempt));
    }
  }
}

function quietly(work: () => void): void {
  try {
    work();
  } catch (thrown) {
    asProblem(thrown);
  }
}

export function entry(statement: Statement, program: Program): void {
  if (program.pass !== 'last') return;
  refuseName(statement, program);
  for (const name of wordOperands(statement)) {
    program.attempt(() => {
      const value = program.valueOf({ kind: 'symbol', name });
      const section = sectionOf(value);
      if (!section?.holdsText) throw new Problem(badEntry, name);
      checkExternalName(name, program);
      if (section.name === name) return;
      program.output.entryNames.set(name, { section, address: addressOf(value) });
    });
  }
}

/** EXTRN and WXTRN. */
export function externals(kind: 'ER' | 'WX', statement: Statement, program: Program): void {
  refuseName(statement, program);
  for (const name of wordOperands(statement)) {
    checkExternalName(name, program);
    const known = program.symbols.get(name)?.value;
    if (known && sectionOf(known)?.name === name && sectionOf(known)?.isExternal) continue;
    const reference = known ? undefined : program.sections.obtain(name, kind);
    if (reference) reference.kind = kind;
    program.define(statement, name, reference?.at(0), {
      length: 1,
      type: kind === 'ER' ? 'T' : '$',
    });
  }
}

/** Gives a symbol another name in the external symbol dictionary. */
export function alias(statement: Statement, program: Program): void {
  if (!statement.name) throw new Problem(nameMissing);
  const type = statement.operands.charAt(0).toUpperCase();
  const text = quotedText(statement.operands.slice(1));
  const isHex = type === 'X' && /^([0-9A-F]{2})+$/i.test(text);
  if (!isHex && (type !== 'C' || !text)) throw new Problem(badOperandFormat, statement.operands);
  program.output.aliases.set(
    statement.name.toUpperCase(),
    isHex ? fromEbcdic(bytesOfHex(text)) : text,
  );
}

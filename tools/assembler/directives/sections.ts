/** The instructions that begin, resume and describe sections. */
import { roundUp } from '../../../cpu/encoding/bytes.ts';
import type { Amode, Rmode } from '../../../loader/object-module.ts';
import { checkExternalName, relocate } from '../constants/addresses.ts';
import { parseConstants } from '../constants/define.ts';
import { layOut } from '../constants/layout.ts';
import { evaluateAbsolute } from '../expressions/evaluate.ts';
import {
  badOperandFormat,
  incompatibleModes,
  lateStart,
  modeAlreadySet,
  nameMissing,
  notASection,
  otherSectionType,
} from '../messages/ordinary.ts';
import { Problem } from '../messages/problem.ts';
import type { Program } from '../program/program.ts';
import { DOUBLEWORD, LocationCounter, type Section } from '../program/sections.ts';
import { SECTION_NAME } from '../program/symbols.ts';
import type { Handler, Statement } from '../statement.ts';
import { optionalOperands } from './operands.ts';

function enterSection(
  statement: Statement,
  program: Program,
  kind: 'SD' | 'CM' | 'DSECT',
): Section {
  let name = statement.name.toUpperCase();
  const symbol = program.symbols.get(name);
  if (symbol && !program.sections.find(name, kind)) {
    program.report(new Problem(otherSectionType, statement.name));
    name = '';
  }
  const section = program.sections.obtain(name, kind === 'SD' && !name ? 'PC' : kind);
  if (name && !symbol) program.define(statement, name, section.at(0), SECTION_NAME);
  if (kind !== 'DSECT') checkExternalName(name, program);
  program.state.counter = section.counters[0];
  showSection(program, section);
  return section;
}

function showSection(program: Program, section: Section): void {
  if (program.pass !== 'last') return;
  Object.assign(program.listed, {
    location: program.address,
    address1: section.origin,
    address2: section.length,
  });
}

export const csect: Handler = (statement, program) => void enterSection(statement, program, 'SD');
export const dsect: Handler = (statement, program) =>
  void enterSection(statement, program, 'DSECT');
export const com: Handler = (statement, program) => void enterSection(statement, program, 'CM');

export function rsect(statement: Statement, program: Program): void {
  enterSection(statement, program, 'SD').readOnly = true;
}

export function start(statement: Statement, program: Program): void {
  const section = enterSection(statement, program, 'SD');
  const isFirst = section === program.sections.firstControlSection && program.counter.highest === 0;
  if (!isFirst) throw new Problem(lateStart);
  const [operand] = optionalOperands(statement, 1);
  const origin = operand ? evaluateAbsolute(operand, program) : 0;
  if (origin < 0 || origin > 0xffffff) throw new Problem(badOperandFormat, operand?.text);
  program.sections.firstOrigin = origin;
}

export function loctr(statement: Statement, program: Program): void {
  const name = statement.name.toUpperCase();
  if (!name) throw new Problem(nameMissing);
  const counters = program.sections.all.flatMap((section) => section.counters);
  let counter = counters.find((each) => each.name === name && !each.section.isExternal);
  if (!counter) {
    if (program.symbols.has(name)) throw new Problem(otherSectionType, statement.name);
    counter = new LocationCounter(name, program.counter.section);
    counter.section.counters.push(counter);
  }
  program.state.counter = counter;
  if ((program.symbols.get(name)?.definedBy ?? statement) === statement) {
    program.label(statement, SECTION_NAME);
  }
  showSection(program, counter.section);
}

const AMODES: Record<string, Amode> = {
  24: 24,
  31: 31,
  64: 64,
  ANY: 'ANY',
  ANY31: 'ANY',
  ANY64: 'ANY',
};
const RMODES: Record<string, Rmode> = { 24: 24, 31: 'ANY', ANY: 'ANY' };

export function mode(which: 'AMODE' | 'RMODE', statement: Statement, program: Program): void {
  if (program.pass !== 'last') return;
  const name = statement.name.toUpperCase();
  const isNamed = program.sections.all.some((section) => section.name === name && section.id > 0);
  if (name && !isNamed && !program.symbols.has(name))
    throw new Problem(notASection, statement.name);
  const modes = program.output.modes.get(name) ?? {};
  program.output.modes.set(name, modes);
  const operand = statement.operands.toUpperCase();
  const isAmode = which === 'AMODE';
  if (!Object.hasOwn(isAmode ? AMODES : RMODES, operand)) {
    throw new Problem(badOperandFormat, statement.operands);
  }
  if (isAmode ? modes.amode : modes.rmode) throw new Problem(modeAlreadySet, statement.name);
  if (isAmode) modes.amode = AMODES[operand];
  else modes.rmode = RMODES[operand];
  if (modes.amode === 24 && modes.rmode === 'ANY') throw new Problem(incompatibleModes);
}

/** Defines an external dummy section: storage that the linkage editor only assigns an offset. */
export function dxd(statement: Statement, program: Program): void {
  const name = statement.name.toUpperCase();
  if (!name) throw new Problem(nameMissing);
  const section = program.sections.obtain(name, 'XD');
  program.define(statement, name, section.at(0), { length: 1, type: 'U' });
  checkExternalName(name, program);
  const layouts = statement.parsedBy(parseConstants).map((each) => layOut(each, program, true));
  section.alignment = Math.min(layouts[0].alignment, DOUBLEWORD);
  section.length = layouts.reduce(
    (length, { alignment, totalBits }) => roundUp(length, alignment) + Math.ceil(totalBits / 8),
    0,
  );
}

/** A word in which the linkage editor puts the total length of the external dummy sections. */
export function cxd(statement: Statement, program: Program): void {
  program.align(4, true);
  program.label(statement, { length: 4, type: 'A' });
  const address = program.address;
  program.reserve(4);
  if (program.pass !== 'last') return;
  program.emit(address, (program.listed.bytes = new Uint8Array(4)));
  relocate(program, { address, length: 4 }, 'CXD', 0);
}

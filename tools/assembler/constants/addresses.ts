/** Address constants, and the relocation entries that go with them. */
import { writeUnsigned } from '../../../cpu/encoding/bytes.ts';
import type { Relocation } from '../../../loader/object-module.ts';
import { evaluate } from '../expressions/evaluate.ts';
import type { AddressOperand, Operand } from '../expressions/parse.ts';
import { addressOf, type Value } from '../expressions/value.ts';
import { baseAndDisplacement } from '../instructions/addressing.ts';
import {
  badExternalName,
  badLength,
  badOperandFormat,
  notDummySection,
} from '../messages/ordinary.ts';
import { Problem } from '../messages/problem.ts';
import type { Program } from '../program/program.ts';
import type { Section } from '../program/sections.ts';
import type { ConstantType } from './types.ts';

const LONGEST_EXTERNAL_NAME = 8;

/** Where a constant lies. One that is not in whole bytes cannot be relocated. */
export interface Field {
  address: number;
  length: number;
  inBits?: boolean;
}

export function checkExternalName(name: string, program: Program): void {
  if (program.output.externalName(name).length > LONGEST_EXTERNAL_NAME) {
    program.report(new Problem(badExternalName, name));
  }
}

function nameOf({ expression, text }: Operand): string {
  if (expression.kind !== 'symbol') throw new Problem(badOperandFormat, text);
  return expression.name;
}

/** The external symbol that a V-type constant names, which its first mention creates. */
export function externalReference(operand: Operand, program: Program): Section {
  return program.sections.obtain(nameOf(operand), 'ER');
}

export function relocate(
  program: Program,
  field: Field,
  type: Relocation['type'],
  targetId: number,
  subtract = false,
): void {
  const { section } = program.counter;
  if (!section.holdsText) return;
  const { address, length } = field;
  program.output.relocations.push({
    targetId,
    sectionId: section.id,
    address,
    length,
    type,
    subtract,
  });
}

/** The number to put in an A-type constant. */
export function relocatedAddress(
  value: Value,
  field: Field,
  text: string,
  program: Program,
): number {
  for (const { section, count } of value.terms) {
    // A place in a DSECT is only an offset.
    if (section.kind === 'DSECT' || section.kind === 'XD') continue;
    if (field.inBits || field.length === 1 || (field.length > 4 && field.length < 8)) {
      throw new Problem(badLength, text, 'A relocatable constant has 2, 3, 4 or 8 bytes');
    }
    for (let done = 0; done < Math.abs(count); done++) {
      relocate(program, field, 'A', section.id, count < 0);
    }
  }
  return addressOf(value);
}

export function addressBytes(
  operand: AddressOperand,
  type: ConstantType,
  field: Field,
  program: Program,
): Uint8Array {
  const bytes = new Uint8Array(field.length);
  if (type.family === 'address') {
    const address = relocatedAddress(evaluate(operand, program), field, operand.text, program);
    writeUnsigned(bytes, 0, field.length, address);
  } else if (type.family === 'base-displacement') {
    const long = type.name === 'SY';
    if (operand.second) throw new Problem(badOperandFormat, operand.text);
    const { base, displacement } = baseAndDisplacement(operand, operand.first, long, program);
    writeUnsigned(bytes, 0, 2, (base << 12) | (displacement & 0xfff));
    if (long) bytes[2] = displacement >> 12;
  } else if (type.family === 'external') {
    const reference = externalReference(operand, program);
    checkExternalName(reference.name, program);
    relocate(program, field, 'V', reference.id);
  } else {
    relocate(program, field, 'Q', externalDummySection(operand, program).id);
  }
  return bytes;
}

function externalDummySection(operand: Operand, program: Program): Section {
  const name = nameOf(operand);
  evaluate(operand, program);
  const section = program.sections.find(name, 'XD') ?? program.sections.find(name, 'DSECT');
  if (!section) throw new Problem(notDummySection, name);
  checkExternalName(name, program);
  program.sections.giveId(section);
  return section;
}

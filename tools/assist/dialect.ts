/** ASSIST's assembler is ours, with more instructions and a listing of its own. */
import { writeUnsigned } from '../../cpu/encoding/bytes.ts';
import { evaluateAbsolute } from '../assembler/expressions/evaluate.ts';
import {
  type AddressOperand,
  type LiteralTerm,
  type Operand,
  OperandScanner,
} from '../assembler/expressions/parse.ts';
import { baseAndDisplacement, registerOf } from '../assembler/instructions/addressing.ts';
import { handlerOf } from '../assembler/instructions/machine.ts';
import { badLength } from '../assembler/messages/ordinary.ts';
import { Problem } from '../assembler/messages/problem.ts';
import type { Program } from '../assembler/program/program.ts';
import type { Handler, Statement } from '../assembler/statement.ts';
import type { Dialect } from '../assembler/types.ts';
import { assistListing } from './listing.ts';
import { Conversion, DUMP_REGISTERS_OPCODE, Request, TRANSFER_OPCODE } from './opcodes.ts';

const STANDARD_LENGTHS = {
  XREAD: 80,
  XPRNT: 133,
  XPNCH: 80,
  XDUMP: 4,
  XLIMD: 1,
  XGET: 80,
  XPUT: 80,
};
const LONGEST_AREA = 4095;

/** The index register, base register and displacement, as the 20 bits that hold them. */
function addressBits(operand: AddressOperand, program: Program): number {
  const { base, displacement, address } = baseAndDisplacement(
    operand,
    operand.second,
    false,
    program,
  );
  const index = operand.first ? registerOf(operand.first, program) : 0;
  program.listed[program.listed.bytes?.length === 6 ? 'address1' : 'address2'] = address;
  return (index << 16) | (base << 12) | displacement;
}

function conversionHandler(opcode: number): Handler {
  const parse = ({
    operands,
  }: Statement): { register: Operand; area: AddressOperand; literals: LiteralTerm[] } => {
    const scanner = new OperandScanner(operands);
    const register = scanner.operand();
    scanner.expectComma();
    const area = scanner.address();
    scanner.expectEnd();
    return { register, area, literals: scanner.literals };
  };
  return handlerOf(4, parse, ({ register, area }, program) => {
    const bytes = Uint8Array.of(opcode, 0, 0, 0);
    writeUnsigned(bytes, 1, 3, (registerOf(register, program) << 20) | addressBits(area, program));
    return bytes;
  });
}

interface Transfer {
  area?: AddressOperand;
  length?: Operand;
  literals: LiteralTerm[];
}

function transferHandler(name: keyof typeof Request): Handler {
  const parse = ({ operands }: Statement): Transfer => {
    if (name === 'XDUMP' && (operands === '' || operands === ',')) return { literals: [] };
    const scanner = new OperandScanner(operands);
    const area = scanner.address();
    const length = scanner.take(',') ? scanner.operand() : undefined;
    scanner.expectEnd();
    return { area, length, literals: scanner.literals };
  };
  return handlerOf(6, parse, ({ area, length }, program) => {
    const bytes = Uint8Array.of(area ? TRANSFER_OPCODE : DUMP_REGISTERS_OPCODE, 0, 0, 0, 0, 0);
    program.listed.address1 = 0;
    writeUnsigned(bytes, 1, 3, (Request[name] << 20) | (area ? addressBits(area, program) : 0));
    if (area)
      writeUnsigned(bytes, 4, 2, length ? lengthBits(length, program) : STANDARD_LENGTHS[name]);
    return bytes;
  });
}

/** A length in parentheses names the register that holds it. */
function lengthBits(operand: Operand, program: Program): number {
  if (/^\([^()]*\)$/.test(operand.text)) return registerOf(operand, program) << 12;
  const length = evaluateAbsolute(operand, program);
  if (length < 0 || length > LONGEST_AREA) throw new Problem(badLength, operand.text);
  return length;
}

export function assistDialect(): Dialect {
  const instructions = new Map<string, { handler: Handler; length: number }>();
  for (const [name, opcode] of Object.entries(Conversion)) {
    instructions.set(name, { handler: conversionHandler(opcode), length: 4 });
  }
  for (const name of Object.keys(Request) as (keyof typeof Request)[]) {
    instructions.set(name, { handler: transferHandler(name), length: 6 });
  }
  return { instructions, leavesGaps: true, listing: assistListing };
}

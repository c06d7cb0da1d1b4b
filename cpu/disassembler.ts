/** Machine code back to assembler text. */
import { hex, hexOfBytes } from './encoding/hex.ts';
import { decode, type DecodedInstruction } from './instructions/encode.ts';
import { EXTENDED_MNEMONICS, type ExtendedMnemonic } from './instructions/extended-mnemonics.ts';
import type { Operand } from './instructions/formats.ts';

export interface DisassembledInstruction {
  readonly address: number;
  readonly bytes: Uint8Array;
  /** Such as `MVC   72(8,13),0(1)`. Bytes that are no instruction are shown as a DC. */
  readonly text: string;
}

const MNEMONIC_WIDTH = 5;

/** The first extended mnemonic that fixes fields at the values that this instruction has. */
function shorterName({ instruction, fields }: DecodedInstruction): ExtendedMnemonic | undefined {
  for (const extended of EXTENDED_MNEMONICS.values()) {
    if (extended.instruction !== instruction) continue;
    const fixed = Object.entries(extended.fields);
    if (fixed.length > 0 && fixed.every(([name, value]) => fields[name] === value)) return extended;
  }
  return undefined;
}

function operandText(operand: Operand, { instruction, fields }: DecodedInstruction): string {
  if (operand.kind === 'address') {
    const displacement = fields[operand.displacement];
    const base = fields[operand.base];
    if (operand.length) return `${displacement}(${fields[operand.length]},${base})`;
    if (operand.index && fields[operand.index])
      return `${displacement}(${fields[operand.index]},${base})`;
    if (base === 0) return `${displacement}`;
    return operand.index ? `${displacement}(,${base})` : `${displacement}(${base})`;
  }
  const value = fields[operand.field];
  const { kind, width } = instruction.format.fields[operand.field];
  if (kind === 'relative') return value < 0 ? `*${value}` : `*+${value}`;
  // An unsigned immediate beside another operand is mostly a character or a set of bits.
  const isBits = kind === 'unsigned' && operand.field === 'i2';
  return isBits ? `X'${hex(value, width / 4)}'` : `${value}`;
}

/** The instruction at offset `at`, as text that the assembler takes. */
export function disassembleOne(bytes: Uint8Array, at = 0, address = at): DisassembledInstruction {
  const decoded = decode(bytes, at);
  const own = bytes.subarray(at, at + (decoded?.instruction.format.length ?? 2));
  if (!decoded)
    return { address, bytes: own, text: `${'DC'.padEnd(MNEMONIC_WIDTH)} X'${hexOfBytes(own)}'` };

  const extended = shorterName(decoded);
  const { mnemonic } = extended ?? decoded.instruction;
  const operands = (extended ?? decoded.instruction.format).operands.map((operand) =>
    operandText(operand, decoded),
  );
  return {
    address,
    bytes: own,
    text: `${mnemonic.padEnd(MNEMONIC_WIDTH)} ${operands.join(',')}`.trimEnd(),
  };
}

/** All of `bytes`, which lie at `origin`. */
export function disassemble(bytes: Uint8Array, origin = 0): DisassembledInstruction[] {
  const instructions: DisassembledInstruction[] = [];
  for (let at = 0; at < bytes.length; at += instructions.at(-1)!.bytes.length) {
    instructions.push(disassembleOne(bytes, at, origin + at));
  }
  return instructions;
}

/** Builds, from the instruction table, the array that leads from an opcode to its handler. */
import type { Architecture } from '../architecture.ts';
import { opcodeExtension, splitOpcode } from '../instructions/opcodes.ts';
import { INSTRUCTIONS, isPrivileged } from '../instructions/table.ts';
import { programCheck, ProgramCode } from '../interruptions/program-check.ts';
import { HANDLERS } from './all-handlers.ts';
import type { Handler } from './handler.ts';

/** Indexed by an instruction's first two bytes. */
export type DispatchTable = readonly Handler[];

const unassigned: Handler = () => programCheck(ProgramCode.OPERATION);

function privileged(handler: Handler): Handler {
  return (cpu, text, tail) => {
    if (cpu.psw.isProblemState) programCheck(ProgramCode.PRIVILEGED_OPERATION);
    handler(cpu, text, tail);
  };
}

export function buildDispatchTable(architecture: Architecture): DispatchTable {
  const table = new Array<Handler>(0x10000).fill(unassigned);
  const byLastByte = new Map<number, Handler[]>();

  /** Some opcodes end in the sixth byte, and need a second table. */
  const secondTable = (row: number): Handler[] => {
    const handlers = byLastByte.get(row) ?? new Array<Handler>(0x100).fill(unassigned);
    if (!byLastByte.has(row)) {
      table.fill((cpu, text, tail) => handlers[tail & 0xff](cpu, text, tail), row, row + 0x100);
      byLastByte.set(row, handlers);
    }
    return handlers;
  };

  for (const instruction of INSTRUCTIONS) {
    if (!instruction.architectures.includes(architecture)) continue;
    const plain = HANDLERS[instruction.mnemonic];
    const handler = isPrivileged(instruction) ? privileged(plain) : plain;
    const { firstByte, extension } = splitOpcode(instruction.opcode);
    const place = opcodeExtension(firstByte);
    const row = firstByte << 8;
    if (!place) {
      table.fill(handler, row, row + 0x100);
    } else if (place.bit >= 16) {
      secondTable(row)[extension] = handler;
    } else {
      for (let second = extension; second < 0x100; second += 1 << place.width)
        table[row + second] = handler;
    }
  }
  return table;
}

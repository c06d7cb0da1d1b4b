/** The instruction cycle: fetch, advance the PSW, execute. */
import type { Cpu } from '../cpu.ts';
import { instructionLength, LONGEST_INSTRUCTION } from '../instructions/opcodes.ts';
import { specify } from '../interruptions/program-check.ts';

/** Executes instructions to the end of the slice, or until one throws a ProgramCheck. */
export function interpret(cpu: Cpu): void {
  while (cpu.remaining > 0) {
    cpu.fastLane(false);
    if (cpu.remaining > 0) interpretOne(cpu);
  }
}

/** The same, but only as far as the first instruction that does not go on to the next. */
export function interpretToBranch(cpu: Cpu): void {
  while (!cpu.fastLane(true) && cpu.remaining > 0) {
    if (interpretOne(cpu) !== cpu.psw.address) return;
  }
}

/** Executes one instruction, and gives the address that follows it. */
export function interpretOne(cpu: Cpu): number {
  const { psw, memory } = cpu;
  const address = psw.address;
  const offset = address & memory.blockMask;
  const isInReach = address - offset === memory.codeBlock || memory.followTo(address);
  if (!isInReach || offset > memory.blockMask - LONGEST_INSTRUCTION || address & 1) {
    interpretChecked(cpu);
    return address + cpu.instructionLength;
  }
  const { view } = cpu.storage;
  const absolute = address + memory.codeOffset;
  const word = view.getInt32(absolute);
  const length = instructionLength(word >>> 24);
  cpu.remaining--;
  cpu.instructionAddress = address;
  cpu.instructionLength = length;
  psw.address = address + length;
  cpu.dispatch[word >>> 16](cpu, word & 0xff_ffff, view.getUint16(absolute + 4));
  return address + length;
}

/** Executes one instruction that the TLB does not know, or is near the end of its block or a breakpoint. */
export function interpretChecked(cpu: Cpu): void {
  const { psw, memory, breakpoints } = cpu;
  const address = psw.address;
  if (breakpoints.stopsAt(address)) return cpu.stop('breakpoint');

  // Until its first byte is known, an instruction that cannot be fetched counts as two bytes long.
  cpu.remaining--;
  advance(cpu, address, 2);
  specify((address & 1) === 0);
  const absolute = memory.locateInstruction(address);

  const head = cpu.storage.view.getUint16(absolute);
  advance(cpu, address, instructionLength(head >>> 8));
  executeFrom(cpu, address, head);
}

function advance(cpu: Cpu, address: number, length: number): void {
  cpu.instructionLength = length;
  cpu.psw.address = cpu.psw.wrap(address + length);
}

export function fetchInstructionHalfword(cpu: Cpu, address: number): number {
  return cpu.storage.view.getUint16(cpu.memory.locateInstruction(cpu.psw.wrap(address)));
}

/** Fetches the rest of the instruction at `address`, whose first halfword is `head`, and executes it. */
export function executeFrom(cpu: Cpu, address: number, head: number): void {
  const length = instructionLength(head >>> 8);
  const middle = length > 2 ? fetchInstructionHalfword(cpu, address + 2) : 0;
  const tail = length > 4 ? fetchInstructionHalfword(cpu, address + 4) : 0;
  cpu.instructionAddress = address;
  cpu.dispatch[head](cpu, ((head & 0xff) << 16) | middle, tail);
}

/** Looks at a failed program's storage, where any address may be bad. */
import { disassembleOne } from '../../cpu/disassembler.ts';
import { LONGEST_INSTRUCTION } from '../../cpu/instructions/opcodes.ts';
import { Abend } from '../services/abend.ts';
import type { KernelTask } from '../tasks/kernel-task.ts';

/** With the task's own key, so that a dump shows nothing that the program could not have read. */
export function peek(task: KernelTask, address: number, length: number): Uint8Array | undefined {
  try {
    return address < 0 ? undefined : task.space.storageWithKey(task.taskKey).read(address, length);
  } catch (error) {
    if (error instanceof Abend) return undefined;
    throw error;
  }
}

export function instructionAt(task: KernelTask, address: number): string | undefined {
  const bytes = peek(task, address, LONGEST_INSTRUCTION);
  return bytes && disassembleOne(bytes, 0, address).text.replace(/ +/, ' ');
}

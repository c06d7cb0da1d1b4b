import { abendFromOutside } from '../recovery/termination.ts';
import { Abend } from '../services/abend.ts';
import type { RegisterValues } from '../services/service.ts';
import type { KernelTask } from './kernel-task.ts';
import {
  type EntryState,
  rbChain,
  setEntryRegisters,
  stackRb,
  typeOfRb,
} from './request-blocks.ts';

/**
 * Interrupts a task to run one of its exits (STIMER, ETXR) under an IRB, even if it is waiting.
 * While one such exit runs, the next waits its turn.
 */
export function scheduleExit(task: KernelTask, state: EntryState, registers: RegisterValues): void {
  task.system.defer(() => {
    if (task.completion || task.fields.TCBFE) return;
    const active = rbChain(task).find((rb) => typeOfRb(rb) === 'IRB');
    if (active) {
      task.whenRbGoes(active, () => scheduleExit(task, state, registers));
      return;
    }
    try {
      stackRb(task, 'IRB', state).RBRESTOR = true;
      setEntryRegisters(task, state.entry, registers);
    } catch (error) {
      if (!(error instanceof Abend)) throw error;
      abendFromOutside(task, error);
    }
  });
}

/** The exit list of a DCB: words of a type byte and an address, the last with its high bit on. */
import { AMODE_31 } from '../../services/linkage.ts';
import { callGuest, type Service } from '../../services/service.ts';
import type { Task } from '../../services/task.ts';
import type { Dcb } from './open-dcb.ts';

export const ExitType = { dcbOpen: 0x05, jfcb: 0x07, abend: 0x11 } as const;

const LAST_ENTRY = 0x80;

export function findExit(dcb: Dcb, type: number): number | undefined {
  if (dcb.DCBEXLSA === 0 || dcb.DCBEXLSA % 2 === 1) return undefined;
  for (let entry = dcb.DCBEXLSA; ; entry += 4) {
    const code = dcb.memory.readNumber(entry, 1);
    if ((code & ~LAST_ENTRY) === type) return dcb.memory.readNumber(entry + 1, 3);
    if (code & LAST_ENTRY) return undefined;
  }
}

/** Runs an exit routine with the program's own registers 2 to 13, key and addressing mode. */
export function* callExit(task: Task, routine: number, parameter: number): Service {
  const registers: Record<number, number> = { 1: parameter };
  for (let number = 2; number <= 13; number++) registers[number] = task.registers.get(number);
  const entry = task.callerAmode === 24 ? routine : routine + AMODE_31;
  yield* callGuest({ entry, registers, key: task.callerKey });
}

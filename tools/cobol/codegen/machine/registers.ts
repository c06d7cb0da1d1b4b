/** What each general register is for. docs/cobol-internals.md has the whole convention. */
import { Unsupported } from '../messages.ts';

export type Register = number;

/** Arguments and results of library routines, and scratch for a few instructions. */
export const R0 = 0;
export const R1 = 1;
/** The first register handed out, and the one that TRT changes. */
export const R2 = 2;
export const LAST_WORK_REGISTER = 8;
/** R9, R10 and R11 address the first 12K of the instance, 4K each. */
export const INSTANCE_BASE = 9;
export const INSTANCE_BASE_COUNT = 3;
export const CONSTANTS_BASE = 12;
export const FRAME_BASE = 13;
/** Linkage. The emitter also borrows these two to reach distant operands. */
export const R14 = 14;
export const R15 = 15;

/** The floating-point registers: the value being worked out, and a second operand. */
export const F0 = 0;
export const F2 = 2;

/** R2 to R8, handed out like a stack. None holds a value from one statement to the next. */
export class WorkRegisters {
  private next: Register = R2;

  take(): Register {
    if (this.next > LAST_WORK_REGISTER) {
      throw new Unsupported('Subscripts and reference modification nested this deeply');
    }
    return this.next++;
  }

  /** Runs `work`, then frees the registers that it took. */
  scope<Result>(work: () => Result): Result {
    const mark = this.next;
    try {
      return work();
    } finally {
      this.next = mark;
    }
  }
}

/**
 * A service is a generator that runs under a request block of a guest task. It runs without
 * interruption from one yield to the next. What it yields is carried out by guest code
 * (os/nucleus/gate.asm), so a service that waits really WAITs, and the dispatcher runs someone else.
 *
 * Call one service from another with `yield*`. When the task is abended from outside, or in a
 * routine that the service called, `TaskEnding` is thrown where it waits. So `finally` runs, and
 * may still yield; a `catch` must throw again whatever it does not know. `task.recovering`
 * intercepts such an abend.
 */
import type { Signal } from './signal.ts';

export type Service<Result = void> = Generator<ServiceRequest, Result, Int32Array>;

/** Register values by register number; those left out are zero. */
export type RegisterValues = Readonly<Partial<Record<number, number>>>;

export interface GuestCall {
  /** With the high bit on, the routine is entered in AMODE 31. */
  entry: number;
  /** R14 and R15 are set for you, and so is R13 (a save area) unless you give it. */
  registers?: RegisterValues;
  /** By default the routine runs in problem state with the task's own key. */
  key?: number;
  supervisorState?: boolean;
  programMask?: number;
  /** The CDE of the module, if the routine is one. */
  cde?: number;
}

export type ServiceRequest =
  | { kind: 'wait'; ecbs: readonly number[]; signals: readonly Signal[] }
  | { kind: 'pause' }
  | { kind: 'svc'; number: number; registers: RegisterValues }
  | { kind: 'call'; call: GuestCall };

/** Thrown into a waiting service to unwind it. It is no Error, so that no handler mistakes it. */
export class TaskEnding {
  readonly reason = 'The request block of this service is being removed';
}

/**
 * Waits until one of the ECBs is posted; clearing it is up to you. WAIT stores into it with key 0,
 * so an ECB that a program named must first be checked through `task.storage`.
 */
export function* waitForEcb(...ecbs: number[]): Service {
  yield { kind: 'wait', ecbs, signals: [] };
}

/** Waits until one of the signals is raised or one of the ECBs is posted. Nothing is reset. */
export function* waitForAny(signals: readonly Signal[], ecbs: readonly number[] = []): Service {
  yield { kind: 'wait', ecbs, signals };
}

/**
 * Lets interruptions and other tasks have their turn. It costs a few microseconds; long work
 * should pause every millisecond or so, which is also when it can be cancelled or timed out.
 */
export function* pause(): Service {
  yield { kind: 'pause' };
}

/** Issues an SVC in key 0 and supervisor state, with R0, R1 and R15. Returns all 16 registers. */
export function* issueSvc(number: number, registers: RegisterValues = {}): Service<Int32Array> {
  return yield { kind: 'svc', number, registers };
}

/** Runs a guest routine under a PRB of its own, as SYNCH does. Returns its final 16 registers. */
export function* callGuest(call: GuestCall): Service<Int32Array> {
  return yield { kind: 'call', call };
}

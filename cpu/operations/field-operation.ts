import type { RealStorage } from '../storage/real-storage.ts';

/**
 * The work of a storage-to-storage instruction, on operands that are known to be within reach and
 * in one piece. The interpreter and translated code both call these.
 *
 * Gives the condition code, 0 if the instruction sets none. For an exception it changes nothing
 * and gives the `ProgramCode` negated: translated code cannot have anything thrown through it.
 * Some instructions use `length2` for a number of another kind.
 */
export type FieldOperation = (
  storage: RealStorage,
  first: number,
  length1: number,
  second: number,
  length2: number,
) => number;

/**
 * A host program is a generator behind a small real load module. So it is found by the normal
 * search, runs under a task, uses DD statements, and can be linked to, timed and cancelled.
 */
import type { Service } from './service.ts';
import { PRIVATE_SVC } from './system.ts';
import type { Task } from './task.ts';

export interface Invocation {
  /** The text behind the first address of the parameter list, as EXEC passes PARM. Read on demand. */
  readonly parm: string;
  /** R1 at entry. */
  readonly parameterList: number;
  /** The addresses in that list, up to the one with its high bit on. Read on demand. */
  readonly parameters: readonly number[];
  /** The name or alias by which it was called. */
  readonly calledAs: string;
}

export interface HostProgram {
  name: string;
  aliases?: readonly string[];
  /** Linked with AC=1. Called from an unauthorized job step, it abends with S047. */
  authorized?: boolean;
  /** Returns the return code. */
  run(task: Task, invocation: Invocation): Service<number>;
}

/** The assembler source of the program's load module, with its linkage editor statements. */
export function hostProgramSource({ name, aliases = [], authorized }: HostProgram): string[] {
  const label = name.padEnd(8);
  return [
    ...aliases.map((alias) => `         PUNCH ' ALIAS ${alias}'`),
    ...(authorized ? ["         PUNCH ' SETCODE AC(1)'"] : []),
    `${label} CSECT`,
    `${label} AMODE ANY`,
    `${label} RMODE 24`,
    '         LA    0,HOSTNAME-*(,15)   R1 is the parameter list',
    `         SVC   ${PRIVATE_SVC.hostProgram}                 Run the host program`,
    '         BR    14                  R15 is its return code',
    `HOSTNAME DC    CL8'${name}'`,
    '         END',
  ];
}

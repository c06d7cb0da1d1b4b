/** The pairs of phrases, such as ON OVERFLOW and NOT ON OVERFLOW, that end many statements. */
import type { Branches } from '../../model/statements.ts';
import type { Generator } from '../generator.ts';
import { type CodeLabel, When } from '../machine/emitter.ts';
import { R15 } from '../machine/registers.ts';

/** Control falls into the success phrase; `failed` is placed at the other. */
export function branchOut(
  gen: Generator,
  { success, failure = [] }: Branches,
  failed: CodeLabel,
): void {
  const done = gen.code.newLabel();
  gen.statements(success);
  if (failure.length > 0) gen.code.jump(done);
  gen.code.place(failed);
  gen.statements(failure);
  if (failure.length > 0) gen.code.place(done);
}

/** Runs `afterwards`, then the phrase that the library's return code chose: 0 is success. */
export function branchOnReturnCode(
  gen: Generator,
  branches: Branches | undefined,
  afterwards: () => void,
): void {
  if (!branches) {
    afterwards();
    return;
  }
  const code = gen.frame.temporary(1);
  const failed = gen.code.newLabel();
  gen.emit('STC', R15, code);
  afterwards();
  gen.emit('CLI', code, 0);
  gen.code.branch(When.notEqual, failed);
  branchOut(gen, branches, failed);
}

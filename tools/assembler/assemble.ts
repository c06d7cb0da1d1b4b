import type { Assembly, AssemblyOptions } from './types.ts';

/** Assembles card images. A mistake in the source gives a diagnostic, never an exception. */
export function assemble(sourceLines: readonly string[], options: AssemblyOptions = {}): Assembly {
  throw new Error(`Cannot assemble the ${sourceLines.length} cards of ${options.member} yet`);
}

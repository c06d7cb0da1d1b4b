import type { AnyBlock } from './block.ts';
import { mappingMacro } from './dsect.ts';

/** Every control block. Those that share a macro are mapped in this order. */
export const ALL_BLOCKS: readonly AnyBlock[] = [];

/** The mapping macros of SYS1.MACLIB: the lines of each, by member name. */
export function generateMappingMacros(): Map<string, string[]> {
  const names = new Set(ALL_BLOCKS.map((block) => block.declaration.macro));
  const macros = new Map<string, string[]>();
  for (const name of names) {
    const blocks = ALL_BLOCKS.filter((block) => block.declaration.macro === name);
    macros.set(name, mappingMacro(name, blocks));
  }
  return macros;
}

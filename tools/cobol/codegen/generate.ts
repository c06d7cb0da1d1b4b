/** The code generator: a checked program, with those it contains, becomes one object module. */
import type { CompilerOptions } from '../model/options.ts';
import type { Program } from '../model/program.ts';
import type { GeneratedCode } from './generated-code.ts';

export function generate(program: Program, _options: CompilerOptions): GeneratedCode {
  const text = 'Code generation is not available.';
  return {
    module: { symbols: [], text: [], relocations: [] },
    diagnostics: [{ id: 'IGYCB7000-U', severity: 16, text, span: program.span }],
    lines: () => [],
  };
}

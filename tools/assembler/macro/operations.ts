/** What each operation code means now: macro definitions and OPSYN can change it. */
import { nearestWord } from '../../../loader/messages/nearest-word.ts';
import { byMnemonic } from '../../../cpu/instructions/table.ts';
import { DIRECTIVES } from '../directives/table.ts';
import { findMnemonic, instructionHandler, type Mnemonic } from '../instructions/machine.ts';
import { Problem } from '../messages/problem.ts';
import { isSymbol } from '../source/scanner.ts';
import type { Handler } from '../statement.ts';
import {
  CONDITIONAL_INSTRUCTIONS,
  type ConditionalHandler,
  IMMEDIATE_INSTRUCTIONS,
  type ImmediateHandler,
} from './control.ts';
import type { MacroDefinition } from './definition.ts';
import type { MacroProcessor } from './processor.ts';

export type Operation =
  | { kind: 'instruction'; handler: Handler; length: number; isExtended: boolean }
  | { kind: 'directive'; handler: Handler; name: string }
  | { kind: 'conditional'; handler: ConditionalHandler }
  | { kind: 'immediate'; handler: ImmediateHandler }
  | { kind: 'macro'; definition: MacroDefinition };

const LONGEST_MEMBER_NAME = 8;
const ARCHITECTURE_OF_OPTABLE: Record<string, 's370' | 'esa390'> = {
  DOS: 's370',
  370: 's370',
  XA: 'esa390',
  ESA: 'esa390',
};

export class Operations {
  /** Holds undefined for a name that OPSYN has deleted, or that is no instruction. */
  private readonly table = new Map<string, Operation | undefined>();

  constructor(private readonly processor: MacroProcessor) {}

  /** Without a search of the library. */
  known(name: string): Operation | undefined {
    const operation = this.table.get(name);
    if (operation || this.table.has(name)) return operation;
    const builtIn = this.builtIn(name);
    this.table.set(name, builtIn);
    return builtIn;
  }

  find(name: string): Operation | undefined {
    const known = this.known(name);
    if (known) return known;
    const definition = this.libraryMacro(name);
    if (definition instanceof Problem) throw definition;
    if (!definition) return undefined;
    for (const { problem, source } of definition.problems) {
      this.processor.report(
        new Problem(
          problem.message,
          problem.subject,
          `See line ${source.cards[0].line} of ${source.cards[0].member}`,
        ),
      );
    }
    const macro: Operation = { kind: 'macro', definition };
    this.table.set(name, macro);
    return macro;
  }

  redefine(name: string, operation: Operation | undefined): void {
    this.table.set(name, operation);
  }

  /** O': assembler, extended or ordinary instruction, macro, macro still in the library, or undefined. */
  attribute(name: string): string {
    const operation = this.known(name);
    if (!operation) return this.libraryMacro(name) ? 'S' : 'U';
    if (operation.kind === 'instruction') return operation.isExtended ? 'E' : 'O';
    return operation.kind === 'macro' ? 'M' : 'A';
  }

  likelySpelling(name: string): string | undefined {
    const inUse = [...this.table].filter(([, operation]) => operation).map(([each]) => each);
    return nearestWord(name, [...inUse, ...DIRECTIVES.keys(), ...byMnemonic.keys()]);
  }

  private libraryMacro(name: string): MacroDefinition | Problem | undefined {
    if (!isSymbol(name) || name.length > LONGEST_MEMBER_NAME) return undefined;
    return this.processor.cache.find(name, this.processor.library);
  }

  private builtIn(name: string): Operation | undefined {
    const conditional = CONDITIONAL_INSTRUCTIONS.get(name);
    if (conditional) return { kind: 'conditional', handler: conditional };
    const immediate = IMMEDIATE_INSTRUCTIONS.get(name);
    if (immediate) return { kind: 'immediate', handler: immediate };
    const directive = DIRECTIVES.get(name);
    if (directive) return { kind: 'directive', handler: directive, name };
    const added = this.processor.options.dialect?.instructions.get(name);
    if (added) return { kind: 'instruction', ...added, isExtended: false };
    const mnemonic = findMnemonic(name);
    if (!mnemonic || !this.isInOptable(mnemonic)) return undefined;
    const { instruction } = mnemonic;
    const isExtended = instruction.mnemonic !== name;
    return {
      kind: 'instruction',
      handler: instructionHandler(mnemonic),
      length: instruction.format.length,
      isExtended,
    };
  }

  private isInOptable({ mnemonic, instruction: { architectures } }: Mnemonic): boolean {
    const { optable, xf } = this.processor.program.settings;
    if (xf && !architectures.includes('s370') && this.processor.library(mnemonic)) return false;
    const wanted = ARCHITECTURE_OF_OPTABLE[optable];
    return !wanted || architectures.includes(wanted);
  }
}

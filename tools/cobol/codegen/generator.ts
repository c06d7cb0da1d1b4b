/** The state of one compilation, which every part of the generator is handed. */
import type { Mnemonic } from '../../../cpu/instructions/table.ts';
import type { Diagnostic } from '../../../loader/messages/diagnostic.ts';
import type { CompilerOptions } from '../model/options.ts';
import type { Reference } from '../model/operands.ts';
import type { Paragraph, Program } from '../model/program.ts';
import type { Label, SourceStatement, Statement } from '../model/statements.ts';
import type { Field } from './machine/address.ts';
import { type CodeLabel, Emitter, type MachineOperand } from './machine/emitter.ts';
import { R14, R15, WorkRegisters } from './machine/registers.ts';
import { Constants } from './storage/constants.ts';
import type { FrameLayout } from './storage/frame-layout.ts';
import { UnitLayout } from './storage/unit-layout.ts';

/**
 * Statements hold statements, and a subscript is an expression that holds references. The two
 * ways back up are passed in, so that the modules import one another in one direction only.
 */
export interface Recursions {
  statement(gen: Generator, statement: Statement): void;
  locate(gen: Generator, reference: Reference): Field;
}

export class Generator {
  readonly code = new Emitter();
  readonly registers = new WorkRegisters();
  readonly constants = new Constants();
  readonly layout: UnitLayout;
  /** Where a paragraph that ends the range of some PERFORM finds its way back. */
  readonly exitCells = new Map<Paragraph, Field>();
  /** The program whose frame R13 addresses. */
  program: Program;
  /** The statement whose code is being emitted. */
  source?: SourceStatement;
  /** What each statement refers to, for the source table. */
  readonly operands = new Map<SourceStatement, Set<Reference>>();
  readonly diagnostics: Diagnostic[] = [];
  /** Initial values. They follow the constants, so as not to use up the 4K nearest to R12. */
  readonly images: { label: CodeLabel; bytes: Uint8Array }[] = [];
  private readonly labels = new Map<Paragraph | Label | Program, CodeLabel>();

  constructor(
    outermost: Program,
    readonly options: CompilerOptions,
    private readonly recursions: Recursions,
  ) {
    this.layout = new UnitLayout(outermost);
    this.program = outermost;
  }

  get frame(): FrameLayout {
    return this.layout.frames.get(this.program)!;
  }

  emit(mnemonic: Mnemonic, ...operands: MachineOperand[]): void {
    this.code.emit(mnemonic, ...operands);
  }

  /** Runs `work`, then frees the registers and temporaries that it took. */
  scope<Result>(work: () => Result): Result {
    return this.frame.scope(() => this.registers.scope(work));
  }

  /** No register may be in use, and temporaries do not survive. */
  statements(statements: readonly Statement[]): void {
    for (const statement of statements) {
      this.scope(() => this.recursions.statement(this, statement));
    }
  }

  /**
   * The bytes of a reference; if its length varies, as many as there can be. It may take a
   * register, and change R0, R1 and the condition code.
   */
  locate(reference: Reference): Field {
    if (this.source) this.operands.get(this.source)!.add(reference);
    return this.recursions.locate(this, reference);
  }

  /** Calls a routine that the linkage editor supplies. R2 to R13 come back unchanged. */
  callExternal(name: string): void {
    this.emit('L', R15, this.constants.external(name));
    this.emit('BASR', R14, R15);
  }

  /** `bytes` is a whole number of fullwords. */
  placeApart(bytes: Uint8Array, name: string): CodeLabel {
    const label = this.code.newLabel(`initial ${name}`);
    this.images.push({ label, bytes });
    return label;
  }

  labelOf(place: Paragraph | Program): CodeLabel {
    return this.remembered(place, place.name || undefined);
  }

  /** Labels within paragraphs are numbered, since their names are not unique. */
  innerLabelOf(label: Label): CodeLabel {
    return this.remembered(label);
  }

  private remembered(place: Paragraph | Label | Program, name?: string): CodeLabel {
    let label = this.labels.get(place);
    if (!label) {
      label = this.code.newLabel(name);
      this.labels.set(place, label);
    }
    return label;
  }
}

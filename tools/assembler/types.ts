/** What goes into an assembly and what comes out. */
import type { Diagnostic, Span } from '../../loader/messages/diagnostic.ts';
import type { ObjectModule } from '../../loader/object-module.ts';
import type { MacroCache } from './macro/macro-cache.ts';
import type { Settings } from './options.ts';
import type { Program } from './program/program.ts';
import type { Handler } from './statement.ts';

/** Gives the cards of a macro or COPY member, or undefined if there is none of that name. */
export type Library = (name: string) => readonly string[] | undefined;

export interface AssemblyOptions {
  /** What diagnostics call the source. The default is SYSIN. */
  member?: string;
  library?: Library;
  /** Share one between assemblies, and each library macro is parsed once. */
  cache?: MacroCache;
  /** The options as PARM= gives them, such as `RENT,SYSPARM(TEST)`. */
  parm?: string;
  /** For &SYSDATE, &SYSTIME and the listing. Its UTC fields are read. */
  now?: Date;
  /** Whether to make a listing. The default is not to. */
  listing?: boolean;
  /** For &SYSJOB and &SYSSTEP. */
  job?: { jobName: string; stepName: string };
  dialect?: Dialect;
}

/** How a translator that is built on this one, such as ASSIST, differs from it. */
export interface Dialect {
  /** More machine instructions, by mnemonic. */
  instructions: ReadonlyMap<string, { handler: Handler; length: number }>;
  /** Bytes skipped for alignment get no text, where they would else be zeros. */
  leavesGaps: boolean;
  listing(program: Program): string[];
}

export interface AssemblerDiagnostic extends Diagnostic {
  /** The card that `span` points at, for `renderDiagnostic`. */
  card?: string;
  /** The statement's number in the listing. */
  statement: number;
}

export interface AssembledSymbol {
  name: string;
  /** An address in the object module, an offset in a DSECT, or an absolute value. */
  value: number;
  /** The section or DSECT that it lies in; undefined for an absolute symbol. */
  section?: string;
  inDummySection: boolean;
  /** The length and type attributes. */
  length: number;
  type: string;
}

/** Where a statement's bytes are, for a debugger. */
export interface StatementAddress {
  statement: number;
  section: string;
  /** An address in the object module. */
  address: number;
  length: number;
  isInstruction: boolean;
  /** The statement, after substitution. */
  text: string;
  /** In a macro expansion, `from` leads back to the call in the user's source. */
  span: Span;
}

/** What one END statement closes. */
export interface AssembledProgram {
  module: ObjectModule;
  /** The cards of PUNCH and REPRO, as text. */
  punched: string[];
  symbols: AssembledSymbol[];
  statements: StatementAddress[];
}

export interface Assembly {
  /** 80-byte cards: each program's object deck, with the cards of PUNCH and REPRO in place. */
  deck: Uint8Array[];
  /** One for each program in the source; nearly always there is one. */
  modules: ObjectModule[];
  programs: AssembledProgram[];
  /** Each line begins with its ASA control character. Empty if no listing was asked for. */
  listing: string[];
  diagnostics: AssemblerDiagnostic[];
  returnCode: number;
  /** The options that were in force. */
  settings: Settings;
  /** How many cards of the source were read. With NOBATCH, that is up to the first END. */
  cardsRead: number;
}

/** What the generator hands back. */
import type { Diagnostic } from '../../../loader/messages/diagnostic.ts';
import type { ObjectModule } from '../../../loader/object-module.ts';
import type { Paragraph, Program } from '../model/program.ts';
import type { SourceStatement } from '../model/statements.ts';

/** Each offset counts from the start of the control section. */
export type CodeLine = { offset: number } & (
  | { kind: 'program'; program: Program }
  | { kind: 'paragraph'; paragraph: Paragraph }
  /** `resumed`: more of a statement's code, after the statements nested in it. */
  | { kind: 'statement'; statement: SourceStatement; resumed: boolean }
  /** A branch target, named as the operands of instructions name it. */
  | { kind: 'label'; name: string }
  /** `remark` names the data items and constants that the operands address. */
  | { kind: 'instruction'; bytes: Uint8Array; mnemonic: string; operands: string; remark: string }
);

export interface GeneratedCode {
  /** Of no use if a diagnostic has severity 12 or more. */
  module: ObjectModule;
  diagnostics: Diagnostic[];
  /** The code in order, for LIST and OFFSET. It is formatted only when asked for. */
  lines: () => CodeLine[];
}

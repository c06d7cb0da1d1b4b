/** A checked COBOL program: what the front end hands to the generator, charts and debugger. */
import type { Span } from '../../../loader/messages/diagnostic.ts';
import type { DataItem, StorageArea } from './data.ts';
import type { CobolFile, OpenMode } from './files.ts';
import type { Reference } from './operands.ts';
import type { Statement } from './statements.ts';

/**
 * Control falls from each paragraph into the next. A section header is a paragraph too, usually
 * empty, and so is the code that follows the division header or an ENTRY statement.
 */
export interface Paragraph {
  /** Empty if the source gives it none. */
  name: string;
  kind: 'section' | 'paragraph' | 'generated';
  /** The name of the section that holds it. */
  section?: string;
  span: Span;
  statements: Statement[];
}

export interface EntryPoint {
  /** The external symbol: folded, and cut to eight characters. */
  name: string;
  /**
   * Each word of the caller's parameter list is stored in one of these fullwords; an address
   * loses its high-order bit. Most are the `pointer` of a based area.
   */
  parameters: { word: Reference; by: 'reference' | 'value' }[];
  start: Paragraph;
}

/** USE AFTER STANDARD ERROR PROCEDURE. One that names the file wins over one for its mode. */
export interface ErrorProcedure {
  files: CobolFile[];
  mode?: OpenMode;
  /** It also serves contained programs that have none of their own. */
  global: boolean;
  first: Paragraph;
  last: Paragraph;
}

export interface Program {
  /** As written in PROGRAM-ID. */
  name: string;
  span: Span;
  initial: boolean;
  recursive: boolean;
  /** The areas that it declares. A contained program also refers to its containers' areas and files. */
  areas: StorageArea[];
  /** Its level 01, 66 and 77 items, index names and special registers, in order. */
  records: DataItem[];
  files: CobolFile[];
  /** The PROGRAM-ID's, then one for each ENTRY statement. */
  entries: EntryPoint[];
  /** The declaratives come first. The last paragraph never falls off its end. */
  paragraphs: Paragraph[];
  errorProcedures: ErrorProcedure[];
  container?: Program;
  contained: Program[];
}

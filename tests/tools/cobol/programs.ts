/** Small COBOL sources for tests. */
import { compile, type CompileRequest } from '../../../tools/cobol/compile.ts';

const AREA_A = ' '.repeat(7);

/** Puts each line in the reference format, starting in area A. */
export const cards = (text: string) => text.split('\n').map((line) => AREA_A + line);

export interface Parts {
  environment?: string;
  files?: string;
  data?: string;
  procedure?: string;
}

/** The statements go in area B. */
export function program({ environment, files, data = '', procedure = '' }: Parts) {
  return cards(
    [
      'IDENTIFICATION DIVISION.',
      'PROGRAM-ID. SAMPLE.',
      ...(environment ? ['ENVIRONMENT DIVISION.', environment] : []),
      'DATA DIVISION.',
      ...(files ? ['FILE SECTION.', files] : []),
      'WORKING-STORAGE SECTION.',
      data,
      'PROCEDURE DIVISION.',
      procedure.replace(/^(?=.)/gm, '    '),
    ].join('\n'),
  );
}

/** Each diagnostic as its id and the text that it marks. */
export function marks(source: string[], request?: CompileRequest) {
  return compile(source, request).diagnostics.map(({ id, span, card = '' }) =>
    `${id} ${card.slice(span.column - 1, span.column - 1 + span.length)}`.trimEnd(),
  );
}

export const messages = (source: string[], request?: CompileRequest) =>
  compile(source, request).diagnostics.map(({ text }) => text);

/** The records of a program that compiles without a diagnostic, by name. */
export function recordsOf(source: string[], request?: CompileRequest) {
  const { diagnostics, programs } = compile(source, request);
  if (diagnostics.length > 0) throw new Error(diagnostics.map(({ text }) => text).join('\n'));
  return Object.fromEntries(programs[0].records.map((record) => [record.name, record]));
}

/** Writes the COBOL statements that stand for one command. */
import type { TextWord } from '../../cobol/source/member.ts';
import { encodeCall, NUMBER_LENGTH, STUB_NAME, type CallOption } from '../language/call-format.ts';
import type { ParsedCommand } from './parse-command.ts';
import { literalAt, wordsAt, type Piece } from './words.ts';

/** No command has more numbers or pointers than this. */
const TEMPORARIES = 10;
const POINTER_LENGTH = 4;
const OUTCOME = 'DFHEIGO';

const numbered = (declare: (number: number) => string): string =>
  Array.from({ length: TEMPORARIES }, (_, index) => declare(index + 1)).join(' ');

/** The WORKING-STORAGE that the statements use. */
export const TEMPORARY_ENTRIES = `01 DFHEIVAR GLOBAL . 02 ${OUTCOME} PIC S9(9) COMP-5 .
  ${numbered((number) => `02 DFHEIV${number} PIC S9(15) COMP-3 .`)}
  ${numbered((number) => `02 DFHEIP${number} POINTER .`)}`;

/** The paragraphs that a program's HANDLE commands name, which they pass by number. */
export class Labels {
  readonly all: TextWord[][] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(label: TextWord[]): number {
    const key = label.map(({ text }) => text).join(' ');
    if (!this.numbers.has(key)) this.numbers.set(key, this.all.push(label));
    return this.numbers.get(key) ?? 0;
  }
}

const isConstant = ([first]: TextWord[]): boolean =>
  first.kind === 'literal' || /^([+-]?\d+|LENGTH|FUNCTION|ZEROE?S?)$/.test(first.text);

function lengthOf(argument: TextWord[]): Piece[] {
  const [{ kind, text, prefix }] = argument;
  if (kind === 'literal') return [String(prefix === 'X' ? text.length / 2 : text.length)];
  return /^(SPACES?|ZEROE?S?|(LOW|HIGH)-VALUES?)$/.test(text) ? ['1'] : ['LENGTH OF', argument];
}

export function expandCommand(
  { origin, text: standsFor, syntax, options }: ParsedCommand,
  labels: Labels,
): TextWord[] {
  const before: Piece[] = [];
  const parameters: Piece[] = [];
  const after: Piece[] = [];
  let temporaries = 0;
  const called = options.map(({ name, kind, argument }): CallOption => {
    if (!argument) return { name, hasArgument: false };
    if (kind === 'label') return { name, hasArgument: false, label: labels.numberOf(argument) };
    if (kind === 'area') {
      parameters.push('BY REFERENCE', argument, 'BY VALUE', ...lengthOf(argument));
    } else if (kind === 'pointer') {
      const pointer = `DFHEIP${++temporaries}`;
      before.push(`SET ${pointer} TO`, argument);
      parameters.push(`BY REFERENCE ${pointer} BY VALUE ${POINTER_LENGTH}`);
      after.push('SET', argument, `TO ${pointer}`);
    } else {
      const number = `DFHEIV${++temporaries}`;
      // Without REWRITE, ITEM only receives, and may hold anything beforehand.
      const isRead =
        kind !== 'result' &&
        (name !== 'ITEM' ||
          syntax.name !== 'WRITEQ TS' ||
          options.some((one) => one.name === 'REWRITE'));
      before.push(
        ...(isRead ? [`COMPUTE ${number} =`, argument] : [`MOVE LOW-VALUES TO ${number}`]),
      );
      parameters.push(`BY REFERENCE ${number} BY VALUE ${NUMBER_LENGTH}`);
      if (kind === 'result' || (kind === 'length' && !isConstant(argument)))
        after.push(`IF ${number} NUMERIC MOVE ${number} TO`, argument, 'END-IF');
    }
    return { name, hasArgument: true };
  });

  if (syntax.name === 'RETURN' || syntax.name === 'XCTL')
    after.push(`IF ${OUTCOME} < 0 STOP RUN END-IF`);
  if (labels.all.length > 0) after.push('GO TO', ...labels.all, `DEPENDING ON ${OUTCOME}`);
  const text = literalAt(
    origin,
    `${encodeCall({ command: syntax, line: origin.span.line, options: called })}\0`,
  );
  const verb = wordsAt(origin, 'CALL').map((word) => ({ ...word, standsFor }));
  return wordsAt(
    origin,
    ...before,
    verb,
    literalAt(origin, STUB_NAME),
    'USING',
    text,
    ...parameters,
    `RETURNING ${OUTCOME} END-CALL`,
    ...after,
  );
}

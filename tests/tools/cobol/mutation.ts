/** Damages COBOL sources at random. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';

const ODD_WORDS =
  `( ) . : == ' " - * ** 0 -1 1.5 99999999999999999999 X(0) 9(40) ALL OF NOT END-IF ELSE
  THRU FUNCTION ZERO SPACES NULL 01 66 77 88 OCCURS REDEFINES DEPENDING COMP-2 POINTER INDEX COPY
  REPLACE >>IF SECTION DIVISION FILLER (1:1) (0) X'F' RETURN-CODE TALLY`.split(/\s+/);

/** The in-stream COBOL programs of the decks in a folder. */
export function programsIn(folder: string) {
  const decks = readdirSync(folder).filter((file) => file.endsWith('.jcl'));
  return decks
    .flatMap((file) => readFileSync(join(folder, file), 'utf8').split(/^\/[/*].*\n/m))
    .filter((text) => text.includes('PROGRAM-ID'))
    .map((text) => text.split('\n'));
}

export const mutations = fc.array(
  fc.record({ kind: fc.noBias(fc.nat(8)), place: fc.noBias(fc.nat()), other: fc.noBias(fc.nat()) }),
  { minLength: 1, maxLength: 3 },
);

export function mutate(
  source: string[],
  changes: { kind: number; place: number; other: number }[],
) {
  const lines = [...source];
  for (const { kind, place, other } of changes) {
    const at = place % lines.length;
    const words = lines.join(' ').split(/\s+/);
    const names = words.filter((word) => /^[A-Z][\w-]*$/.test(word));
    const pieces = lines[at].split(/( +)/);
    const piece = 2 * (1 + ((place >> 10) % Math.max(pieces.length >> 1, 1)));
    const withPiece = (word: string) => pieces.toSpliced(piece, 1, word).join('');
    const edits = [
      () => withPiece(''),
      () => withPiece(words[other % words.length]),
      () => withPiece(names[other % names.length] ?? ''),
      () => withPiece(ODD_WORDS[other % ODD_WORDS.length]),
      () => withPiece(`${pieces[piece] ?? ''} ${ODD_WORDS[other % ODD_WORDS.length]}`),
      () => lines[other % lines.length],
      () => lines[at].slice(other % 8),
      () => lines[at].slice(0, other % 72),
      () => '',
    ];
    lines[at] = edits[kind]();
  }
  return lines;
}

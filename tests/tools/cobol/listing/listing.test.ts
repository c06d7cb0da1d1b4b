import { expect, test } from 'vitest';
import { compile } from '../../../../tools/cobol/compile.ts';
import { cards, program } from '../programs.ts';

const copybook = () => cards('01 SUMS.\n   05 TOTAL PIC S9(5) COMP-3.');
const listing = (procedure: string, parm = '') =>
  compile(program({ data: 'COPY SUMS.', procedure }), { parm, copybook })
    .listing()
    .map((line) => line.slice(1));

test('a diagnostic stands under its place, and again in the summary', () => {
  const lines = listing('ADD 1 TO TOTL.');
  const at = lines.findIndex((line) => line.includes('ADD 1 TO TOTL'));
  expect(lines[at + 1].indexOf('^^^^')).toBe(lines[at].indexOf('TOTL'));
  expect(lines[at + 2]).toMatch(/^==000009==> IGYPS2121-S {2}"TOTL" was not defined/);
  expect(lines).toContainEqual(expect.stringMatching(/^ {5}9 {2}IGYPS2121-S/));
  expect(lines.at(-1)).toBe('Return code 12');
});

test('copied lines are marked, and XREF says where a name is changed', () => {
  const text = listing('ADD 1 TO TOTAL.\nDISPLAY TOTAL.').join('\n');
  expect(text).toMatch(/000007C +05 TOTAL/);
  expect(text).toMatch(/ 7 {3}TOTAL[. ]+M9 10\n/);
});

test('MAP, LIST and OFFSET', () => {
  const text = listing('ADD 1 TO TOTAL.', 'MAP,LIST,OFFSET').join('\n');
  expect(text).toMatch(/5 {2}TOTAL[. ]+WORKING-STORAGE +00000000 +DS CL3 +Packed-Dec/);
  expect(text).toMatch(/000009: +ADD 1 TO TOTAL\n +[0-9A-F]{6} +FA20 .* AP .*TOTAL/);
  expect(text).toMatch(/000009 [0-9A-F]{6} ADD/);
});

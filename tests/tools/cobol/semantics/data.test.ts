import { expect, test } from 'vitest';
import { hexOfBytes } from '../../../../cpu/encoding/hex.ts';
import { marks, program, recordsOf } from '../programs.ts';

const item = (clauses: string) => recordsOf(program({ data: `01 A ${clauses}.` })).A;

test.each([
  ['PIC S9(3)V99', 5, { category: 'numeric', digits: 5, scale: 2, signed: true }],
  ['PIC 99PPP COMP-3', 2, { digits: 2, scale: -3 }],
  ['PIC VPP9 COMP', 2, { digits: 1, scale: 3 }],
  ['PIC S9(10) BINARY', 8, { usage: 'binary' }],
  ['PIC S9 SIGN LEADING SEPARATE', 2, { signLeading: true, signSeparate: true }],
  ['PIC $$,$$9.99CR', 11, { category: 'numeric-edited', digits: 6, scale: 2, floating: '$' }],
  ['PIC 99V9 BLANK WHEN ZERO', 3, { category: 'numeric-edited', scale: 1 }],
  ['PIC XX/99', 5, { category: 'alphanumeric-edited' }],
  ['PIC A(4) JUST', 4, { category: 'alphabetic', justified: true }],
])('%s', (clauses, size, type) => {
  expect(item(clauses)).toMatchObject({ size, type });
});

test.each(['9V9V9', 'Z*9', '9Z', '+9-', 'S$9', 'X(0)', '9(19)', 'XZ', 'CR9'])(
  'PIC %s is refused',
  (picture) => {
    expect(marks(program({ data: `01 A PIC ${picture}.` }))).toEqual([`IGYDS1145-S ${picture}`]);
  },
);

test.each([
  ['PIC S99V9 VALUE -1.5', 'F0F1D5'],
  ['PIC S99 SIGN TRAILING SEPARATE VALUE 7', 'F0F74E'],
  ['PIC 999 COMP-3 VALUE 42', '042F'],
  ['PIC S9(4) COMP VALUE -2', 'FFFE'],
  ['PIC 9(4) COMP-5 VALUE 65535', 'FFFF'],
  ['COMP-1 VALUE 1.5E+1', '41F00000'],
  ["PIC X(5) VALUE ALL 'AB'", 'C1C2C1C2C1'],
  ["PIC X(3) VALUE Z'A'", 'C10040'],
  ['.\n 05 B PIC 9 OCCURS 3 VALUE 4', 'F4F4F4'],
])('the first value of %s', (clauses, bytes) => {
  const { area } = item(clauses);
  expect('image' in area && hexOfBytes(area.image)).toBe(bytes);
});

test('SYNCHRONIZED adds slack before an item and between occurrences', () => {
  const [table] = item(
    '.\n 05 T OCCURS 2.\n  10 X PIC X.\n  10 N PIC 9(9) COMP SYNC.\n  10 Y PIC X',
  ).children;
  expect([table.size, ...table.children.map(({ offset }) => offset)]).toEqual([12, 0, 4, 8]);
});

test('constants and types shape later entries', () => {
  const data = `01 ROWS CONSTANT AS 2 + 1.
01 POINT TYPEDEF.
   05 X PIC 9(ROWS).
   05 Y PIC 9.
01 PATH.
   05 STEP TYPE POINT OCCURS ROWS.
01 BYTES CONSTANT AS LENGTH OF PATH.
01 COPY-OF PIC X(BYTES).`;
  expect(recordsOf(program({ data }))['COPY-OF'].size).toBe(12);
});

test.each([
  ["01 A PIC 9 VALUE 'X'.", "IGYGR1080-S 'X'"],
  ['01 A PIC 9 VALUE 10.', 'IGYGR1056-E 10'],
  ['01 A.', 'IGYDS1159-E A'],
  ['01 A PIC X.\n01 B REDEFINES C PIC X.', 'IGYDS1100-S C'],
  ['01 A.\n 05 T OCCURS 1 TO 5 DEPENDING ON N.\n  10 N PIC 9.', 'IGYDS1100-S N'],
  ['01 A.\n 05 T PIC X(99999) OCCURS 99999.', 'IGYDS1100-S T'],
])('%s is at fault', (data, mark) => {
  expect(marks(program({ data }))).toEqual([mark]);
});

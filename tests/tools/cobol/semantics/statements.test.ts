import { expect, test } from 'vitest';
import { marks, messages, program } from '../programs.ts';

const data = `01 PRICE PIC 9V99.
01 PACKED PIC 9 COMP-3.
01 WORD PIC X(4).
01 LEFT-SIDE.
   05 PART PIC X OCCURS 3.
01 RIGHT-SIDE.
   05 PART PIC X.`;

test.each([
  ['MOVE PRICE TO WORD', 'IGYPA3005-S WORD'],
  ['MOVE SPACES TO PRICE', 'IGYPA3005-S PRICE'],
  ["IF PACKED = 'A' CONTINUE", "IGYPA3022-S 'A'"],
  ['ADD WORD TO PRICE', 'IGYPA3074-S WORD'],
  ['DISPLAY PART', 'IGYPS0037-S PART'],
  ['DISPLAY PART OF LEFT-SIDE', 'IGYPS2120-S PART'],
  ['DISPLAY PART OF LEFT-SIDE (4)', 'IGYPS2126-E PART'],
  ['DISPLAY WORD (3:3)', 'IGYPS2126-E WORD'],
  ['MOVE CORR LEFT-SIDE TO RIGHT-SIDE', 'IGYPA3013-W LEFT-SIDE'],
  ['PERFORM NOWHERE', 'IGYPA3007-S NOWHERE'],
  ['EXIT PERFORM', 'IGYPS2050-S EXIT'],
  ['COMPUTE PRICE = FUNCTION MOD (1)', 'IGYPS2050-S MOD'],
  ['COMPUTE PRICE = FUNCTION SQR (1)', 'IGYPS2130-S SQR'],
  ["INSPECT WORD REPLACING ALL 'AB' BY 'C'", "IGYPS2050-S 'C'"],
])('%s', (statement, mark) => {
  expect(marks(program({ data, procedure: `${statement}.` }))).toEqual([mark]);
});

test('an unknown name gets the nearest one', () => {
  expect(messages(program({ data, procedure: 'ADD 1 TO PRISE.' }))[0]).toContain(
    'Did you mean "PRICE"?',
  );
});

test('one unknown name is reported in three places at most', () => {
  expect(marks(program({ procedure: 'DISPLAY GONE.\n'.repeat(9) }))).toHaveLength(3);
});

test('WRITE of a file says that it wants the record', () => {
  const source = program({
    environment: 'INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT F ASSIGN TO D.',
    files: 'FD F.\n01 R PIC X.',
    procedure: 'WRITE F.',
  });
  expect(messages(source)[0]).toContain('WRITE takes the name of a record');
});

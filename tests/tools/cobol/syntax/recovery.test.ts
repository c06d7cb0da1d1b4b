import { expect, test } from 'vitest';
import { marks, messages, program } from '../programs.ts';

const data = '01 TOTAL PIC 99.\n01 NAME PIC X(5).';

test.each([
  ['MOVE 1 TO TOTAL\nDISPALY TOTAL.', 'IGYPS2072-S DISPALY'],
  ['IF TOTAL = 1 DISPLAY 1. END-IF.', 'IGYPS2113-E END-IF'],
  ['IF TOTAL = DISPLAY 1 ELSE DISPLAY 2 END-IF.', 'IGYPS2079-S DISPLAY'],
  ['PERFORM 2 TIMES DISPLAY 1.', 'IGYPS2112-E PERFORM'],
  ['MOVE 1 TOTAL.', 'IGYPS2079-S TOTAL'],
  ['INVOKE NAME "X".', 'IGYDS0100-S INVOKE'],
  ['EXEC SQL DELETE FROM T END-EXEC.', 'IGYDS0100-S EXEC'],
])('one mistake, one message: %s', (procedure, mark) => {
  expect(marks(program({ data, procedure }))).toEqual([mark]);
});

test('a misspelt verb gets a suggestion', () => {
  expect(messages(program({ procedure: 'DISPALY 1.' }))[0]).toContain('Did you mean "DISPLAY"?');
});

test('a reserved word as a name is reported where it is declared, and no more', () => {
  const source = program({ data: '01 COUNT PIC 9.', procedure: 'ADD 1 TO COUNT. DISPLAY COUNT.' });
  expect(messages(source)).toEqual([
    'Expected a data-name, but found "COUNT". It is a reserved word.',
  ]);
});

test.each(['DATA DIVISION', 'WORKING-STORAGE SECTION', 'PROCEDURE DIVISION'])(
  'a missing %s header is one message',
  (header) => {
    const source = program({ data, procedure: 'MOVE 1 TO TOTAL.\nDISPLAY NAME.' });
    expect(messages(source.filter((card) => !card.includes(header)))).toEqual([
      expect.stringContaining(header),
    ]);
  },
);

test('the mistakes after the first are found too', () => {
  const source = program({
    data: '01 A PIC 9(2.\n01 B PIC X',
    procedure: 'IF C = D MOVE A TO B ADD 1 TO B.',
  });
  expect(marks(source)).toEqual([
    'IGYDS1145-S 9(2',
    'IGYDS1082-E',
    'IGYPS2121-S C',
    'IGYPS2121-S D',
    'IGYPA3146-S B',
  ]);
});

test('a word of OS/VS COBOL is a name in a program that declares it', () => {
  expect(marks(program({ data: '01 READY PIC X.', procedure: 'MOVE 1 TO READY.' }))).toEqual([]);
});

test('under LANGLVL so is a word of 1985', () => {
  const source = program({ data: '01 CLASS PIC X.', procedure: 'MOVE 1 TO CLASS.' });
  expect(marks(source, { parm: 'LANGLVL(1)' })).toEqual([]);
});

import { expect, test } from 'vitest';
import { program, useCobol } from '../tools/cobol/codegen/run-cobol.ts';

const cobol = useCobol();

test('code, constants and data may each outgrow every base register', async () => {
  const data = `01 BIG. 02 ROW OCCURS 200000. 03 K PIC S9(7) COMP-3 VALUE 7. 03 T PIC X(96) VALUE 'ROW'.
      01 FAR PIC 9(7) VALUE 0. 01 TEXT-FAR PIC X(40). 01 I PIC 9(6) COMP VALUE 200000.`;
  const filler = Array.from(
    { length: 2000 },
    (_, line) => `ADD ${line} TO FAR MOVE 'LINE ${line}' TO TEXT-FAR`,
  );
  const procedure = `A. PERFORM C DISPLAY FAR ' ' TEXT-FAR (1:9) ' ' T (I) (1:3)
        MOVE ALL 'AB' TO BIG IF BIG (19990001:) = ALL 'AB' DISPLAY T (200000) (93:) END-IF
        MOVE SPACES TO BIG IF BIG = SPACES DISPLAY 'BLANK' END-IF GO TO D.
      B. ${filler.join('\n')}.
      C. PERFORM B ADD K (I) K (199999) TO FAR.
      D. GOBACK.`;
  expect(await cobol.output(program(data, procedure))).toEqual([
    '1999014 LINE 1999 ROW',
    'ABAB',
    'BLANK',
  ]);
});

test('recursion may go deeper than there is storage below the line', async () => {
  const source = `IDENTIFICATION DIVISION. PROGRAM-ID. DEEP RECURSIVE. DATA DIVISION.
      WORKING-STORAGE SECTION. 01 DEPTH PIC 9(4) VALUE 0. 01 TOTAL PIC 9(8) VALUE 0.
      LOCAL-STORAGE SECTION. 01 MINE PIC 9(4).
      PROCEDURE DIVISION. ADD 1 TO DEPTH MOVE DEPTH TO MINE
        IF DEPTH < 5000 CALL 'DEEP' END-IF
        ADD MINE TO TOTAL IF MINE = 1 DISPLAY TOTAL END-IF GOBACK.`;
  expect(await cobol.output(source)).toEqual(['12502500']);
});

import { describe, expect, test } from 'vitest';
import { spool } from '../../../support/system.ts';
import { cards, program, useCobol } from './run-cobol.ts';

const cobol = useCobol();

const LIBRARY = 'DSN=&&LOAD,DISP=(MOD,PASS),UNIT=SYSDA,SPACE=(CYL,(2,1,5))';
const STEPLIB = '//GO.STEPLIB DD DSN=&&LOAD,DISP=(OLD,PASS)';
const intoLibrary = (member: string) =>
  `DD ${LIBRARY.replace('LOAD', `LOAD(${member})`).replace(',UNIT', ',\n// UNIT')}`;
const cobolModule = (member: string, source: string) =>
  `//${member} EXEC IGYWCL\n//COBOL.SYSIN DD *\n${cards(source)}\n/*\n//LKED.SYSLMOD ${intoLibrary(member)}`;
const assemblerModule = (member: string, source: string) =>
  `//${member} EXEC ASMACL\n//C.SYSIN DD *\n${source.trim()}\n/*\n//L.SYSLMOD ${intoLibrary(member)}`;

describe('linkage', () => {
  const COUNTER = `IDENTIFICATION DIVISION. PROGRAM-ID. COUNTER. DATA DIVISION.
    WORKING-STORAGE SECTION. 01 CALLS PIC 9 VALUE 0. 01 SHARED PIC X(5) EXTERNAL.
    PROCEDURE DIVISION. ADD 1 TO CALLS DISPLAY CALLS ' ' SHARED
      IF SHARED = 'STOP' MOVE 3 TO RETURN-CODE STOP RUN. GOBACK.`;
  const BETWEEN = `
BETWEEN  CSECT
         SAVE  (14,12)
         LR    12,15
         USING BETWEEN,12
         ST    13,AREA+4
         LA    13,AREA
         L     2,0(,1)
         MVC   0(5,2),=C'AM24 '
         L     2,4(,1)
         L     15,0(,2)
         BASSM 14,15
         SAM24
         L     13,AREA+4
         RETURN (14,12),RC=7
AREA     DS    18F
         END`;

  test('one run unit spans separate modules, and assembler in AMODE 24', async () => {
    const data = `01 SHARED PIC X(5) EXTERNAL. 01 MODULE PIC X(8) VALUE 'counter'. 01 EP PROCEDURE-POINTER.`;
    const procedure = `MOVE 'FIRST' TO SHARED CALL MODULE
      SET EP TO ENTRY 'COUNTER' CALL 'BETWEEN' USING SHARED EP
      IF RETURN-CODE = 7 DISPLAY 'SEVEN'.
      CANCEL MODULE MOVE 'STOP' TO SHARED CALL MODULE DISPLAY 'NOT REACHED' GOBACK.`;
    const before = `${cobolModule('COUNTER', COUNTER)}\n${assemblerModule('BETWEEN', BETWEEN)}`;
    const { lines, completion } = await cobol.run(program(data, procedure), {
      options: 'DYNAM',
      before,
      dds: STEPLIB,
    });
    expect(lines).toEqual(['1 FIRST', '2 AM24', 'SEVEN', '1 STOP']);
    expect(completion).toBe('CC 0003');
  });

  test.each([
    ["CALL 'TEST'", 'IGZ0064S A recursive call to active program TEST was attempted.'],
    ['CALL MISSING', 'CEE3501S The module NO0SUCH was not found.'],
    ['ACCEPT MISSING', 'IGZ0017S The open of DISPLAY or ACCEPT file SYSIN was unsuccessful.'],
  ])('%s ends the run with a message', async (statement, message) => {
    const source = program("01 MISSING PIC X(9) VALUE 'no-such'.", `${statement} GOBACK.`);
    const { lines, completion } = await cobol.run(source, { dds: '//GO.OTHER DD DUMMY' });
    expect([completion, lines]).toEqual(['ABEND U4038', [message]]);
  });
});

describe('services', () => {
  test('CEEDAYS and CEEDATE convert, and report through the feedback code', async () => {
    const data = `01 GIVEN. 02 PIC S9(4) COMP VALUE 8. 02 G PIC X(8) VALUE '19880516'.
      01 FORM. 02 PIC S9(4) COMP VALUE 8. 02 PIC X(8) VALUE 'YYYYMMDD'.
      01 DAYS PIC 9(9) COMP. 01 SHOWN PIC X(80). 01 FC. 02 CODES PIC 9(4) COMP OCCURS 6.`;
    const procedure = `CALL 'CEEDAYS' USING GIVEN FORM DAYS FC DISPLAY DAYS ' ' CODES (2)
      ADD 16 TO DAYS CALL 'CEEDATE' USING DAYS FORM SHOWN FC DISPLAY SHOWN
      MOVE '19880532' TO G CALL 'CEEDAYS' USING GIVEN FORM DAYS FC DISPLAY DAYS ' ' CODES (2)
      GOBACK.`;
    expect(await cobol.output(program(data, procedure))).toEqual([
      '000148138 0000',
      '19880601',
      '000000000 2508',
    ]);
  });

  test('a function outside its domain names the statement', async () => {
    const source = program(
      "01 T PIC X(4) VALUE '12X'. 01 N PIC 99.",
      'COMPUTE N = FUNCTION NUMVAL (T) GOBACK.',
    );
    const { log, completion } = await cobol.run(source);
    expect(completion).toBe('ABEND U4038');
    expect(log).toMatch(/IGZ0029S[^]*Statement: COMPUTE N/);
  });

  test.each([
    ['A/B/UPSI(01000000)', 'A/B ON'],
    ['2024/01/02', '2024/01/02 OFF'],
  ])('PARM %s loses only its run-time options', async (parm, expected) => {
    const source = `IDENTIFICATION DIVISION. PROGRAM-ID. TEST. ENVIRONMENT DIVISION.
      CONFIGURATION SECTION. SPECIAL-NAMES. UPSI-1 ON STATUS IS SECOND-ON.
      DATA DIVISION. LINKAGE SECTION. 01 P. 02 L PIC S9(4) COMP. 02 T PIC X(100).
      PROCEDURE DIVISION USING P.
      IF SECOND-ON DISPLAY T (1:L) ' ON' ELSE DISPLAY T (1:L) ' OFF'. GOBACK.`;
    expect(await cobol.output(source, { parm })).toEqual([expected]);
  });

  test('STOP RUN in the middle of a SORT still ends the step cleanly', async () => {
    const source = `IDENTIFICATION DIVISION. PROGRAM-ID. TEST. ENVIRONMENT DIVISION.
      INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT W ASSIGN TO SORTWK.
      DATA DIVISION. FILE SECTION. SD W. 01 R PIC X. PROCEDURE DIVISION.
      A. SORT W DESCENDING R INPUT PROCEDURE B OUTPUT PROCEDURE C DISPLAY 'NOT REACHED'.
      B. RELEASE R FROM '1' RELEASE R FROM '3' RELEASE R FROM '2'.
      C. RETURN W AT END CONTINUE END-RETURN DISPLAY R STOP RUN.`;
    expect(await cobol.output(source)).toEqual(['3']);
  });
});

describe('files', () => {
  const withFile = (entry: string, procedure: string) => `IDENTIFICATION DIVISION. PROGRAM-ID. TEST.
    ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT F ASSIGN TO DD1 STATUS FS.
    DATA DIVISION. FILE SECTION. FD F ${entry}
    WORKING-STORAGE SECTION. 01 FS PIC XX. 01 LEN PIC 99.
    PROCEDURE DIVISION. ${procedure} GOBACK.`;
  const DISK = '//GO.DD1 DD UNIT=SYSDA,SPACE=(TRK,5)';

  test('BEFORE and AFTER ADVANCING may be mixed', async () => {
    const procedure = `OPEN OUTPUT F MOVE 'A' TO R WRITE R BEFORE 2 MOVE 'B' TO R WRITE R BEFORE 1
      MOVE 'C' TO R WRITE R AFTER 4 MOVE 'D' TO R WRITE R BEFORE PAGE MOVE 'E' TO R WRITE R
      CLOSE F`;
    const list = '//LIST EXEC PGM=IEFBR14';
    const { job } = await cobol.run(withFile('. 01 R PIC X(9).', procedure), {
      dds: `//GO.DD1 DD SYSOUT=*\n${list}`,
    });
    expect(spool(job, 'DD1').replaceAll('\r', '\n')).toMatch(/^A\n\nB\n\n\n\n\nC\nD\n\f\nE\n$/);
  });

  test.each(['V', 'S', 'U'])('RECORDING MODE %s keeps each length', async (mode) => {
    const entry = `RECORDING ${mode} RECORD VARYING 2 TO 20 DEPENDING LEN. 01 R PIC X(20).`;
    const procedure = `OPEN OUTPUT F MOVE ALL 'ABC' TO R MOVE 20 TO LEN WRITE R MOVE 2 TO LEN WRITE R
      MOVE 1 TO LEN WRITE R DISPLAY FS CLOSE F OPEN INPUT F
      PERFORM 2 TIMES READ F DISPLAY FS ' ' R (1:LEN) END-PERFORM CLOSE F`;
    expect(await cobol.output(withFile(entry, procedure), { dds: DISK })).toEqual([
      '44',
      '00 ABCABCABCABCABCABCAB',
      '00 AB',
    ]);
  });

  test('status 39 says what differs', async () => {
    const lines = await cobol.output(withFile('. 01 R PIC X(9).', 'OPEN OUTPUT F DISPLAY FS'), {
      dds: `${DISK},RECFM=FB,LRECL=80`,
    });
    expect(lines.join(' ')).toMatch(
      /IGZ0201W .* F has RECFM=F,LRECL=9 .* DD1 has RECFM=F,LRECL=80\. 39$/,
    );
  });

  test('a GLOBAL declarative serves a contained program', async () => {
    const source = `IDENTIFICATION DIVISION. PROGRAM-ID. OUTER.
      ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT F ASSIGN TO NONE.
      DATA DIVISION. FILE SECTION. FD F GLOBAL. 01 R PIC X.
      PROCEDURE DIVISION. DECLARATIVES. D SECTION. USE GLOBAL AFTER ERROR PROCEDURE ON INPUT.
      D1. DISPLAY 'TRAPPED'. END DECLARATIVES.
      M SECTION. M1. CALL 'INNER' DISPLAY 'BACK' GOBACK.
      IDENTIFICATION DIVISION. PROGRAM-ID. INNER. PROCEDURE DIVISION.
      OPEN INPUT F DISPLAY 'AFTER' GOBACK.
      END PROGRAM INNER. END PROGRAM OUTER.`;
    expect(await cobol.output(source)).toEqual(['TRAPPED', 'AFTER', 'BACK']);
  });
});

describe('the abend report', () => {
  test('names the statement, the bad field, the way there and the record', async () => {
    const source = `IDENTIFICATION DIVISION. PROGRAM-ID. OUTER.
      ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL.
      SELECT CARDS ASSIGN TO CARDIN.
      DATA DIVISION. FILE SECTION. FD CARDS. 01 CARD PIC X(80).
      PROCEDURE DIVISION.
      MAIN. OPEN INPUT CARDS READ CARDS
        CALL 'INNER' USING CARD.
      IDENTIFICATION DIVISION. PROGRAM-ID. INNER. DATA DIVISION.
      WORKING-STORAGE SECTION. 01 I PIC 9 VALUE 2.
      01 TOTAL PIC S9(3)V9 COMP-3 VALUE -1.5.
      LINKAGE SECTION. 01 L. 02 PAY PIC S999 OCCURS 3.
      PROCEDURE DIVISION USING L.
      FIRST-P. PERFORM ADD-UP.
      ADD-UP. ADD PAY (I) TO TOTAL.
      END PROGRAM INNER. END PROGRAM OUTER.`;
    const { log, completion } = await cobol.run(source, { dds: '//GO.CARDIN DD *\n12345' });
    expect(completion).toBe('ABEND S0C7');
    expect(log).toContain('GBCO001I Abend S0C7 in COBOL program INNER, paragraph ADD-UP, line 14');
    expect(log).toContain('Statement: ADD PAY (I) TO TOTAL');
    expect(log).toContain("PAY (2) PIC S999 = X'F4F540' <== INVALID");
    expect(log).toContain("TOTAL PIC S9(3)V9 COMP-3 = -1.5 (X'00015D')");
    expect(log).toContain('Performed from program INNER, paragraph FIRST-P, line 13');
    expect(log).toContain('Called from program OUTER, paragraph MAIN, line 7');
    expect(log).toMatch(/Open file CARDS \(DD CARDIN\).*\n.* F1F2F3F4 F5404040 .*\|12345 /);
  });

  test.each([
    ['MOVE 1 TO E (I)', 'IGZ0006S'],
    ['MOVE T (I:1) TO E (1)', 'IGZ0072S'],
    ['MOVE T (1:I) TO E (1)', 'IGZ0073S'],
  ])('SSRANGE stops %s', async (statement, id) => {
    const source = program(
      '01 T. 02 E PIC X OCCURS 3. 01 I PIC 9 VALUE 4.',
      `${statement} GOBACK.`,
    );
    const { lines, log, completion } = await cobol.run(source, { options: 'SSRANGE' });
    expect(completion).toBe('ABEND U4038');
    expect(lines[0]).toContain(id);
    expect(log).toMatch(/Statement: MOVE [^]* I PIC 9 = 4/);
  });
});

import { describe, expect, test } from 'vitest';
import { MacroCache } from '../../../tools/assembler/macro/macro-cache.ts';
import { assembled, hexOf, idsOf, libraryOf, textOf } from './support.ts';

const macro = (prototype: string, body: string) => ` MACRO;${prototype};${body}; MEND`;

describe('conditional assembly', () => {
  test.each([
    ['2+3*4-(-7)/2', 17],
    ['5/0', 0],
    ["X'F'+B'11'+C'A'", 211],
    ['(12 AND 10 OR 1)', 9],
    ['((NOT 0) XOR -2)', 1],
    ['(1 SLL 4)+(-16 SRA 2)', 12],
    ["('ABC' INDEX 'C')+FIND('ABC','XB')", 5],
    ["X2A('FF')+D2A('-5')+B2A('10')+C2A('A')", 445],
    ["ISDEC('12')+ISHEX('G')+ISSYM('A1')+DCLEN('A''''B')", 5],
    ["L'LATER+S'LATER*10+I'LATER*100+D'LATER", 323],
    ['TEN*2', 20],
  ])('SETA %s', (expression, value) => {
    const source = `&A SETA ${expression}; DC C'&A';D DSECT;LATER DC P'123.45';TEN EQU 10`;
    expect(textOf(source)).toBe(String(value));
  });

  test.each([
    ["'AB'.'CD'(2,1)'EF'", 'ABDEF'],
    ["(3)'XY'(1,1)", 'XXX'],
    ["'ABCDE'(3,*).'AB'(2,9).'A'(5,1)", 'CDEB'],
    ["(UPPER 'ab').LOWER('CD')", 'ABcd'],
    ['SIGNED(-3).A2D(3).A2X(255).BYTE(193)', '-3+3000000FFA'],
    ["C2X('A').X2C('C2').B2X('11111').X2B('5').X2D('FF')", 'C1B1F0101+255'],
    ["T'LATER.T'CODE.T'NONE.T'CALL", 'FIUM'],
    ["O'LR.O'B.O'DC.O'NONE", 'OEAU'],
    ["'&SYSDATE &SYSTIME &SYSDATC &SYSPARM'", '02/03/01 04.05 20010203 A,B'],
  ])('SETC %s', (expression, value) => {
    const options = { now: new Date('2001-02-03T04:05:06Z'), parm: "SYSPARM('A,B')" };
    const later = `D DSECT;LATER DS F;CODE LR 1,1;${macro(' MAC', ' ANOP')};CALL MAC`;
    expect(textOf(`&C SETC ${expression}; DC C'&C';${later}`, options)).toBe(value);
  });

  test.each([
    ["('B' LT 'AA')", 1],
    ["('A' LT '1')", 1],
    ['(NOT 1 EQ 2 AND (3 GT 4 OR 1))', 1],
    ['((6 AND 1) NE 0)', 0],
    ["('A'EQ'A' XOR 1)", 0],
  ])('SETB %s', (expression, value) => {
    expect(textOf(`&B SETB ${expression}; DC C'&B'`)).toBe(String(value));
  });

  test.each([
    ['arrays', "&A(2) SETA 5,,7;&N SETA N'&A; DC C'&A(2)&A(3)&A(4)&N'", '5074'],
    ['a period ends a name', "&A SETA -4; DC C'&A.B&A..&&A'", '4B4.&A'],
    ['loops', ".L ANOP;&I SETA &I+1; DC C'&I'; AIF (&I LT 3).L", '123'],
    [
      'computed and extended branches',
      " AGO (2).A,.B;.A DC C'A';.B AIF (0).A,(1).C; DC C'B';.C DC C'C'",
      'C',
    ],
    ['a generated operation', "&O SETC 'DC'; &O C'X'", 'X'],
  ])('%s', (_, source, expected) => {
    expect(textOf(source)).toBe(expected);
  });

  test('created names', () => {
    expect(textOf("&N SETC 'X';&(&N.Y) SETC 'Z'; DC C'&XY&(&N.Y)'")).toBe('ZZ');
  });

  test('AINSERT', () => {
    expect(
      textOf(`${macro(' MAC', " AINSERT ' DC C''B''',BACK; AINSERT ' DC C''A''',FRONT")}; MAC`),
    ).toBe('AB');
  });
});

describe('macros', () => {
  test.each([
    ['&L/&A/&K', 'X MAC 1', 'X/1/(D,E)'],
    ['&A/&K(2)/&SYSLIST(2)', ' MAC K=(1,2),,Z', '/2/Z'],
    ['&A(2)/&A(2,2)/&A(1,1)/&A(9)', ' MAC (A,(B,C))', '(B,C)/C/A/'],
    ["&A(N'&A)", ' MAC (A,B,C)', 'C'],
    ['&A(1)/&A(2)', ' MAC (A+B)*2', '(A+B)*2/'],
    ['&SYSLIST(0)/&SYSNDX/&SYSNEST/&SYSMAC/&SYSECT', 'S CSECT;Y MAC', 'Y/0001/1/MAC/S'],
    ['&A/&K', ' MAC 1, remark⏎K=2', '1/2'],
  ])('%s after %s', (model, call, expected) => {
    expect(textOf(`${macro('&L MAC &A,&K=(D,E)', ` DC C'${model}'`)};${call}`)).toBe(expected);
  });

  test.each([
    ['', '0 0 O'],
    ['12', '1 2 N'],
    ["C'A,B'", '1 6 N'],
    ['(F,,X)', '3 6 F'],
    ["=H'1'", '1 5 H'],
    ["L'F", '1 3 U'],
    ['F+4', '1 3 F'],
  ])('the attributes of the operand %s', (operand, expected) => {
    const body = "&N SETA N'&A;&K SETA K'&A;&T SETC T'&A; DC C'&N &K &T'";
    expect(textOf(`${macro(' MAC &A', body)}; MAC ${operand};D DSECT;F DS F`)).toBe(expected);
  });

  test('globals are shared and locals are not', () => {
    const counter = macro(' MAC', " GBLA &G;&G SETA &G+1;&L SETA &L+1; DC C'&G&L'");
    expect(textOf(`${counter}; MAC; MAC`)).toBe('1121');
  });

  test('a macro can define another, and replace an instruction', () => {
    expect(hexOf(`${macro(' OUTER', macro(' LR &A', ' DC AL1(&A)'))}; LR 1,2; OUTER; LR 7`)).toBe(
      '181207',
    );
  });

  test('AREAD takes the cards after the call', () => {
    expect(textOf(`${macro(' MAC', "&C AREAD;&C SETC '&C'(1,5); DC C'&C'")}; MAC;HELLO`)).toBe(
      'HELLO',
    );
  });

  test('COPY works in open code and in macros, and is looked ahead in', () => {
    const library = libraryOf({ A: "F DC CL2'A'", B: " DC C'B'", MAC: macro(' MAC', ' COPY B') });
    expect(textOf("&L SETA L'F; COPY A; MAC; DC C'&L'", { library })).toBe('A B2');
  });

  test('the cache notices a changed member', () => {
    const cache = new MacroCache();
    const withCopy = (text: string) =>
      libraryOf({ MAC: macro(' MAC', ' COPY B'), B: ` DC C'${text}'` });
    expect(
      ['1', '1', '2'].map((text) => textOf(' MAC', { cache, library: withCopy(text) })),
    ).toEqual(['1', '1', '2']);
  });

  test('an MNOTE sets the return code, and points at the call', () => {
    const library = libraryOf({ MAC: macro(' MAC &A', " MNOTE *,'FINE'; MNOTE 5,'BAD &A'") });
    const { returnCode, diagnostics } = assembled('*; MAC X', { library });
    expect(returnCode).toBe(5);
    expect(diagnostics).toMatchObject([
      { text: '*** MNOTE *** 5,BAD X', span: { member: 'SYSIN', line: 2 } },
    ]);
  });
});

describe('mistakes and limits', () => {
  test.each([
    [" DC C'A&X'", 'ASMA003E'],
    [' LCLA &A; LCLC &A', 'ASMA004E'],
    [' AGO .NONE', 'ASMA012S'],
    ["&C SETC 'X+';&A SETA &C", 'ASMA102E'],
    ["&A SETA 1;&A SETC 'X'", 'ASMA106E'],
    ['&A SETA 2147483647+1', 'ASMA075E'],
    [' AIF (1 EQ).A', 'ASMA089E'],
    [' MEND', 'ASMA051E'],
    [`${macro(' MAC &K=', ' ANOP')}; MAC J=1`, 'ASMA017W'],
    [`${macro(' MAC &K=', ' ANOP')}; MAC K=1,K=2`, 'ASMA018S'],
    [`${macro(' MAC &K=', ' ANOP')}; MAC A⏎K=2`, 'ASMA432W'],
    [`${macro(' MAC &K=', ' ANOP')}; MAC A,⏎ K=2`, 'ASMA430W'],
    [`${macro(' MAC', ' ANOP')}; MAC (A, B)`, 'ASMA088E'],
    ['.L AGO .L', 'ASMA013S'],
    [`${macro(' MAC', '.L AGO .L')}; MAC`, 'ASMA013S'],
    [`${macro(' MAC', ' MAC')}; MAC`, 'GBAS001U'],
    [`${macro(' MAC', '.L ACTR 9; AGO .L')}; MAC`, 'GBAS001U'],
  ])('%s gives %s', (source, id) => {
    expect(idsOf(source)).toEqual([id]);
  });

  test('a member that copies itself', () => {
    expect(idsOf(' COPY A', { library: libraryOf({ A: ' COPY B', B: ' COPY A' }) })).toEqual([
      'ASMA055S',
    ]);
  });
});

import { describe, expect, test } from 'vitest';
import { fromEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { hexOfBytes } from '../../../cpu/encoding/hex.ts';
import { linkEdit } from '../../../loader/editor/link-edit.ts';
import { DEFAULT_LINK_OPTIONS } from '../../../loader/editor/options.ts';
import { readObjectDeck } from '../../../loader/object-deck.ts';
import { assemble } from '../../../tools/assembler/assemble.ts';
import { assembled, cards, clean, hexOf, idsOf, libraryOf } from './support.ts';

describe('addresses', () => {
  test.each([
    ['the nearest base', 'A CSECT; USING A,3; USING B,2; L 1,B;B DS F', '58102000'],
    ['the higher of equal bases', 'A CSECT; USING A,5; USING A,4; B A', '47F05000'],
    ['a second register', 'A CSECT; USING A,3,4; LA 1,A+5000', '41104388'],
    ['an index', 'A CSECT; USING A,3; L 1,A(7)', '58173000'],
    ['an absolute address', ' L 1,16; L 1,16(2); L 1,16(,2)', '581000105812001058102010'],
    [
      'implied lengths',
      'A CSECT; USING A,3; AP P+1,Q; MVC P(0),Q;P DS PL3;Q DS PL2',
      'FA21300D300FD200300C300F',
    ],
    [
      'labelled USING',
      'I USING D,2;O USING D,3; MVC O.F,I.F; DROP I;D DSECT; DS F;F DS CL2',
      'D20130042004',
    ],
    [
      'dependent USING',
      'A CSECT; USING A,9; USING D,W; L 1,F;W DS 2F;D DSECT; DS F;F DS F',
      '58109008',
    ],
    [
      'PUSH and POP',
      'A CSECT; USING A,3; PUSH USING; DROP ,; USING A,4; B A; POP USING; B A',
      '47F0400047F03000',
    ],
    [
      'long displacements',
      'A CSECT; USING A+8,3; LG 1,A; LY 1,A+70008',
      'E3103FF8FF04E31031701158',
    ],
    ['relative branches', 'A J B; BRCT 1,A;B LARL 2,A', 'A7F40004A716FFFEC020FFFFFFFC'],
    ['lower case', "a csect; using A,15; mvi B,c'a';b ds c", '9281F004'],
  ])('%s', (_, source, expected) => {
    expect(hexOf(source)).toBe(expected);
  });

  test('a relative instruction reaches another section and another module', () => {
    const deck = [
      ...clean('A CSECT; DS 4F').deck,
      ...clean('B CSECT; EXTRN A; BRASL 14,A+2; J C;C CSECT; BR 14').deck,
    ];
    const [{ linked }] = linkEdit({ cards: deck, options: DEFAULT_LINK_OPTIONS, member: 'A' });
    expect(hexOfBytes(linked!.module.image.subarray(16, 26))).toBe('C0E5FFFFFFF9A7F40005');
  });
});

describe('layout', () => {
  test.each([
    [
      'literals are pooled by size and shared',
      " USING *,1; CLC =C'ABC',=H'1'; L 2,=F'2'; L 2,=F'2'",
      'D502101610145820101058201010' + '0000000000020001C1C2C3',
    ],
    [
      'a literal with * is not shared',
      ' USING *,1; L 2,=A(*); L 2,=A(*)',
      '5820100858' + '20100C0000000000000004',
    ],
    [
      'a size may depend on later symbols',
      "A DC (N)X'FF';B DC AL1(B-A);N EQU M+1;M EQU D-C;C DS H;D EQU *",
      'FFFFFF03',
    ],
    [
      'LOCTR gathers its pieces',
      "A CSECT; DC X'01';B LOCTR;X DC AL1(X-A);A LOCTR; DC X'02'",
      '010202',
    ],
    [
      'ORG goes back, and on',
      "A DC X'010203'; ORG A+1; DC X'FF'; ORG ,; DC X'04'; ORG *,8,1; DC X'05'",
      '01FF0304000000000005',
    ],
    ['CNOP fills with no-operations', " DC X'01'; CNOP 6,8; BR 1", '01000700070007F1'],
    [
      'both CCW formats',
      " CCW 2,16,X'20',80; CCW1 2,16,X'20',80",
      '02000010200000500220005000000010',
    ],
    ['OPSYN renames and deletes', 'COPYR OPSYN LR;LR OPSYN ,; COPYR 1,2', '1812'],
    ['operands go on after a comma and a blank', ' DC AL1(1), one⏎AL1(2) two', '0102'],
  ])('%s', (_, source, expected) => {
    expect(hexOf(source)).toBe(expected);
  });

  test('the external symbol dictionary, which survives being punched', () => {
    const source =
      'A START 16;A AMODE 31;A RMODE ANY; ENTRY E; WXTRN W; DC V(W),Q(P);E CXD;P DXD 2D;C COM; DS CL9;R RSECT; DS X';
    const { modules, deck } = assemble(cards(`${source}; END E`));
    expect(modules[0].symbols).toEqual([
      { type: 'SD', id: 1, name: 'A', address: 16, length: 12, amode: 31, rmode: 'ANY' },
      { type: 'WX', id: 2, name: 'W' },
      { type: 'XD', id: 3, name: 'P', length: 16, alignment: 8 },
      { type: 'CM', id: 4, name: 'C', address: 0, length: 9, amode: 24, rmode: 24 },
      {
        type: 'SD',
        id: 5,
        name: 'R',
        address: 32,
        length: 1,
        amode: 24,
        rmode: 24,
        readOnly: true,
      },
      { type: 'LD', name: 'E', address: 24, sectionId: 1 },
    ]);
    expect(modules[0].entry).toEqual({ sectionId: 1, address: 24 });
    expect(readObjectDeck(deck)).toMatchObject(modules[0]);
  });

  test('punched cards stand around the deck, and programs can follow each other', () => {
    const { deck, modules } = clean(
      " PUNCH ' ALIAS X';A CSECT; DS X; REPRO; NAME A(R); END;B CSECT; DS X",
    );
    const kinds = deck.map((card) => fromEbcdic(card).slice(1, 4));
    expect(kinds).toEqual(['ALI', 'ESD', 'END', 'NAM', 'ESD', 'END']);
    expect(modules).toHaveLength(2);
  });

  test('each generated statement leads back to its line', () => {
    const library = libraryOf({ MAC: ' MACRO; MAC; BR 14; MEND' });
    const [, generated] = clean('A CSECT; LR 1,2; MAC', { library }).programs[0].statements;
    expect(generated).toMatchObject({
      address: 2,
      length: 2,
      span: { member: 'MAC', from: { line: 3 } },
    });
  });
});

describe('mistakes', () => {
  test.each([
    ['A CSECT; B A', 'ASMA307E'],
    ['A CSECT; USING A,1; B A+4096', 'ASMA034E'],
    ['A CSECT; USING (A,A+8),1; B A+8', 'ASMA034E'],
    [' L 1,4096(,2)', 'ASMA028E'],
    ['A L 1,A(,2)', 'ASMA032E'],
    [' LR 1,16', 'ASMA029E'],
    [' DR 3,4', 'ASMA029E'],
    [' MVI 0(1),256', 'ASMA031E'],
    [' LHI 1,40000', 'ASMA320W'],
    [' MVC 0(257,1),0(2)', 'ASMA068S'],
    [' MP 0(2,1),0(2,2)', 'ASMA069S'],
    [" USING *,1; ST 1,=F'0'", 'ASMA030E'],
    ['A CSECT; USING A,1; L 1,A+2', 'ASMA033I'],
    ['A RSECT; USING A,1; ST 1,A', 'ASMA036W'],
    [' LR 1', 'ASMA175S'],
    [' LR 1, 2', 'ASMA040S'],
    [' LR 1,2,3', 'ASMA173S'],
    ['A DS X;A DS X', 'ASMA043E'],
    ['1A DS X', 'ASMA143E'],
    ['A FOO; DC A(A)', 'ASMA057E'],
    ['A EQU A+1', 'ASMA077E'],
    ['A DS (B-A+1)X;B EQU *', 'ASMA080E'],
    ['TOOLONGNAME CSECT', 'ASMA152S'],
    ['A CSECT;A DSECT', 'ASMA155S'],
    [' DROP 3', 'ASMA045W'],
    [' POP USING', 'ASMA079E'],
    [' COPY NONE', 'ASMA060S'],
    [`${'* COMMENT'.padEnd(71)}*; LR 1,2`, 'ASMA144E'],
  ])('%s gives %s', (source, id) => {
    expect(idsOf(source)).toEqual([id]);
  });

  test('a diagnostic marks the word, and suggests another', () => {
    const [diagnostic] = assembled('TOTAL DS F; USING TOTAL,1; L 2,TOTL', {
      member: 'PAY',
    }).diagnostics;
    expect(diagnostic.text).toBe('Undefined symbol - TOTL. Did you mean TOTAL?');
    expect(diagnostic.span).toEqual({ member: 'PAY', line: 3, column: 6, length: 4 });
  });

  test('an operation in column 1 is pointed out', () => {
    expect(assembled('LR 1,2').diagnostics[0].text).toContain('LR begins in column 1');
  });

  test('a missing END and an unknown option are warnings', () => {
    expect(assemble([], { parm: 'NOSUCH,RENT' }).diagnostics.map(({ id }) => id)).toEqual([
      'ASMA400W',
      'ASMA140W',
    ]);
  });
});

test('the listing', () => {
  const source =
    "A CSECT; USING A,15; MVC F,=C'AB'; PRINT OFF; LR 1,1; PRINT ON; L 1,NONE;F DS CL2";
  const lines = assembled(source, { listing: true }).listing.map((line) => line.slice(1));
  expect(lines).toContain('A         SD 00000001 00000000 00000012           00');
  expect(lines).toContain("000000 D201 F00C F010 0000C 00010     3  MVC F,=C'AB'");
  expect(lines).toContain('** ASMA044E Undefined symbol - NONE');
  expect(lines).toContain('F             2 0000000C 00000001    C        8     3M');
  expect(lines.join()).not.toContain('LR 1,1');
  expect(lines.at(-1)).toBe('Return Code 008');
});

import { describe, expect, test } from 'vitest';
import { fromEbcdic } from '../../../../cpu/encoding/ebcdic.ts';
import { compile, type CompileRequest } from '../../../../tools/cobol/compile.ts';
import { cards, marks, program, recordsOf } from '../programs.ts';

const library = (members: Record<string, string>): CompileRequest => ({
  copybook: (name) => (name in members ? cards(members[name]) : undefined),
});

function firstValue(source: string[], name: string, request?: CompileRequest) {
  const { area } = recordsOf(source, request)[name];
  return 'image' in area ? fromEbcdic(area.image) : undefined;
}

const FREE = ['identification division.', 'program-id. p.', 'procedure division.', 'goback.'];

describe('the reference format', () => {
  test('COBOL from column 1 gets one message, about columns', () => {
    expect(marks(FREE)).toEqual(['IGYDS0010-S i']);
  });

  test.each(['SOURCEFORMAT(AUTO)', 'SF(FREE)'])('%s reads it as free format', (parm) => {
    expect(marks(FREE, { parm })).toEqual([]);
  });

  test('so does a directive', () => {
    expect(marks(['>>SOURCE FORMAT IS FREE', ...FREE])).toEqual([]);
  });

  test('text past column 72 gets a hint, but a sequence number does not', () => {
    const source = program({
      procedure: `${'DISPLAY 1'.padEnd(60)}12345.\n${'GOBACK.'.padEnd(61)}00000100`,
    });
    expect(marks(source)).toEqual(['IGYDS0011-I 2345.']);
  });

  test('a doubled quotation mark may be split between two cards', () => {
    const source = program({ data: `${'01 A PIC X(4) VALUE'.padEnd(62)}'A'` });
    source.splice(5, 0, "      -    ''B'.");
    expect(firstValue(source, 'A')).toBe("A'B ");
  });

  test('typographic quotes are named', () => {
    expect(marks(program({ procedure: 'DISPLAY “HI”.' }))).toEqual(['IGYDS0005-S “HI”']);
  });

  test('comment entries and NOTE may hold anything', () => {
    const source = program({ procedure: "CONTINUE. NOTE IT'S A\nCOMMENT. GOBACK." });
    source.splice(2, 0, ...cards("AUTHOR. O'NEIL\n    COPY DATA DIVISION."));
    expect(marks(source)).toEqual([]);
  });
});

describe('COPY', () => {
  test('replaces the start of words', () => {
    const source = program({ data: 'COPY R REPLACING LEADING ==OLD== BY ==NEW==.' });
    expect(firstValue(source, 'NEW-A', library({ R: "01 OLD-A PIC X VALUE 'Q'." }))).toBe('Q');
  });

  test('in the 1968 form renames the record', () => {
    const source = program({ data: '01 MINE COPY R.' });
    expect(firstValue(source, 'MINE', library({ R: "01 THEIRS.\n 05 A PIC X VALUE 'Q'." }))).toBe(
      'Q',
    );
  });

  test('a fault in a copybook says where it was copied', () => {
    const [{ span }] = compile(
      program({ data: 'COPY R.' }),
      library({ R: '\n01 A PIC Q.' }),
    ).diagnostics;
    expect(span).toMatchObject({ member: 'R', line: 2, from: { member: 'SYSIN', line: 5 } });
  });

  test('a missing member is the only message', () => {
    expect(marks(program({ data: 'COPY R.', procedure: 'MOVE A TO B.' }))).toEqual([
      'IGYLI0048-S R',
    ]);
  });

  test('a member cannot copy itself', () => {
    expect(marks(program({ data: 'COPY R.' }), library({ R: 'COPY R.' }))).toEqual([
      'IGYLI0050-S R',
    ]);
  });
});

describe('conditional compilation', () => {
  const source = program({
    data: `>>DEFINE LEVEL AS PARAMETER
>>IF LEVEL IS NOT DEFINED
01 A PIC X VALUE 'N'.
>>ELSE
>>EVALUATE LEVEL * 2
>>WHEN 2 THRU 4
01 A PIC X VALUE 'L'.
>>WHEN OTHER
01 A PIC X VALUE 'H'.
>>END-EVALUATE
>>END-IF`,
  });

  test.each([
    ['', 'N'],
    ['DEFINE(LEVEL=2)', 'L'],
    ['DEF(LEVEL=3)', 'H'],
  ])('with "%s"', (parm, value) => {
    expect(firstValue(source, 'A', { parm })).toBe(value);
  });

  test('an open >>IF is an error', () => {
    expect(marks(program({ data: '>>IF 1 = 1' }))).toEqual(['IGYDS0020-S >>IF 1 = 1']);
  });
});

describe('options', () => {
  test('a CBL card overrides PARM', () => {
    const { options } = compile([' CBL NOMAP,AR(E) TRUNC(BIN)', ...program({})], {
      parm: 'MAP,SSR,OPT(2),RENT',
    });
    expect(options).toMatchObject({ map: false, arith: 'EXTEND', trunc: 'BIN', ssrange: true });
  });

  test('an unknown one is an error, and one that would matter gets a note', () => {
    expect(marks(program({}), { parm: 'SSRNGE,NUMCHECK' })).toEqual(['IGYOS4003-E', 'IGYOS4090-I']);
  });
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { comparisons, computations, expressions, moves, remainders } from './number-cases.ts';
import { program, useCobol } from './run-cobol.ts';

const SEED = Number(process.env.COBOL_SEED ?? 1959);
const COUNT = Number(process.env.COBOL_CASES ?? 150);
const cobol = useCobol();

describe('random statements agree with exact arithmetic', () => {
  test.each([
    ['MOVE', moves(31)],
    ['short operands', computations(9)],
    ['long operands', computations(31)],
    ['REMAINDER', remainders(18)],
    ['comparisons', comparisons(31)],
    ['nested expressions', expressions],
  ])('%s', async (_, builders) => {
    const cases = fc.sample(builders, { seed: SEED, numRuns: COUNT }).map((build, id) => build(id));
    const data = cases.map((one) => one.data).join('\n');
    const procedure = cases.map((one) => one.procedure).join('\n');
    const lines = await cobol.output(program(data, `${procedure} GOBACK.`), {
      options: 'ARITH(EXTEND)',
    });
    const wrong = cases
      .map((one, id) => ({ ...one, actual: lines[id] }))
      .filter(({ expected, actual }) => expected !== actual);
    expect(wrong.slice(0, 5)).toEqual([]);
  });
});

describe('editing', () => {
  // The picture, the value, and the characters that result.
  const CASES = `
    ZZZ,999      12       |    012|
    ZZZ,999      1012     |  1,012|
    $$$,999      12       |   $012|
    ***,999      12       |****012|
    $$,$$9.99    123.4    |  $123.40|
    $$,$$$.$$    0        |         |
    $$,$$$.$$    .05      |     $.05|
    $.$$         .05      |$.05|
    **,***.**    0        |******.**|
    $**9.99CR    -5       |$**5.00CR|
    $**9.99DB    5        |$**5.00  |
    +++9         -12      | -12|
    +++9         0        |  +0|
    ----         -1234    |-234|
    -ZZ9         -1000    |   0|
    +$$$9        -7       |-  $7|
    $++9         7        |$ +7|
    999+         -7       |007-|
    ZZVZZ        .01      |  01|
    ZZPP         1234     |12|
    99/99/99     10203    |01/02/03|
    0099B00      12       |0012 00|
    .999         .12      |.120|
    Z(17)9       1        |                 1|`
    .trim()
    .split('\n')
    .map((line) => /(\S+) +(\S+) +(\|.*\|)/.exec(line)!.slice(1));

  test('ED and EDMK give what the picture describes', async () => {
    const data = CASES.map(([picture], id) => `01 E${id} PIC ${picture} USAGE DISPLAY.`);
    const moved = CASES.map(
      ([, value], id) => `MOVE ${value} TO N MOVE N TO E${id} DISPLAY '|' E${id} '|'`,
    );
    const source = program(
      `01 N PIC S9(7)V99 COMP-3.\n${data.join('\n')}`,
      `${moved.join('\n')} GOBACK.`,
    );
    expect(await cobol.output(source)).toEqual(CASES.map(([, , edited]) => edited));
  });

  test('an edited item gives its number back', async () => {
    const data = `01 A PIC $$,$$9.99CR. 01 B PIC --,--9.9. 01 C PIC +9(4).99.`;
    const procedure = `MOVE -1234.56 TO A MOVE A TO C DISPLAY C
      MOVE -123.4 TO B MOVE B TO C DISPLAY C MOVE 7 TO B MOVE B TO C DISPLAY C GOBACK.`;
    expect(await cobol.output(program(data, procedure))).toEqual([
      '-1234.56',
      '-0123.40',
      '+0007.00',
    ]);
  });
});

test('powers and floating point', async () => {
  const data = `01 E PIC -(12)9.9(5). 01 RATE PIC V9(4) VALUE .005. 01 N PIC S999 VALUE 360.
    01 SHORT-F COMP-1. 01 LONG-F COMP-2. 01 NIL PIC 9 VALUE 0.`;
  const procedure = `
    COMPUTE E ROUNDED = 200000 * RATE / (1 - (1 + RATE) ** (- N)) DISPLAY E
    COMPUTE E = 27 ** (1 / 3) DISPLAY E
    COMPUTE E = 10 ** N ON SIZE ERROR DISPLAY 'TOO LARGE'.
    COMPUTE E = NIL ** NIL ON SIZE ERROR DISPLAY 'UNDEFINED'.
    MOVE 0.1 TO SHORT-F LONG-F
    IF SHORT-F = 0.1 AND LONG-F = 0.1 DISPLAY 'EQUAL'.
    MOVE -123456789012.34 TO LONG-F COMPUTE E = LONG-F / 2 DISPLAY E
    COMPUTE E = LONG-F / NIL ON SIZE ERROR DISPLAY 'BY ZERO'.
    GOBACK.`;
  const lines = await cobol.output(program(data, procedure));
  expect(lines.map((line) => line.trim())).toEqual([
    '1199.10105',
    '3.00000',
    'TOO LARGE',
    'UNDEFINED',
    'EQUAL',
    '-61728394506.17000',
    'BY ZERO',
  ]);
});

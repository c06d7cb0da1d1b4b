import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromEbcdic } from '../../../../cpu/encoding/ebcdic.ts';
import { RunBuffer } from '../../../../tools/utilities/sort/engine/run-buffer.ts';
import { readEditing } from '../../../../tools/utilities/sort/fields/editing.ts';
import { encodeNumber } from '../../../../tools/utilities/sort/fields/formats.ts';
import { keyEncoder } from '../../../../tools/utilities/sort/fields/keys.ts';
import { SortError } from '../../../../tools/utilities/sort/messages.ts';
import { Reformat } from '../../../../tools/utilities/sort/reformat/reformat.ts';
import { defaultOptions } from '../../../../tools/utilities/sort/syntax/options.ts';
import { Scanner } from '../../../../tools/utilities/sort/syntax/scanner.ts';

function finish(service) {
  for (let step = service.next(); ; step = service.next()) if (step.done) return step.value;
}

test.each(['ZD', 'PD', 'FI', 'FS'])(
  '%s keys sort as their numbers do, and equal ones keep their order',
  (format) => {
    const shape = { variable: false, length: 8 };
    const values = fc.array(
      fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -99_999, max: 99_999 })),
      {
        maxLength: 250,
        size: 'max',
      },
    );
    const property = fc.property(values, fc.boolean(), (numbers, descending) => {
      const keys = keyEncoder([{ at: 1, length: 7, format, descending }], shape, defaultOptions());
      const buffer = new RunBuffer(shape, keys, 1e6);
      numbers.forEach((value, index) =>
        buffer.add(Uint8Array.of(index, ...encodeNumber(BigInt(value), format, 7))),
      );
      const sorted = finish(finish(buffer.sorted()).read()).map((record) => record[0]);
      const direction = descending ? -1 : 1;
      expect(sorted).toEqual(
        [...numbers.keys()].sort((a, b) => direction * (numbers[a] - numbers[b])),
      );
    });
    fc.assert(property, { seed: 370, numRuns: 40 });
  },
);

test.each([
  [',M0', 5, -12, '   12-'],
  [',M1', 5, 12, '00012 '],
  [',M2', 7, -123456, ' 1,234.56-'],
  [',M3', 5, -5, '  0.05CR'],
  [',M4', 7, 123456, ' +1,234.56'],
  [',M5', 5, -150, '  (1.50)'],
  [',M6', 10, 5551234, '    555-1234'],
  [',M9', 6, 10224, ' 1/02/24'],
  [',M10', 4, 0, '   0'],
  [',M12', 7, -1234, '    -1,234'],
  [',M13', 7, 1234, '     1.234'],
  [',M26', 3, 7, '+007'],
  [',M11,LENGTH=2', 5, 12345, '45'],
  [',EDIT=(S$II,IIT.TT),SIGNS=(,-)', 7, -950, '     -$9.50'],
  [',EDAB=(AAB IT)', 3, 7, '  7 IT'],
  [',TO=ZD,LENGTH=3', 5, -12, '01K'],
])('%s of %i digits edits %i as "%s"', (options, digits, value, text) => {
  expect(fromEbcdic(readEditing(new Scanner(options), digits).write(BigInt(value)))).toBe(text);
});

test('mutated reformatting operands work, or are refused with a message', () => {
  const operands =
    "IFTHEN=(WHEN=INIT,PARSE=(%1=(ENDBEFR=C',',FIXLEN=4)),BUILD=(1,9,12:%1,UFF,ADD,+1,M4,SEQNUM,2,ZD))," +
    "IFTHEN=(WHEN=GROUP,RECORDS=2,PUSH=(30:ID=2)),IFTHEN=(WHEN=(1,2,ZD,GT,5,OR,3,1,CH,EQ,C'A')," +
    "OVERLAY=(5:1,4,SQZ=(SHIFT=LEFT),1,2,CHANGE=(1,C'A',C'B'),NOMATCH=(1,1))),IFTHEN=(WHEN=NONE,FINDREP=(IN=C'A',OUT=C''))";
  const edit = fc.tuple(
    fc.nat(operands.length),
    fc.nat(6),
    fc.constantFrom(..."(),=':%0", '', '99', 'X', 'PD'),
  );
  const property = fc.property(fc.array(edit, { maxLength: 2 }), (edits) => {
    const text = edits.reduce(
      (all, [at, length, piece]) => all.slice(0, at) + piece + all.slice(at + length),
      operands,
    );
    try {
      const scanner = new Scanner(text);
      const setting = {
        shape: { variable: false, length: 20 },
        options: defaultOptions(),
        now: new Date(0),
      };
      const reformat = new Reformat(scanner, setting);
      scanner.keywords(reformat.rules());
      expect(reformat.compile()(new Uint8Array(20).fill(0xf7))[0].length).toBe(
        reformat.shape.length,
      );
    } catch (error) {
      if (!(error instanceof SortError) || edits.length === 0) throw error;
    }
  });
  fc.assert(property, { seed: 370, numRuns: 1500 });
});

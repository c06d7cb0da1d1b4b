import fc from 'fast-check';
import { expect, test } from 'vitest';
import { concatBytes } from '../../../cpu/encoding/bytes.ts';
import { linkEdit, toLoadMember } from '../../../loader/editor/link-edit.ts';
import { DEFAULT_LINK_OPTIONS } from '../../../loader/editor/options.ts';
import { FormatError } from '../../../loader/formats/format-error.ts';
import { splitRecords } from '../../../loader/load-module/records.ts';
import { disassembleRecords } from '../../../tools/utilities/load-modules/disassembly.ts';
import { clean } from '../assembler/support.ts';

const { deck } = clean(
  "A CSECT; WXTRN W; ENTRY E; BALR 12,0; USING *,12; L 1,P;E BR 14;P DC A(E+2),V(W); DC C'HELLO WORLD '; DS XL2000; DC X'0A0D'",
);
const [{ linked }] = linkEdit({ cards: deck, options: DEFAULT_LINK_OPTIONS, member: 'A' });
const { blocks } = toLoadMember(linked!, 1024, new Date(0));
const words = (lines: string[]) => lines.map((line) => line.trim().replace(/ +/g, ' '));

test('a deck shows instructions, labels, constants and reserved storage', () => {
  expect(words(disassembleRecords(deck))).toEqual([
    'WXTRN W',
    'ENTRY E',
    '000000 A CSECT AMODE 24, RMODE 24, length 0007EE',
    '000000 05C0 BALR 12,0',
    '000002 5810C006 L 1,6(,12) 000008',
    '000006 07FE E BR 14',
    "000008 00000008 DC A(A+X'8')",
    '00000C 00000000 DC V(W)',
    "000010 C8C5D3D3D640E6D6 DC C'HELLO WORLD '",
    '00001C DS 2000X',
    '0007EC 0A0D SVC 13',
    'END',
  ]);
});

test('a load module whose records were run together reads the same', () => {
  expect(splitRecords(concatBytes(blocks))).toEqual(blocks);
  expect(words(disassembleRecords(blocks))).toContain("000008 00000008 DC A(A+X'8')");
});

test.each([
  ['deck', deck],
  ['load module', blocks],
])('a damaged %s is listed or refused, and nothing else', (_, records) => {
  const damage = fc.tuple(
    fc.nat(records.length - 1),
    fc.noBias(fc.nat(63)),
    fc.noBias(fc.nat(255)),
  );
  const property = fc.property(damage, ([record, at, byte]) => {
    const copy = records.map((each) => each.slice());
    copy[record][at] = byte;
    try {
      expect(disassembleRecords(copy).at(-1)).toContain('END');
    } catch (error) {
      expect(error).toBeInstanceOf(FormatError);
    }
  });
  fc.assert(property, { seed: 8, numRuns: 300 });
});

import { expect, test } from 'vitest';
import {
  CODE_PAGE_NAMES,
  CodePage,
  compareAsEbcdic,
  toEbcdic,
} from '../../../cpu/encoding/ebcdic.ts';
import { hexOfBytes } from '../../../cpu/encoding/hex.ts';

test('text is padded with EBCDIC blanks', () => {
  expect(hexOfBytes(toEbcdic('Az9', 5))).toBe('C1A9F94040');
});

test.each(CODE_PAGE_NAMES)('every byte survives a round trip through code page %s', (name) => {
  const page = new CodePage(name);
  const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  expect(page.encode(page.decode(everyByte))).toEqual(everyByte);
});

test('brackets and the euro sign move between code pages', () => {
  expect(hexOfBytes(new CodePage('037').encode('[]'))).toBe('BABB');
  expect(hexOfBytes(new CodePage('1047').encode('[]'))).toBe('ADBD');
  expect(new CodePage('1140').byteOf('€')).toBe(0x9f);
  expect(new CodePage('037').byteOf('€')).toBeUndefined();
});

test('letters sort before digits', () => {
  expect(['A1', 'AB', 'A'].sort(compareAsEbcdic)).toEqual(['A', 'AB', 'A1']);
});

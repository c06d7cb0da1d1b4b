import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesOfHex, hexOfBytes } from '../../cpu/encoding/hex.ts';
import { linkEdit, toLoadMember } from '../../loader/editor/link-edit.ts';
import { DEFAULT_LINK_OPTIONS } from '../../loader/editor/options.ts';
import { FormatError } from '../../loader/formats/format-error.ts';
import { decodeDirectoryEntry } from '../../loader/load-module/directory-entry.ts';
import { relocatedImage } from '../../loader/load-module/load-module.ts';
import { readLoadModule } from '../../loader/load-module/records.ts';
import { punchObjectDeck, readObjectDeck } from '../../loader/object-deck.ts';
import { cardsOf, constant, link, MAIN, section, SUB } from './modules.ts';

test('the cards of a deck have their fields in the documented columns', () => {
  const [esd, txt, rld, end] = punchObjectDeck(MAIN).map(hexOfBytes);
  expect(esd).toMatch(/^02C5E2C4(40){6}003040400001D4C1C9D5404040400000000000000010E2E4C2/);
  expect(txt).toMatch(/^02E3E7E340000000404000104040000107FE/);
  expect(rld).toMatch(/^02D9D3C4(40){6}0018(40){4}000200011C000004000100010C000008/);
  expect(end).toMatch(/^02C5D5C440000000(40){6}0001.*F0F4$/);
});

test('a deck reads back as the module that was punched', () => {
  for (const module of [MAIN, SUB]) expect(readObjectDeck(punchObjectDeck(module))).toEqual(module);
});

test('a damaged deck is refused with its record named', () => {
  const cards = punchObjectDeck(MAIN);
  expect(() => readObjectDeck(cards.slice(0, -1))).toThrow('RECORD 3: THE DECK HAS NO END CARD');
  cards[1][7] = 0x80;
  expect(() => readObjectDeck(cards)).toThrow('RECORD 2: AN ADDRESS LIES OUTSIDE SECTION MAIN');
});

test('a load module has CESD, identification, control, text and RLD records', () => {
  const { blocks, firstText, entries } = toLoadMember(link([MAIN, SUB]).linked, 6144, new Date(0));
  expect(blocks.map((block) => block[0])).toEqual([0x20, 0x80, 0x80, 0x01, 0x07, 0x0e]);
  expect(hexOfBytes(blocks[firstText - 1])).toBe(
    '010000010008000006000000400000180001001000020008',
  );
  expect(hexOfBytes(entries[0].userData)).toBe('000000000000000002E20000180018000000880001010000');
});

test('fetch adds the load address to every resolved constant', () => {
  const { blocks } = toLoadMember(link([MAIN, SUB]).linked, 6144, new Date(0));
  expect(relocatedImage(readLoadModule(blocks, 24), 0x7000)).toEqual(
    bytesOfHex('07FE0000 00007010 00007002 00007015 07FE0000 00007014'),
  );
});

test('a large module is cut at the block size, and reserved storage takes no records', () => {
  const relocations = Array.from({ length: 500 }, (_, index) => constant(1, 1, 2 + index * 4));
  const bytes = Uint8Array.from({ length: 5000 }, (_, index) => index % 251);
  const text = [{ sectionId: 1, address: 0, bytes }];
  const { linked } = link([{ symbols: [section(1, 'BIG', 0, 1_000_000)], text, relocations }]);
  const { blocks } = toLoadMember(linked, 1024, new Date(0));
  expect(Math.max(...blocks.map((block) => block.length))).toBe(1024);
  expect(blocks.length).toBeLessThan(30);
  const module = readLoadModule(blocks, 1_000_000);
  expect(module.relocations).toEqual(relocations);
  expect(module.image.subarray(0, 5000)).toEqual(bytes);
});

test('the directory entry keeps attributes, modes and the names behind an alias', () => {
  const statements = [' ALIAS SUB', ' SETCODE AC(1)', ' SETSSI 01020304', ' NAME PROG'];
  const { linked } = link([MAIN, SUB, ...statements], 'RENT,AMODE=31,RMODE(ANY)');
  const { name, isAlias, userData } = toLoadMember(linked, 6144, new Date(0)).entries[1];
  expect(decodeDirectoryEntry(name, isAlias, userData)).toMatchObject({
    attributes: { reenterable: true, authorizationCode: 1, rmode: 'ANY', systemStatus: 0x01020304 },
    entry: { name: 'SUB', address: 16, amode: 31 },
    main: { name: 'PROG', address: 0, amode: 31 },
    length: 24,
  });
});

const damage = fc.array(fc.tuple(fc.nat(), fc.nat(63), fc.nat(255)), { minLength: 1 });
function damaged(records: Uint8Array[], changes: [number, number, number][]) {
  const copies = records.map((record) => record.slice());
  for (const [record, at, byte] of changes) copies[record % copies.length][at] = byte;
  return copies;
}

test('no damage to a deck gets past the editor as anything but a message', () => {
  const cards = cardsOf([MAIN, SUB]);
  const property = fc.property(damage, (changes) => {
    const request = { cards: damaged(cards, changes), options: DEFAULT_LINK_OPTIONS, member: 'X' };
    for (const { linked, report } of linkEdit(request)) {
      if (linked) expect(toLoadMember(linked, 6144, new Date(0)).blocks.length).toBeGreaterThan(3);
      else expect(report.severity).toBe(12);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('no damage to a load module gives anything but a FormatError', () => {
  const { blocks } = toLoadMember(link([MAIN, SUB]).linked, 6144, new Date(0));
  const property = fc.property(damage, (changes) => {
    try {
      expect(relocatedImage(readLoadModule(damaged(blocks, changes), 24), 8)).toHaveLength(24);
    } catch (error) {
      expect(error).toBeInstanceOf(FormatError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

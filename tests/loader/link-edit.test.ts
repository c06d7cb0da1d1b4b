import { expect, test } from 'vitest';
import { bytesOfHex, hexOfBytes } from '../../cpu/encoding/hex.ts';
import { listModule } from '../../loader/editor/listing.ts';
import { parseLinkOptions } from '../../loader/editor/options.ts';
import { Report } from '../../loader/editor/report.ts';
import { relocatedImage } from '../../loader/load-module/load-module.ts';
import type { ObjectModule } from '../../loader/object-module.ts';
import { asIncludable, cardsOf, constant, link, MAIN, section, SUB } from './modules.ts';

const LINKED = bytesOfHex('07FE0000 00000010 00000002 00000015 07FE0000 00000014');

test('references between decks are resolved', () => {
  const { module, severity } = link([MAIN, SUB]);
  expect(severity).toBe(0);
  expect(module.image).toEqual(LINKED);
});

test('autocall takes decks and load modules from SYSLIB', () => {
  const deck = { kind: 'cards' as const, cards: cardsOf([SUB]) };
  for (const member of [deck, asIncludable(link([SUB]).linked)]) {
    expect(link([MAIN], '', { 'SYSLIB(SUB)': member }).module.image).toEqual(LINKED);
  }
});

test('an unresolved name is an error that LET and NCAL soften', () => {
  expect(link([MAIN])).toMatchObject({ severity: 8, attributes: { executable: false } });
  expect(link([MAIN]).text).toContain('IEW2456E SYMBOL SUB UNRESOLVED');
  expect(link([MAIN], 'LET')).toMatchObject({ severity: 8, attributes: { executable: true } });
  expect(link([MAIN], 'NCAL')).toMatchObject({ severity: 4, attributes: { executable: true } });
  expect(link([MAIN, ' LIBRARY (SUB),*(TABLE)']).severity).toBe(4);
});

test('a weak reference stays zero at any load address, and calls no library', () => {
  const weak = {
    ...MAIN,
    symbols: MAIN.symbols.map((s) => (s.type === 'ER' ? { ...s, type: 'WX' } : s)),
  };
  const library = { 'SYSLIB(SUB)': asIncludable(link([SUB]).linked) };
  const { module, severity } = link([weak as ObjectModule], '', library);
  expect(severity).toBe(0);
  expect(hexOfBytes(relocatedImage(module, 0x1000))).toBe('07FE0000000000000000100200000001');
});

test('a new deck replaces its section in an included load module', () => {
  const longer: ObjectModule = {
    symbols: [section(1, 'SUB', 0, 16), { type: 'LD', name: 'TABLE', address: 8, sectionId: 1 }],
    text: [{ sectionId: 1, address: 0, bytes: bytesOfHex('07FE') }],
    relocations: [],
  };
  const old = { 'OLD(PROG)': asIncludable(link([MAIN, SUB]).linked) };
  const { module, entry } = link([longer, ' INCLUDE OLD(PROG)', ' ENTRY MAIN'], '', old);
  expect(entry.address).toBe(16);
  expect(module.image.subarray(16)).toEqual(bytesOfHex('07FE0000 00000000 00000012 00000009'));
});

test('CHANGE renames, REPLACE deletes and ORDER moves', () => {
  const names = (input: Parameters<typeof link>[0]) =>
    link(input).module.symbols.map(({ type, name }) => `${type} ${name}`);
  expect(names([' CHANGE SUB(OTHER)', SUB])).toEqual(['SD OTHER', 'LR TABLE']);
  expect(names([MAIN, ' REPLACE SUB', SUB])).toEqual(['SD MAIN', 'ER SUB', 'ER TABLE']);
  const ordered = link([MAIN, SUB, ' ORDER SUB,MAIN(P)']);
  expect(ordered).toMatchObject({ entry: { address: 4096 }, attributes: { pageAligned: true } });
});

test('common areas share their longest length, and pseudo-registers get offsets', () => {
  const user = (name: string, length: number): ObjectModule => ({
    symbols: [
      section(1, name, 0, 16),
      { ...section(2, 'SHARED', 0, length), type: 'CM' },
      { type: 'XD', id: 3, name: `${name}PR`, length: 6, alignment: 4 },
    ],
    text: [{ sectionId: 1, address: 0, bytes: new Uint8Array(16) }],
    relocations: [constant(2, 1, 0), constant(3, 1, 4, 'Q'), constant(0, 1, 8, 'CXD')],
  });
  const image = relocatedImage(link([user('A', 8), user('B', 24)]).module, 0x1000);
  expect(image).toHaveLength(56);
  expect(image.subarray(0, 28)).toEqual(
    bytesOfHex('00001020 00000000 0000000E 00000000 00001020 00000008 0000000E'),
  );
});

test('each NAME statement ends a module', () => {
  const { results } = link([SUB, ' NAME ONE(R)', MAIN, SUB, ' NAME TWO', '* the end']);
  const made = results.map(({ linked }) => [linked?.entry.name, linked?.replace]);
  expect(made).toEqual([
    ['ONE', true],
    ['TWO', false],
  ]);
});

test.each([
  [' INCLDE X(Y)', 'PERHAPS INCLUDE WAS MEANT'],
  [' INCLUDE LIB(GONE)', 'IEW2303E MEMBER GONE'],
  [' ENTRY NOWHERE', 'IEW2648E ENTRY NOWHERE'],
  [' NAME TOOLONGNAME', 'LONGER THAN 8'],
  [' OVERLAY A', 'NOT SUPPORTED'],
  [' MODE AMODE(32)', 'AMODE(32) IS NOT VALID'],
])('%s is an error', (statement, words) => {
  const { severity, text } = link([SUB, statement]);
  expect(severity).toBe(8);
  expect(text).toContain(words);
});

test('a member that includes itself is refused', () => {
  const loop = { 'LIB(A)': { kind: 'cards' as const, cards: cardsOf([' INCLUDE LIB(A)']) } };
  expect(link([SUB, ' INCLUDE LIB(A)'], '', loop).text).toContain('IT INCLUDES ITSELF');
});

test('a misspelt option is named with the likely word', () => {
  const report = new Report();
  expect(parseLinkOptions('SIZE=(1,2),XERF,NOLIST', report).list).toBe(false);
  expect(report.messages.map(({ line }) => line)).toEqual([expect.stringMatching(/XERF.*XREF/)]);
});

test('the map and cross-reference show where everything went', () => {
  const { linked, options } = link([MAIN, SUB], 'XREF');
  const listing = listModule(linked, options).join('\n');
  expect(listing).toMatch(/ 10 {2}SUB +CSECT +8 {2}SYSLIN\n +4 +14 +TABLE +LABEL/);
  expect(listing).toMatch(/ C {2}MAIN +TABLE +SUB/);
});

import { describe, expect, test } from 'vitest';
import { fromEbcdic, toEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { Console3215 } from '../../../devices/unit-record/console.ts';
import { Printer1403 } from '../../../devices/unit-record/printer.ts';
import { CardPunch3525 } from '../../../devices/unit-record/punch.ts';
import { CardReader3505 } from '../../../devices/unit-record/reader.ts';
import { CC, Rig, SLI } from '../channel-rig.ts';

describe('3215', () => {
  test('prints lines, with no control character reaching the host', () => {
    const lines = [];
    const rig = new Rig(new Console3215((line) => lines.push(line)));
    rig.run([
      [0x01, toEbcdic('ONE '), CC],
      [0x09, 'E3E6D6 15 C127C2', CC],
      [0x01, toEbcdic('END')],
    ]);
    expect(lines).toEqual(['ONE TWO', 'A B', 'END']);
  });

  test('each line typed ahead brings one attention', () => {
    const rig = new Rig(new Console3215());
    rig.device.enter('FIRST');
    rig.device.enter('OTHER');
    for (const expected of ['FIRST', 'OTHER']) {
      expect(rig.collect().status).toBe('8000');
      if (expected === 'FIRST') expect(rig.collect()).toBeUndefined();
      expect(fromEbcdic(rig.run([[0x0a, 5]]).data[0])).toBe(expected);
    }
    expect(rig.collect()).toBeUndefined();
  });
});

describe('3505', () => {
  test.each([
    [true, '0D00'],
    [false, '0E00'],
  ])('reads a deck to its end, with End of File %s', (endOfFile, lastStatus) => {
    const rig = new Rig(new CardReader3505());
    rig.device.load([toEbcdic('CARD', 80)], { endOfFile });
    expect(rig.collect().status).toBe('0400');
    expect(fromEbcdic(rig.run([[0x42, 80]]).data[0]).trimEnd()).toBe('CARD');
    expect(rig.run([[0x02, 80, SLI]]).status).toBe(lastStatus);
    expect([rig.run([[0x02, 80, SLI]]).status, rig.sense()]).toEqual(['0E00', '4000']);
  });
});

test('a 3525 pads its cards', () => {
  const cards = [];
  new Rig(new CardPunch3525((card) => cards.push(card))).run([[0x41, toEbcdic('HOLES')]]);
  expect(cards).toEqual([toEbcdic('HOLES', 80)]);
});

test.each([
  ['spacing after printing', [0x09, 0x11, 0x19], 'A\nA\n\nA\n\n\n'],
  ['overprinting', [0x01, 0x09], 'A\rA\n'],
  ['spacing at once', [0x01, 0x13, 0x09], 'A\n\nA\n'],
  ['a new page', [0x8b, 0x89, 0x8b, 0x09, 0x8b], 'A\r\fA\n\f'],
  ['a skip to channel 2', [0x91], 'A\n\n\n\n\n\n'],
])('the 1403 does %s', (_, commands, expected) => {
  let paper = '';
  const rig = new Rig(new Printer1403((text) => (paper += text)));
  for (const command of commands) expect(rig.run([[command, 'C14040']]).status).toBe('0C00');
  expect(paper).toBe(expected);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hexOfBytes } from '../../../cpu/encoding/hex.ts';
import { findConflict, mergeAttributes, systemBlockSize } from '../../../os/data/attributes.ts';
import { blocksOfRecords, Deblocker, recordsOfBlocks } from '../../../os/data/records/blocking.ts';
import { numbered, problemOf } from './support.ts';

const format = (recfm: string, lrecl: number, blksize: number) =>
  mergeAttributes({ recfm, lrecl, blksize });

test('ten records blocked by three leave a short block of one', () => {
  const blocks = blocksOfRecords(numbered(10), format('FB', 80, 240));
  expect(blocks.map((block) => block.length)).toEqual([240, 240, 240, 80]);
});

test('a spanned record has first, middle and last segments', () => {
  const blocks = blocksOfRecords([Uint8Array.of(1, 2, 3, 4, 5)], format('VBS', 100, 10));
  expect(blocks.map(hexOfBytes)).toEqual([
    '000A0000000601000102',
    '000A0000000603000304',
    '000900000005020005',
  ]);
});

test('variable-length records come back as they went in', () => {
  const records = fc.array(fc.uint8Array({ maxLength: 96, size: 'max' }), { maxLength: 40 });
  const recfm = fc.constantFrom('V', 'VB', 'VS', 'VBS');
  const property = fc.property(records, recfm, fc.nat(300), (given, recfm, extra) => {
    const attributes = format(recfm, 100, (recfm.includes('S') ? 9 : 104) + extra);
    const blocks = blocksOfRecords(given, attributes);
    expect(blocks.every((block) => block.length <= attributes.blksize)).toBe(true);
    const read = recordsOfBlocks(
      blocks.map((data) => ({ data })),
      attributes,
    );
    expect([...read]).toEqual(given);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('bad records and blocks are refused', () => {
  expect(problemOf(() => blocksOfRecords(numbered(1), format('FB', 40, 400)))).toBe('bad-record');
  const split = (recfm: string, ...bytes: number[]) =>
    problemOf(() => new Deblocker(format(recfm, 4, 40)).split(Uint8Array.from(bytes)));
  expect(split('FB', 1, 2, 3, 4, 5)).toBe('wrong-block-length');
  expect(split('VB', 0, 99, 0, 0)).toBe('bad-descriptor');
  expect(split('VB', 0, 8, 0, 0, 0, 2, 0, 0)).toBe('bad-descriptor');
  expect(split('VBS', 0, 8, 0, 0, 0, 4, 2, 0)).toBe('bad-descriptor');
});

test.each([
  ['FB', 80, 27920],
  ['FBA', 133, 27930],
  ['F', 80, 80],
  ['VB', 255, 27998],
  ['VB', 32756, 32760],
  ['U', 0, 0],
])('the system blocks RECFM=%s,LRECL=%i by %i on a 3390', (recfm, lrecl, blksize) => {
  expect(systemBlockSize(format(recfm, lrecl, 0), 27998)).toBe(blksize);
});

test.each([
  ['FB', 80, 100, 0x20],
  ['F', 80, 160, 0x60],
  ['VB', 100, 100, 0x20],
  ['U', 0, 0, 0x34],
  ['U', 0, 32761, 0x68],
  ['VBS', 1000, 100, undefined],
])('RECFM=%s,LRECL=%i,BLKSIZE=%i has S013 reason %s', (recfm, lrecl, blksize, reason) => {
  expect(findConflict(format(recfm, lrecl, blksize))?.reason).toBe(reason);
});

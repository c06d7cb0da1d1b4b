/** Cases in which Hercules 3.13 is wrong or fails. The expected values are model-labelled. */
import { expect, test } from 'vitest';
import { hex } from '../../../cpu/encoding/hex.ts';
import { encode } from '../../../cpu/instructions/encode.ts';
import { ORIGIN, Rig } from '../support/rig.ts';

const DONE = 'svc 0000';
const TOP = 0x100_0000;

test.each([encode('DR', { r1: 2, r2: 4 }), encode('D', { r1: 2, d2: 0x800 })])(
  'dividing -2^63 by -1 is a divide exception',
  (code) => {
    const rig = new Rig('esa390');
    rig.cpu.gr.set([0x8000_0000, 0, -1], 2);
    rig.put(0x800, 'FFFFFFFF');
    expect(rig.run([code])).toBe('program 0009');
    expect([...rig.cpu.gr.subarray(2, 4)]).toEqual([-0x8000_0000, 0]);
  },
);

test('DSGR by -1 negates a number that begins like the most negative one', () => {
  const rig = new Rig('z');
  [rig.cpu.grHigh[3], rig.cpu.gr[3], rig.cpu.grHigh[4], rig.cpu.gr[4]] = [0x8000_0000, 1, -1, -1];
  expect(rig.run([encode('DSGR', { r1: 2, r2: 4 })])).toBe(DONE);
  expect(rig.cpu.long(3).toString(16)).toBe('7fffffffffffffff');
});

test.each([
  ['PACK', '0012345C'],
  ['UNPK', 'F3FFF45C'],
  ['MVO', '2F3F4C50'],
])('%s wraps at 16 MB', (mnemonic, result) => {
  const rig = new Rig('s370', { megabytes: 16 });
  rig.put(0x800, 'F1F2F3F4C5');
  rig.put(0, '0000');
  rig.cpu.gr[1] = TOP - 2;
  expect(rig.run([encode(mnemonic, { l1: 4, b1: 1, l2: 5, d2: 0x800 })])).toBe(DONE);
  expect(rig.get(TOP - 2, 2) + rig.get(0, 2)).toBe(result);
});

test('LAM and STAM wrap at 16 MB', () => {
  const rig = new Rig('esa390', { megabytes: 32 });
  rig.cpu.ar.set([0x1111_1111, 0x2222_2222]);
  rig.cpu.gr[1] = TOP - 4;
  expect(
    rig.run(
      [encode('STAM', { r1: 0, r3: 1, b2: 1 }), encode('LAM', { r1: 4, r3: 5, b2: 1 })],
      0,
      24,
    ),
  ).toBe(DONE);
  expect([rig.get(TOP - 4, 8), rig.get(0, 4)]).toEqual(['1111111100000000', '22222222']);
  expect([...rig.cpu.ar.subarray(4, 6)]).toEqual([0x1111_1111, 0x2222_2222]);
});

test('BAL under EXRL links with an instruction-length code of 3', () => {
  const rig = new Rig('z');
  rig.put(0x5000, encode('BAL', { r1: 14, b2: 1 }));
  rig.cpu.gr[1] = ORIGIN + 6;
  expect(rig.run([encode('EXRL', { ri2: 0x5000 - ORIGIN })], 0, 24)).toBe(DONE);
  expect(hex(rig.cpu.gr[14])).toBe('C0004006');
});

test.each([
  ['RISBLG', '00000000C0000003'],
  ['RISBHG', 'C000000300000000'],
])('%s with its start after its end stays within its word', (mnemonic, result) => {
  const rig = new Rig('z');
  [rig.cpu.grHigh[2], rig.cpu.gr[2]] = [-1, -1];
  rig.run([encode(mnemonic, { r1: 1, r2: 2, i3: 30, i4: 1 })]);
  expect(hex(rig.cpu.grHigh[1]) + hex(rig.cpu.gr[1])).toBe(result);
});

test.each(['LAA', 'LAAL', 'LAN', 'LAO', 'LAX', 'LAAG', 'LAALG', 'LANG', 'LAOG', 'LAXG'])(
  '%s needs its boundary',
  (mnemonic) => {
    const misaligned = mnemonic.endsWith('G') ? 0x804 : 0x802;
    expect(new Rig('z').run([encode(mnemonic, { d2: misaligned })])).toBe('program 0006');
  },
);

test('CGXR that rounds up to 2^64 gives the largest number and condition code 3', () => {
  const rig = new Rig('z');
  rig.cpu.fpr.setBigUint64(0, 0x50ff_ffff_ffff_ffffn);
  rig.cpu.fpr.setBigUint64(16, 0x42ff_8000_0000_0000n);
  rig.run([encode('CGXR', { r1: 1, m3: 1, r2: 0 })]);
  expect([rig.cpu.long(1).toString(16), rig.cc]).toEqual(['7fffffffffffffff', 3]);
});

test('RRB resets the reference bit of one 2 KB block', () => {
  const rig = new Rig('s370');
  rig.storage.setKey(0x8000, 0x36);
  rig.cpu.gr[1] = 0x8800;
  rig.run([encode('RRB', { b2: 1 })]);
  expect([rig.storage.blockKey(0x8000), rig.storage.blockKey(0x8800), rig.cc]).toEqual([
    0x36, 0x32, 3,
  ]);
});

test('TRTR scans to the left', () => {
  const rig = new Rig('z');
  rig.put(0x800, '01000100');
  rig.put(0x900, '0077');
  rig.run([encode('TRTR', { l1: 4, d1: 0x803, d2: 0x900 })]);
  expect([rig.cpu.gr[1], rig.cpu.gr[2], rig.cc]).toEqual([0x802, 0x77, 1]);
});

test('a move keeps every bit pattern, those of NaNs included', () => {
  const rig = new Rig('esa390');
  const patterns =
    '010000000000F07F' + '7FF0000000000001' + 'FFFFFFFFFFFFFFFF' + '010000000000F4FF';
  rig.put(0x800, patterns, patterns);
  rig.run([encode('MVC', { l1: 64, d1: 0x900, d2: 0x800 })]);
  expect(rig.get(0x900, 64)).toBe(patterns + patterns);
});

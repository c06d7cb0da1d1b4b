import { describe, expect, test } from 'vitest';
import { Cr0 } from '../../cpu/control-registers.ts';
import { bytesOfHex, hex } from '../../cpu/encoding/hex.ts';
import { encode } from '../../cpu/instructions/encode.ts';
import { ProgramCheck, ProgramCode } from '../../cpu/interruptions/program-check.ts';
import { PageEntry, translate, type TableStep } from '../../cpu/storage/dat.ts';
import { VirtualStorage } from '../../cpu/storage/virtual-storage.ts';
import { Controls, END, ORIGIN, Rig } from './support/rig.ts';

const DONE = 'svc 0000';
const TABLES = 0x10000;

function translatingRig() {
  const rig = new Rig('esa390');
  rig.cpu.setControl(1, rig.makeSpace(TABLES));
  return rig;
}

describe.each([
  [2048, 0x10000, 0x40_0000],
  [2048, 0x100000, 0x50_0000],
  [4096, 0x10000, 0x80_0000],
  [4096, 0x100000, 0x90_0000],
])('S/370 with pages of %i in segments of %i', (pageSize, segmentSize, format) => {
  const address = 2 * segmentSize + 3 * pageSize;
  const frame = 0x30000 + pageSize;

  function makeRig() {
    const rig = new Rig('s370');
    rig.put(TABLES, 'F0011000', '00000001');
    for (let page = 0; page < 16; page++)
      rig.put(0x11000 + 2 * page, hex((page * pageSize) >> 8, 4));
    rig.put(0x12000 + 2 * 3, hex(frame >> 8, 4), hex(pageSize === 2048 ? 4 : 8, 4));
    rig.put(TABLES + 8, segmentSize / pageSize === 16 ? '40012000' : '20012000');
    rig.put(frame + pageSize - 4, 'CAFEF00D');
    rig.cpu.setControl(0, format);
    rig.cpu.setControl(1, TABLES);
    return rig;
  }

  test('translates, and faults in the next page', () => {
    const rig = makeRig();
    rig.cpu.gr[1] = address + pageSize - 4;
    expect(
      rig.run([encode('L', { r1: 2, b2: 1 }), encode('L', { r1: 2, b2: 1, d2: 2 })], Controls.DAT),
    ).toBe('program 0011');
    expect([hex(rig.cpu.gr[2]), rig.get(0x90, 4), rig.interruptedAt]).toEqual([
      'CAFEF00D',
      hex(address + pageSize),
      ORIGIN + 4,
    ]);
  });

  test('LRA tells an invalid segment from a page table that is too short', () => {
    const codes = [address, segmentSize, address + pageSize, 3 * segmentSize - 1].map((virtual) => {
      const rig = makeRig();
      rig.cpu.gr[1] = virtual;
      rig.run([encode('LRA', { r1: 2, b2: 1 })]);
      return rig.cc;
    });
    expect(codes).toEqual([0, 1, 2, 3]);
  });
});

test('prefixing swaps the first page with the prefix area, for programs and for interruptions', () => {
  const rig = new Rig('esa390');
  rig.put(0x8000, rig.storage.read(0, 0x200));
  rig.put(0x800, '00008000');
  rig.cpu.gr[1] = 0x8000;
  const code = [
    encode('SPX', { d2: 0x800 }),
    encode('MVI', { d1: 0x900, i2: 1 }),
    encode('MVI', { b1: 1, d1: 0x900, i2: 2 }),
  ];
  expect(rig.run(code)).toBe(DONE);
  expect([rig.get(0x8900, 1), rig.get(0x900, 1), rig.get(0x8088, 4), rig.get(0x88, 4)]).toEqual([
    '01',
    '02',
    '00020000',
    '00000000',
  ]);
});

test('low-address protection still holds after a store further up in the page', () => {
  const rig = new Rig('z');
  rig.cpu.setControl(0, Cr0.LOW_ADDRESS_PROTECTION);
  rig.cpu.gr[1] = 0x1000;
  expect(rig.run([encode('MVI', { b1: 1, d1: 0x200 }), encode('MVI', { b1: 1, d1: 0x1ff })])).toBe(
    'program 0004',
  );
  expect(rig.interruptedAt).toBe(ORIGIN + 8);
});

test('fetch-protection override opens only the first 2 KB', () => {
  const rig = new Rig('esa390');
  rig.storage.setKey(0, 0x08);
  rig.cpu.setControl(0, Cr0.FETCH_PROTECTION_OVERRIDE);
  expect(rig.run([encode('L', { d2: 0x7fc }), encode('L', { d2: 0x800 })], Controls.KEY_8)).toBe(
    'program 0004',
  );
  expect(rig.interruptedAt).toBe(ORIGIN + 8);
});

test.each(['MVCL', 'CLCL'])('%s takes up where it was after a page fault', (mnemonic) => {
  const rig = translatingRig();
  const data = Uint8Array.from({ length: 0x9000 }, (_, index) => index % 251);
  rig.put(0x20100, data);
  if (mnemonic === 'CLCL') rig.put(0x40000, data);
  rig.map(TABLES, 0x25000, PageEntry.INVALID);
  rig.cpu.gr.set([0x40000, 0x9004, 0x20100, 0x9000], 2);
  expect(rig.run([encode(mnemonic, { r1: 2, r2: 4 })], Controls.DAT)).toBe('program 0011');
  expect([rig.interruptedAt, ...rig.cpu.gr.subarray(2, 6)]).toEqual([
    ORIGIN,
    0x44f00,
    0x4104,
    0x25000,
    0x4100,
  ]);

  rig.map(TABLES, 0x25000, 0x25000);
  rig.start(ORIGIN, Controls.DAT);
  expect([rig.finish(), rig.cc]).toEqual([DONE, mnemonic === 'MVCL' ? 2 : 0]);
  expect(Buffer.from(rig.storage.read(0x40000, data.length)).equals(data)).toBe(true);
});

test('CLC, TR and ED need only the bytes that they use', () => {
  const rig = translatingRig();
  rig.map(TABLES, 0x21000, PageEntry.INVALID);
  rig.put(0x20ffe, '123C');
  rig.put(0x800, '0001', '402020204040');
  rig.cpu.gr[1] = 0x20ffe;
  const code = [
    encode('CLC', { l1: 80, b1: 1, d2: 0x900 }),
    encode('TR', { l1: 2, d1: 0x800, b2: 1 }),
    encode('ED', { l1: 6, d1: 0x802, b2: 1 }),
  ];
  expect(rig.run(code, Controls.DAT)).toBe(DONE);
  expect(rig.get(0x800, 8)).toBe('123C40F1F2F34040');
});

test('MVCS and secondary-space mode reach the other address space', () => {
  const rig = translatingRig();
  const other = rig.makeSpace(0x12000);
  rig.map(other, 0x20000, 0x30000);
  rig.map(other, ORIGIN, PageEntry.INVALID);
  rig.cpu.setControl(7, other);
  rig.cpu.setControl(0, rig.cpu.cr[0] | Cr0.SECONDARY_SPACE);
  rig.put(0x20000, '11223344');
  rig.cpu.gr.set([0x20000, 3], 1);
  const code = [
    encode('MVCS', { r1: 2, b1: 1, b2: 1 }),
    encode('SAC', { d2: 0x100 }),
    encode('L', { r1: 4, b2: 1 }),
    encode('IAC', { r1: 5 }),
  ];
  expect(rig.run(code, Controls.DAT)).toBe(DONE);
  expect([hex(rig.cpu.gr[4]), rig.cpu.gr[5]]).toEqual(['11223300', 0x100]);
});

test('a problem program may name only the keys in its mask', () => {
  const rig = new Rig('esa390');
  rig.cpu.setControl(3, 0x0040_0000);
  expect(rig.run([encode('SPKA', { d2: 0x90 }), encode('SPKA')], Controls.PROBLEM)).toBe(
    'program 0002',
  );
  expect(rig.interruptedAt).toBe(ORIGIN + 8);
});

describe('the host', () => {
  test('reads and writes across scattered frames', () => {
    const rig = translatingRig();
    rig.map(TABLES, 0x21000, 0x50000);
    const space = new VirtualStorage(rig.cpu, TABLES);
    space.writeUnsigned(0x20ffe, 4, 0x1234_5678);
    expect([rig.get(0x20ffe, 2), rig.get(0x50000, 2), space.readUnsigned(0x20fff, 2)]).toEqual([
      '1234',
      '5678',
      0x3456,
    ]);
    expect(rig.storage.key(0x50000)).toBe(0x06);
  });

  test('stores nothing if its key is refused half-way', () => {
    const rig = translatingRig();
    rig.storage.setKey(0x20000, 0x80);
    const write = () =>
      new VirtualStorage(rig.cpu, TABLES, 8).write(0x20ffe, bytesOfHex('FFFFFFFF'));
    expect(write).toThrow(
      expect.objectContaining(new ProgramCheck(ProgramCode.PROTECTION, 0x21000)),
    );
    expect(rig.get(0x20ffe, 4)).toBe('00000000');
  });

  test('can follow a translation step by step', () => {
    const steps: TableStep[] = [];
    expect(translate(translatingRig().cpu, TABLES, 0x3123, steps).real).toBe(0x3123);
    expect(steps).toEqual([
      { table: 'segment', entryAddress: TABLES },
      { table: 'page', entryAddress: TABLES + 0x40c },
    ]);
  });

  test('changes a key, and the running program feels it at once', () => {
    const rig = new Rig('esa390');
    rig.storage.setKey(0x8000, 0x80);
    rig.cpu.gr[1] = 0x8000;
    rig.cpu.onDiagnose = () => rig.storage.setKey(0x8000, 0x10);
    expect(
      rig.run(
        [encode('MVI', { b1: 1 }), encode('DIAG'), encode('MVI', { b1: 1 }), END],
        Controls.KEY_8,
      ),
    ).toBe('program 0004');
    expect(rig.interruptedAt).toBe(ORIGIN + 12);
  });
});

import { describe, expect, test } from 'vitest';
import { hexOfBytes } from '../../../cpu/encoding/hex.ts';
import { DiskDrive } from '../../../devices/disk/disk-drive.ts';
import { CkdVolume } from '../../../devices/disk/volume.ts';
import { CC, Rig, SLI, tic } from '../channel-rig.ts';

/** On cylinder 1, heads 0 and 1 have three records each: key KK, data DDDD, where K is 1 to 6. */
function setUp(type = '3390') {
  const volume = CkdVolume.inMemory(type, 3);
  const record = (n) => ({ key: Uint8Array.of(n), data: Uint8Array.of(0xd0 + n, 0xd0 + n) });
  volume.writeTrack(volume.trackNumber(1, 0), [1, 2, 3].map(record));
  volume.writeTrack(volume.trackNumber(1, 1), [
    ...[4, 5, 6].map(record),
    { data: new Uint8Array(0) },
  ]);
  const rig = new Rig(new DiskDrive(volume), 'esa390');
  const dataOf = (cylinder, head) =>
    volume.readTrack(volume.trackNumber(cylinder, head)).map(({ data }) => hexOfBytes(data));
  return { rig, volume, dataOf };
}

const seek = (cchh = '0001 0000') => [0x07, `0000 ${cchh}`, CC];
const find = (cchhr) => [seek(cchhr.slice(0, 9)), [0x31, cchhr, CC], tic(1)];
const mask = (bits) => [0x1f, bits, CC];
const read = (result) => hexOfBytes(result.data.at(-1));

describe.each(['3330', '3350', '3380', '3390'])('CKD commands on a %s', (type) => {
  test.each([
    ['data', 0x06, 'D2D2'],
    ['key and data', 0x0e, '02D2D2'],
    ['count', 0x12, '0001000003010002'],
    ['count, key and data', 0x1e, '000100000301000203D3D3'],
    ['multiple', 0x5e, '000100000301000203D3D3'],
    ['home address', 0x1a, '0000010000'],
    ['record zero', 0x16, '00010000000000080000000000000000'],
  ])('after a search, read %s', (_, command, expected) => {
    const result = setUp(type).rig.run([...find('0001 0000 02'), [command, expected.length / 2]]);
    expect([result.status, read(result)]).toEqual(['0C00', expected]);
  });

  test.each([
    ['key equal', 0x29, '02', 'D2D2'],
    ['key high', 0x49, '02', 'D3D3'],
    ['key equal or high, over two tracks', 0xe9, '05', 'D5D5'],
    ['id high', 0x51, '0001 0000 01', 'D2D2'],
    ['id equal, over two tracks', 0xb1, '0001 0001 03', 'D6D6'],
  ])('search %s', (_, command, argument, expected) => {
    expect(read(setUp(type).rig.run([seek(), [command, argument, CC], tic(1), [0x06, 2]]))).toBe(
      expected,
    );
  });

  test('multi-track reads go on to the end-of-file record', () => {
    const result = setUp(type).rig.run([...find('0001 0000 03'), [0x86, 2, CC], tic(3)]);
    expect([result.status, result.residual, hexOfBytes(result.data[3])]).toEqual([
      '0D40',
      2,
      'D6D6',
    ]);
  });

  test.each([
    ['no record found', [...find('0001 0000 09'), [0x06, 2]], '0008'],
    ['end of cylinder', [seek(), [0xa9, '09', CC | SLI], tic(1)], '0020'],
    ['a seek off the disk', [seek('0003 0000')], '8000'],
    ['a short seek address', [[0x07, '0000']], '8000'],
    ['an unknown command', [[0xf7, 1]], '8000'],
    ['a write without a search', [seek(), [0x05, 'AAAA']], '8000'],
    ['a second file mask', [mask('00'), mask('C0')], '8000'],
    ['a seek that the mask forbids', [mask('18'), seek()], '0004'],
    ['a head switch that the mask forbids', [seek(), mask('18'), [0xa9, '05', CC], tic(2)], '0004'],
    [
      'a write that the mask forbids',
      [seek(), mask('40'), [0x29, '01', CC], tic(2), [0x05, 'AAAA']],
      '8000',
    ],
    [
      'a record too long for the track',
      [...find('0001 0000 03'), [0x1d, '0001000004 00 FFFF', SLI]],
      '0040',
    ],
  ])('%s is a unit check', (_, program, sense) => {
    const { rig, dataOf } = setUp(type);
    expect(rig.run(program).status).toMatch(/^0E/);
    expect([rig.sense(), dataOf(1, 0)]).toEqual([sense, ['D1D1', 'D2D2', 'D3D3']]);
  });

  test('an update keeps the rest of the track, and a formatting write erases it', () => {
    const { rig, dataOf } = setUp(type);
    rig.run([...find('0001 0000 01'), [0x05, 'AA', SLI]]);
    expect(dataOf(1, 0)).toEqual(['AA00', 'D2D2', 'D3D3']);
    rig.run([...find('0001 0000 01'), [0x1d, '0001000002 00 0003 BBBBBB']]);
    expect(dataOf(1, 0)).toEqual(['AA00', 'BBBBBB']);
    rig.run([...find('0001 0000 00'), [0x11, '0001000001 00 0000']]);
    expect(dataOf(1, 0)).toEqual([]);
  });

  test('a track is initialised from its home address on', () => {
    const { rig, dataOf } = setUp(type);
    const recordZero = [0x15, '0001000000 00 0008 1122334455667788', CC];
    const program = [
      seek(),
      mask('C0'),
      [0x19, '0000010000', CC],
      recordZero,
      [0x1d, '0001000001 00 0001 EE'],
    ];
    expect([rig.run(program).status, dataOf(1, 0)]).toEqual(['0C00', ['EE']]);
    expect(read(rig.run([seek(), [0x39, '00010000', CC], tic(1), [0x16, 16]]))).toMatch(
      /1122334455667788$/,
    );
  });

  test('a sector that was read leads back to its record', () => {
    const { rig } = setUp(type);
    const sector = read(rig.run([...find('0001 0000 03'), [0x06, 2, CC], [0x22, 1]]));
    expect(sector).not.toBe('00');
    expect(
      read(rig.run([seek(), [0x23, sector, CC], [0x31, '0001 0000 03', CC], tic(2), [0x06, 2]])),
    ).toBe('D3D3');
  });

  test('a read-only volume inhibits writes', () => {
    const { rig, volume } = setUp(type);
    volume.file.readOnly = true;
    rig.run([...find('0001 0000 01'), [0x05, 'AAAA']]);
    expect(rig.sense()).toBe('1002');
  });
});

test('a record that overflows a 3350 track is read and updated as one', () => {
  const { rig, volume } = setUp('3350');
  rig.run([...find('0001 0000 03'), [0x01, '0001000004 00 0002 AAAA']]);
  rig.run([...find('0001 0001 00'), [0x1d, '0001000101 00 0001 BB']]);
  expect(read(rig.run([...find('0001 0000 04'), [0x06, 3]]))).toBe('AAAABB');
  rig.run([...find('0001 0000 04'), [0x05, '010203']]);
  volume.commit();
  const again = new Rig(new DiskDrive(CkdVolume.open(volume.file)));
  expect(read(again.run([...find('0001 0000 03'), [0x1e, 11]]))).toBe('0001000004000002010203');
});

describe('extended CKD', () => {
  const extent = (fileMask = '00', last = '0002 0000') => [
    0x63,
    `${fileMask} C0 0002 00000000 0001 0000 ${last}`,
    CC,
  ];
  const locate = (operation, count, cchhr) => [
    0x47,
    `${operation} 00 00 ${count} ${cchhr.slice(0, 9)} ${cchhr} FF 0000`,
    CC,
  ];

  test('reads run on across tracks', () => {
    const result = setUp().rig.run([
      extent(),
      locate('06', '02', '0001 0000 03'),
      [0x86, 2, CC],
      [0x86, 2],
    ]);
    expect(result.data.slice(2).map(hexOfBytes)).toEqual(['D3D3', 'D4D4']);
  });

  test('updates run on across tracks', () => {
    const { rig, dataOf } = setUp();
    rig.run([extent(), locate('01', '02', '0001 0000 03'), [0x85, 'AAAA', CC], [0x85, 'BBBB']]);
    expect([dataOf(1, 0)[2], dataOf(1, 1)[0]]).toEqual(['AAAA', 'BBBB']);
  });

  test('formatting runs on into the next cylinder', () => {
    const { rig, dataOf } = setUp();
    const writes = [
      [0x1d, '0001000E01 00 0001 AA', CC],
      [0x9d, '0002000001 00 0001 BB'],
    ];
    expect(rig.run([extent(), locate('03', '02', '0001 000E 00'), ...writes]).status).toBe('0C00');
    expect([dataOf(1, 14), dataOf(2, 0)]).toEqual([['AA'], ['BB']]);
  });

  test('Read Track gives whole tracks, each with its end marker', () => {
    const { data } = setUp().rig.run([
      extent(),
      locate('4C', '02', '0001 0001 00'),
      [0xde, 65, CC],
      [0xde, 24],
    ]);
    expect(hexOfBytes(data[2])).toMatch(/^0001000100000008.*0001000104000000F{16}$/);
    expect(hexOfBytes(data[3])).toMatch(/^00010002000000080{16}F{16}$/);
  });

  test.each([
    ['Locate Record without an extent', [locate('06', '01', '0001 0000 01')], '8000'],
    [
      'a domain that is left unfinished',
      [extent(), locate('06', '02', '0001 0000 01'), [0x86, 2]],
      '8100',
    ],
    ['a track outside the extent', [extent(), locate('06', '01', '0000 0000 01')], '0004'],
    [
      'reading on past the extent',
      [extent('00', '0001 0000'), locate('06', '02', '0001 0000 03'), [0x86, 2, CC], [0x86, 2]],
      '0004',
    ],
    ['a record that is not there', [extent(), locate('06', '01', '0001 0000 07')], '0008'],
    [
      'a write in a read domain',
      [extent(), locate('06', '01', '0001 0000 01'), [0x85, 'AAAA']],
      '8000',
    ],
    [
      'an update of another length',
      [extent(), locate('01', '01', '0001 0000 01'), [0x8d, 'AAAAAA']],
      '0040',
    ],
  ])('%s is a unit check', (_, program, sense) => {
    const { rig } = setUp();
    expect(rig.run(program).status).toMatch(/^0E/);
    expect(rig.sense()).toBe(sense);
  });

  test('a 3390 describes itself, and a 3350 cannot', () => {
    const characteristics = read(setUp().rig.run([[0x64, 64]]));
    expect(characteristics).toMatch(/^3990C2339002D000000020260003000FE000E5A20594022213090674/);
    expect(setUp('3350').rig.run([[0x64, 64, SLI]]).status).toBe('0E00');
  });
});

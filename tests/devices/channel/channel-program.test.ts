import { describe, expect, test } from 'vitest';
import { hexOfBytes } from '../../../cpu/encoding/hex.ts';
import { TapeDrive } from '../../../devices/tape/tape-drive.ts';
import { TapeVolume } from '../../../devices/tape/tape-volume.ts';
import { CC, CD, IDA, PCI, PROGRAM, Rig, SKIP, SLI, tic } from '../channel-rig.ts';

const [WRITE, READ, NOP, READ_BACKWARD, FORWARD] = [0x01, 0x02, 0x03, 0x0c, 0x37];
const BLOCK = Uint8Array.from({ length: 10 }, (_, n) => n + 1);

describe.each([
  ['s370', 0],
  ['esa390', 0],
  ['z', 1],
])('%s, format-%i CCWs', (architecture, format) => {
  /** A tape with three blocks of 10 bytes. */
  function setUp(megabytes = 1) {
    const tape = TapeVolume.inMemory();
    for (let count = 0; count < 3; count++) tape.write(BLOCK);
    tape.rewind();
    const rig = new Rig(new TapeDrive('3420', tape), architecture, megabytes);
    return { rig, tape, run: (ccws, options) => rig.run(ccws, { format, ...options }) };
  }

  test.each([
    ['the right count', 10, CC, { status: '0C00', last: 1 }],
    ['a long count', 14, CC, { status: '0C40', last: 0, residual: 4 }],
    ['a short count', 6, CC, { status: '0C40', last: 0, residual: 0 }],
    ['a wrong count and SLI', 14, CC | SLI, { status: '0C00', last: 1 }],
    ['a long count, SLI and data chaining', 14, CD | SLI, { status: '0C40', last: 0, residual: 4 }],
    ['an exact count and data chaining', 10, CD, { status: '0C40', last: 1, residual: 10 }],
  ])('a read with %s', (_, count, flags, expected) => {
    expect(
      setUp().run([
        [READ, count, flags],
        [READ, 10],
      ]),
    ).toMatchObject(expected);
  });

  test('data chaining scatters a block, through a TIC and a skip', () => {
    const { status, data } = setUp().run([
      [READ, 3, CD],
      tic(3),
      [0, 1],
      [0, 4, CD | SKIP],
      [0, 3],
    ]);
    expect(status).toBe('0C00');
    expect([0, 3, 4].map((n) => hexOfBytes(data[n]))).toEqual(['010203', '00000000', '08090A']);
  });

  test('data chaining gathers a block', () => {
    const { run, tape } = setUp();
    expect(
      run([
        [WRITE, 'C1C2', CD],
        [0, 'C3'],
      ]).status,
    ).toBe('0C00');
    expect(hexOfBytes(tape.readBackward())).toBe('C1C2C3');
  });

  test('read backward fills storage downwards', () => {
    const { rig, run } = setUp();
    const program = [
      [FORWARD, 1, CC],
      [READ_BACKWARD, 4, CD, 0x5003],
      [0, 6, 0, 0x6005],
    ];
    expect(run(program).status).toBe('0C00');
    expect(hexOfBytes(rig.storage.read(0x5000, 4))).toBe('0708090A');
    expect(hexOfBytes(rig.storage.read(0x6000, 6))).toBe('010203040506');
  });

  test('IDAWs spread a block over pages, also above 16 MB', () => {
    const { rig, run } = setUp(25);
    rig.storage.writeUnsigned(0x3000, 4, 0x57fc);
    rig.storage.writeUnsigned(0x3004, 4, 0x1800000);
    expect(run([[READ, 10, IDA, 0x3000]]).status).toBe('0C00');
    expect(hexOfBytes(rig.storage.read(0x57fc, 5))).toBe('0102030400');
    expect(hexOfBytes(rig.storage.read(0x1800000, 6))).toBe('05060708090A');

    rig.storage.writeUnsigned(0x3004, 4, 0x6004);
    expect(run([[READ, 10, IDA, 0x3000]])).toMatchObject({ status: '0C20', residual: 6 });
  });

  test.each([
    [
      'an invalid command',
      [
        [NOP, 1, CC],
        [0x10, 1],
      ],
    ],
    ['a TIC to a TIC', [[NOP, 1, CC], tic(2), tic(0)]],
    [
      'a TIC to an odd place',
      [
        [NOP, 1, CC],
        [0x08, 1, 0, PROGRAM + 4],
      ],
    ],
    [
      'a zero count in a data chain',
      [
        [READ, 4, CD],
        [0, 0],
      ],
    ],
    [
      'a reserved flag',
      [
        [NOP, 1, CC],
        [READ, 10, 0x01],
      ],
    ],
    [
      'a suspend flag that was not allowed',
      [
        [NOP, 1, CC],
        [READ, 10, 0x02],
      ],
    ],
  ])('%s is a program check', (_, program) => {
    expect(setUp().run(program).status.slice(2)).toBe('20');
  });

  test('a read stops at the first protected block, and marks what it changed', () => {
    const { rig, run } = setUp();
    rig.storage.setKey(0x5000, 0x80);
    expect(run([[READ, 10, 0, 0x5ffc]], { key: 8 })).toMatchObject({ status: '0C10', residual: 6 });
    expect(hexOfBytes(rig.storage.read(0x5ffc, 6))).toBe('010203040000');
    expect([rig.storage.key(0x5000), rig.storage.key(0x6000)]).toEqual([0x86, 0]);
  });

  test('a write from fetch-protected storage leaves the tape alone', () => {
    const { rig, run, tape } = setUp();
    rig.storage.setKey(0x5000, 0x38);
    expect(run([[WRITE, 10, 0, 0x5000]], { key: 8 }).status).toBe('0C10');
    expect(tape.read()).toEqual(BLOCK);
  });

  test('a PCI that was not taken in time comes with the final status', () => {
    expect(
      setUp().run([
        [READ, 10, CC | PCI],
        [READ, 10],
      ]),
    ).toMatchObject({ status: '0C80', last: 1 });
  });

  test('an endless program leaves the host free, and can be halted', () => {
    const { rig } = setUp();
    rig.start([[NOP, 1, CC], tic(0)], { format });
    expect(rig.machine.run().sleepMilliseconds).toBe(0);
    expect(rig.start([[NOP, 1, CC], tic(0)], { format })).toBe(2);
    rig.issue(rig.isS370 ? 'HIO' : 'HSCH');
    expect(rig.collect().status).toBe('0C00');
    expect(rig.machine.run().sleepMilliseconds).toBe(Infinity);
  });

  test('sense id names the control unit and the device', () => {
    expect(hexOfBytes(setUp().run([[0xe4, 7]]).data[0])).toBe('FF380302342006');
  });
});

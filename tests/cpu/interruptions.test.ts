import { describe, expect, test } from 'vitest';
import { ARCHITECTURES } from '../../cpu/architecture.ts';
import { External } from '../../cpu/control-registers.ts';
import { hex } from '../../cpu/encoding/hex.ts';
import { encode } from '../../cpu/instructions/encode.ts';
import { CHANNEL_REPORT_PENDING } from '../../cpu/interruptions/interruptions.ts';
import { PswPairs } from '../../cpu/interruptions/low-storage.ts';
import { todOfTime } from '../../cpu/time/timers.ts';
import { Controls, ORIGIN, Rig } from './support/rig.ts';

const DONE = 'svc 0000';
const MILLISECOND = 1000n << 12n;
/** Register 12 holds ORIGIN. */
const spin = (offset: number) => encode('B', { b2: 12, d2: offset });

describe.each(ARCHITECTURES)('timers on %s', (architecture) => {
  function timedRig(source: number) {
    const rig = new Rig(architecture);
    rig.cpu.setControl(0, source);
    rig.cpu.gr[12] = ORIGIN;
    return rig;
  }

  test('the CPU timer interrupts a tight loop on time', () => {
    const rig = timedRig(External.CPU_TIMER);
    rig.put(0x800, hex(5n * MILLISECOND, 16));
    expect(
      rig.run([encode('SPT', { d2: 0x800 }), encode('STOSM', { d1: 0x900, i2: 1 }), spin(8)]),
    ).toBe('external 1005');
    expect(Math.round(rig.cpu.instructions / rig.time.instructionsPerMicrosecond / 10)).toBe(500);
    expect(rig.get(0x86, 2)).toBe('1005');
  });

  test('the clock comparator ends a wait, and says when it will', () => {
    const rig = timedRig(External.CLOCK_COMPARATOR);
    const start = rig.cpu.now();
    rig.cpu.timers.clockComparator = todOfTime(start + 60e6);
    rig.start(0, Controls.WAIT | Controls.EXTERNAL);
    expect([rig.cpu.run(1000), rig.cpu.state, rig.cpu.nextTimerEvent()]).toEqual([
      0,
      'waiting',
      start + 60e6 + 1,
    ]);
    rig.time.skip(60e6 + 1);
    rig.cpu.run(1000);
    expect([rig.events, rig.cpu.state]).toEqual([['external 1004'], 'disabled-wait']);
  });

  test('STCK never gives the same value twice, and follows SCK', () => {
    const rig = timedRig(0);
    rig.put(0x810, '8000000000000000');
    rig.run([
      encode('SCK', { d2: 0x810 }),
      encode('STCK', { d2: 0x800 }),
      encode('STCK', { d2: 0x808 }),
    ]);
    expect(rig.get(0x800, 16)).toBe('80000000000000008000000000000001');
  });
});

test('the CPU timer stands still while the CPU is stopped', () => {
  const { cpu, time } = new Rig('esa390');
  cpu.timers.cpuTimer = 9n * MILLISECOND;
  time.skip(1e6);
  cpu.start();
  time.skip(2000);
  expect(cpu.timers.cpuTimer).toBe(7n * MILLISECOND);
});

test('the interval timer counts down 300 times a second, and in BC mode its code is in the old PSW', () => {
  const rig = new Rig('s370');
  rig.put(0x50, hex(300 * 256));
  rig.cpu.psw.loadShort(0x0102_0000, 0);
  rig.cpu.start();
  rig.time.skip(500_000);
  rig.cpu.run(10);
  expect([rig.get(0x50, 4), rig.cpu.state]).toEqual([hex(150 * 256), 'waiting']);
  rig.time.skip(rig.cpu.nextTimerEvent() - rig.cpu.now());
  rig.cpu.run(10);
  expect(rig.get(0x18, 4)).toBe('01020080');
});

test('the interrupt key waits for its masks', () => {
  const rig = new Rig('esa390');
  rig.cpu.interrupt();
  expect(rig.run([encode('LR'), encode('STOSM', { d1: 0x900, i2: 1 }), encode('LR')])).toBe(
    'external 0040',
  );
  expect(rig.interruptedAt).toBe(ORIGIN + 6);
});

test('a machine check needs its PSW mask and its subclass mask', () => {
  const rig = new Rig('esa390');
  rig.cpu.raiseMachineCheck(CHANNEL_REPORT_PENDING);
  expect(rig.run([], Controls.MACHINE_CHECK)).toBe(DONE);
  rig.cpu.setControl(14, CHANNEL_REPORT_PENDING.subclassMask);
  expect(rig.run([])).toBe(DONE);
  expect(rig.run([], Controls.MACHINE_CHECK)).toBe('machine-check 0000');
  expect(rig.get(0xe8, 8)).toBe(hex(CHANNEL_REPORT_PENDING.code, 16));
});

test('monitor call interrupts only for a class that is on', () => {
  const rig = new Rig('z');
  rig.cpu.setControl(8, 0x8000 >> 5);
  expect(rig.run([encode('MC', { d1: 1, i2: 4 }), encode('MC', { d1: 0x123, i2: 5 })])).toBe(
    'program 0040',
  );
  expect([rig.get(0x94, 2), rig.get(0xb0, 8)]).toEqual(['0005', hex(0x123, 16)]);
});

test('an I/O instruction goes to the channels, and their interruption comes once its subclass is enabled', () => {
  const rig = new Rig('z');
  const calls: unknown[] = [];
  rig.cpu.channels = {
    execute(mnemonic, address) {
      calls.push([mnemonic, address]);
      rig.cpu.setIoPending(0x8000_0000 >>> 3);
      return 1;
    },
    acceptInterruption() {
      rig.cpu.setIoPending(0);
      return { source: 0x1_0005, parameter: 0xabc, subclass: 3 };
    },
  };
  rig.put(0x800, '10000000');
  expect(
    rig.run(
      [encode('SSCH', { d2: 0x900 }), encode('LCTL', { r1: 6, r3: 6, d2: 0x800 })],
      Controls.IO,
    ),
  ).toBe('io 0005');
  expect([calls, rig.cc, rig.interruptedAt, rig.get(0xb8, 12)]).toEqual([
    [['SSCH', 0x900]],
    1,
    ORIGIN + 8,
    '0001000500000ABC18000000',
  ]);
});

test('DIAGNOSE is privileged, and without a hook is an exception', () => {
  const rig = new Rig('z');
  const code = [encode('DIAG', { r1: 1, r3: 2, d2: 0x300 })];
  expect(rig.run(code)).toBe('program 0006');
  const calls: number[][] = [];
  rig.cpu.onDiagnose = (...operands) => calls.push(operands);
  expect([rig.run(code, Controls.PROBLEM), rig.run(code), calls]).toEqual([
    'program 0002',
    DONE,
    [[1, 2, 0x300]],
  ]);
});

test('a z machine IPLs in ESA/390 mode and switches by SIGP, which an ESA/390 machine refuses', () => {
  const code = [
    encode('LHI', { r1: 1, i2: 1 }),
    encode('SIGP', { r1: 0, d2: 0x12 }),
    encode('LGHI', { r1: 2, i2: -1 }),
  ];
  const rig = new Rig('z');
  rig.cpu.reset();
  expect(rig.cpu.architecture).toBe('esa390');
  expect([rig.run(code), rig.cpu.architecture, rig.get(0x140, 16)]).toEqual([
    DONE,
    'z',
    '0000000080000000000000000000400E',
  ]);
  const older = new Rig('esa390');
  expect([older.run(code), older.cc]).toEqual(['program 0001', 1]);
});

test('an invalid PSW is loaded, and then causes a specification exception of length zero', () => {
  const rig = new Rig('esa390');
  rig.put(0x800, '0008000001000000');
  expect(rig.run([encode('LPSW', { d2: 0x800 })])).toBe('program 0006');
  expect([rig.get(0x28, 8), rig.get(0x8c, 2)]).toEqual(['0008000001000000', '0000']);
});

test('a loop of interruptions gives control back, and can be recognized', () => {
  const rig = new Rig('esa390');
  rig.setNewPsw(PswPairs.PROGRAM, 0x800);
  rig.start(0x800);
  rig.cpu.run(1_000_000);
  expect(rig.cpu.interruptions.isLooping).toBe(true);
});

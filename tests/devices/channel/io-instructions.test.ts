import { describe, expect, test } from 'vitest';
import { hexOfBytes } from '../../../cpu/encoding/hex.ts';
import { ProgramCheck, ProgramCode } from '../../../cpu/interruptions/program-check.ts';
import { Console3215 } from '../../../devices/unit-record/console.ts';
import { CC, DEVICE, IDA, PCI, PROGRAM, Rig, SLI, SUSPEND } from '../channel-rig.ts';

const [WRITE_LINE, READ, NOP] = [0x09, 0x0a, 0x03];

function programCheckOf(action) {
  try {
    action();
  } catch (thrown) {
    if (thrown instanceof ProgramCheck) return thrown.code;
    throw thrown;
  }
  return undefined;
}

describe('System/370', () => {
  test('the condition codes follow a read through its life', () => {
    const rig = new Rig(new Console3215());
    expect([
      rig.issue('TIO'),
      rig.issue('TCH'),
      rig.issue('TIO', 0x151),
      rig.issue('TCH', 0x200),
    ]).toEqual([0, 0, 3, 3]);
    expect(rig.start([[READ, 8, SLI]], { key: 0 })).toBe(0);
    rig.machine.run();
    expect([rig.issue('TIO'), rig.issue('SIO')]).toEqual([2, 2]);
    rig.device.enter('AB');
    rig.machine.run();
    expect([rig.issue('TCH'), rig.issue('SIO'), rig.issue('HIO'), rig.issue('TIO')]).toEqual([
      1, 2, 0, 1,
    ]);
    expect(hexOfBytes(rig.storage.read(0x40, 8))).toBe('000010080C000006');
    expect(rig.issue('TIO')).toBe(0);
  });

  test('START I/O finds a faulty first CCW at once', () => {
    const rig = new Rig(new Console3215());
    expect(rig.run([[READ, 0]])).toMatchObject({ conditionCode: 1, status: '0020' });
    expect(rig.run([[READ, 1]], { address: PROGRAM + 4 })).toMatchObject({
      conditionCode: 1,
      status: '0020',
    });
  });

  test('START I/O meets a pending attention with busy, and clears it', () => {
    const rig = new Rig(new Console3215());
    rig.device.pressRequest();
    expect(rig.run([[NOP]])).toMatchObject({ conditionCode: 1, status: '9000' });
    expect(rig.run([[NOP]]).status).toBe('0C00');
  });

  test('the status of an immediate command does not keep the subchannel busy', () => {
    const rig = new Rig(new Console3215());
    rig.start([[NOP]]);
    rig.machine.run();
    expect(rig.run([[NOP]])).toMatchObject({ conditionCode: 1, status: '1C00' });
    expect(rig.start([[NOP]])).toBe(0);
  });

  test('only an enabled channel interrupts, and a PCI comes while the program runs', () => {
    const rig = new Rig(new Console3215());
    const { channels } = rig.machine.cpu;
    rig.start([
      [NOP, 1, CC | PCI],
      [READ, 8],
    ]);
    rig.machine.run();
    expect(channels.acceptInterruption(0x8000_0000)).toBeUndefined();
    expect(channels.acceptInterruption(0x4000_0000)).toEqual({ source: DEVICE });
    expect(rig.lastStatus().status).toBe('0080');
    expect([rig.issue('TIO'), rig.issue('CLRIO'), rig.issue('TIO')]).toEqual([2, 1, 0]);
  });
});

describe('the channel subsystem', () => {
  const setUp = () => new Rig(new Console3215(), 'esa390');
  const scswControls = (rig) => hexOfBytes(rig.block.subarray(0, 4));

  test('STORE SUBCHANNEL finds the devices, and ends after the last', () => {
    const rig = setUp();
    expect(rig.issue('STSCH')).toBe(0);
    expect(hexOfBytes(rig.block.subarray(4, 16))).toBe('00810150800000800000FF80');
    rig.machine.cpu.gr[1] = 0x10001;
    expect(rig.issue('STSCH')).toBe(3);
    rig.machine.cpu.gr[1] = 1;
    expect(programCheckOf(() => rig.issue('STSCH'))).toBe(ProgramCode.OPERAND);
    expect(programCheckOf(() => rig.issue('STSCH', 0x802))).toBe(ProgramCode.SPECIFICATION);
  });

  test('a disabled subchannel is not operational, but keeps an attention', () => {
    const rig = setUp();
    rig.modify((schib) => (schib[5] = 0));
    rig.device.pressRequest();
    expect(rig.start([[NOP]])).toBe(3);
    rig.modify();
    expect(rig.collect().status).toBe('8000');
    expect(scswControls(rig)).toBe('00000011');
  });

  test('status stays pending after the interruption, until it is tested', () => {
    const rig = setUp();
    rig.modify((schib) => (schib[4] = 3 << 3));
    rig.start([[WRITE_LINE, 'C1']], { key: 8, format: 1 });
    rig.machine.run();
    expect(rig.issue('TPI', 0)).toBe(0);
    rig.machine.cpu.setControl(6, 0x1000_0000);
    expect(rig.issue('TPI', 0)).toBe(1);
    expect(hexOfBytes(rig.storage.read(0xb8, 8))).toBe('0001000000C0FFEE');
    expect([rig.issue('TPI', 0), rig.start([[NOP]]), rig.issue('TSCH')]).toEqual([0, 1, 0]);
    expect(scswControls(rig)).toBe('80804007');
    expect(rig.issue('TSCH')).toBe(1);
  });

  test('a faulty first CCW gives deferred condition code 1', () => {
    const rig = setUp();
    expect(rig.run([[0, 1]]).status).toBe('0020');
    expect(scswControls(rig)).toBe('01004017');
  });

  test('a program is suspended, changed and resumed', () => {
    const rig = setUp();
    const lines = [];
    rig.device.onLine = (line) => lines.push(line);
    rig.run(
      [
        [WRITE_LINE, 'C1', CC],
        [WRITE_LINE, 'C2', SUSPEND],
      ],
      { orb: 0x0800_0000 },
    );
    expect([scswControls(rig), lines]).toEqual(['08004029', ['A']]);
    rig.storage.bytes[PROGRAM + 12] = 0;
    expect(rig.issue('RSCH')).toBe(0);
    rig.machine.run();
    expect([rig.collect().status, lines, rig.issue('RSCH')]).toEqual(['0C00', ['A', 'B'], 2]);
  });

  test('CLEAR ends a read that waits; CANCEL only withdraws one that has not begun', () => {
    const rig = setUp();
    rig.start([[READ, 8]]);
    expect([rig.issue('XSCH'), rig.collect()]).toEqual([0, undefined]);
    rig.run([[READ, 8]]);
    expect([rig.issue('XSCH'), rig.issue('CSCH'), rig.issue('TSCH')]).toEqual([2, 0, 0]);
    expect([scswControls(rig), rig.device.awaitingInput]).toEqual(['00001001', false]);
  });

  test('concurrent sense brings the sense bytes with the status', () => {
    const rig = setUp();
    rig.modify((schib) => (schib[27] = 1));
    expect(rig.run([[0x05, 1, SLI]]).status).toBe('0E00');
    expect([rig.block[1], rig.block[17], rig.block[32]]).toEqual([0x02, 0x81, 0x80]);
  });

  test('64-bit IDAWs cover 4 KB each', () => {
    const rig = setUp();
    rig.storage.view.setBigUint64(0x3000, 0x57ffn);
    rig.run([[READ, 2, IDA, 0x3000]], { orb: 0x0002_0000 });
    rig.device.enter('AB');
    rig.machine.run();
    expect([rig.collect().status, hexOfBytes(rig.storage.read(0x57ff, 2))]).toEqual([
      '0C00',
      'C1C2',
    ]);
  });

  test('data beyond the end of storage is a program check', () => {
    expect(setUp().run([[WRITE_LINE, 8, 0, 0x7000_0000]], { format: 1 }).status).toBe('0C20');
  });

  test('a device that comes or goes is reported', () => {
    const rig = setUp();
    rig.machine.cpu.start();
    rig.machine.attach(0x151, new Console3215());
    expect([rig.issue('STCRW'), scswControls(rig), rig.issue('STCRW')]).toEqual([0, '03840001', 1]);
    rig.machine.detach(DEVICE);
    expect([rig.issue('STSCH'), rig.block[5], rig.start([[NOP]])]).toEqual([0, 0, 3]);
  });
});

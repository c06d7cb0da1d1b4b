import { describe, expect, test, vi } from 'vitest';
import { splitBytes } from '../../cpu/encoding/bytes.ts';
import { hexOfBytes } from '../../cpu/encoding/hex.ts';
import { DiskDrive } from '../../devices/disk/disk-drive.ts';
import { CkdVolume } from '../../devices/disk/volume.ts';
import { MachineRunner } from '../../devices/machine-runner.ts';
import { Machine } from '../../devices/machine.ts';
import { TapeDrive } from '../../devices/tape/tape-drive.ts';
import { TapeVolume } from '../../devices/tape/tape-volume.ts';
import { Console3215 } from '../../devices/unit-record/console.ts';
import { CardReader3505 } from '../../devices/unit-record/reader.ts';
import { echoRecords } from './echo-program.ts';

const MEDIA = {
  cards(records) {
    const reader = new CardReader3505();
    reader.load(records);
    return reader;
  },
  tape(records) {
    const tape = TapeVolume.inMemory();
    records.forEach((record) => tape.write(record));
    tape.rewind();
    return new TapeDrive('3420', tape);
  },
  disk(records) {
    const volume = CkdVolume.inMemory('3350');
    volume.writeTrack(
      0,
      records.map((data) => ({ data })),
    );
    return new DiskDrive(volume);
  },
};

function setUp(architecture, medium = 'cards', options = { deterministic: { startTime: 0 } }) {
  const machine = new Machine({ architecture, megabytes: 1, ...options });
  const lines = [];
  const console = machine.attach(0x009, new Console3215((line) => lines.push(line)));
  machine.attach(0x180, MEDIA[medium](echoRecords(architecture, medium === 'disk' ? 0x06 : 0x02)));
  return { machine, console, lines };
}

describe('IPL', () => {
  test.each([
    ['s370', 'cards', 2, '0180'],
    ['s370', 'disk', 2, '0180'],
    ['esa390', 'tape', 0xb8, '00010001'],
    ['z', 'disk', 0xb8, '00010001'],
  ])('a program from %s %s runs, sleeps and is woken', (architecture, medium, at, source) => {
    const { machine, console, lines } = setUp(architecture, medium);
    machine.ipl(0x180, { loadParameter: 'm' });
    expect(hexOfBytes(machine.storage.read(at, source.length / 2))).toBe(source);
    expect(machine.loadParameter).toBe('M       ');
    expect(machine.run()).toEqual({ state: 'waiting', sleepMilliseconds: Infinity });

    machine.onWake = vi.fn();
    console.enter('AGAIN');
    expect(machine.onWake).toHaveBeenCalled();
    expect(machine.run().state).toBe('disabled-wait');
    expect(lines).toEqual(['SPEAK', 'AGAIN']);
  });

  test.each([
    [undefined, 'there is no such device'],
    [new CardReader3505(), 'unit check, intervention required'],
    [new DiskDrive(CkdVolume.inMemory()), 'unit check, no record found'],
    [MEDIA.cards([new Uint8Array(80)]), 'program check'],
    [MEDIA.cards(echoRecords('s370', 0x02)), 'its PSW, 0000000000000400, is not valid'],
    [
      MEDIA.cards(
        splitBytes(
          Buffer.from('0008000000000400' + '0300000060000001' + '0800000800000001', 'hex'),
          80,
        ),
      ),
      'its channel program does not end',
    ],
  ])('a failure says why: %#', (device, cause) => {
    const machine = new Machine({ architecture: 'esa390', megabytes: 1 });
    if (device) machine.attach(0xc, device);
    expect(() => machine.ipl(0xc)).toThrow(`The IPL from 000C failed: ${cause}`);
    expect(machine.run().state).toBe('stopped');
  });
});

describe('time', () => {
  test('a deterministic wait skips to each event in turn', () => {
    const { machine } = setUp('s370');
    const times = [];
    machine.after(3_600_000_000, () => times.push(machine.now()));
    machine.after(500, () => times.push(machine.now()));
    machine.after(700, () => times.push('cancelled'))();
    expect(machine.runUntil(() => times.length === 3)).toBe(false);
    expect(times).toEqual([500, 3_600_000_000]);
  });

  test('a run does not depend on the size of the slices', () => {
    const counts = [1, 7, 100_000].map((budget) => {
      const { machine } = setUp('esa390');
      machine.ipl(0x180);
      while (machine.run(budget).sleepMilliseconds === 0);
      return [machine.cpu.instructions, machine.now()];
    });
    expect(counts).toEqual([counts[2], counts[2], counts[2]]);
  });

  test('in real time, a wait says how long it may sleep', () => {
    let milliseconds = 1000;
    const { machine } = setUp('s370', 'cards', { clock: { now: () => milliseconds } });
    const action = vi.fn();
    machine.after(250_000, action);
    expect(machine.run().sleepMilliseconds).toBe(250);
    milliseconds += 250;
    expect([machine.run().sleepMilliseconds, action.mock.calls.length]).toEqual([Infinity, 1]);
  });

  test('a runner sleeps until an event is due', async () => {
    const { machine, console, lines } = setUp('s370', 'cards', {});
    const states = [];
    const runner = new MachineRunner(machine, {
      defer: setImmediate,
      onTurn: (state) => states.push(state),
    });
    runner.start();
    machine.ipl(0x180);
    await vi.waitFor(() => expect(states).toContain('waiting'), 60_000);
    machine.after(20_000, () => console.enter('LATER'));
    await vi.waitFor(() => expect(states).toContain('disabled-wait'), 60_000);
    runner.stop();
    expect(lines).toEqual(['SPEAK', 'LATER']);
    expect(states.length).toBeLessThan(10);
  });
});

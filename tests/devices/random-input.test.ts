/** Nothing that a guest or a file can hold throws out of the machine, or keeps the host. */
import { expect, test } from 'vitest';
import { CHANNEL_IO, SUBCHANNEL_IO } from '../../cpu/instructions/rows/control.ts';
import { ProgramCheck } from '../../cpu/interruptions/program-check.ts';
import { DiskCommand } from '../../devices/disk/commands.ts';
import { DiskDrive } from '../../devices/disk/disk-drive.ts';
import { CkdVolume } from '../../devices/disk/volume.ts';
import { Display3270 } from '../../devices/display/display-station.ts';
import { ChannelCommand } from '../../devices/display/stream/codes.ts';
import { Terminal3270 } from '../../devices/display/terminal.ts';
import { MediumError, MemoryFile } from '../../devices/host.ts';
import { TapeCommand, TapeDrive } from '../../devices/tape/tape-drive.ts';
import { TapeVolume } from '../../devices/tape/tape-volume.ts';
import { Console3215, ConsoleCommand } from '../../devices/unit-record/console.ts';
import { Printer1403 } from '../../devices/unit-record/printer.ts';
import { CardPunch3525 } from '../../devices/unit-record/punch.ts';
import { CardReader3505 } from '../../devices/unit-record/reader.ts';
import { seededRandom } from '../cpu/support/rig.ts';
import { CC, Rig, SLI, tic } from './channel-rig.ts';

const ROUNDS = Number(process.env.RANDOM_ROUNDS ?? 300);

function dice(seed) {
  const { below, pick } = seededRandom(seed);
  const bytes = (length) =>
    Uint8Array.from({ length }, () => pick([0, 0, 0, 0, 1, 1, 2, 0xff, below(256)]));
  return { below, pick, bytes };
}

function sampleDisk(type, options) {
  const volume = CkdVolume.create(new MemoryFile(), { type, cylinders: 2, ...options });
  const record = { key: Uint8Array.of(1), data: new Uint8Array(300).fill(7) };
  for (let track = 0; track < 3; track++) volume.writeTrack(track, [record, record, record]);
  volume.commit();
  return volume;
}

function sampleTape(options) {
  const tape = TapeVolume.inMemory(options);
  for (let count = 1; count < 9; count++) {
    if (count % 3) tape.write(new Uint8Array(count * 40));
    else tape.writeMark();
  }
  return tape;
}

const diskCommands = Object.values(DiskCommand).flatMap((command) => [
  command,
  command,
  command | 0x80,
]);
const remount = (drive) => drive.tape ?? drive.mount(sampleTape());

/** How to make each device, the commands that it knows, and what its operator does meanwhile. */
const DEVICES = {
  3330: [() => new DiskDrive(sampleDisk('3330')), diskCommands],
  3390: [() => new DiskDrive(sampleDisk('3390')), diskCommands],
  3420: [() => new TapeDrive('3420'), Object.values(TapeCommand), remount],
  3480: [() => new TapeDrive('3480'), Object.values(TapeCommand), remount],
  3215: [() => new Console3215(), Object.values(ConsoleCommand), (console) => console.enter('X')],
  3505: [() => new CardReader3505(), [0x02], (reader) => reader.load([new Uint8Array(80)])],
  3525: [() => new CardPunch3525(() => {}), [0x01]],
  1403: [() => new Printer1403(() => {}), [0x01, 0x09, 0x8b, 0xe1, 0xfb]],
  3270: [
    () => new Display3270(),
    Object.values(ChannelCommand),
    (display) => (display.line ? display.hangUp() : new Terminal3270().plugInto(display)),
  ],
};

/** Starts that take a disk program past the checks on the order of commands. */
function diskPrologue({ pick, below }) {
  const id = `0000 000${below(3)} 0${below(4)}`;
  const operation = pick([
    '00',
    '01',
    '03',
    '06',
    '0B',
    '0C',
    '16',
    '43',
    '4C',
    '81',
    '86',
    'C3',
    'D6',
  ]);
  return pick([
    [[0x07, `0000 ${id}`, CC | SLI], [0x31, id, CC], tic(1)],
    [
      [0x1f, 'C0', CC],
      [0x1a, 5, CC],
    ],
    [
      [0x63, 'C0C0 012C 00000000 00000000 0001000E', CC],
      [0x47, `${operation} 0000 03 ${id.slice(0, 9)} ${id} FF0000`, CC],
    ],
  ]);
}

test.each(
  Object.keys(DEVICES).flatMap((type) => [
    [type, 's370'],
    [type, 'z'],
  ]),
)('random channel programs on a %s, in %s', (type, architecture) => {
  const [create, commands, operate] = DEVICES[type];
  const rig = new Rig(create(), architecture);
  const random = dice(Number(type) + architecture.length);
  const { below, pick, bytes } = random;
  const instructions = (rig.isS370 ? CHANNEL_IO : SUBCHANNEL_IO).map(([mnemonic]) => mnemonic);
  const randomCcw = () => {
    const flags = pick([CC | SLI, CC | SLI, CC | SLI, CC, SLI, below(256), below(256) & 0xfc]);
    const command = pick([pick(commands), pick(commands), pick(commands), below(256)]);
    if (below(12) === 0) return tic(below(8));
    if (below(8) === 0)
      return [command, pick([0, 9, 0xffff]), flags, pick([0, 0x1000, 0xffff8, below(2 ** 24)])];
    return [command, bytes(pick([1, 5, 6, 8, 16, 90])), flags];
  };
  const endings = new Set();

  for (let round = 0; round < ROUNDS; round++) {
    if (below(4) === 0) operate?.(rig.device);
    while (rig.collect());
    const prologue = commands === diskCommands && below(4) ? diskPrologue(random) : [];
    const options = {
      key: pick([0, 0, 0, 8]),
      format: rig.isS370 ? 0 : below(2),
      orb: pick([0, 0x0823_0000]),
    };
    rig.start([...prologue, ...Array.from({ length: 1 + below(6) }, randomCcw)], options);
    rig.machine.run(1);
    try {
      if (below(4) === 0) rig.issue(pick(instructions));
    } catch (thrown) {
      if (!(thrown instanceof ProgramCheck)) throw thrown;
    }
    rig.machine.run(1);
    endings.add(rig.collect()?.status);
    if (rig.isS370) rig.issue('CLRIO');
    else if (rig.issue('CSCH') === 3) rig.machine.subchannels.numbered(0).enabled = true;
    expect(rig.machine.subchannels.haveWork).toBe(false);
  }
  expect([...endings]).toEqual(expect.arrayContaining(['0C00', '0E00', '0020']));

  // Whatever was written can be read again.
  const { volume, tape } = rig.device;
  if (tape) expect(TapeVolume.open(tape.file).damage).toBeUndefined();
  if (!volume) return;
  volume.close();
  const reopened = CkdVolume.open(volume.file);
  for (let track = 0; track < volume.trackCount; track++) {
    expect(Buffer.compare(reopened.track(track).image(), volume.track(track).image())).toBe(0);
  }
});

test.each([
  ['a compressed disk', () => sampleDisk('3330', { compress: true }).file, readDisk],
  ['a disk with uncompressed tracks', () => sampleDisk('3390').file, readDisk],
  ['an AWS tape', () => sampleTape().file, readTape],
  ['a HET tape', () => sampleTape({ compress: true }).file, readTape],
])('%s with random damage is read or refused', (_, createFile, read) => {
  const sound = createFile().contents();
  const { below, bytes } = dice(sound.length);
  let refusals = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const file = new MemoryFile('damaged', sound);
    file.write(below(sound.length), bytes(1 + below(8)));
    if (below(10) === 0) file.truncate(below(sound.length));
    try {
      read(file);
    } catch (error) {
      expect(error).toBeInstanceOf(MediumError);
      refusals++;
    }
  }
  expect(refusals).toBeGreaterThan(ROUNDS / 20);
});

function readDisk(file) {
  const volume = CkdVolume.open(file);
  for (let track = 0; track < 6; track++) volume.readTrack(track);
}

function readTape(file) {
  const tape = TapeVolume.open(file);
  while (tape.read() !== 'none');
}

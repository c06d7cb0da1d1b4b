/** The panel commands that IPL from, list, mount and trace devices. */
import { hex } from '../../../../cpu/encoding/hex.ts';
import type { CommandRecord } from '../../../../devices/channel/channel-program.ts';
import { describeStatus } from '../../../../devices/channel/status-text.ts';
import type { Subchannel } from '../../../../devices/channel/subchannel.ts';
import { UnitStatus } from '../../../../devices/device.ts';
import { UserError } from '../../../system/user-error.ts';
import { deviceStatements, parseDeviceNumber } from '../configuration.ts';
import type { MachineRoom } from '../machine-room.ts';
import type { PanelCommand } from './command.ts';

function subchannelOf({ machine }: MachineRoom, digits: string | undefined): Subchannel {
  const number = parseDeviceNumber(digits);
  const subchannel = machine.subchannels.ofDevice(number);
  if (!subchannel) throw new UserError(`finds no device ${hex(number, 4)}`);
  return subchannel;
}

function describeCommand({ deviceNumber, device }: Subchannel, record: CommandRecord): string {
  const { ccw, unitStatus, channelStatus } = record;
  const fields = `${hex(ccw.command, 2)} ${hex(ccw.address)} ${hex(ccw.flags, 2)} ${hex(ccw.count, 4)}`;
  const status = `status ${hex(unitStatus, 2)}${hex(channelStatus, 2)} residual ${hex(record.residualCount, 4)}`;
  const words = describeStatus(device.type, unitStatus, channelStatus);
  return `${hex(deviceNumber, 4)} CCW at ${hex(record.ccwAddress)}: ${fields}  ${status} ${words}`.trimEnd();
}

export const DEVICE_COMMANDS: PanelCommand[] = [
  {
    usage: 'ipl DEVICE',
    help: 'reset, and load a program from a disk, tape or card reader',
    run: (room, [device]) => room.ipl(parseDeviceNumber(device)),
  },
  {
    usage: 'iplc DEVICE',
    help: 'the same, clearing storage first',
    run: (room, [device]) => room.ipl(parseDeviceNumber(device), true),
  },
  {
    usage: 'loadparm [TEXT]',
    help: 'show or set the load parameter of the next IPL',
    run(room, [text]) {
      if (text !== undefined && text.length > 8) throw new UserError('takes at most 8 characters');
      room.loadParameter = text ?? room.loadParameter;
      room.print(`LOADPARM=${room.loadParameter}`);
    },
  },
  {
    usage: 'devlist',
    help: 'list the devices',
    run(room) {
      for (const { deviceNumber, device, starts, isWorking } of room.machine.subchannels.all()) {
        const activity = `${starts} I/O${isWorking ? ', busy' : ''}`;
        room.print(`${hex(deviceNumber, 4)} ${device.type} ${device.describe()} (${activity})`);
      }
    },
  },
  {
    usage: 'devinit DEVICE FILE [OPTION...]',
    help: 'mount another tape, disk, deck or print file; * unloads',
    run(room, [digits, ...operands]) {
      const { deviceNumber: number, device } = subchannelOf(room, digits);
      if (operands.length === 0) throw new UserError('needs a file name, or * to unload');
      room.equipment.reload(device, { place: 'devinit', number, type: device.type, operands });
      room.print(`${hex(number, 4)} ${device.type} ${room.machine.device(number)?.describe()}`);
    },
  },
  {
    usage: 'attach DEVICE TYPE [FILE...]',
    help: 'add a device, as a configuration statement does',
    async run(room, words) {
      for (const statement of deviceStatements('attach', words)) await room.attach(statement);
    },
  },
  {
    usage: 'detach DEVICE',
    help: 'remove a device',
    run: (room, [digits]) => room.equipment.detach(subchannelOf(room, digits).deviceNumber),
  },
  {
    usage: 'dasdinit FILE MODEL',
    help: 'make an empty, unlabelled disk, such as a 3330 or a 3390-3',
    run(room, [name, modelName]) {
      if (!modelName) throw new UserError('needs a file name and a model');
      room.print(`${name}: ${room.media.createDisk(name, modelName)} cylinders`);
    },
  },
  {
    usage: 'i DEVICE',
    help: 'present attention from a device',
    run: (room, [digits]) => subchannelOf(room, digits).signal(UnitStatus.attention),
  },
  {
    usage: 't+ DEVICE',
    help: "trace a device's channel commands",
    run(room, [digits]) {
      const subchannel = subchannelOf(room, digits);
      subchannel.trace = (record) => room.print(describeCommand(subchannel, record));
    },
  },
  {
    usage: 't- DEVICE',
    help: 'end the trace',
    run(room, [digits]) {
      subchannelOf(room, digits).trace = undefined;
    },
  },
];

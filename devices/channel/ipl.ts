/** Initial program loading: the channel program and the stores that the LOAD key sets off. */
import type { Cpu } from '../../cpu/cpu.ts';
import { hex, hexOfBytes } from '../../cpu/encoding/hex.ts';
import { LowStorage } from '../../cpu/interruptions/low-storage.ts';
import { PswBit } from '../../cpu/psw.ts';
import { ENDED, UnitStatus } from '../device.ts';
import { ChannelProgram, type Progress } from './channel-program.ts';
import { SUBSYSTEM_ID } from './channel-subsystem.ts';
import { senseOf } from './control-blocks.ts';
import { describeStatus } from './status-text.ts';
import type { Subchannel } from './subchannel.ts';

export class IplError extends Error {
  constructor(deviceNumber: number, cause: string) {
    super(`The IPL from ${hex(deviceNumber, 4)} failed: ${cause}`);
  }
}

/** Far more than any real IPL needs. */
const MOST_CCWS = 1_000_000;
const BASIC_MODE_DEVICE_ADDRESS = 2;

/** The machine has been reset. On success the CPU is running. */
export function loadInitialProgram(cpu: Cpu, subchannel: Subchannel): void {
  const { storage } = cpu;
  const { device, deviceNumber } = subchannel;
  const program = ChannelProgram.forIpl(storage, device);
  let progress: Progress = 'running';
  device.startChain();
  while (progress === 'running' && program.chain.ccwsFetched < MOST_CCWS) {
    progress = program.step(subchannel.trace);
  }
  device.endChain();

  if (progress !== 'ended') throw new IplError(deviceNumber, 'its channel program does not end');
  const { unitStatus, channelStatus } = program;
  if (channelStatus !== 0 || (unitStatus & ~UnitStatus.statusModifier) !== ENDED) {
    const sense = unitStatus & UnitStatus.unitCheck ? senseOf(subchannel) : undefined;
    throw new IplError(deviceNumber, describeStatus(device.type, unitStatus, channelStatus, sense));
  }

  // The program must be able to find the device that it came from.
  if (cpu.architecture !== 's370') {
    subchannel.enabled = true;
    storage.writeUnsigned(LowStorage.IO_SOURCE, 4, SUBSYSTEM_ID | subchannel.number);
    storage.writeUnsigned(LowStorage.IO_PARAMETER, 4, 0);
  } else if (storage.view.getInt32(LowStorage.IPL_PSW) & PswBit.FORMAT) {
    storage.writeUnsigned(LowStorage.IO_SOURCE, 4, deviceNumber);
  } else {
    storage.writeUnsigned(BASIC_MODE_DEVICE_ADDRESS, 2, deviceNumber);
  }
  if (!cpu.startFromIplPsw()) {
    const psw = hexOfBytes(storage.read(LowStorage.IPL_PSW, 8));
    throw new IplError(deviceNumber, `its PSW, ${psw}, is not valid in this architecture`);
  }
}

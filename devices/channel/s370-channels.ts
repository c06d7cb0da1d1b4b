/** The I/O instructions of System/370, which name a device by channel and unit address. */
import type { ChannelPort, IoInterruption, IoMnemonic } from '../../cpu/channel-port.ts';
import type { Cpu } from '../../cpu/cpu.ts';
import { LowStorage } from '../../cpu/interruptions/low-storage.ts';
import { programCheck, ProgramCode } from '../../cpu/interruptions/program-check.ts';
import { UnitStatus } from '../device.ts';
import { ChannelStatus } from './ccw.ts';
import { CLASSIC_OPTIONS } from './ccw-chain.ts';
import { ChannelProgram } from './channel-program.ts';
import { Scsw, type Subchannel } from './subchannel.ts';
import type { Subchannels } from './subchannels.ts';

const AVAILABLE = 0;
const CSW_STORED = 1;
const INTERRUPTION_PENDING = 1;
const BUSY = 2;
const NOT_OPERATIONAL = 3;

const CSW_STATUS = LowStorage.CSW + 4;
const CHANNEL_ID = 0xa8;
const BYTE_MULTIPLEXER = 0x1000_0000;
const BLOCK_MULTIPLEXER = 0x2000_0000;
const CAW_RESERVED_BITS = 0x0f00_0000;

export class S370Channels implements ChannelPort {
  constructor(
    private readonly cpu: Cpu,
    private readonly subchannels: Subchannels,
  ) {}

  execute(mnemonic: IoMnemonic, address: number): number {
    if (mnemonic === 'TCH' || mnemonic === 'CLRCH' || mnemonic === 'STIDC') {
      return this.executeOnChannel(mnemonic, (address >> 8) & 0xff);
    }
    const subchannel = this.subchannels.ofDevice(address & 0xffff);
    if (!subchannel) return NOT_OPERATIONAL;
    switch (mnemonic) {
      case 'SIO':
      case 'SIOF':
        return this.startIo(subchannel);
      case 'TIO':
        return this.testIo(subchannel);
      case 'CLRIO':
        return this.clearIo(subchannel);
      case 'HIO':
      case 'HDV':
        return this.haltIo(subchannel);
      default:
        return programCheck(ProgramCode.OPERATION);
    }
  }

  acceptInterruption(enabled: number): IoInterruption | undefined {
    const subchannel = this.subchannels.nextInterruption(enabled);
    if (!subchannel) return undefined;
    this.storeCsw(subchannel);
    subchannel.clearStatus();
    return { source: subchannel.deviceNumber };
  }

  private startIo(subchannel: Subchannel): number {
    if (subchannel.control & Scsw.anyFunction && !subchannel.endedAtOnce) return BUSY;
    if (subchannel.isStatusPending) {
      // The device had something to say first. An immediate command never held the subchannel,
      // so its status, too, counts as the device's.
      this.storeStatus(subchannel.unitStatus | UnitStatus.busy, 0);
      subchannel.clearStatus();
      return CSW_STORED;
    }
    const { storage, prefix } = this.cpu;
    const caw = storage.view.getUint32(prefix + LowStorage.CAW);
    const options = { ...CLASSIC_OPTIONS, key: caw >>> 28, address: caw & 0xff_ffff };
    const program = new ChannelProgram(storage, subchannel.device, options);
    if (caw & CAW_RESERVED_BITS || !program.prepare()) {
      this.storeStatus(0, program.channelStatus || ChannelStatus.programCheck);
      return CSW_STORED;
    }
    subchannel.start(program);
    return AVAILABLE;
  }

  private testIo(subchannel: Subchannel): number {
    if (subchannel.isWorking) return BUSY;
    if (!subchannel.isStatusPending) return AVAILABLE;
    this.storeCsw(subchannel);
    subchannel.clearStatus();
    return CSW_STORED;
  }

  private clearIo(subchannel: Subchannel): number {
    if ((subchannel.control & Scsw.anyFunction) === 0) return AVAILABLE;
    this.storeCsw(subchannel);
    subchannel.abandon();
    subchannel.presentUnsolicited();
    return CSW_STORED;
  }

  private haltIo(subchannel: Subchannel): number {
    if (subchannel.isStatusPending && !subchannel.isWorking) return AVAILABLE;
    // START I/O has told the program that the device began, so there must be something to halt.
    if (subchannel.control & Scsw.startPending) subchannel.work(1);
    if (subchannel.isWorking) subchannel.halt();
    this.storeStatus(0, 0);
    return CSW_STORED;
  }

  private executeOnChannel(mnemonic: 'TCH' | 'CLRCH' | 'STIDC', channel: number): number {
    const members = this.subchannels.all().filter((each) => each.deviceNumber >> 8 === channel);
    if (members.length === 0) return NOT_OPERATIONAL;
    if (mnemonic === 'TCH') {
      return members.some((each) => each.isStatusPending) ? INTERRUPTION_PENDING : AVAILABLE;
    }
    if (mnemonic === 'CLRCH') members.forEach((each) => each.reset());
    else this.store(CHANNEL_ID, 4, channel === 0 ? BYTE_MULTIPLEXER : BLOCK_MULTIPLEXER);
    return AVAILABLE;
  }

  private storeCsw(subchannel: Subchannel): void {
    this.store(LowStorage.CSW, 4, (subchannel.key << 28) | (subchannel.ccwAddress & 0xff_ffff));
    this.storeStatus(subchannel.unitStatus, subchannel.channelStatus);
    this.store(CSW_STATUS + 2, 2, subchannel.residualCount);
  }

  private storeStatus(unitStatus: number, channelStatus: number): void {
    this.store(CSW_STATUS, 2, (unitStatus << 8) | channelStatus);
  }

  private store(location: number, length: number, value: number): void {
    this.cpu.storage.writeUnsigned(this.cpu.prefix + location, length, value);
  }
}

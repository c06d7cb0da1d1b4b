/** The I/O instructions of ESA/390 and z/Architecture, which name a subchannel in register 1. */
import type { ChannelPort, IoInterruption, IoMnemonic } from '../../cpu/channel-port.ts';
import { Cr } from '../../cpu/control-registers.ts';
import type { Cpu } from '../../cpu/cpu.ts';
import { CHANNEL_REPORT_PENDING } from '../../cpu/interruptions/interruptions.ts';
import { LowStorage } from '../../cpu/interruptions/low-storage.ts';
import { programCheck, ProgramCode, specify } from '../../cpu/interruptions/program-check.ts';
import { ChannelProgram } from './channel-program.ts';
import {
  applyPmcw,
  buildIrb,
  buildSchib,
  checkPmcw,
  IRB_LENGTH,
  ORB_LENGTH,
  parseOrb,
  PMCW_LENGTH,
  PmcwMode,
} from './control-blocks.ts';
import { ONLY_PATH, Scsw, type Subchannel } from './subchannel.ts';
import type { Subchannels } from './subchannels.ts';

const DONE = 0;
const STATUS_PENDING = 1;
const NOTHING_PENDING = 1;
const BUSY = 2;
const NOT_OPERATIONAL = 3;

/** A subsystem-identification word is this plus the subchannel number. */
export const SUBSYSTEM_ID = 0x0001_0000;

/** Channel report words, to which the number of the subchannel or path is added. */
const Report = { subchannelChanged: 0x0384_0000, pathReset: 0x4402_0000 } as const;
const MOST_REPORTS = 256;
const PATH_STATUS_LENGTH = 32;
const MEASUREMENT_BLOCK_LENGTH = 32;
const MEASUREMENT_UPDATE = 0x02;
const HAS_STORAGE_OPERAND = new Set<IoMnemonic>(['SSCH', 'TSCH', 'STSCH', 'MSCH', 'TPI', 'STCRW']);

export class ChannelSubsystem implements ChannelPort {
  private reports: number[] = [];
  private addressLimit = 0;
  private measurementOrigin: number | undefined;

  constructor(
    private readonly cpu: Cpu,
    private readonly subchannels: Subchannels,
  ) {}

  execute(mnemonic: IoMnemonic, address: number): number | undefined {
    specify(address % 4 === 0 || !HAS_STORAGE_OPERAND.has(mnemonic));
    switch (mnemonic) {
      case 'SSCH':
        return this.start(address);
      case 'TSCH':
        return this.withEnabled((subchannel) => this.test(subchannel, address));
      case 'STSCH':
        return this.store(address);
      case 'MSCH':
        return this.modify(address);
      case 'HSCH':
        return this.withEnabled(halt);
      case 'CSCH':
        return this.withEnabled(clear);
      case 'RSCH':
        return this.withEnabled(resume);
      case 'XSCH':
        return this.withEnabled(cancel);
      case 'TPI':
        return this.testPendingInterruption(address);
      case 'STCRW':
        return this.storeReport(address);
      case 'RCHP':
        return this.resetPath();
      case 'STCPS':
        return this.storePathStatus(address);
      case 'SAL':
        return this.setAddressLimit();
      case 'SCHM':
        return this.setMonitor();
      default:
        return programCheck(ProgramCode.OPERATION);
    }
  }

  /** The status stays pending until TEST SUBCHANNEL collects it. */
  acceptInterruption(enabled: number): IoInterruption | undefined {
    const subchannel = this.subchannels.nextInterruption(enabled);
    if (!subchannel) return undefined;
    this.subchannels.setInterruption(subchannel, false);
    const { number, interruptionParameter, subclass } = subchannel;
    return { source: SUBSYSTEM_ID | number, parameter: interruptionParameter, subclass };
  }

  /** Tells the program, by a machine check, that a device has come or gone. */
  reportChange(subchannel: Subchannel): void {
    this.report(Report.subchannelChanged | subchannel.number);
  }

  reset(): void {
    this.reports = [];
    this.addressLimit = 0;
    this.measurementOrigin = undefined;
  }

  private subchannelNumber(): number {
    const id = this.cpu.gr[1];
    if ((id & 0xffff_0000) !== SUBSYSTEM_ID) programCheck(ProgramCode.OPERAND);
    return id & 0xffff;
  }

  private withEnabled(action: (subchannel: Subchannel) => number): number {
    const subchannel = this.subchannels.numbered(this.subchannelNumber());
    return subchannel?.enabled ? action(subchannel) : NOT_OPERATIONAL;
  }

  private start(address: number): number {
    const { memory, storage } = this.cpu;
    const subchannel = this.subchannels.numbered(this.subchannelNumber());
    const orb = parseOrb(
      memory.read(address, ORB_LENGTH),
      subchannel?.modes ?? 0,
      this.addressLimit,
    );
    if (!subchannel?.enabled) return NOT_OPERATIONAL;
    if (subchannel.isStatusPending) return STATUS_PENDING;
    if (subchannel.control & Scsw.anyFunction) return BUSY;
    if ((orb.logicalPathMask & ONLY_PATH) === 0) return NOT_OPERATIONAL;
    subchannel.interruptionParameter = orb.interruptionParameter;
    subchannel.logicalPathMask = orb.logicalPathMask;
    const program = new ChannelProgram(
      storage,
      subchannel.device,
      orb.options,
      orb.checksImmediateLength,
    );
    subchannel.start(program, orb.scswControls);
    this.countStart(subchannel);
    return DONE;
  }

  private test(subchannel: Subchannel, address: number): number {
    this.cpu.memory.checkStore(address, IRB_LENGTH);
    this.cpu.memory.write(address, buildIrb(subchannel));
    if (!subchannel.isStatusPending) return NOTHING_PENDING;
    subchannel.clearStatus();
    return DONE;
  }

  private store(address: number): number {
    const number = this.subchannelNumber();
    if (number >= this.subchannels.count) return NOT_OPERATIONAL;
    this.cpu.memory.write(address, buildSchib(this.subchannels.numbered(number)));
    return DONE;
  }

  private modify(address: number): number {
    const number = this.subchannelNumber();
    const pmcw = this.cpu.memory.read(address, PMCW_LENGTH);
    checkPmcw(pmcw);
    const subchannel = this.subchannels.numbered(number);
    if (!subchannel) return number < this.subchannels.count ? DONE : NOT_OPERATIONAL;
    if (subchannel.isStatusPending) return STATUS_PENDING;
    if (subchannel.control & Scsw.anyFunction) return BUSY;
    applyPmcw(subchannel, pmcw);
    subchannel.presentUnsolicited();
    return DONE;
  }

  /** Gives condition code 1 if it took an interruption, and 0 if there was none. */
  private testPendingInterruption(address: number): number {
    const { memory, storage, prefix, cr, architecture } = this.cpu;
    const length = architecture === 'z' && address === 0 ? 12 : 8;
    if (address !== 0) memory.checkStore(address, length);
    const interruption = this.acceptInterruption(cr[Cr.IO_SUBCLASS_MASKS]);
    if (!interruption) return 0;
    const code = new DataView(new ArrayBuffer(12));
    code.setInt32(0, interruption.source);
    code.setInt32(4, interruption.parameter ?? 0);
    code.setInt32(8, (interruption.subclass ?? 0) << 27);
    const bytes = new Uint8Array(code.buffer, 0, length);
    if (address === 0) storage.write(prefix + LowStorage.IO_SOURCE, bytes);
    else memory.write(address, bytes);
    return 1;
  }

  private report(word: number): void {
    if (this.reports.length < MOST_REPORTS) this.reports.push(word);
    this.cpu.raiseMachineCheck(CHANNEL_REPORT_PENDING);
  }

  private storeReport(address: number): number {
    this.cpu.memory.storeWord(address, this.reports[0] ?? 0);
    return this.reports.shift() === undefined ? NOTHING_PENDING : DONE;
  }

  /** A device's path has the number of the channel in its device number. */
  private resetPath(): number {
    const path = this.cpu.gr[1];
    if (path & ~0xff) programCheck(ProgramCode.OPERAND);
    const members = this.subchannels.all().filter((each) => each.deviceNumber >> 8 === path);
    if (members.length === 0) return NOT_OPERATIONAL;
    for (const { device } of members) device.reset();
    this.report(Report.pathReset | path);
    return DONE;
  }

  /** No path is ever caught in use: data moves only between instructions. */
  private storePathStatus(address: number): undefined {
    specify(address % PATH_STATUS_LENGTH === 0);
    this.cpu.memory.write(address, new Uint8Array(PATH_STATUS_LENGTH));
  }

  private setAddressLimit(): undefined {
    if (this.cpu.gr[1] & 0x8000_ffff) programCheck(ProgramCode.OPERAND);
    this.addressLimit = this.cpu.gr[1];
  }

  private setMonitor(): undefined {
    const [, controls, origin] = this.cpu.gr;
    const updating = (controls & MEASUREMENT_UPDATE) !== 0;
    if (controls & 0x0fff_fffc || (updating && origin & 0x8000_001f))
      programCheck(ProgramCode.OPERAND);
    this.measurementOrigin = updating ? origin : undefined;
  }

  /** A measurement block starts with a count of starts. Its times stay zero, as ours are. */
  private countStart({ modes, measurementIndex }: Subchannel): void {
    if (this.measurementOrigin === undefined || (modes & PmcwMode.measurementBlock) === 0) return;
    const { storage } = this.cpu;
    const block = this.measurementOrigin + measurementIndex * MEASUREMENT_BLOCK_LENGTH;
    if (storage.contains(block, 2))
      storage.writeUnsigned(block, 2, storage.readUnsigned(block, 2) + 1);
  }
}

function halt(subchannel: Subchannel): number {
  if (subchannel.isStatusPending && !subchannel.isWorking) return STATUS_PENDING;
  subchannel.halt();
  return DONE;
}

function clear(subchannel: Subchannel): number {
  subchannel.clear();
  return DONE;
}

function resume(subchannel: Subchannel): number {
  if (subchannel.isStatusPending) return STATUS_PENDING;
  const { control } = subchannel;
  if (
    !subchannel.isWorking ||
    (control & Scsw.suspendControl) === 0 ||
    control & Scsw.resumePending
  ) {
    return BUSY;
  }
  subchannel.resume();
  return DONE;
}

/** Withdraws a program that the device has not begun, or that is suspended. */
function cancel(subchannel: Subchannel): number {
  if (subchannel.isStatusPending) return STATUS_PENDING;
  if (!subchannel.isWorking || subchannel.control & Scsw.active) return BUSY;
  subchannel.abandon();
  subchannel.presentUnsolicited();
  return DONE;
}

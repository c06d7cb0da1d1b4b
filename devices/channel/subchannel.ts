/**
 * What the channel keeps for one device: the program in progress and the status not yet
 * collected. It is held in the terms of ESA/390's SCSW, of which S/370's CSW is a part.
 */
import { ENDED, UnitStatus, type Device, type DeviceLink } from '../device.ts';
import type { MediumError } from '../host.ts';
import { ChannelStatus } from './ccw.ts';
import type { ChannelProgram, CommandRecord } from './channel-program.ts';

/** The bits of the SCSW's first word. Those of the left half come from the ORB. */
export const Scsw = {
  suspendControl: 0x0800_0000,
  deferredConditionCode1: 0x0100_0000,
  initialStatusInterruption: 0x0020_0000,
  suppressSuspendedInterruption: 0x0008_0000,
  zeroConditionCode: 0x0004_0000,
  extendedControl: 0x0002_0000,

  startFunction: 0x4000,
  haltFunction: 0x2000,
  clearFunction: 0x1000,
  anyFunction: 0x7000,

  resumePending: 0x0800,
  startPending: 0x0400,
  /** Subchannel active and device active. */
  active: 0x00c0,
  suspended: 0x0020,
  anyActivity: 0x0fe0,

  alert: 0x10,
  intermediate: 0x08,
  /** Primary and secondary status: our devices give channel end and device end together. */
  final: 0x06,
  statusPending: 0x01,
  anyStatus: 0x1f,
} as const;

/** What a subchannel needs of the channel subsystem. */
export interface SubchannelOwner {
  /** Its program can go on, or no longer can. */
  setRunnable(subchannel: Subchannel, isRunnable: boolean): void;
  setInterruption(subchannel: Subchannel, isPending: boolean): void;
  /** S/370 has no way to disable a subchannel. */
  isListening(subchannel: Subchannel): boolean;
  report(problem: MediumError): void;
}

/** Each device has one channel path, the first of the eight that a path mask has room for. */
export const ONLY_PATH = 0x80;

const ALERTING_UNIT_STATUS =
  UnitStatus.attention | UnitStatus.busy | UnitStatus.unitCheck | UnitStatus.unitException;

export class Subchannel implements DeviceLink {
  control = 0;
  key = 0;
  ccwAddress = 0;
  unitStatus = 0;
  channelStatus = 0;
  residualCount = 0;

  // What MODIFY SUBCHANNEL sets.
  enabled = false;
  interruptionParameter = 0;
  subclass = 0;
  modes = 0;
  logicalPathMask = ONLY_PATH;
  measurementIndex = 0;
  concurrentSense = false;

  /** The pending status is that of a program of one control command that took no data. */
  endedAtOnce = false;
  /** Channel programs started since the device was attached. */
  starts = 0;
  /** Called for each command that the device carries out. */
  trace: ((record: CommandRecord) => void) | undefined;
  private program: ChannelProgram | undefined;
  /** Status that the device holds until the subchannel is free to take it. */
  private unsolicited: number[] = [];

  constructor(
    readonly number: number,
    readonly deviceNumber: number,
    public device: Device,
    private readonly owner: SubchannelOwner,
  ) {}

  get isStatusPending(): boolean {
    return (this.control & Scsw.statusPending) !== 0;
  }

  /** A channel program has started and not ended. */
  get isWorking(): boolean {
    return this.program !== undefined;
  }

  /** `orbControls` are the bits that the SCSW repeats. */
  start(program: ChannelProgram, orbControls = 0): void {
    this.program = program;
    this.key = program.chain.options.key;
    this.control = orbControls | Scsw.startFunction | Scsw.startPending;
    this.unitStatus = this.channelStatus = 0;
    this.endedAtOnce = false;
    this.starts++;
    this.device.startChain();
    this.owner.setRunnable(this, true);
  }

  /** Runs the program for about `budget` CCWs, and gives the number fetched. */
  work(budget: number): number {
    const program = this.program!;
    const { chain } = program;
    const fetchedBefore = chain.ccwsFetched;
    const isStarting = (this.control & (Scsw.startPending | Scsw.resumePending)) !== 0;
    this.control &= ~(Scsw.startPending | Scsw.resumePending | Scsw.suspended);
    this.control |= Scsw.active;

    let progress = program.step(this.trace);
    if (isStarting && program.hasReachedDevice && this.control & Scsw.initialStatusInterruption) {
      this.control |= Scsw.zeroConditionCode;
      this.makePending(Scsw.intermediate);
    }
    // A PCI ends the turn, so that the program that asked for it can still change later CCWs.
    while (
      progress === 'running' &&
      !chain.wantsInterruption &&
      chain.ccwsFetched - fetchedBefore < budget
    ) {
      progress = program.step(this.trace);
    }

    this.ccwAddress = chain.nextAddress;
    this.residualCount = chain.ccw.count;
    if (chain.wantsInterruption) {
      chain.wantsInterruption = false;
      this.channelStatus |= ChannelStatus.programControlledInterruption;
      this.makePending(Scsw.intermediate);
    }
    if (progress !== 'running') this.owner.setRunnable(this, false);
    if (progress === 'suspended') this.suspend();
    if (progress === 'ended') this.end(program);
    return chain.ccwsFetched - fetchedBefore + 1;
  }

  resume(): void {
    if ((this.control & Scsw.suspended) === 0) return;
    this.control |= Scsw.resumePending;
    this.program?.resume();
    this.owner.setRunnable(this, true);
  }

  /** Ends whatever is in progress, and makes status pending to say so. */
  halt(): void {
    const wasActive = (this.control & Scsw.active) !== 0;
    this.dropProgram();
    this.control = (this.control & ~Scsw.anyActivity) | Scsw.haltFunction;
    this.unitStatus = wasActive ? ENDED : 0;
    this.makePending(wasActive ? Scsw.final : 0);
  }

  /** Forgets the program and its status, and makes status pending to say so. */
  clear(): void {
    this.abandon();
    this.control = Scsw.clearFunction;
    this.makePending(0);
  }

  /** Forgets the program and its status, without a word. */
  abandon(): void {
    this.dropProgram();
    this.control = this.key = this.ccwAddress = 0;
    this.unitStatus = this.channelStatus = this.residualCount = 0;
    this.owner.setInterruption(this, false);
  }

  /** The CPU has taken the pending status. */
  clearStatus(): void {
    if (this.program) {
      this.control &= ~(Scsw.anyStatus | Scsw.zeroConditionCode);
      this.channelStatus = 0;
      this.owner.setInterruption(this, false);
    } else {
      this.abandon();
      this.presentUnsolicited();
    }
  }

  reset(): void {
    this.abandon();
    this.unsolicited = [];
    this.enabled = this.concurrentSense = false;
    this.interruptionParameter = this.subclass = this.modes = this.measurementIndex = 0;
    this.logicalPathMask = ONLY_PATH;
    this.device.reset();
  }

  presentUnsolicited(): void {
    if (this.control !== 0 || this.unsolicited.length === 0 || !this.owner.isListening(this))
      return;
    this.unitStatus = this.unsolicited.shift()!;
    this.makePending(Scsw.alert);
  }

  signal(status: number): void {
    // Nobody is there to hear of a device becoming ready, but a key press can wait.
    if (!this.owner.isListening(this) && status !== UnitStatus.attention) return;
    this.withdraw(status);
    const isAlreadyPending =
      this.control === (Scsw.alert | Scsw.statusPending) && this.unitStatus === status;
    if (isAlreadyPending && this.unsolicited.length === 0) return;
    this.unsolicited.push(status);
    this.presentUnsolicited();
  }

  withdraw(status: number): void {
    this.unsolicited = this.unsolicited.filter((held) => held !== status);
  }

  retry(): void {
    if (this.control & Scsw.active) this.owner.setRunnable(this, true);
  }

  report(problem: MediumError): void {
    this.owner.report(problem);
  }

  private suspend(): void {
    this.control = (this.control & ~Scsw.active) | Scsw.suspended;
    if ((this.control & Scsw.suppressSuspendedInterruption) === 0)
      this.makePending(Scsw.intermediate);
  }

  private end(program: ChannelProgram): void {
    this.dropProgram();
    this.endedAtOnce = program.chain.ccwsFetched === 1 && program.isImmediate;
    this.unitStatus = program.unitStatus;
    this.channelStatus |= program.channelStatus;
    this.control &= ~Scsw.anyActivity;
    if (!program.hasReachedDevice) this.control |= Scsw.deferredConditionCode1;
    const isUnusual =
      program.channelStatus !== 0 || (program.unitStatus & ALERTING_UNIT_STATUS) !== 0;
    this.makePending(Scsw.final | (isUnusual ? Scsw.alert : 0));
  }

  private dropProgram(): void {
    if (!this.program) return;
    this.program = undefined;
    this.owner.setRunnable(this, false);
    this.device.endChain();
  }

  private makePending(kinds: number): void {
    this.control |= kinds | Scsw.statusPending;
    this.owner.setInterruption(this, true);
  }
}

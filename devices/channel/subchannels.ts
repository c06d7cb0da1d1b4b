/** All the subchannels of a machine: which can work, and which want to interrupt. */
import type { Cpu } from '../../cpu/cpu.ts';
import { hex } from '../../cpu/encoding/hex.ts';
import type { Device } from '../device.ts';
import type { MediumError } from '../host.ts';
import { Subchannel, type SubchannelOwner } from './subchannel.ts';

/** The CCWs that one program gets before the others, and the CPU, have their turn. */
const CCWS_PER_TURN = 512;
const LAST_CHANNEL_MASK_BIT = 31;

export interface SubchannelEvents {
  /** There is work for the channels where there was none. */
  workArrived(): void;
  interruptionArrived(): void;
  mediumFailed(problem: MediumError): void;
}

export class Subchannels implements SubchannelOwner {
  /** A detached device leaves a hole, since programs find devices by counting up from 0. */
  private readonly byNumber: (Subchannel | undefined)[] = [];
  private readonly byDeviceNumber = new Map<number, Subchannel>();
  private readonly runnable: Subchannel[] = [];
  /** In order of arrival. */
  private readonly interrupting: Subchannel[] = [];

  constructor(
    private readonly cpu: Cpu,
    private readonly events: SubchannelEvents,
  ) {}

  /** How many subchannel numbers have been given out. */
  get count(): number {
    return this.byNumber.length;
  }

  get haveWork(): boolean {
    return this.runnable.length > 0;
  }

  /** In order of device number. */
  all(): Subchannel[] {
    return [...this.byDeviceNumber.values()].sort((a, b) => a.deviceNumber - b.deviceNumber);
  }

  numbered(number: number): Subchannel | undefined {
    return this.byNumber[number];
  }

  ofDevice(deviceNumber: number): Subchannel | undefined {
    return this.byDeviceNumber.get(deviceNumber);
  }

  add(deviceNumber: number, device: Device): Subchannel {
    if (!Number.isInteger(deviceNumber) || deviceNumber < 0 || deviceNumber > 0xffff) {
      throw new RangeError(`${deviceNumber} is not a device number`);
    }
    if (this.ofDevice(deviceNumber))
      throw new RangeError(`Device ${hex(deviceNumber, 4)} exists already`);
    const hole = this.byNumber.indexOf(undefined);
    const subchannel = new Subchannel(hole < 0 ? this.count : hole, deviceNumber, device, this);
    this.byNumber[subchannel.number] = subchannel;
    this.byDeviceNumber.set(deviceNumber, subchannel);
    device.link = subchannel;
    return subchannel;
  }

  remove(subchannel: Subchannel): void {
    subchannel.abandon();
    subchannel.device.link = undefined;
    this.byNumber[subchannel.number] = undefined;
    this.byDeviceNumber.delete(subchannel.deviceNumber);
  }

  /** Puts another device behind a subchannel, as when a disk pack is changed. */
  replace(deviceNumber: number, device: Device): void {
    const subchannel = this.ofDevice(deviceNumber)!;
    if (subchannel.isWorking) subchannel.halt();
    subchannel.device.link = undefined;
    subchannel.device = device;
    device.link = subchannel;
  }

  /** Gives each runnable program a turn, and returns the number of CCWs fetched. */
  work(): number {
    let ccws = 0;
    for (const subchannel of this.runnable.slice()) {
      if (subchannel.isWorking) ccws += subchannel.work(CCWS_PER_TURN);
    }
    return ccws;
  }

  /** The most urgent of those whose bit, as in `Cpu.setIoPending`, is among `enabled`. */
  nextInterruption(enabled: number): Subchannel | undefined {
    let best: Subchannel | undefined;
    for (const each of this.interrupting) {
      if ((this.maskBit(each) & enabled) === 0) continue;
      if (!best || this.maskBit(each) >>> 0 > this.maskBit(best) >>> 0) best = each;
    }
    return best;
  }

  setRunnable(subchannel: Subchannel, isRunnable: boolean): void {
    const hadWork = this.haveWork;
    setMembership(this.runnable, subchannel, isRunnable);
    if (isRunnable && !hadWork) this.events.workArrived();
  }

  setInterruption(subchannel: Subchannel, isPending: boolean): void {
    setMembership(this.interrupting, subchannel, isPending);
    let bits = 0;
    for (const each of this.interrupting) bits |= this.maskBit(each);
    this.cpu.setIoPending(bits);
    if (isPending) this.events.interruptionArrived();
  }

  isListening(subchannel: Subchannel): boolean {
    return subchannel.enabled || this.cpu.architecture === 's370';
  }

  report(problem: MediumError): void {
    this.events.mediumFailed(problem);
  }

  private maskBit({ deviceNumber, subclass }: Subchannel): number {
    const channel = Math.min(deviceNumber >> 8, LAST_CHANNEL_MASK_BIT);
    return 1 << (31 - (this.cpu.architecture === 's370' ? channel : subclass));
  }
}

function setMembership(list: Subchannel[], subchannel: Subchannel, isMember: boolean): void {
  const index = list.indexOf(subchannel);
  if (isMember && index < 0) list.push(subchannel);
  if (!isMember && index >= 0) list.splice(index, 1);
}

/** One channel program as it runs: hands each command to the device, and decides whether to chain. */
import type { RealStorage } from '../../cpu/storage/real-storage.ts';
import { CommonCommand, ENDED, NOT_YET, UnitStatus, type Device } from '../device.ts';
import { CCW_LENGTH, CcwFlag, ChannelStatus, isControl, type Ccw } from './ccw.ts';
import { CcwChain, CLASSIC_OPTIONS, DataUnreachable, type ProgramOptions } from './ccw-chain.ts';

/** `waiting`: for the device. `suspended`: for RESUME SUBCHANNEL. */
export type Progress = 'running' | 'waiting' | 'suspended' | 'ended';

/** One command that a device has carried out, for traces. */
export interface CommandRecord {
  ccwAddress: number;
  ccw: Ccw;
  unitStatus: number;
  channelStatus: number;
  residualCount: number;
}

const IPL_RECORD_LENGTH = 24;
const CHAINABLE = ENDED | UnitStatus.statusModifier;

export class ChannelProgram {
  readonly chain: CcwChain;
  unitStatus = 0;
  /** The device has been given at least one command. */
  hasReachedDevice = false;
  private lengthStatus = 0;
  /** The CCW in control has not been carried out yet. */
  private holdsCommand = false;

  constructor(
    storage: RealStorage,
    private readonly device: Device,
    options: ProgramOptions,
    /** Whether a command that moves no data, and ends the program, must still have count 0 or SLI. */
    private readonly checksImmediateLength = false,
  ) {
    this.chain = new CcwChain(storage, options);
  }

  /** The program that the LOAD key implies: read 24 bytes to address 0, and chain to address 8. */
  static forIpl(storage: RealStorage, device: Device): ChannelProgram {
    const program = new ChannelProgram(storage, device, {
      ...CLASSIC_OPTIONS,
      address: CCW_LENGTH,
    });
    const flags = CcwFlag.chainCommand | CcwFlag.suppressLength;
    program.chain.ccw = {
      command: CommonCommand.readIpl,
      address: 0,
      flags,
      count: IPL_RECORD_LENGTH,
    };
    program.holdsCommand = true;
    return program;
  }

  get channelStatus(): number {
    return this.chain.checks | this.lengthStatus;
  }

  /** The last command needed no data. */
  get isImmediate(): boolean {
    return !this.chain.deviceAskedForData && isControl(this.chain.ccw.command);
  }

  /** Fetches the next CCW unless one is waiting. Returns false if it is faulty. */
  prepare(): boolean {
    this.holdsCommand ||= this.chain.fetchCommand();
    return this.holdsCommand;
  }

  /** Carries out one command. */
  step(trace?: (record: CommandRecord) => void): Progress {
    const { chain } = this;
    if (!this.prepare()) {
      this.unitStatus = 0;
      return 'ended';
    }
    if (chain.ccw.flags & CcwFlag.suspend) {
      this.holdsCommand = false;
      return 'suspended';
    }
    const ccwAddress = chain.nextAddress - CCW_LENGTH;
    const ccw = trace && { ...chain.ccw };
    this.hasReachedDevice = true;
    const status = this.execute();
    if (status === NOT_YET) return 'waiting';
    this.holdsCommand = false;
    this.unitStatus = status;
    if (this.isLengthIncorrect()) this.lengthStatus = ChannelStatus.incorrectLength;
    const { channelStatus } = this;
    if (ccw)
      trace({ ccwAddress, ccw, unitStatus: status, channelStatus, residualCount: chain.ccw.count });

    if (!chain.chainsCommand || channelStatus || status & ~CHAINABLE) return 'ended';
    if (status & UnitStatus.statusModifier) chain.nextAddress += CCW_LENGTH;
    return 'running';
  }

  /** After a suspension, the CCW that had the suspend flag is fetched afresh. */
  resume(): void {
    this.chain.nextAddress -= CCW_LENGTH;
  }

  private execute(): number {
    try {
      return this.device.execute(this.chain.ccw.command, this.chain);
    } catch (thrown) {
      if (thrown instanceof DataUnreachable) return ENDED;
      throw thrown;
    }
  }

  private isLengthIncorrect(): boolean {
    const { ccw, checks, countWasShort } = this.chain;
    if (checks || (ccw.count === 0 && !countWasShort)) return false;
    if (this.isImmediate) {
      if (!this.checksImmediateLength || ccw.flags & CcwFlag.chainCommand) return false;
    }
    // A CCW that chains data promises more, so its SLI flag does not count.
    return (ccw.flags & (CcwFlag.suppressLength | CcwFlag.chainData)) !== CcwFlag.suppressLength;
  }
}

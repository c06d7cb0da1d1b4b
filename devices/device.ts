/** What a device and its channel know of each other. */
import { MediumError } from './host.ts';

/** The device's half of the status that ends an operation. */
export const UnitStatus = {
  attention: 0x80,
  statusModifier: 0x40,
  controlUnitEnd: 0x20,
  busy: 0x10,
  channelEnd: 0x08,
  deviceEnd: 0x04,
  unitCheck: 0x02,
  unitException: 0x01,
} as const;

export const ENDED = UnitStatus.channelEnd | UnitStatus.deviceEnd;
/** No status yet: the device calls `DeviceLink.retry` when it can do the command. */
export const NOT_YET = 0;

/** Sense byte 0 means the same on every device. */
export const Sense = {
  commandReject: 0x80,
  interventionRequired: 0x40,
  equipmentCheck: 0x10,
  dataCheck: 0x08,
  operationCheck: 0x01,
} as const;

export const CommonCommand = {
  readIpl: 0x02,
  noOperation: 0x03,
  sense: 0x04,
  senseId: 0xe4,
} as const;

/** Moves one command's data. The channel sees to data chaining, protection and lengths. */
export interface Transfer {
  /** The CCW in control asks for another command after this one. */
  readonly chainsCommand: boolean;
  /** Offers bytes to the program. Any that it has no room for make the length incorrect. */
  send(bytes: Uint8Array): void;
  /** Offers a block last byte first, for descending addresses. */
  sendBackward(bytes: Uint8Array): void;
  /** Fills a field of fixed length and gives the count. A shortfall makes the length incorrect. */
  receive(field: Uint8Array): number;
  /** Takes what the program has, up to `limit` bytes. The view lasts until the next transfer. */
  receiveUpTo(limit: number): Uint8Array;
}

/** How a device speaks up between commands. */
export interface DeviceLink {
  /** Presents status that no command asked for: attention, or device end on becoming ready. */
  signal(status: number): void;
  /** Takes back such status, if the channel has not accepted it yet. */
  withdraw(status: number): void;
  /** Has the channel offer again the command that was answered with `NOT_YET`. */
  retry(): void;
  /** Tells whoever runs the machine of trouble with a host file. */
  report(problem: MediumError): void;
}

/** Thrown inside a device to end the command with unit check and these first sense bytes. */
export class UnitCheck {
  readonly sense: readonly number[];

  constructor(...sense: number[]) {
    this.sense = sense;
  }
}

export interface Identity {
  controlUnitType: number;
  controlUnitModel: number;
  deviceType: number;
  deviceModel: number;
}

export abstract class Device {
  /** The machine type, such as 3390. */
  abstract readonly type: string;
  /** Set while the device is attached to a channel. */
  link: DeviceLink | undefined;
  protected readonly sense: Uint8Array;

  constructor(senseLength: number) {
    this.sense = new Uint8Array(senseLength);
  }

  /** Does one command, and gives the unit status or `NOT_YET`. */
  execute(command: number, transfer: Transfer): number {
    if (command === CommonCommand.sense) return this.sendSense(transfer);
    if (command !== CommonCommand.noOperation) this.sense.fill(0);
    try {
      if (command !== CommonCommand.senseId) return this.perform(command, transfer);
      transfer.send(this.senseId());
      return ENDED;
    } catch (error) {
      if (error instanceof UnitCheck) return this.unitCheck(error);
      if (!(error instanceof MediumError)) throw error;
      this.link?.report(error);
      return this.unitCheck(new UnitCheck(Sense.equipmentCheck));
    }
  }

  /** A channel program begins. */
  startChain(): void {}

  /** The channel program has ended, or was halted. */
  endChain(): void {}

  /** System reset. */
  reset(): void {
    this.sense.fill(0);
  }

  /** Closes the host file, if the device has one. */
  close(): void {}

  /** A few words on what is mounted or connected, for a list of devices. */
  abstract describe(): string;

  protected abstract identity(): Identity;

  /** Every command but Sense and Sense ID. May throw a `UnitCheck` or a `MediumError`. */
  protected abstract perform(command: number, transfer: Transfer): number;

  /** Adds the sense bits that show the device's present state. */
  protected completeSense(): void {}

  protected sendSense(transfer: Transfer): number {
    this.completeSense();
    transfer.send(this.sense);
    this.sense.fill(0);
    return ENDED;
  }

  protected senseId(): Uint8Array {
    const { controlUnitType, controlUnitModel, deviceType, deviceModel } = this.identity();
    const controlUnit = [controlUnitType >> 8, controlUnitType, controlUnitModel];
    return Uint8Array.of(0xff, ...controlUnit, deviceType >> 8, deviceType, deviceModel);
  }

  private unitCheck(check: UnitCheck): number {
    this.sense.set(check.sense);
    return ENDED | UnitStatus.unitCheck;
  }
}

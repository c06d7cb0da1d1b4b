/** The ways in which a disk command fails, as the sense bytes tell them. */
import { Sense, UnitCheck } from '../device.ts';

/** Sense byte 1. */
export const DiskSense = {
  invalidTrackFormat: 0x40,
  endOfCylinder: 0x20,
  noRecordFound: 0x08,
  fileProtected: 0x04,
  writeInhibited: 0x02,
} as const;

/** Sense byte 7 after a command reject. */
export const Rejection = {
  invalidCommand: 0x01,
  invalidSequence: 0x02,
  countTooSmall: 0x03,
  invalidParameter: 0x04,
} as const;

export function rejected(reason: number): UnitCheck {
  return new UnitCheck(Sense.commandReject, 0, 0, 0, 0, 0, 0, reason);
}

export function outOfSequence(): UnitCheck {
  return rejected(Rejection.invalidSequence);
}

/** The program ended before all the commands that Locate Record had announced. */
export function incompleteDomain(): UnitCheck {
  return new UnitCheck(Sense.commandReject | Sense.operationCheck);
}

export function failed(diskSense: number): UnitCheck {
  return new UnitCheck(0, diskSense);
}

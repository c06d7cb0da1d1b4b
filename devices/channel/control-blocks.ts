/** The blocks through which a program and the channel subsystem talk: ORB, SCHIB and IRB. */
import { programCheck, ProgramCode } from '../../cpu/interruptions/program-check.ts';
import { CommonCommand, UnitStatus, type Transfer } from '../device.ts';
import { CLASSIC_OPTIONS, type ProgramOptions } from './ccw-chain.ts';
import { ONLY_PATH, Scsw, type Subchannel } from './subchannel.ts';

export const ORB_LENGTH = 12;
export const PMCW_LENGTH = 28;
const SCHIB_LENGTH = 52;
export const IRB_LENGTH = 64;

/** The bits of the ORB's second word. */
const OrbBit = {
  suspendControl: 0x0800_0000,
  format1: 0x0080_0000,
  addressLimitChecking: 0x0010_0000,
  doublewordIdaws: 0x0002_0000,
  smallIdawBlocks: 0x0001_0000,
  suppressImmediateLength: 0x80,
  reserved: 0x0004_007e,
  repeatedInScsw: 0xf8f8_0000,
} as const;

/** Byte 5 of the path-management control word. */
export const PmcwMode = {
  enabled: 0x80,
  atOrAboveLimit: 0x40,
  belowLimit: 0x20,
  measurementBlock: 0x10,
  settable: 0x7c,
  deviceNumberValid: 0x01,
} as const;

const PMCW_RESERVED_BITS = 0xc7;
const CONCURRENT_SENSE = 0x01;
const SENSE_STORED = 0x80;
const EXTENDED_CONTROL_WORD = 32;

export interface Orb {
  interruptionParameter: number;
  scswControls: number;
  logicalPathMask: number;
  checksImmediateLength: boolean;
  options: ProgramOptions;
}

export function parseOrb(bytes: Uint8Array, limitModes: number, addressLimit: number): Orb {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const controls = view.getInt32(4);
  const address = view.getInt32(8);
  if (controls & OrbBit.reserved || address < 0) programCheck(ProgramCode.OPERAND);
  const limits = controls & OrbBit.addressLimitChecking ? limitModes : 0;
  const doublewordIdaws = (controls & OrbBit.doublewordIdaws) !== 0;
  const format = controls & OrbBit.format1 ? 1 : 0;
  return {
    interruptionParameter: view.getInt32(0),
    scswControls: controls & OrbBit.repeatedInScsw,
    logicalPathMask: (controls >> 8) & 0xff,
    checksImmediateLength: format === 1 && (controls & OrbBit.suppressImmediateLength) === 0,
    options: {
      address,
      key: controls >>> 28,
      format,
      maySuspend: (controls & OrbBit.suspendControl) !== 0,
      idawLength: doublewordIdaws ? 8 : 4,
      idawBlockSize: doublewordIdaws && (controls & OrbBit.smallIdawBlocks) === 0 ? 4096 : 2048,
      lowestAddress: limits & PmcwMode.atOrAboveLimit ? addressLimit : 0,
      addressLimit: limits & PmcwMode.belowLimit ? addressLimit : CLASSIC_OPTIONS.addressLimit,
    },
  };
}

export function checkPmcw(pmcw: Uint8Array): void {
  const bothLimits = PmcwMode.atOrAboveLimit | PmcwMode.belowLimit;
  if (pmcw[4] & PMCW_RESERVED_BITS || (pmcw[5] & bothLimits) === bothLimits) {
    programCheck(ProgramCode.OPERAND);
  }
}

export function applyPmcw(subchannel: Subchannel, pmcw: Uint8Array): void {
  const view = new DataView(pmcw.buffer, pmcw.byteOffset);
  subchannel.interruptionParameter = view.getInt32(0);
  subchannel.subclass = pmcw[4] >> 3;
  subchannel.enabled = (pmcw[5] & PmcwMode.enabled) !== 0;
  subchannel.modes = pmcw[5] & PmcwMode.settable;
  subchannel.logicalPathMask = pmcw[8];
  subchannel.measurementIndex = view.getUint16(12);
  subchannel.concurrentSense = (pmcw[27] & CONCURRENT_SENSE) !== 0;
}

/** A subchannel whose device was detached shows nothing but zeros. */
export function buildSchib(subchannel: Subchannel | undefined): Uint8Array {
  const bytes = new Uint8Array(SCHIB_LENGTH);
  if (!subchannel) return bytes;
  const view = new DataView(bytes.buffer);
  view.setInt32(0, subchannel.interruptionParameter);
  bytes[4] = subchannel.subclass << 3;
  bytes[5] =
    (subchannel.enabled ? PmcwMode.enabled : 0) | subchannel.modes | PmcwMode.deviceNumberValid;
  view.setUint16(6, subchannel.deviceNumber);
  bytes[8] = subchannel.logicalPathMask;
  bytes[10] = subchannel.starts > 0 ? ONLY_PATH : 0; // Last used.
  bytes[11] = ONLY_PATH; // Installed.
  view.setUint16(12, subchannel.measurementIndex);
  bytes[14] = 0xff; // Operational.
  bytes[15] = ONLY_PATH; // Available.
  bytes[16] = subchannel.deviceNumber >> 8; // The path's id.
  bytes[27] = subchannel.concurrentSense ? CONCURRENT_SENSE : 0;
  storeScsw(view, PMCW_LENGTH, subchannel);
  return bytes;
}

export function buildIrb(subchannel: Subchannel): Uint8Array {
  const bytes = new Uint8Array(IRB_LENGTH);
  const view = new DataView(bytes.buffer);
  storeScsw(view, 0, subchannel);
  bytes[13] = ONLY_PATH; // Last used.
  if (subchannel.concurrentSense && subchannel.unitStatus & UnitStatus.unitCheck) {
    const sense = senseOf(subchannel);
    view.setInt32(0, subchannel.control | Scsw.extendedControl);
    bytes[17] = SENSE_STORED | sense.length;
    bytes.set(sense, EXTENDED_CONTROL_WORD);
  }
  return bytes;
}

function storeScsw(view: DataView, at: number, subchannel: Subchannel): void {
  view.setInt32(at, subchannel.control);
  view.setInt32(at + 4, subchannel.ccwAddress);
  view.setUint8(at + 8, subchannel.unitStatus);
  view.setUint8(at + 9, subchannel.channelStatus);
  view.setUint16(at + 10, subchannel.residualCount);
}

/** Issues a Sense command on the channel's own account, as concurrent sense does. */
export function senseOf({ device }: Subchannel): Uint8Array {
  let sense = new Uint8Array(0);
  const keep = (bytes: Uint8Array): void => {
    sense = bytes.slice();
  };
  const transfer: Transfer = {
    chainsCommand: false,
    send: keep,
    sendBackward: keep,
    receive: () => 0,
    receiveUpTo: () => sense,
  };
  device.execute(CommonCommand.sense, transfer);
  return sense;
}

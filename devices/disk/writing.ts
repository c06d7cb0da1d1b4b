/** The write commands. Data goes from guest storage straight into the cached track. */
import { readUnsigned } from '../../cpu/encoding/bytes.ts';
import { ENDED, Sense, UnitCheck, type Transfer } from '../device.ts';
import type { AccessArm } from './access-arm.ts';
import { FileMask } from './commands.ts';
import { statusAfterData } from './reading.ts';
import { DiskSense, failed, outOfSequence, rejected, Rejection } from './sense.ts';
import { COUNT_LENGTH, HOME_ADDRESS_LENGTH, type Track } from './track.ts';

/** The settings of the file mask that allow each kind of write. */
const PERMITTING_MASKS: Readonly<Record<'update' | 'format' | 'trackStart', number[]>> = {
  update: [FileMask.writeRecords, FileMask.writeUpdatesOnly, FileMask.writeAll],
  format: [FileMask.writeRecords, FileMask.writeAll],
  trackStart: [FileMask.writeAll],
};

function checkPermitted(arm: AccessArm, kind: keyof typeof PERMITTING_MASKS): void {
  if (!PERMITTING_MASKS[kind].includes(arm.fileMask & FileMask.writeBits)) throw outOfSequence();
  if (arm.volume.readOnly) throw new UnitCheck(Sense.equipmentCheck, DiskSense.writeInhibited);
}

function trackToChange(arm: AccessArm): Track {
  return arm.volume.trackToChange(arm.trackNumber);
}

/** What the program does not supply is written as zeros. */
function receivePadded(field: Uint8Array, transfer: Transfer): void {
  field.fill(0, transfer.receive(field));
}

/** Erases the whole track. The file formats fix the home address, so the new one is not kept. */
export function writeHomeAddress(arm: AccessArm, transfer: Transfer): number {
  checkPermitted(arm, 'trackStart');
  transfer.receiveUpTo(HOME_ADDRESS_LENGTH);
  trackToChange(arm).eraseFrom(0);
  arm.passHomeAddress();
  return ENDED;
}

export function writeRecordZero(arm: AccessArm, transfer: Transfer): number {
  checkPermitted(arm, 'trackStart');
  return formatRecord(arm, 0, transfer);
}

export function writeCountKeyAndData(arm: AccessArm, transfer: Transfer): number {
  checkPermitted(arm, 'format');
  if (arm.position < 0) throw outOfSequence();
  return formatRecord(arm, arm.position + 1, transfer);
}

/** Write Special Count, Key and Data: a segment that the next track's record 1 continues. */
export function writeOverflowSegment(arm: AccessArm, transfer: Transfer): number {
  if (!arm.volume.geometry.hasTrackOverflow) throw rejected(Rejection.invalidCommand);
  const status = writeCountKeyAndData(arm, transfer);
  trackToChange(arm).overflows = true;
  return status;
}

export function writeFirstRecordOfNextTrack(arm: AccessArm, transfer: Transfer): number {
  checkPermitted(arm, 'format');
  arm.nextTrack();
  return formatRecord(arm, 1, transfer);
}

/** Takes a record from the channel as a formatting write would, but leaves the track blank there. */
export function erase(arm: AccessArm, transfer: Transfer): number {
  checkPermitted(arm, 'format');
  const count = receiveCount(transfer);
  transfer.receiveUpTo(count[5] + readUnsigned(count, 6, 2));
  const track = trackToChange(arm);
  track.eraseFrom(Math.min(arm.position + 1, track.recordCount));
  arm.orientToIndex();
  return ENDED;
}

/** Rewrites a record in place. `expectedLength` is the one that Locate Record announced. */
export function update(
  arm: AccessArm,
  from: 'key' | 'data',
  transfer: Transfer,
  expectedLength?: number,
): number {
  checkPermitted(arm, 'update');
  if (!arm.isBefore(from)) {
    if (expectedLength === undefined) throw outOfSequence();
    arm.nextCount(true);
  }
  const { position } = arm;
  const track = trackToChange(arm);
  arm.orientation = 'data';
  if (track.dataLength(position) > 0) {
    const field = from === 'key' ? track.keyAndData(position) : track.data(position);
    if (expectedLength !== undefined && field.length !== expectedLength) {
      throw failed(DiskSense.invalidTrackFormat);
    }
    receivePadded(field, transfer);
    while (arm.followOverflow()) receivePadded(trackToChange(arm).data(arm.position), transfer);
  }
  return statusAfterData(track, position);
}

function receiveCount(transfer: Transfer): Uint8Array {
  const count = new Uint8Array(COUNT_LENGTH);
  transfer.receive(count);
  return count;
}

function formatRecord(arm: AccessArm, position: number, transfer: Transfer): number {
  if (position > arm.track.recordCount) throw failed(DiskSense.noRecordFound);
  const count = receiveCount(transfer);
  const keyLength = count[5];
  const dataLength = readUnsigned(count, 6, 2);
  if (!arm.track.fits(position, keyLength, dataLength)) throw failed(DiskSense.invalidTrackFormat);
  const id = {
    cylinder: readUnsigned(count, 0, 2),
    head: readUnsigned(count, 2, 2),
    record: count[4],
  };
  const track = trackToChange(arm);
  track.format(position, id, keyLength, dataLength);
  receivePadded(track.keyAndData(position), transfer);
  arm.position = position;
  arm.orientation = 'data';
  return ENDED;
}

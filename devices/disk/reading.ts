/** The search and read commands. Each takes the next field of its kind to pass under the head. */
import { compareBytes } from '../../cpu/encoding/bytes.ts';
import { ENDED, UnitStatus, type Transfer } from '../device.ts';
import type { AccessArm } from './access-arm.ts';
import { DiskSense, failed } from './sense.ts';
import { HOME_ADDRESS_LENGTH, type Track } from './track.ts';

/** These bits of a search command say what satisfies it. */
const SEARCH_EQUAL = 0x20;
const SEARCH_HIGH = 0x40;
const END_OF_TRACK = new Uint8Array(8).fill(0xff);

/** Status modifier makes the channel skip a CCW: the TIC that would repeat the search. */
export const SEARCH_SATISFIED = ENDED | UnitStatus.statusModifier;

function compare(command: number, field: Uint8Array, transfer: Transfer): number {
  const argument = transfer.receiveUpTo(field.length);
  const compared = argument.length < field.length ? field.subarray(0, argument.length) : field;
  const order = compareBytes(compared, argument);
  const satisfied = order === 0 ? command & SEARCH_EQUAL : order > 0 && command & SEARCH_HIGH;
  return satisfied ? SEARCH_SATISFIED : ENDED;
}

/** A record without data marks the end of a file. */
export function statusAfterData(track: Track, position: number): number {
  return track.dataLength(position) === 0 ? ENDED | UnitStatus.unitException : ENDED;
}

export function searchHomeAddress(
  arm: AccessArm,
  command: number,
  multiTrack: boolean,
  transfer: Transfer,
): number {
  if (multiTrack) arm.nextTrack();
  else if (arm.orientation !== 'index') arm.passIndex();
  arm.passHomeAddress();
  return compare(command, arm.track.homeAddress().subarray(1, HOME_ADDRESS_LENGTH), transfer);
}

export function searchId(
  arm: AccessArm,
  command: number,
  multiTrack: boolean,
  transfer: Transfer,
): number {
  const track = arm.nextCount(multiTrack, true);
  return compare(command, track.id(arm.position), transfer);
}

export function searchKey(
  arm: AccessArm,
  command: number,
  multiTrack: boolean,
  transfer: Transfer,
): number {
  const track = arm.isBefore('key') ? arm.track : arm.nextCount(multiTrack);
  arm.orientation = 'key';
  if (track.keyLength(arm.position) === 0) return ENDED;
  return compare(command, track.key(arm.position), transfer);
}

export function readHomeAddress(arm: AccessArm, multiTrack: boolean, transfer: Transfer): number {
  if (multiTrack && !(arm.crossesCylinders && arm.orientation === 'index')) arm.nextTrack();
  arm.passHomeAddress();
  transfer.send(arm.track.homeAddress());
  return ENDED;
}

export function readRecordZero(arm: AccessArm, multiTrack: boolean, transfer: Transfer): number {
  if (multiTrack && arm.orientation !== 'home') arm.nextTrack();
  const { track } = arm;
  if (track.recordCount === 0) throw failed(DiskSense.noRecordFound);
  arm.position = 0;
  arm.orientation = 'data';
  transfer.send(track.wholeRecords(0));
  return statusAfterData(track, 0);
}

export function readCount(arm: AccessArm, multiTrack: boolean, transfer: Transfer): number {
  transfer.send(arm.nextCount(multiTrack).count(arm.position));
  return ENDED;
}

export function readData(arm: AccessArm, multiTrack: boolean, transfer: Transfer): number {
  const track = arm.isBefore('data') ? arm.track : arm.nextCount(multiTrack);
  arm.orientation = 'data';
  transfer.send(track.data(arm.position));
  return finishRecord(arm, transfer);
}

export function readKeyAndData(arm: AccessArm, multiTrack: boolean, transfer: Transfer): number {
  const track = arm.isBefore('key') ? arm.track : arm.nextCount(multiTrack);
  arm.orientation = 'data';
  transfer.send(track.keyAndData(arm.position));
  return finishRecord(arm, transfer);
}

export function readCountKeyAndData(
  arm: AccessArm,
  multiTrack: boolean,
  transfer: Transfer,
): number {
  const track = arm.nextCount(multiTrack);
  arm.orientation = 'data';
  transfer.send(track.wholeRecords(arm.position));
  return finishRecord(arm, transfer);
}

function finishRecord(arm: AccessArm, transfer: Transfer): number {
  while (arm.followOverflow()) transfer.send(arm.track.data(arm.position));
  return statusAfterData(arm.track, arm.position);
}

/** Read Multiple Count, Key and Data: the rest of the track, without record 0. */
export function readRestOfTrack(arm: AccessArm, transfer: Transfer): number {
  if (arm.crossesCylinders && arm.orientation === 'data') arm.nextTrack();
  sendRecordsFrom(arm, Math.max(1, arm.position + 1), transfer);
  if (!arm.crossesCylinders) arm.orientToIndex();
  return ENDED;
}

/** The first Read Track starts where Locate Record left off; each further one takes a new track. */
export function readTrack(arm: AccessArm, transfer: Transfer): number {
  if (arm.orientation === 'data') arm.nextTrack();
  sendRecordsFrom(arm, arm.position + 1, transfer);
  transfer.send(END_OF_TRACK);
  return ENDED;
}

function sendRecordsFrom(arm: AccessArm, position: number, transfer: Transfer): void {
  const { track } = arm;
  transfer.send(track.wholeRecords(Math.min(position, track.recordCount), track.recordCount));
  arm.position = track.recordCount - 1;
  arm.orientation = 'data';
}

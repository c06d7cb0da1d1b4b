/** A 3330, 3350, 3380 or 3390 with its control unit: decodes commands and enforces their order. */
import { readUnsigned, writeUnsigned } from '../../cpu/encoding/bytes.ts';
import { Device, ENDED, type Identity, type Transfer } from '../device.ts';
import { AccessArm } from './access-arm.ts';
import {
  CONTROL_UNITS,
  deviceCharacteristics,
  identityOf,
  type ControlUnit,
} from './characteristics.ts';
import { DiskCommand, FileMask, LocateOperation, MULTI_TRACK } from './commands.ts';
import type { DiskType } from './geometry.ts';
import { locateRecord, PARAMETER_LENGTH, parseExtent, type Domain } from './locate-record.ts';
import * as reading from './reading.ts';
import {
  DiskSense,
  failed,
  incompleteDomain,
  outOfSequence,
  rejected,
  Rejection,
} from './sense.ts';
import { RECORD_ZERO_DATA_LENGTH } from './track.ts';
import type { CkdVolume } from './volume.ts';
import * as writing from './writing.ts';

/** A write must be chained from a command that has told the control unit exactly where it is. */
type Place = 'unknown' | 'homeAddress' | 'id' | 'key' | 'recordEnd';

const SEEK_ADDRESS_LENGTH = 6;
const SPACE_COUNT_LENGTH = 3;
const PATH_GROUP_LENGTH = 12;
const ANY_SECTOR = 0xff;

/** The most restrictive seek control in the file mask that still allows each kind of seek. */
const SEEK_NEEDS: Readonly<Record<number, number>> = {
  [DiskCommand.seek]: FileMask.seekAll,
  [DiskCommand.recalibrate]: FileMask.seekAll,
  [DiskCommand.seekCylinder]: FileMask.seekCylinderAndHead,
  [DiskCommand.seekHead]: FileMask.seekHeadOnly,
};

export class DiskDrive extends Device {
  readonly type: DiskType;
  private readonly controlUnit: ControlUnit;
  private readonly arm: AccessArm;
  private readonly pathGroup = new Uint8Array(PATH_GROUP_LENGTH);
  // These last for one channel program.
  private place: Place = 'unknown';
  private domain: Domain | undefined;
  private maskIsSet = false;

  constructor(readonly volume: CkdVolume) {
    super(CONTROL_UNITS[volume.geometry.type].senseLength);
    this.type = volume.geometry.type;
    this.controlUnit = CONTROL_UNITS[this.type];
    this.arm = new AccessArm(volume);
  }

  override startChain(): void {
    this.place = 'unknown';
    this.domain = undefined;
    this.maskIsSet = false;
    this.arm.fileMask = 0;
    this.arm.extent = undefined;
    this.arm.indexPassed = false;
  }

  override close(): void {
    this.volume.close();
  }

  describe(): string {
    const { file, cylinders, readOnly } = this.volume;
    return `${file.name}, ${cylinders} cylinders${readOnly ? ', read-only' : ''}`;
  }

  protected identity(): Identity {
    return identityOf(this.volume);
  }

  protected perform(command: number, transfer: Transfer): number {
    if (this.domain?.remaining === 0) this.domain = undefined;
    this.domain?.admit(command);
    this.arm.crossesCylinders = this.domain !== undefined;
    const { place } = this;
    this.place = 'unknown';

    let status = this.search(command, transfer);
    if (status === undefined) {
      status =
        this.read(command, place, transfer) ??
        this.write(command, place, transfer) ??
        this.control(command, transfer);
      this.arm.indexPassed = false;
    }
    if (this.domain?.remaining && status === ENDED && !transfer.chainsCommand)
      throw incompleteDomain();
    return status;
  }

  /** The commands that may go round the track in a loop, and so count index points. */
  private search(command: number, transfer: Transfer): number | undefined {
    const { arm } = this;
    const multiTrack = command >= MULTI_TRACK;
    switch (command & ~MULTI_TRACK) {
      case DiskCommand.searchIdEqual:
        return this.noteMatch('id', reading.searchId(arm, command, multiTrack, transfer));
      case DiskCommand.searchKeyEqual:
        return this.noteMatch('key', reading.searchKey(arm, command, multiTrack, transfer));
      case DiskCommand.searchHomeAddressEqual:
        return this.noteMatch(
          'homeAddress',
          reading.searchHomeAddress(arm, command, multiTrack, transfer),
        );
      case DiskCommand.searchIdHigh:
      case DiskCommand.searchIdEqualOrHigh:
        return reading.searchId(arm, command, multiTrack, transfer);
      case DiskCommand.searchKeyHigh:
      case DiskCommand.searchKeyEqualOrHigh:
        return reading.searchKey(arm, command, multiTrack, transfer);
      case DiskCommand.readCount:
        return reading.readCount(arm, multiTrack, transfer);
      default:
        return undefined;
    }
  }

  private noteMatch(place: Place, status: number): number {
    if (status === reading.SEARCH_SATISFIED) this.place = place;
    return status;
  }

  private read(command: number, place: Place, transfer: Transfer): number | undefined {
    const { arm } = this;
    const multiTrack = command >= MULTI_TRACK;
    switch (command & ~MULTI_TRACK) {
      case DiskCommand.readData:
        if (place === 'id' || place === 'key') this.place = 'recordEnd';
        return reading.readData(arm, multiTrack, transfer);
      case DiskCommand.readKeyAndData:
        if (place === 'id') this.place = 'recordEnd';
        return reading.readKeyAndData(arm, multiTrack, transfer);
      case DiskCommand.readCountKeyAndData:
        return reading.readCountKeyAndData(arm, multiTrack, transfer);
      case DiskCommand.readHomeAddress:
        return reading.readHomeAddress(arm, multiTrack, transfer);
      case DiskCommand.readRecordZero:
        return reading.readRecordZero(arm, multiTrack, transfer);
    }
    switch (command) {
      case DiskCommand.readMultipleCountKeyAndData:
        return reading.readRestOfTrack(arm, transfer);
      case DiskCommand.readTrack:
        this.requireExtended();
        if (!this.domain) throw outOfSequence();
        return reading.readTrack(arm, transfer);
      case DiskCommand.readIpl:
        return this.readIpl(transfer);
      case DiskCommand.readSector:
        transfer.send(Uint8Array.of(this.currentSector()));
        return ENDED;
      default:
        return undefined;
    }
  }

  private write(command: number, place: Place, transfer: Transfer): number | undefined {
    const { arm, domain } = this;
    const mustFollow = (...places: Place[]): void => {
      if (!domain && !places.includes(place)) throw outOfSequence();
      this.place = 'recordEnd';
    };
    switch (command) {
      case DiskCommand.writeCountKeyAndData:
        mustFollow('id', 'key', 'recordEnd');
        return writing.writeCountKeyAndData(arm, transfer);
      case DiskCommand.writeCountKeyAndDataNextTrack:
        mustFollow();
        return writing.writeFirstRecordOfNextTrack(arm, transfer);
      case DiskCommand.writeSpecialCountKeyAndData:
        mustFollow('id', 'key', 'recordEnd');
        return writing.writeOverflowSegment(arm, transfer);
      case DiskCommand.writeData:
        mustFollow('id', 'key');
        return writing.update(arm, 'data', transfer, this.announcedLength());
      case DiskCommand.writeKeyAndData:
        mustFollow('id');
        return writing.update(arm, 'key', transfer, this.announcedLength());
      case DiskCommand.writeUpdateData:
        mustFollow();
        return writing.update(arm, 'data', transfer, this.announcedLength());
      case DiskCommand.writeUpdateKeyAndData:
        mustFollow();
        return writing.update(arm, 'key', transfer, this.announcedLength());
      case DiskCommand.erase:
        mustFollow('id', 'key', 'recordEnd');
        this.place = 'unknown';
        return writing.erase(arm, transfer);
      case DiskCommand.writeRecordZero:
        mustFollow('homeAddress');
        return writing.writeRecordZero(arm, transfer);
      case DiskCommand.writeHomeAddress:
        this.place = 'homeAddress';
        return writing.writeHomeAddress(arm, transfer);
      default:
        return undefined;
    }
  }

  private control(command: number, transfer: Transfer): number {
    const { arm } = this;
    switch (command) {
      case DiskCommand.noOperation:
      case DiskCommand.restore:
      case DiskCommand.suspendMultipathReconnection:
        break;
      case DiskCommand.seek:
      case DiskCommand.seekCylinder:
      case DiskCommand.seekHead:
        this.seek(command, transfer);
        break;
      case DiskCommand.recalibrate:
        this.checkSeekPermitted(command);
        arm.seek(0, 0);
        break;
      case DiskCommand.setFileMask:
        this.setFileMask(receiveParameters(transfer, 1)[0]);
        break;
      case DiskCommand.setSector:
        this.setSector(receiveParameters(transfer, 1)[0]);
        break;
      case DiskCommand.spaceCount:
        transfer.receiveUpTo(SPACE_COUNT_LENGTH);
        arm.nextCount(false, true);
        break;
      case DiskCommand.defineExtent:
        this.defineExtent(transfer);
        break;
      case DiskCommand.locateRecord:
        this.requireExtended();
        if (!arm.extent) throw outOfSequence();
        this.domain = locateRecord(arm, arm.extent, receiveParameters(transfer, PARAMETER_LENGTH));
        break;
      default:
        return this.inquire(command, transfer);
    }
    return ENDED;
  }

  private inquire(command: number, transfer: Transfer): number {
    switch (command) {
      // No other system shares the drive, so these have only the sense bytes to give.
      case DiskCommand.reserve:
      case DiskCommand.release:
      case DiskCommand.unconditionalReserve:
      case DiskCommand.readAndResetBufferedLog:
        return this.sendSense(transfer);
      case DiskCommand.readDeviceCharacteristics:
        transfer.send(deviceCharacteristics(this.volume, this.requireExtended()));
        return ENDED;
      case DiskCommand.sensePathGroupId:
        this.requireExtended();
        transfer.send(this.pathGroup);
        return ENDED;
      case DiskCommand.setPathGroupId:
        this.requireExtended();
        this.pathGroup.set(receiveParameters(transfer, PATH_GROUP_LENGTH).subarray(1), 1);
        return ENDED;
      default:
        throw rejected(Rejection.invalidCommand);
    }
  }

  /** Sense bytes 5 and 6, and on a 3990 bytes 29 to 31, say where the heads are. */
  protected override completeSense(): void {
    const { sense } = this;
    const { cylinder, head } = this.arm;
    const highCylinderShift = { '3330': 6, '3350': 5, '3380': 4, '3390': 4 }[this.type];
    sense[5] = cylinder;
    sense[6] = ((cylinder >> 8) << highCylinderShift) | head;
    if (sense.length < 32) return;
    sense[27] = 0x80; // The first 24 bytes are laid out as on the older control units.
    writeUnsigned(sense, 29, 2, cylinder);
    sense[31] = head;
  }

  private readIpl(transfer: Transfer): number {
    if (this.maskIsSet) throw outOfSequence();
    // It implies an extent of the whole volume, so that a Locate Record can follow.
    this.arm.extent = { first: 0, last: this.volume.trackCount - 1, blockSize: 0 };
    this.arm.seek(0, 0);
    return reading.readData(this.arm, false, transfer);
  }

  /** The operand is BBCCHH; the bin number is always zero. */
  private seek(command: number, transfer: Transfer): void {
    this.checkSeekPermitted(command);
    const address = receiveParameters(transfer, SEEK_ADDRESS_LENGTH);
    if (readUnsigned(address, 0, 2) !== 0) throw rejected(Rejection.invalidParameter);
    const cylinder =
      command === DiskCommand.seekHead ? this.arm.cylinder : readUnsigned(address, 2, 2);
    this.arm.seek(cylinder, readUnsigned(address, 4, 2));
  }

  private checkSeekPermitted(command: number): void {
    const control = this.arm.fileMask & FileMask.seekBits;
    if (control > SEEK_NEEDS[command]) throw failed(DiskSense.fileProtected);
  }

  /** A program gets one mask: that is how the system keeps it within its data set. */
  private setFileMask(mask: number): void {
    if (this.maskIsSet) throw outOfSequence();
    if (mask & FileMask.reserved) throw rejected(Rejection.invalidParameter);
    this.arm.fileMask = mask;
    this.maskIsSet = true;
  }

  private defineExtent(transfer: Transfer): void {
    this.requireExtended();
    const parameters = receiveParameters(transfer, PARAMETER_LENGTH);
    const extent = parseExtent(this.arm, parameters);
    const outer = this.arm.extent;
    if (outer && this.maskIsSet) {
      // A second extent may only narrow the first.
      const within = extent.first >= outer.first && extent.last <= outer.last;
      if (!within || parameters[0] !== this.arm.fileMask) throw outOfSequence();
    } else {
      this.setFileMask(parameters[0]);
    }
    this.arm.extent = extent;
  }

  /** Our disks turn in no time, so waiting for the index point reaches every sector soon enough. */
  private setSector(sector: number): void {
    if (sector === ANY_SECTOR) return;
    if (sector >= this.volume.geometry.sectors) throw rejected(Rejection.invalidParameter);
    this.arm.orientToIndex();
  }

  private currentSector(): number {
    const { track, position } = this.arm;
    return track.sectorOf(Math.max(0, Math.min(position, track.recordCount)));
  }

  private announcedLength(): number | undefined {
    const { domain } = this;
    return domain?.operation === LocateOperation.writeTrack
      ? RECORD_ZERO_DATA_LENGTH
      : domain?.transferLength;
  }

  private requireExtended(): NonNullable<ControlUnit['extended']> {
    if (!this.controlUnit.extended) throw rejected(Rejection.invalidCommand);
    return this.controlUnit.extended;
  }
}

function receiveParameters(transfer: Transfer, length: number): Uint8Array {
  const parameters = transfer.receiveUpTo(length);
  if (parameters.length < length) throw rejected(Rejection.countTooSmall);
  return parameters;
}

/** Extended CKD: Define Extent fences the tracks, and Locate Record announces the transfers. */
import { readUnsigned } from '../../cpu/encoding/bytes.ts';
import type { AccessArm, Extent } from './access-arm.ts';
import { DiskCommand, LocateOperation, LocateOrientation, MULTI_TRACK } from './commands.ts';
import { DiskSense, failed, outOfSequence, rejected, Rejection } from './sense.ts';

export const PARAMETER_LENGTH = 16;

const Auxiliary = { transferLengthValid: 0x80, readCountSuffix: 0x01 } as const;
const EXTENDED_MODE = 0xc0;

const withMultiTrack = (...commands: number[]): number[] =>
  commands.flatMap((command) => [command, command | MULTI_TRACK]);

const RECORD_READS = withMultiTrack(
  DiskCommand.readCount,
  DiskCommand.readData,
  DiskCommand.readKeyAndData,
  DiskCommand.readCountKeyAndData,
);
const TRACK_START_READS = withMultiTrack(DiskCommand.readHomeAddress, DiskCommand.readRecordZero);

/** For each operation, the orientations that it may start from and the commands that may follow. */
const OPERATIONS: Readonly<Record<number, { from: number[]; commands: number[] } | undefined>> = {
  [LocateOperation.orient]: {
    from: [LocateOrientation.count, LocateOrientation.home, LocateOrientation.data],
    commands: [],
  },
  [LocateOperation.writeData]: {
    from: [LocateOrientation.count, LocateOrientation.data],
    commands: withMultiTrack(DiskCommand.writeData, DiskCommand.writeKeyAndData),
  },
  [LocateOperation.formatWrite]: {
    from: [LocateOrientation.count, LocateOrientation.home, LocateOrientation.index],
    commands: [
      DiskCommand.writeHomeAddress,
      DiskCommand.writeRecordZero,
      ...withMultiTrack(DiskCommand.writeCountKeyAndData),
    ],
  },
  [LocateOperation.writeTrack]: {
    from: [LocateOrientation.count],
    commands: [DiskCommand.writeData, DiskCommand.writeCountKeyAndData, DiskCommand.erase],
  },
  [LocateOperation.readData]: {
    from: [LocateOrientation.count, LocateOrientation.home, LocateOrientation.data],
    commands: [...RECORD_READS, ...TRACK_START_READS],
  },
  [LocateOperation.readTracks]: {
    from: [LocateOrientation.count, LocateOrientation.home],
    commands: [DiskCommand.readTrack],
  },
  [LocateOperation.read]: {
    from: Object.values(LocateOrientation),
    commands: [...RECORD_READS, ...TRACK_START_READS, DiskCommand.readMultipleCountKeyAndData],
  },
};

/** The commands that a Locate Record has announced and that are still to come. */
export class Domain {
  constructor(
    readonly operation: number,
    public remaining: number,
    /** The length that each updated record must have. */
    readonly transferLength: number,
    private readonly endsWithReadCount: boolean,
  ) {}

  /** Counts a command off, if it is one that may come now. */
  admit(command: number): void {
    const allowed =
      this.endsWithReadCount && this.remaining === 1
        ? (command & ~MULTI_TRACK) === DiskCommand.readCount
        : OPERATIONS[this.operation]?.commands.includes(command);
    if (!allowed) throw outOfSequence();
    this.remaining--;
  }
}

export function parseExtent(arm: AccessArm, parameters: Uint8Array): Extent {
  const trackAt = (offset: number): number => {
    const cylinder = readUnsigned(parameters, offset, 2);
    const head = readUnsigned(parameters, offset + 2, 2);
    if (!arm.exists(cylinder, head)) throw rejected(Rejection.invalidParameter);
    return arm.volume.trackNumber(cylinder, head);
  };
  const extent = {
    first: trackAt(8),
    last: trackAt(12),
    blockSize: readUnsigned(parameters, 2, 2),
  };
  if ((parameters[1] & EXTENDED_MODE) !== EXTENDED_MODE || extent.last < extent.first) {
    throw rejected(Rejection.invalidParameter);
  }
  return extent;
}

/** Seeks and searches as the parameters say. */
export function locateRecord(arm: AccessArm, extent: Extent, parameters: Uint8Array): Domain {
  const [firstByte, auxiliary, reserved, count] = parameters;
  const operation = firstByte & LocateOperation.bits;
  const orientation = firstByte & LocateOrientation.bits;
  const valid =
    OPERATIONS[operation]?.from.includes(orientation) &&
    (auxiliary & ~(Auxiliary.transferLengthValid | Auxiliary.readCountSuffix)) === 0 &&
    reserved === 0 &&
    (count === 0) === (operation === LocateOperation.orient);
  if (!valid) throw rejected(Rejection.invalidParameter);

  arm.seek(readUnsigned(parameters, 4, 2), readUnsigned(parameters, 6, 2));
  orient(arm, orientation, parameters.subarray(8, 13));
  const lengthGiven = auxiliary & Auxiliary.transferLengthValid;
  const transferLength = lengthGiven ? readUnsigned(parameters, 14, 2) : extent.blockSize;
  return new Domain(
    operation,
    count,
    transferLength,
    (auxiliary & Auxiliary.readCountSuffix) !== 0,
  );
}

function orient(arm: AccessArm, orientation: number, id: Uint8Array): void {
  if (orientation === LocateOrientation.index) return;
  if (orientation === LocateOrientation.home) {
    const matches = readUnsigned(id, 0, 2) === arm.cylinder && readUnsigned(id, 2, 2) === arm.head;
    if (!matches) throw failed(DiskSense.noRecordFound);
    arm.passHomeAddress();
    return;
  }
  let found = false;
  while (!found) found = arm.nextCount(false, true).hasId(arm.position, id);
  if (orientation === LocateOrientation.data) arm.orientation = 'data';
}

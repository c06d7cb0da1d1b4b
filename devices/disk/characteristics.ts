/** How a disk describes itself to Sense ID and Read Device Characteristics. */
import { writeUnsigned } from '../../cpu/encoding/bytes.ts';
import type { Identity } from '../device.ts';
import { modelFor, type DiskType } from './geometry.ts';
import type { CkdVolume } from './volume.ts';

export interface ControlUnit {
  type: number;
  model: number;
  senseLength: number;
  /** Present if the control unit knows the extended CKD commands. */
  extended?: {
    typeCode: number;
    facilities: number;
    /** The track space that the home address and record 0 take. */
    trackStartSpace: number;
    longestRecordZero: number;
    /** The number of the track capacity formula, then its factors. */
    capacityFormula: readonly number[];
    /** The formula's sixth factor, then those of the sector calculation. */
    sectorFactors: readonly number[];
  };
}

const IBM_3830: ControlUnit = { type: 0x3830, model: 0x02, senseLength: 24 };

export const CONTROL_UNITS: Readonly<Record<DiskType, ControlUnit>> = {
  '3330': IBM_3830,
  '3350': IBM_3830,
  '3380': {
    type: 0x3880,
    model: 0x05,
    senseLength: 24,
    extended: {
      typeCode: 0x09,
      facilities: 0x8000_0000,
      trackStartSpace: 1088,
      longestRecordZero: 47988,
      capacityFormula: [1, 32, 0x01, 0xec, 0x00, 0xec],
      sectorFactors: [0, 0x50, 0x07],
    },
  },
  '3390': {
    type: 0x3990,
    model: 0xc2,
    senseLength: 32,
    extended: {
      typeCode: 0x10,
      facilities: 0xd000_0000,
      trackStartSpace: 1428,
      longestRecordZero: 57326,
      capacityFormula: [2, 34, 19, 9, 6, 116],
      sectorFactors: [6, 0x77, 0x08],
    },
  },
};

const DISK_CLASS = 0x20;
const CHARACTERISTICS_LENGTH = 64;

export function identityOf({ geometry, cylinders }: CkdVolume): Identity {
  const controlUnit = CONTROL_UNITS[geometry.type];
  return {
    controlUnitType: controlUnit.type,
    controlUnitModel: controlUnit.model,
    deviceType: parseInt(geometry.type, 16),
    deviceModel: modelFor(geometry, cylinders)!.modelCode,
  };
}

export function deviceCharacteristics(
  volume: CkdVolume,
  extended: NonNullable<ControlUnit['extended']>,
): Uint8Array {
  const { geometry } = volume;
  const model = modelFor(geometry, volume.cylinders)!;
  const primaryCylinders = Math.min(volume.cylinders, model.cylinders);
  const alternateTracks = (volume.cylinders - primaryCylinders) * geometry.heads;
  const identity = identityOf(volume);
  const bytes = new Uint8Array(CHARACTERISTICS_LENGTH);
  writeUnsigned(bytes, 0, 2, identity.controlUnitType);
  bytes[2] = identity.controlUnitModel;
  writeUnsigned(bytes, 3, 2, identity.deviceType);
  bytes[5] = identity.deviceModel;
  writeUnsigned(bytes, 6, 4, extended.facilities);
  bytes[10] = DISK_CLASS;
  bytes[11] = model.typeCode;
  writeUnsigned(bytes, 12, 2, primaryCylinders);
  writeUnsigned(bytes, 14, 2, geometry.heads);
  bytes[16] = geometry.sectors;
  writeUnsigned(bytes, 17, 3, geometry.trackSpace);
  writeUnsigned(bytes, 20, 2, extended.trackStartSpace);
  bytes.set(extended.capacityFormula, 22);
  writeUnsigned(bytes, 28, 2, alternateTracks > 0 ? primaryCylinders : 0);
  writeUnsigned(bytes, 30, 2, alternateTracks);
  bytes.fill(model.typeCode, 40, 42); // The ids of its two kinds of error record.
  bytes[42] = extended.typeCode;
  bytes[43] = 2; // The length of Read Trackset's parameter.
  writeUnsigned(bytes, 44, 2, extended.longestRecordZero);
  bytes[47] = 1; // Tracks in a track set.
  bytes.set(extended.sectorFactors, 48);
  return bytes;
}

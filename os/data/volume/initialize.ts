/** Gives an empty disk its label and its VTOC. */
import { bytesOfHex } from '../../../cpu/encoding/hex.ts';
import { toEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { recordsPerTrack } from '../../../devices/disk/geometry.ts';
import type { CkdVolume, NewRecord } from '../../../devices/disk/volume.ts';
import { DSCB4, VOL1 } from '../../blocks/data/dscb.ts';
import { DIRECTORY_BLOCK_LENGTH } from '../disk/directory-entry.ts';
import { DataSetError } from '../errors.ts';
import { isVolser, MEMBER_NAME_LENGTH } from '../names.ts';
import { CAPACITY_CONSTANTS } from './device-types.ts';
import { DSCB_DATA_LENGTH, DSCB_KEY_LENGTH, encodeCchhr, encodeExtents } from './dscb-codec.ts';
import type { Extent } from './extents.ts';
import { Volume } from './volume.ts';

export interface VolumeLayout {
  volser: string;
  owner?: string;
  /** By default the rest of the first four cylinders: 2,950 DSCBs on a 3390. */
  vtoc?: Extent;
}

const VTOC_CYLINDERS = 4;
const FORMAT_4_KEY = 0x04;
/** A disabled-wait PSW and a no-operation CCW: an IPL from this volume stops at once. */
const IPL1_WITHOUT_SYSTEM = '000A0000 0000000F 03000000 20000001 00000000 00000000';
const IPL2_LENGTH = 144;

export function initializeVolume(disk: CkdVolume, layout: VolumeLayout): Volume {
  if (!isVolser(layout.volser)) {
    throw new DataSetError('bad-name', `${layout.volser} is not a valid volume serial.`);
  }
  const { heads } = disk.geometry;
  const vtoc = layout.vtoc ?? {
    firstTrack: 1,
    tracks: Math.min(VTOC_CYLINDERS, Math.ceil(disk.cylinders / 20)) * heads - 1,
  };

  const label = toEbcdic('VOL1', VOL1.length);
  const view = VOL1.at(label);
  view.VOLSERNO = layout.volser;
  view.VOLVTOC = encodeCchhr(vtoc.firstTrack * 0x100 + 1, heads);
  view.VOLOWNER = layout.owner ?? '';
  disk.writeTrack(0, [
    { key: toEbcdic('IPL1'), data: bytesOfHex(IPL1_WITHOUT_SYSTEM) },
    { key: toEbcdic('IPL2'), data: new Uint8Array(IPL2_LENGTH) },
    { key: toEbcdic('VOL1'), data: label },
  ]);

  const unused = { key: new Uint8Array(DSCB_KEY_LENGTH), data: new Uint8Array(DSCB_DATA_LENGTH) };
  const perTrack = recordsPerTrack(disk.geometry, DSCB_KEY_LENGTH, DSCB_DATA_LENGTH);
  const records = new Array<NewRecord>(perTrack).fill(unused);
  for (let index = 0; index < vtoc.tracks; index++) {
    const first = index === 0 ? format4(disk, vtoc, perTrack) : unused;
    disk.writeTrack(vtoc.firstTrack + index, records.with(0, first));
  }

  const volume = Volume.remount(disk);
  volume.spaceChanged();
  volume.commit();
  return volume;
}

function format4(disk: CkdVolume, vtoc: Extent, dscbsPerTrack: number): NewRecord {
  const { geometry } = disk;
  const constants = CAPACITY_CONSTANTS[geometry.type];
  const data = new Uint8Array(DSCB_DATA_LENGTH);
  const view = DSCB4.at(data);
  view.DS4IDFMT = '4';
  view.DS4HCCHH = disk.cylinders * 0x10000;
  view.DS4NOEXT = 1;
  view.DS4DSCYL = disk.cylinders;
  view.DS4DSTRK = geometry.heads;
  view.DS4DEVTK = geometry.trackSpace;
  view.DS4DEVOV = constants.keyedOverhead;
  view.DS4DEVK = constants.keyOverhead;
  view.DS4DEVFG = constants.flags;
  view.DS4DEVTL = constants.tolerance;
  view.DS4DEVDT = dscbsPerTrack;
  view.DS4DEVDB = recordsPerTrack(geometry, MEMBER_NAME_LENGTH, DIRECTORY_BLOCK_LENGTH);
  view.DS4VTOCE = encodeExtents([vtoc], geometry.heads);
  return { key: new Uint8Array(DSCB_KEY_LENGTH).fill(FORMAT_4_KEY), data };
}

/** The codes by which control blocks and the catalog name kinds of device. */
import type { DiskType } from '../../../devices/disk/geometry.ts';

export const TAPE_DEVICE_TYPE = '3480';

/** UCBTYP: model, options, class and unit type. */
const DEVICE_CODES: Record<string, number> = {
  '3330': 0x30502009,
  '3350': 0x3050200b,
  '3380': 0x3010200e,
  '3390': 0x3010200f,
  '3420': 0x32108003,
  '3480': 0x78008080,
  '3490': 0x78048081,
};
const CLASS_AND_TYPE = 0xffff;

export function deviceCodeOf(deviceType: string): number {
  return DEVICE_CODES[deviceType] ?? 0;
}

export function deviceTypeOf(code: number): string | undefined {
  const matches = (type: string): boolean => ((DEVICE_CODES[type] ^ code) & CLASS_AND_TYPE) === 0;
  return Object.keys(DEVICE_CODES).find(matches);
}

/** What old programs work out a track's capacity from: overheads with and without a key, flags. */
export interface CapacityConstants {
  keyedOverhead: number;
  keyOverhead: number;
  flags: number;
  tolerance: number;
}

export const CAPACITY_CONSTANTS: Record<DiskType, CapacityConstants> = {
  '3330': { keyedOverhead: 0xbfbf, keyOverhead: 0x38, flags: 0x00, tolerance: 512 },
  '3350': { keyedOverhead: 0x010b, keyOverhead: 0x52, flags: 0x08, tolerance: 512 },
  '3380': { keyedOverhead: 0, keyOverhead: 0, flags: 0x30, tolerance: 0 },
  '3390': { keyedOverhead: 0, keyOverhead: 0, flags: 0x30, tolerance: 0 },
};

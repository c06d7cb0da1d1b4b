/** Status and sense bits in words. */
import { Sense, UnitStatus } from '../device.ts';
import { isDiskType } from '../disk/geometry.ts';
import { DiskSense } from '../disk/sense.ts';
import { ChannelStatus } from './ccw.ts';

function namesOfBits(table: Readonly<Record<string, number>>, bits: number): string[] {
  const names = Object.keys(table).filter((name) => table[name] & bits);
  return names.map((name) => name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));
}

/** Such as "unit check, no record found". A normal end goes without saying. */
export function describeStatus(
  deviceType: string,
  unitStatus: number,
  channelStatus: number,
  sense?: Uint8Array,
): string {
  return [
    ...namesOfBits(UnitStatus, unitStatus & ~(UnitStatus.channelEnd | UnitStatus.deviceEnd)),
    ...namesOfBits(Sense, sense?.[0] ?? 0),
    ...namesOfBits(DiskSense, isDiskType(deviceType) ? (sense?.[1] ?? 0) : 0),
    ...namesOfBits(ChannelStatus, channelStatus),
  ].join(', ');
}

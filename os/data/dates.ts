/** Dates in labels and in the catalog are numbers of the form yyyyddd; 0 means none. */
import { dayOfYear } from '../../loader/text/dates.ts';

const BASE_YEAR = 1900;
/** EXPDT=99365 and 99366 mean "keep for ever". */
const NEVER_EXPIRES = [1999365, 1999366];

export function julianDate(date: Date): number {
  return date.getUTCFullYear() * 1000 + dayOfYear(date);
}

export function addDays(julian: number, days: number): number {
  return julianDate(new Date(Date.UTC(Math.floor(julian / 1000), 0, (julian % 1000) + days)));
}

export function isUnexpired(expires: number, today: number): boolean {
  return NEVER_EXPIRES.includes(expires) || expires > today;
}

/** The three bytes of a DSCB or JFCB: the year less 1900, then the day in a halfword. */
export function packDate(julian: number): number {
  if (julian === 0) return 0;
  return (Math.floor(julian / 1000) - BASE_YEAR) * 0x10000 + (julian % 1000);
}

export function unpackDate(packed: number): number {
  return packed === 0 ? 0 : ((packed >>> 16) + BASE_YEAR) * 1000 + (packed & 0xffff);
}

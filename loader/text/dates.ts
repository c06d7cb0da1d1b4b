/** The calendar and the clock. A Date holds the system's local time, read with the getUTC methods. */

export const SECONDS_PER_DAY = 86_400;
export const MILLISECONDS_PER_DAY = 1000 * SECONDS_PER_DAY;

export const MONTH_NAMES = [
  'January',
  'February',
  'March',
  'April',
  'May',
  'June',
  'July',
  'August',
  'September',
  'October',
  'November',
  'December',
];
/** In the order of getUTCDay. */
export const WEEKDAY_NAMES = [
  'Sunday',
  'Monday',
  'Tuesday',
  'Wednesday',
  'Thursday',
  'Friday',
  'Saturday',
];

/** The first of January is day 1. */
export function dayOfYear(date: Date): number {
  const dayZero = Date.UTC(date.getUTCFullYear(), 0, 0);
  return Math.floor((date.getTime() - dayZero) / MILLISECONDS_PER_DAY);
}

/** HH.MM.SS */
export function clockText(date: Date, separator = '.'): string {
  return date.toISOString().slice(11, 19).replaceAll(':', separator);
}

import { clockText, MONTH_NAMES } from '../../loader/text/dates.ts';
import { zeroPadded } from '../../loader/text/digits.ts';

const twoDigits = (value: number): string => zeroPadded(Math.floor(value), 2);

/** hh:mm:ss */
export function durationText(seconds: number): string {
  return [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(twoDigits).join(':');
}

/** `time` is the system's local time. */
export function dateText(time: Date): string {
  const month = MONTH_NAMES[time.getUTCMonth()].toUpperCase();
  return `${month} ${time.getUTCDate()}, ${time.getUTCFullYear()}`;
}

export function momentText(time: Date): string {
  return `${clockText(time, ':')} ON ${dateText(time)}`;
}

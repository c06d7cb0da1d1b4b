const MONTHS =
  'JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER'.split(
    ' ',
  );

const twoDigits = (value: number): string => String(Math.floor(value)).padStart(2, '0');

/** hh:mm:ss */
export function durationText(seconds: number): string {
  return [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(twoDigits).join(':');
}

/** `time` is the system's local time. */
export function dateText(time: Date): string {
  return `${MONTHS[time.getUTCMonth()]} ${time.getUTCDate()}, ${time.getUTCFullYear()}`;
}

export function momentText(time: Date): string {
  return `${time.toISOString().slice(11, 19)} ON ${dateText(time)}`;
}

/** Dates and times in MVS's forms. A Date here holds local time, read with the getUTC methods. */

const DAY_MILLISECONDS = 86_400_000;

export function padded(value: number, digits: number): string {
  return String(Math.floor(value)).padStart(digits, '0');
}

export function dayOfYear(date: Date): number {
  return (
    Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0, 1)) / DAY_MILLISECONDS) + 1
  );
}

/** 0CYYDDDF, where C is centuries since 1900. */
export function packedDate(date: Date): number {
  return parseInt(`${padded(date.getUTCFullYear() - 1900, 4)}${padded(dayOfYear(date), 3)}F`, 16);
}

/** In `form`, Y is the year, M the month, D the day of the month and J that of the year. */
export function dateDigits(date: Date, form: string): string {
  const parts: Record<string, string> = {
    Y: padded(date.getUTCFullYear(), 4),
    M: padded(date.getUTCMonth() + 1, 2),
    D: padded(date.getUTCDate(), 2),
    J: padded(dayOfYear(date), 3),
  };
  return form.replace(/[YMDJ]/g, (letter) => parts[letter]);
}

/** HHMMSS and six digits of the second. */
export function clockDigits(microseconds: number): string {
  return clockText(new Date(microseconds / 1000), '') + padded(microseconds % 1e6, 6);
}

/** HH.MM.SS */
export function clockText(date: Date, separator = '.'): string {
  return date.toISOString().slice(11, 19).replaceAll(':', separator);
}

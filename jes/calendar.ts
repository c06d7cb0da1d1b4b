/** Dates and times as the job log words them. `time` is the system's local time in milliseconds. */

const WEEKDAYS = ['SUNDAY', 'MONDAY', 'TUESDAY', 'WEDNESDAY', 'THURSDAY', 'FRIDAY', 'SATURDAY'];
const MONTHS = ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC'];
const MILLISECONDS_PER_DAY = 86_400_000;

/** Each number has its leading zeros. */
export interface Calendar {
  year: string;
  month: string;
  monthName: string;
  day: string;
  dayOfYear: string;
  weekday: string;
  hour: string;
  minute: string;
  second: string;
}

export function calendar(time: number): Calendar {
  const date = new Date(time);
  const [year, month, day, hour, minute, second] = date.toISOString().split(/\D/);
  const days = Math.floor((time - Date.UTC(date.getUTCFullYear(), 0, 0)) / MILLISECONDS_PER_DAY);
  return {
    year,
    month,
    monthName: MONTHS[date.getUTCMonth()],
    day,
    dayOfYear: String(days).padStart(3, '0'),
    weekday: WEEKDAYS[date.getUTCDay()],
    hour,
    minute,
    second,
  };
}

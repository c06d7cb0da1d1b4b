/** The intrinsic functions of dates, and what ACCEPT FROM DATE and its relatives give. */
import { zeroPadded } from '../../../../../loader/text/digits.ts';
import {
  clockOf,
  dateOf,
  dayNumber,
  dayOfTime,
  daysInMonth,
  daysInYear,
  FIRST_YEAR,
  LAST_DAY,
  LAST_YEAR,
  millisecondOfDay,
  windowedYear,
} from '../calendar.ts';
import { type Scaled, sum, whole } from '../scaled.ts';
import { ArgumentError, type FunctionCall, type FunctionTable } from './call.ts';

const DEFAULT_WINDOW = 50;
/** COMBINED-DATETIME divides the seconds by ten to this power. */
const SECONDS_SCALE = 5;

/** 0 if it is valid; otherwise which part is not, counting from 1 for the year. */
function testDate(date: number): number {
  const [year, month, day] = splitDate(date);
  if (year < FIRST_YEAR || year > LAST_YEAR) return 1;
  if (month < 1 || month > 12) return 2;
  return day < 1 || day > daysInMonth(year, month) ? 3 : 0;
}

function testDay(date: number): number {
  const [year, day] = [Math.floor(date / 1000), date % 1000];
  if (year < FIRST_YEAR || year > LAST_YEAR) return 1;
  return day < 1 || day > daysInYear(year) ? 2 : 0;
}

function splitDate(date: number): [year: number, month: number, day: number] {
  return [Math.floor(date / 10_000), Math.floor(date / 100) % 100, date % 100];
}

function integerOfDate(date: number): Scaled {
  if (testDate(date) !== 0) throw new ArgumentError(`${date} is not a date of the form YYYYMMDD`);
  return whole(dayNumber(...splitDate(date)));
}

function integerOfDay(date: number): Scaled {
  if (testDay(date) !== 0) throw new ArgumentError(`${date} is not a date of the form YYYYDDD`);
  return whole(dayNumber(Math.floor(date / 1000), 1, date % 1000));
}

function yyyymmdd(days: number): number {
  const { year, month, day } = dateOf(days);
  return year * 10_000 + month * 100 + day;
}

function yyyyddd(days: number): number {
  const { year, dayOfYear } = dateOf(days);
  return year * 1000 + dayOfYear;
}

function hhmmsscc(time: Date): number {
  const milliseconds = millisecondOfDay(time);
  const { hour, minute, second } = clockOf(milliseconds / 1000);
  return ((hour * 100 + minute) * 100 + second) * 100 + Math.floor((milliseconds % 1000) / 10);
}

/** Puts a century before a date whose two-digit year is followed by the digits below `unit`. */
function withCentury(call: FunctionCall, unit: number): Scaled {
  const date = call.integer(0, 0, 100 * unit - 1);
  const lastYear = call.now().getUTCFullYear() + (call.has(1) ? call.integer(1) : DEFAULT_WINDOW);
  return whole(windowedYear(Math.floor(date / unit), lastYear) * unit + (date % unit));
}

function americanDate({ now }: FunctionCall): string {
  const { year, month, day } = dateOf(dayOfTime(now()));
  return [month, day, year % 100].map((part) => zeroPadded(part, 2)).join('/');
}

export const DATES: FunctionTable = {
  'CURRENT-DATE': ({ now }) => {
    const time = now();
    return `${yyyymmdd(dayOfTime(time))}${zeroPadded(hhmmsscc(time), 8)}+0000`;
  },
  'DATE-OF-INTEGER': (call) => whole(yyyymmdd(call.integer(0, 1, LAST_DAY))),
  'DAY-OF-INTEGER': (call) => whole(yyyyddd(call.integer(0, 1, LAST_DAY))),
  'INTEGER-OF-DATE': (call) => integerOfDate(call.integer(0)),
  'INTEGER-OF-DAY': (call) => integerOfDay(call.integer(0)),
  'TEST-DATE-YYYYMMDD': (call) => whole(testDate(call.integer(0))),
  'TEST-DAY-YYYYDDD': (call) => whole(testDay(call.integer(0))),
  'DATE-TO-YYYYMMDD': (call) => withCentury(call, 10_000),
  'DAY-TO-YYYYDDD': (call) => withCentury(call, 1000),
  'YEAR-TO-YYYY': (call) => withCentury(call, 1),
  'SECONDS-PAST-MIDNIGHT': ({ now }) => ({ value: BigInt(millisecondOfDay(now())), scale: 3 }),
  'COMBINED-DATETIME': ({ numbers: [days, { value, scale }] }) =>
    sum(days, { value, scale: scale + SECONDS_SCALE }),

  DATE: ({ now }) => whole(yyyymmdd(dayOfTime(now()))),
  DAY: ({ now }) => whole(yyyyddd(dayOfTime(now()))),
  'DAY-OF-WEEK': ({ now }) => whole(dateOf(dayOfTime(now())).weekday),
  TIME: ({ now }) => whole(hhmmsscc(now())),
  'TIME-OF-DAY': ({ now }) => whole(Math.floor(hhmmsscc(now()) / 100)),
  'MM/DD/YY': americanDate,
};

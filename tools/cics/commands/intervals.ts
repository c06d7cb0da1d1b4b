/** Interval control: the clock, DELAY, and tasks that start others. */
import { dayOfYear, MILLISECONDS_PER_DAY } from '../../../loader/text/dates.ts';
import { waitForAny, type Service } from '../../../os/services/service.ts';
import { Signal } from '../../../os/services/signal.ts';
import { raise } from '../language/conditions.ts';
import type { StartRequest } from '../region/region.ts';
import type { Call, CommandHandler } from './call.ts';

/** ABSTIME counts milliseconds from here. */
const EPOCH = Date.UTC(1900, 0, 1);
const PASSED_NAMES = { RTRANSID: 4, RTERMID: 4, QUEUE: 8 };
/** A time of day up to this long ago is past; an earlier one is tomorrow's. */
const RECENT_MILLISECONDS = 6 * 3_600_000;
const MOST_PENDING_STARTS = 10_000;
const LAST_ABSTIME = Date.UTC(9999, 11, 31) - EPOCH;

function askTime(call: Call): void {
  call.setNumber('ABSTIME', call.cics.readClock().getTime() - EPOCH);
}

function formatTime(call: Call): void {
  const abstime = call.number('ABSTIME') ?? -1;
  if (abstime < 0 || abstime > LAST_ABSTIME)
    raise('INVREQ', 1, 'ABSTIME is not a time that ASKTIME could give.');
  const date = new Date(EPOCH + abstime);
  const [year, month, day, ...clock] = date.toISOString().split(/\D/);
  const separator = (name: string, byDefault: string): string =>
    call.area(name) ? call.name(name, 1).padEnd(1) : call.has(name) ? byDefault : '';
  const parts: Record<string, string> = {
    YYYY: year,
    YY: year.slice(2),
    MM: month,
    DDD: String(dayOfYear(date)).padStart(3, '0'),
    DD: day,
  };
  const forms: Record<string, string | undefined> = { DATE: 'MMDDYY', FULLDATE: 'MMDDYYYY' };
  for (const { name } of call.text.options) {
    const pieces = /^[YMD]{5,}$/.test(forms[name] ?? name)
      ? (forms[name] ?? name).match(/Y+|M+|D+/g)
      : null;
    const text = pieces?.map((piece) => parts[piece]);
    if (text) call.setText(name, text.join(separator('DATESEP', '/')), text.join('/').length);
  }
  call.setText('TIME', clock.slice(0, 3).join(separator('TIMESEP', ':')), 'HH:MM:SS'.length);
  call.setText('DATEFORM', 'MMDDYY');
  call.setNumber('DAYCOUNT', Math.floor(abstime / MILLISECONDS_PER_DAY) + 1);
  call.setNumber('DAYOFWEEK', date.getUTCDay());
  call.setNumber('DAYOFMONTH', Number(day));
  call.setNumber('MONTHOFYEAR', Number(month));
  call.setNumber('YEAR', Number(year));
  call.setNumber('MILLISECONDS', date.getUTCMilliseconds());
}

/** From INTERVAL or TIME (hhmmss), or from HOURS, MINUTES and SECONDS. A unit given alone may be large. */
function millisecondsOf(call: Call): number {
  const packed = call.number('INTERVAL') ?? call.number('TIME');
  const units = ['HOURS', 'MINUTES', 'SECONDS'];
  const values =
    packed === undefined
      ? units.map((unit) => call.number(unit))
      : [Math.floor(packed / 10_000), Math.floor(packed / 100) % 100, packed % 100];
  const limits =
    values.filter((value) => value !== undefined).length > 1 ? [99, 59, 59] : [99, 5999, 359_999];
  const [hours, minutes, seconds] = values.map((value = 0, index) =>
    value >= 0 && value <= limits[index]
      ? value
      : raise('INVREQ', 4 + index, `${units[index]} are out of range.`),
  );
  return ((hours * 60 + minutes) * 60 + seconds) * 1000 + (call.number('MILLISECS') ?? 0);
}

/** When the command's interval ends, or its time of day next comes. */
function dueTime(call: Call, now: number): number {
  const milliseconds = millisecondsOf(call);
  if (!['TIME', 'UNTIL', 'AT'].some((option) => call.has(option))) return now + milliseconds;
  const today = now - (now % MILLISECONDS_PER_DAY) + milliseconds;
  return today < now - RECENT_MILLISECONDS ? today + MILLISECONDS_PER_DAY : today;
}

function* delay(call: Call): Service {
  const { cics, region } = call;
  const { system } = cics.task;
  const now = system.now().getTime();
  const wait = dueTime(call, now) - now;
  if (wait < 0) raise('EXPIRED', 0, 'The time has passed.');
  cics.start.terminal?.flush();
  const timer = system.startTimer(wait / 1000);
  const cancelled = new Signal('the end of a DELAY');
  const requestId = call.name('REQID');
  if (requestId) region.delays.set(requestId, cancelled);
  try {
    yield* cics.waiting(waitForAny([timer.expired, cancelled]));
  } finally {
    timer.cancel();
    region.delays.delete(requestId);
  }
}

function start(call: Call): void {
  const { cics, region } = call;
  const id = call.name('TRANSID', 4);
  const terminalId = call.has('TERMID') ? call.name('TERMID', 4) : undefined;
  if (!region.transactions.has(id)) raise('TRANSIDERR', 0, `Transaction ${id} is not installed.`);
  if (terminalId !== undefined && !region.terminals.has(terminalId))
    raise('TERMIDERR', 0, `Terminal ${terminalId} is not logged on.`);
  if (region.starts.length >= MOST_PENDING_STARTS)
    raise('IOERR', 0, `${MOST_PENDING_STARTS} START requests are waiting already.`);
  const given = Object.entries(PASSED_NAMES).filter(([name]) => call.has(name));
  const request: StartRequest = {
    id,
    terminalId,
    userId: cics.start.terminal?.session.userId ?? cics.start.started?.userId,
    hadData: call.has('FROM'),
    due: dueTime(call, cics.task.system.now().getTime()),
    requestId:
      call.name('REQID') || `DF${String(++region.requestCount % 1_000_000).padStart(6, '0')}`,
    data: call.has('FROM') ? call.data() : undefined,
    passed: Object.fromEntries(given.map(([name, length]) => [name, call.name(name, length)])),
  };
  cics.setEib('EIBREQID', request.requestId);
  if (call.has('PROTECT')) cics.work.onCommit.push(() => region.schedule(request));
  else region.schedule(request);
}

function retrieve(call: Call): void {
  const { started } = call.cics.start;
  if (!started || (!started.data && Object.keys(started.passed).length === 0))
    return raise('ENDDATA', 0, 'No START has left data for this task.');
  const { data, passed } = started;
  const missing = Object.keys(PASSED_NAMES).find(
    (name) => call.has(name) && passed[name] === undefined,
  );
  if (missing || (!data && (call.has('INTO') || call.has('SET'))))
    raise('ENVDEFERR', 0, `The START had no ${missing ?? 'FROM'}.`);
  started.data = undefined;
  started.passed = {};
  for (const [name, length] of Object.entries(PASSED_NAMES))
    call.setText(name, passed[name] ?? '', length);
  if (data) call.deliver(data, 'START');
}

function cancel(call: Call): void {
  const { starts, delays } = call.region;
  const requestId = call.name('REQID');
  const index = starts.findIndex((request) => request.requestId === requestId);
  if (index >= 0) starts.splice(index, 1);
  else
    (
      delays.get(requestId) ??
      raise('NOTFND', 0, `No START or DELAY with the REQID ${requestId} is waiting.`)
    ).raise();
}

export const INTERVAL_COMMANDS: Record<string, CommandHandler> = {
  ASKTIME: askTime,
  FORMATTIME: formatTime,
  DELAY: delay,
  START: start,
  RETRIEVE: retrieve,
  CANCEL: cancel,
};

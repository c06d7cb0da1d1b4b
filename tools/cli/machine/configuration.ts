/** What the statements of a Hercules configuration file say about the machine. */
import type { Architecture } from '../../../cpu/architecture.ts';
import { hex } from '../../../cpu/encoding/hex.ts';
import { MAX_STORAGE_SIZE, MEGABYTE } from '../../../cpu/storage/real-storage.ts';
import { UserError } from '../../system/user-error.ts';
import { ignored } from './messages.ts';
import type { Statement } from './statements.ts';

export interface DeviceStatement {
  place: string;
  number: number;
  type: string;
  operands: string[];
}

export interface Configuration {
  architecture: Architecture;
  megabytes: number;
  tn3270: { host: string | undefined; port: number };
  loadParameter: string;
  /** The three fields of the CPU id, in hexadecimal. */
  cpuId: { version: string; serial: string; model: string };
  /** The time-of-day clock is set off from the host's by these. */
  clockOffset: { epochYears: number; years: number; minutes: number };
  devices: DeviceStatement[];
  /** A message for each statement that has no effect. */
  warnings: string[];
}

const ARCHITECTURE_NAMES: Readonly<Record<string, Architecture | undefined>> = {
  'S/370': 's370',
  S370: 's370',
  'ESA/390': 'esa390',
  ESA390: 'esa390',
  'S/390': 'esa390',
  ESAME: 'z',
  'Z/ARCH': 'z',
};
const MEGABYTES_PER_UNIT: Readonly<Record<string, number>> = { '': 1, K: 1 / 1024, M: 1, G: 1024 };
const STANDARD_EPOCH = 1900;

/** Gives the reason if the statement is ignored. */
type Setting = (configuration: Configuration, operands: string[]) => string | void;

const SETTINGS: Readonly<Record<string, Setting | undefined>> = {
  ARCHMODE: setArchitecture,
  ARCHLVL: setArchitecture,
  MAINSIZE(configuration, [size]) {
    const [, digits, unit] = match(size, /^(\d+)([KMG]?)$/i, 'a number of megabytes');
    const megabytes = Math.ceil(Number(digits) * MEGABYTES_PER_UNIT[unit.toUpperCase()]);
    const most = MAX_STORAGE_SIZE / MEGABYTE;
    if (megabytes < 1 || megabytes > most) throw new UserError(`needs 1 to ${most} megabytes`);
    configuration.megabytes = megabytes;
  },
  CNSLPORT(configuration, [address]) {
    const [, host, port] = match(address, /^(?:(.+):)?(\d+)$/, 'a port, or host:port');
    configuration.tn3270 = { host, port: parsePort(port) };
  },
  LOADPARM(configuration, [text = '']) {
    configuration.loadParameter = match(text, /^.{0,8}$/, 'at most 8 characters')[0];
  },
  CPUVERID({ cpuId }, [digits]) {
    cpuId.version = hexDigits(digits, 2);
  },
  CPUSERIAL({ cpuId }, [digits]) {
    cpuId.serial = hexDigits(digits, 6);
  },
  CPUMODEL({ cpuId }, [digits]) {
    cpuId.model = hexDigits(digits, 4);
  },
  SYSEPOCH({ clockOffset }, [year, offset = '0']) {
    const epoch = Number(match(year, /^(19|20)\d\d$/, 'a year')[0]);
    clockOffset.epochYears = STANDARD_EPOCH - epoch + years(offset);
  },
  YROFFSET({ clockOffset }, [offset]) {
    clockOffset.years = years(offset);
  },
  TZOFFSET({ clockOffset }, [offset]) {
    const [, sign, hours, minutes] = match(offset, /^([+-]?)(\d\d)(\d\d)$/, '+hhmm or -hhmm');
    clockOffset.minutes = (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  },
  NUMCPU: (_, [count]) => (Number(count) === 1 ? undefined : 'the machine has one CPU'),
  MAXCPU: (_, [count]) => (Number(count) === 1 ? undefined : 'the machine has one CPU'),
  XPNDSIZE: (_, [size]) => (Number(size) === 0 ? undefined : 'the machine has no expanded storage'),
};

/** Throws a `UserError` that names the line of a faulty statement. */
export function interpretStatements(statements: readonly Statement[]): Configuration {
  // These defaults are Hercules' own.
  const configuration: Configuration = {
    architecture: 'z',
    megabytes: 2,
    tn3270: { host: undefined, port: 3270 },
    loadParameter: '',
    cpuId: { version: '00', serial: '000001', model: '0586' },
    clockOffset: { epochYears: 0, years: 0, minutes: 0 },
    devices: [],
    warnings: [],
  };
  for (const { place, words } of statements) {
    try {
      const reason = interpret(configuration, place, words);
      if (reason)
        configuration.warnings.push(ignored.line({ place, what: words.join(' '), reason }));
    } catch (error) {
      throw error instanceof UserError
        ? new UserError(`${place}: ${words[0]} ${error.message}`)
        : error;
    }
  }
  return configuration;
}

function interpret(configuration: Configuration, place: string, words: string[]): string | void {
  const [keyword, ...operands] = words;
  const setting = SETTINGS[keyword.toUpperCase()];
  if (setting) return setting(configuration, operands);
  if (!/^(\d:)?[\dA-F]{1,4}([-.,][\dA-F]{1,4})*$/i.test(keyword))
    return 'Greenbar has no such setting';
  if (/^[1-9]:/.test(keyword)) return 'the machine has one channel subsystem';
  for (const device of deviceStatements(place, words)) {
    const earlier = configuration.devices.find(({ number }) => number === device.number);
    if (earlier) throw new UserError(`is defined already, at ${earlier.place}`);
    configuration.devices.push(device);
  }
}

/** One statement can define several devices: `700-703`, `700.4` or `700,702`. */
export function deviceStatements(
  place: string,
  [numbers, type, ...operands]: string[],
): DeviceStatement[] {
  if (!type) throw new UserError('needs a device type');
  const groups = numbers.replace(/^0:/, '').split(',');
  return groups.flatMap(expandRange).map((number) => ({
    place,
    number,
    type: type.toUpperCase(),
    operands: operands.map((operand) => withDeviceNumber(operand, number)),
  }));
}

export function parseDeviceNumber(digits: string | undefined): number {
  if (!digits || !/^[\dA-F]{1,4}$/i.test(digits)) {
    throw new UserError(`needs a device number of up to four hexadecimal digits${instead(digits)}`);
  }
  return parseInt(digits, 16);
}

export function parsePort(digits: string): number {
  if (!/^\d+$/.test(digits) || Number(digits) > 0xffff)
    throw new UserError(`needs a port up to 65535${instead(digits)}`);
  return Number(digits);
}

function expandRange(group: string): number[] {
  const [, start, end, count = '1'] = match(group, /^(\w+)(?:-(\w+)|\.(\d+))?$/, 'device numbers');
  const first = parseDeviceNumber(start);
  const last = end ? parseDeviceNumber(end) : first + Number(count) - 1;
  if (last < first || last >> 8 !== first >> 8)
    throw new UserError('must ascend within one channel');
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

function withDeviceNumber(operand: string, number: number): string {
  return operand.replace(/\$[({](C?CUU|DEVN)[)}]/gi, (_, name: string) => {
    const digits = hex(number, name.length);
    return name === name.toLowerCase() ? digits.toLowerCase() : digits;
  });
}

function setArchitecture(configuration: Configuration, [name = '']: string[]): string | void {
  if (/^(ENABLE|DISABLE)$/i.test(name)) return 'facilities cannot be chosen';
  const architecture = ARCHITECTURE_NAMES[name.toUpperCase()];
  if (!architecture) throw new UserError(`needs S/370, ESA/390 or z/Arch${instead(name)}`);
  configuration.architecture = architecture;
}

function hexDigits(text: string | undefined, count: number): string {
  const pattern = new RegExp(`^[\\dA-F]{1,${count}}$`, 'i');
  return match(text, pattern, `up to ${count} hexadecimal digits`)[0].padStart(count, '0');
}

function years(text: string | undefined): number {
  return Number(match(text, /^[+-]?\d{1,2}$/, 'a number of years')[0]);
}

function match(text: string | undefined, pattern: RegExp, expected: string): RegExpExecArray {
  const found = text === undefined ? null : pattern.exec(text);
  if (!found) throw new UserError(`needs ${expected}${instead(text)}`);
  return found;
}

function instead(text: string | undefined): string {
  return text ? `, not ${text}` : '';
}

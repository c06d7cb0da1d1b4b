/** Numbers on their way out: edited by a mask, or converted to another format. */
import { toEbcdic } from '../../../../cpu/encoding/ebcdic.ts';
import type { Scanner } from '../syntax/scanner.ts';
import { defaultLength, encodeNumber, TO_FORMATS, type ToFormat } from './formats.ts';

export interface NumberWriter {
  length: number;
  write(value: bigint): Uint8Array;
}

/** Leading plus, leading minus, trailing plus, trailing minus. */
type Signs = string;
const MINUS_ONLY: Signs = ' - -';
const PLUS_OR_MINUS: Signs = '+-+-';
const PARENTHESES: Signs = ' ( )';

/**
 * M0 to M26. I is a digit that shows only if it is significant, T one that always shows, and S a
 * sign. A mask is cut or extended on the left to the digits of its field, in groups of three.
 */
const MASKS: [pattern: string, signs?: Signs][] = [
  ['IIITS'],
  ['TTTTS'],
  ['III,IIT.TTS'],
  ['III,IIT.TTCR'],
  ['SIII,IIT.TT', PLUS_OR_MINUS],
  ['SIII,IIT.TTS', PARENTHESES],
  ['III-TTT-TTTT'],
  ['TTT-TT-TTTT'],
  ['IT:TT:TT'],
  ['IT/TT/TT'],
  ['IIIT'],
  ['TTTT'],
  ['SIII,IIT'],
  ['SIII.IIT'],
  ['SIII IITS', PARENTHESES],
  ['III IITS'],
  ['SIII IIT'],
  ["SIII'IIT"],
  ['SIII,IIT.TT'],
  ['SIII.IIT,TT'],
  ['SIII IIT,TTS', PARENTHESES],
  ['III IIT,TTS'],
  ['SIII IIT,TT'],
  ["SIII'IIT.TT"],
  ["SIII'IIT,TT"],
  ['SIIIT'],
  ['STTTT', PLUS_OR_MINUS],
];
const FIXED_MASKS = [6, 7, 8, 9];
const OPTION = `(M\\d\\d?|EDIT|ED[A-Z0-9]{2}|SIGNS|LENGTH|TO|${TO_FORMATS.join('|')})(?![A-Z0-9])`;
const FIRST_OPTION = new RegExp(OPTION, 'y');
const NEXT_OPTION = new RegExp(`,(?=${OPTION})`, 'y');

export function hasEditing(scanner: Scanner): boolean {
  return scanner.peek(NEXT_OPTION) !== undefined;
}

/** Reads whatever of Mn, EDIT=, SIGNS=, TO= and LENGTH= follows. With none, the mask is M0. */
export function readEditing(scanner: Scanner, digits: number): NumberWriter {
  let [pattern, signs] = maskFor(0, digits);
  let ownSigns: Signs | undefined;
  let format: ToFormat | undefined;
  let length: number | undefined;
  while (scanner.peek(FIRST_OPTION) || scanner.take(NEXT_OPTION)) {
    const option = scanner.word();
    if (option === 'LENGTH' || option === 'TO' || option === 'SIGNS' || option.startsWith('ED')) {
      scanner.skip('=');
    }
    if (option === 'LENGTH') [length] = scanner.list(() => scanner.number(1, 44));
    else if (option === 'TO') [format] = scanner.list(() => scanner.choice(TO_FORMATS));
    else if (option === 'SIGNS') {
      ownSigns = scanner
        .list(() => scanner.take(/[^,)]?/y)![0] || ' ')
        .join('')
        .padEnd(4);
    } else if (option.startsWith('ED'))
      [pattern, signs] = [readPattern(scanner, option), MINUS_ONLY];
    else if (option.startsWith('M')) {
      [pattern, signs] = maskFor(Number(option.slice(1)), digits, scanner);
    } else format = option as ToFormat;
  }
  if (format === undefined) return editor(pattern, ownSigns ?? signs, length);
  const size = length ?? defaultLength(format, digits);
  return { length: size, write: (value) => encodeNumber(value, format, size) };
}

export function maskWriter(mask: number, digits: number): NumberWriter {
  return editor(...maskFor(mask, digits));
}

export function patternWriter(pattern: string): NumberWriter {
  return editor(pattern, MINUS_ONLY);
}

/** EDxy= names other letters for I and T. The real I and T are then plain text, kept as i and t. */
function readPattern(scanner: Scanner, option: string): string {
  const [, pattern] =
    scanner.take(/\(([^)]+)\)/y) ?? scanner.fail('A pattern in parentheses is expected.');
  const [insignificant, significant] = option.slice(2);
  const letters: Record<string, string> = {
    I: 'i',
    T: 't',
    [insignificant]: 'I',
    [significant]: 'T',
  };
  return [...pattern].map((letter) => letters[letter] ?? letter).join('');
}

function maskFor(number: number, digits: number, scanner?: Scanner): [string, Signs] {
  const [mask, signs = MINUS_ONLY] = MASKS[number] ?? scanner!.fail('The masks are M0 to M26.');
  if (FIXED_MASKS.includes(number)) return [mask, signs];
  const [, lead, group, rest] = /^(S?)(III[^IT]|[IT])(.*)$/.exec(mask)!;
  const long = group.repeat(digits) + rest;
  const places = [...long.matchAll(/[IT]/g)].map(({ index }) => index);
  const required = group === 'T' ? 1 : rest.split('T').length - 1;
  return [lead + long.slice(places.at(-Math.max(digits, required))), signs];
}

function editor(pattern: string, signs: Signs, length = pattern.length): NumberWriter {
  const [, lead, prefix, body, trail] = /^(S?)([^IT.]*)(.*?)(S|CR)?$/.exec(pattern)!;
  const count = body.replace(/[^IT]/g, '').length;
  const endings = { CR: ['  ', 'CR'], S: [signs[2], signs[3]] }[trail] ?? ['', ''];
  const write = (value: bigint): Uint8Array => {
    const minus = Number(value < 0n);
    const magnitude = String(minus ? -value : value);
    const digits = [...magnitude.padStart(count, '0').slice(-count)];
    let text = '';
    for (const [index, letter] of [...body].entries()) {
      const digit = letter === 'I' || letter === 'T' ? digits.shift()! : undefined;
      const isPoint = letter === '.' && body[index + 1] === 'T';
      // Nothing shows before the first significant digit, so signs and the like float up to it.
      if (text !== '' || letter === 'T' || isPoint || (digit ?? '0') !== '0') {
        text += digit ?? letter.toUpperCase();
      }
    }
    const before = (lead ? signs[minus] : '') + prefix.toUpperCase();
    const whole = (text === '' ? '' : before + text) + endings[minus];
    return toEbcdic(whole.padStart(length).slice(-length));
  };
  return { length, write };
}

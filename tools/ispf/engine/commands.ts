/** The command line and the function keys. */
import type { AidName } from '../../../devices/display/stream/codes.ts';
import { type Direction, Refusal, type Scroll } from './panel.ts';

/** F13 to F24 are the same again. */
const KEY_COMMANDS = [
  'HELP',
  'SPLIT',
  'END',
  'RETURN',
  'RFIND',
  'RCHANGE',
  'UP',
  'DOWN',
  'SWAP',
  'LEFT',
  'RIGHT',
  'RETRIEVE',
];
const DIRECTIONS: readonly string[] = ['UP', 'DOWN', 'LEFT', 'RIGHT'];
const AMOUNTS = ['PAGE', 'HALF', 'DATA', 'CSR', 'MAX'] as const;

export function splitCommand(command: string): { verb: string; operands: string } {
  const [, verb, operands] = /^\s*(\S*)\s*(.*?)\s*$/s.exec(command)!;
  return { verb: verb.toUpperCase(), operands };
}

/** Semicolons outside quotes separate commands. An operator command keeps its own. */
export function splitChain(line: string): string[] {
  if (line.startsWith('/')) return [line];
  return (line.match(/(?:'[^']*'|"[^"]*"|[^;])+/g) ?? ['']).map((command) => command.trim());
}

function amountOf(text: string): Scroll['amount'] | undefined {
  const word = text.trim().toUpperCase();
  if (/^\d+$/.test(word)) return Number(word);
  // A letter typed over the old amount is enough.
  return word.length <= 4 ? AMOUNTS.find((amount) => amount[0] === word[0]) : undefined;
}

/** What a key and the command line mean together, as `M` and F8 mean DOWN MAX. */
export function commandOfKey(aid: AidName, line: string): string {
  if (!aid.startsWith('PF')) return line;
  const command = KEY_COMMANDS[(Number(aid.slice(2)) - 1) % KEY_COMMANDS.length];
  const isAmount = /^(\d+|M|MAX|P|PAGE|H|HALF|C|CSR|D|DATA)$/i.test(line);
  if (line === '') return command;
  if (DIRECTIONS.includes(command)) return isAmount ? `${command} ${line}` : `${line};${command}`;
  if (command === 'SWAP' && /^(\d|NEXT|PREV)$/i.test(line)) return `${command} ${line}`;
  return command === 'RFIND' || command === 'RCHANGE' ? line : command;
}

/** The scroll field as it is to be shown. */
export function tidyAmount(typed: string): string | undefined {
  return (amountOf(/^\d+/.exec(typed)?.[0] ?? typed) ?? undefined)?.toString();
}

export function scrollOf(verb: string, operands: string, usual: string): Scroll | undefined {
  if (verb === 'TOP') return { direction: 'UP', amount: 'MAX' };
  if (verb === 'BOTTOM' || verb === 'BOT') return { direction: 'DOWN', amount: 'MAX' };
  if (!DIRECTIONS.includes(verb)) return undefined;
  const amount = amountOf(operands || usual);
  if (amount === undefined)
    throw new Refusal('Scroll by a number of lines, or by PAGE, HALF, DATA, CSR or MAX.');
  return { direction: verb as Direction, amount };
}

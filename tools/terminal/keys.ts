/** What the keys of a PC keyboard do. */
import type { Key as Keypress } from 'node:readline';
import { isKey, type Key } from '../../devices/display/terminal.ts';

/** The keys that belong to the front end, whichever view is showing. */
export const FRONT_END_KEYS: Readonly<Record<string, 'switch' | 'help' | 'quit' | undefined>> = {
  'Ctrl-o': 'switch',
  'Ctrl-g': 'help',
  'Ctrl-q': 'quit',
};

const TERMINAL_KEYS: Readonly<Record<string, Key | undefined>> = {
  return: 'Enter',
  enter: 'Enter',
  tab: 'Tab',
  'Shift-tab': 'BackTab',
  up: 'Up',
  down: 'Down',
  left: 'Left',
  right: 'Right',
  home: 'Home',
  end: 'End',
  pageup: 'PF7',
  pagedown: 'PF8',
  insert: 'Insert',
  delete: 'Delete',
  backspace: 'Backspace',
  escape: 'Reset',
  'Ctrl-r': 'Reset',
  'Ctrl-t': 'Insert',
  'Ctrl-k': 'EraseEOF',
  'Ctrl-end': 'EraseEOF',
  'Ctrl-u': 'EraseInput',
  'Ctrl-n': 'NewLine',
  'Ctrl-l': 'Clear',
  'Ctrl-c': 'Attn',
  'Alt-1': 'PA1',
  'Alt-2': 'PA2',
  'Alt-3': 'PA3',
};

const FUNCTION_KEYS = 12;

export const KEY_HELP: readonly (readonly [keys: string, meaning: string])[] = [
  ['Ctrl-O', "Switch between the 3270 and the operator's console"],
  ['Ctrl-Q', 'Shut the system down and leave'],
  ['F1 to F12', 'PF1 to PF12: F1 is help, F3 goes back'],
  ['Shift-F1 to F12', 'PF13 to PF24'],
  ['PgUp, PgDn', 'PF7, PF8: scroll'],
  ['Tab, Shift-Tab', 'Next field, previous field'],
  ['Home, End', 'First field, end of the text'],
  ['Ctrl-N', 'New line'],
  ['Insert, Ctrl-T', 'Insert mode on and off'],
  ['Ctrl-K, Ctrl-End', 'Erase EOF: erase to the end of the field'],
  ['Ctrl-U', 'Erase Input: erase every field'],
  ['Ctrl-L', 'Clear'],
  ['Ctrl-C', 'Attn: stop the program that is running'],
  ['Alt-1, Alt-2', 'PA1 (as Attn), PA2 (draw the screen again)'],
  ['Esc, Ctrl-R', 'Reset: unlock the keyboard'],
];

/** Such as `Ctrl-o`, `Shift-f3` or `tab`. */
export function nameOfKeypress({ name = '', ctrl, meta, shift }: Keypress): string {
  if (name === 'escape') return name;
  return `${ctrl ? 'Ctrl-' : ''}${meta ? 'Alt-' : ''}${shift ? 'Shift-' : ''}${name}`;
}

export function terminalKeyOf(name: string): Key | undefined {
  const [, shift, number] = /^(Shift-)?f(\d+)$/.exec(name) ?? [];
  const programKey = `PF${Number(number) + (shift ? FUNCTION_KEYS : 0)}`;
  if (isKey(programKey)) return programKey;
  return Object.hasOwn(TERMINAL_KEYS, name) ? TERMINAL_KEYS[name] : undefined;
}

import type { Service } from '../../../os/services/service.ts';
import { formPanel } from './form.ts';
import type { Screen } from './screen.ts';

export const KEYS_HELP = [
  '#On every panel',
  ' Tab goes to the next field. Nothing happens until Enter or a function key.',
  '',
  ' F1  HELP      this help                F7  UP     F10 LEFT',
  ' F2  SPLIT     a second screen          F8  DOWN   F11 RIGHT',
  ' F3  END       back one panel           F9  SWAP   to the other screen',
  ' F4  RETURN    back to the first menu   F12 RETRIEVE an earlier command',
  ' F5  RFIND     find again               F6  RCHANGE  change again',
  '',
  ' =3.4          jumps to that option from anywhere; =X leaves ISPF',
  ' M then F8     scrolls to the end; a number scrolls that many lines',
  ' TSO command   runs a TSO command',
  ' SDSF          shows jobs and their output',
  ' START, SWAP n more screens, up to 8; SWAP LIST names them',
  ' PFSHOW OFF    hides the line of function keys',
  ' A semicolon separates commands on one line.',
];

export function* showHelp(screen: Screen): Service {
  const { title, help } = screen.panel;
  if (title.startsWith('HELP')) return;
  const lines = [...help, '', ...KEYS_HELP];
  yield* screen.show(formPanel({ title: `HELP  ${title}`, help, lines, values: {} }));
}

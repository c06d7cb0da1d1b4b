/** Reads the keyboard. blessed's own reader misses Shift-F1 to Shift-F4 and pastes, so Node's is used. */
import { emitKeypressEvents, type Interface, type Key as Keypress } from 'node:readline';
import { nameOfKeypress } from './keys.ts';

export type Input = { kind: 'text' | 'paste'; text: string } | { kind: 'key'; name: string };

const BRACKETED_PASTE_ON = '\x1b[?2004h';
const BRACKETED_PASTE_OFF = '\x1b[?2004l';
/** How long a lone Esc waits to see whether it starts a sequence. */
const ESCAPE_MILLISECONDS = 100;

/** Puts the terminal in raw mode. Gives the function that puts it back. */
export function readKeyboard(onInput: (input: Input) => void): () => void {
  const { stdin, stdout } = process;
  let pasted: string | undefined;

  const onKeypress = (text: string | undefined, key: Keypress): void => {
    if (key.name === 'paste-start') {
      pasted = '';
    } else if (key.name === 'paste-end') {
      onInput({ kind: 'paste', text: pasted ?? '' });
      pasted = undefined;
    } else if (pasted !== undefined) {
      pasted += text ?? '';
    } else if (text && !key.meta && !/\p{Cc}/u.test(text)) {
      onInput({ kind: 'text', text });
    } else {
      onInput({ kind: 'key', name: nameOfKeypress(key) });
    }
  };

  emitKeypressEvents(stdin, { escapeCodeTimeout: ESCAPE_MILLISECONDS } as unknown as Interface);
  stdin.setRawMode(true).on('keypress', onKeypress).resume();
  stdout.write(BRACKETED_PASTE_ON);
  return () => {
    stdout.write(BRACKETED_PASTE_OFF);
    stdin.off('keypress', onKeypress).setRawMode(false).pause();
  };
}

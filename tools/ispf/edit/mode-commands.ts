/** The commands that change how the editor behaves. */
import { Refusal, type Reply } from '../engine/panel.ts';
import { onOrOff } from '../engine/viewer.ts';
import { isData } from './document.ts';
import type { EditCommand, Editor } from './editor.ts';
import { LANGUAGES } from './highlight.ts';
import { COBOL_NUMBERS, numberOf, standardNumbers, withoutNumber } from './numbers.ts';
import { withAbbreviations } from './ranges.ts';

function setting(mode: 'caps' | 'hex' | 'nulls'): EditCommand {
  return function* ({ modes, screen }, reply) {
    modes[mode] = onOrOff(reply);
    screen.say(`${mode.toUpperCase()} ${modes[mode] ? 'ON' : 'OFF'}`);
  };
}

/** Turns numbers on, unless that would write over text. */
function startNumbers(editor: Editor, words: string[]): void {
  const { document, source, modes } = editor;
  const isCobol = words.some((word) => word.startsWith('COB'));
  const field = isCobol
    ? COBOL_NUMBERS
    : (modes.numbers ?? standardNumbers(document.width, source.isFixed));
  const holdsText = (text: string): boolean =>
    Number.isNaN(numberOf(text, field)) &&
    text.slice(field.start, field.start + field.length).trim() !== '';
  const taken = document.texts.findIndex(holdsText);
  if (document.width <= field.length)
    throw new Refusal('The records are too short for sequence numbers.');
  if (taken >= 0) {
    throw new Refusal(
      `Numbers go in columns ${field.start + 1} to ${field.start + field.length}, where line ${taken + 1} has text.`,
    );
  }
  modes.numbers = field;
  editor.left = editor.bounds[0];
}

function clearNumbers({ document, modes }: Editor): void {
  document.update((line) => isData(line) && { text: withoutNumber(line.text, modes.numbers) });
}

function wordsOf({ operands }: Reply): string[] {
  return operands.toUpperCase().split(/[ ,]+/).filter(Boolean);
}

function profileLines({ modes, document, source, language, bounds }: Editor): string[] {
  const state = (isOn: boolean): string => (isOn ? 'ON' : 'OFF');
  const numbers = modes.numbers ? `ON ${modes.numbers.name}` : 'OFF';
  return [
    `....${source.isFixed ? 'FIXED' : 'VARIABLE'} - ${document.width}....NUMBER ` +
      `${numbers}....BOUNDS ${bounds[0] + 1} ${bounds[1]}`,
    `....CAPS ${state(modes.caps)}....HEX ${state(modes.hex)}....NULLS ${state(modes.nulls)}....HILITE ${language}`,
  ];
}

export const MODE_COMMANDS = withAbbreviations<EditCommand>({
  CAPS: setting('caps'),
  HEX: setting('hex'),
  'NULLS NULL': setting('nulls'),
  *'COLS COL'({ modes }, reply) {
    modes.ruler = reply.operands ? onOrOff(reply) : !modes.ruler;
  },
  *UNDO({ document, pending, screen }) {
    if (!document.undo()) throw new Refusal('No more to UNDO');
    pending.clear();
    screen.say('Change undone');
  },
  *'NUMBER NUM NUMB'(editor, reply) {
    const words = wordsOf(reply);
    if (words.some((word) => !/^(ON|OFF|STD|COB|COBOL)$/.test(word)))
      throw new Refusal('NUMBER takes ON or OFF, and STD or COBOL.');
    if (!words.includes('OFF')) return startNumbers(editor, words);
    editor.modes.numbers = undefined;
    editor.left = 0;
  },
  *'RENUM REN'(editor, reply) {
    startNumbers(editor, wordsOf(reply));
    clearNumbers(editor);
  },
  *'UNNUMBER UNNUM UNN'(editor) {
    if (!editor.modes.numbers) throw new Refusal('NUMBER is off. Type NUMBER ON first.');
    clearNumbers(editor);
    editor.modes.numbers = undefined;
    editor.left = 0;
  },
  *'HILITE HI HILIGHT'({ modes }, reply) {
    const [word = 'AUTO'] = wordsOf(reply).filter((each) => each !== 'ON');
    const language =
      word === 'OFF'
        ? 'OTHER'
        : [...LANGUAGES, 'AUTO' as const].find((name) =>
            name.startsWith(word.slice(0, 3).replace('ASS', 'ASM')),
          );
    if (!language) throw new Refusal('HILITE takes JCL, COBOL, ASM, AUTO or OFF.');
    modes.language = language;
  },
  *'BOUNDS BNDS BND BOUND'(editor, reply) {
    const words = wordsOf(reply);
    const [first, last] = words.map(Number);
    const { width } = editor.document;
    if (
      words.length > 0 &&
      !(words.every((word) => /^\d+$/.test(word)) && first >= 1 && first < last && last <= width)
    ) {
      throw new Refusal(`BOUNDS takes a first and a last column, from 1 to ${width}.`);
    }
    editor.chosenBounds = words.length > 0 ? [first - 1, last] : undefined;
  },
  *'PROFILE PROF PRO'(editor) {
    const { document } = editor;
    document.remove(document.lines.filter(({ kind }) => kind === 'note'));
    const index = Math.max(Math.min(editor.top, document.lines.length - 1), 1);
    document.insertAt(
      index,
      profileLines(editor).map((text) => document.newLine('note', text)),
    );
  },
});

/** The 3270: its screen, its status line, and the keys typed ahead while the system has the keyboard. */
import { findFreeDisplay } from '../../devices/display/free-display.ts';
import type { OperatorError } from '../../devices/display/keyboard.ts';
import type { Run } from '../../devices/display/rendering.ts';
import {
  ALTERNATE_SIZES,
  type ModelNumber,
  type ScreenSize,
} from '../../devices/display/stream/codes.ts';
import { Terminal3270 } from '../../devices/display/terminal.ts';
import type { Machine } from '../../devices/machine.ts';
import { zeroPadded } from '../../loader/text/digits.ts';
import type { Input } from './input.ts';
import { terminalKeyOf } from './keys.ts';
import { Ansi, statusBar, styled, type Picture, type View } from './view.ts';

/** From the 256 colours, as the 16 are too much at the mercy of a theme. */
const PALETTE = {
  blue: 75,
  red: 203,
  pink: 213,
  green: 77,
  turquoise: 51,
  yellow: 227,
  white: 231,
};
const BLACK = 16;
const FOREGROUND = [38, 5];
const BACKGROUND = [48, 5];
const HIGHLIGHTS = {
  none: [],
  blink: [Ansi.blink],
  reverse: [Ansi.reverse],
  underscore: [Ansi.underline],
};

const ERRORS: Readonly<Record<OperatorError, string>> = {
  protected: 'X Protected: Tab goes to a field',
  overflow: 'X No more room',
  unknownCharacter: 'X No such character in EBCDIC',
};
const HINT = 'Ctrl-G keys  Ctrl-O console';
const MOST_TYPED_AHEAD = 4000;
/** From the most rows to the fewest. Model 5 is wide but short, so it is the last resort before 2. */
const MODELS: readonly ModelNumber[] = [4, 3, 5];

/** The largest model that leaves a row for the status line. */
export function modelFor(window: ScreenSize): ModelNumber {
  const fits = (model: ModelNumber): boolean =>
    ALTERNATE_SIZES[model].rows < window.rows && ALTERNATE_SIZES[model].columns <= window.columns;
  return MODELS.find(fits) ?? 2;
}

export class DisplayView implements View {
  onChange: () => void = () => {};
  onAlarm: () => void = () => {};
  private terminal = new Terminal3270();
  private deviceName = '';
  private typedAhead: Input[] = [];
  private notice = '';
  private hasBeenUsed = false;

  constructor(
    private readonly machine: Machine,
    private readonly userId: string,
  ) {}

  /** Plugs in a terminal of this model. The user's session follows, as after any reconnect. */
  connect(model: ModelNumber): void {
    if (this.terminal.host && this.terminal.model === model) return;
    this.terminal.unplug();
    const free = findFreeDisplay(this.machine);
    if (!free) return;
    this.terminal = new Terminal3270({ model });
    this.terminal.locked = true;
    this.terminal.onAlarm = () => this.onAlarm();
    this.terminal.onChange = () => this.onChange();
    this.deviceName = free.name;
    this.terminal.plugInto(free.display, 'this window', this.userId);
  }

  accept(input: Input): void {
    const key = input.kind === 'key' ? terminalKeyOf(input.name) : undefined;
    this.hasBeenUsed = true;
    this.notice = key === 'Attn' ? 'Attn. Ctrl-Q shuts down' : '';
    if (!this.terminal.host) {
      if (key === 'Enter') this.connect(this.terminal.model);
    } else if (key === 'Attn' || key === 'Reset' || (key === 'PA1' && this.terminal.locked)) {
      this.typedAhead = [];
      this.terminal.press(key === 'Reset' ? key : 'Attn');
    } else if (this.typedAhead.length < MOST_TYPED_AHEAD) {
      this.typedAhead.push(input);
      this.catchUp();
    }
  }

  /** Gives the terminal the keys that have been waiting for it. */
  catchUp(): void {
    const { terminal } = this;
    while (!terminal.locked && this.typedAhead.length > 0) {
      const input = this.typedAhead.shift()!;
      const key = input.kind === 'key' ? terminalKeyOf(input.name) : undefined;
      if (key) terminal.press(key);
      if (input.kind === 'text') terminal.type(input.text);
      if (input.kind === 'paste' && !terminal.paste(input.text))
        this.notice = 'X Not all of the paste went in';
    }
  }

  draw(window: ScreenSize): Picture {
    const { size, cursor } = this.terminal;
    // A window that is too small shows the part around the cursor.
    const top = Math.max(0, cursor.row - window.rows + 1);
    const left = Math.max(0, cursor.column - window.columns + 1);
    const rows = this.terminal.rows().slice(top, top + window.rows);
    const width = Math.min(size.columns, window.columns);
    const lines = rows.map((runs) => paint(runs, left, width));

    const condition = this.condition();
    if (window.rows > size.rows) {
      const place = `${zeroPadded(cursor.row + 1, 2)}/${zeroPadded(cursor.column + 1, 3)}`;
      lines.push(statusBar(` ${this.deviceName}  ${condition}`, `${HINT}  ${place} `, width));
    } else {
      // With no row to spare, the status covers the corner, and only when it has something to say.
      const corner = ` ${condition || HINT} `.slice(0, width);
      const isWanted = condition !== '' || !this.hasBeenUsed;
      const last = rows.length - 1;
      if (isWanted)
        lines[last] = paint(rows[last], left, width - corner.length) + styled(corner, Ansi.reverse);
    }
    return { lines, cursor: { row: cursor.row - top, column: cursor.column - left } };
  }

  private condition(): string {
    const { host, locked, operatorError, programCheck, insertMode } = this.terminal;
    if (!host) return 'Disconnected: Enter connects';
    if (locked) return 'X SYSTEM';
    if (programCheck) return `X PROG ${programCheck}`;
    return this.notice || (operatorError && ERRORS[operatorError]) || (insertMode ? 'INSERT' : '');
  }
}

/** `width` columns of a row, from column `left`. */
function paint(runs: readonly Run[], left: number, width: number): string {
  let column = 0;
  return runs
    .map(({ text, color, background, highlight, intensified }) => {
      const shown = text.slice(Math.max(0, left - column), Math.max(0, left + width - column));
      column += text.length;
      const behind = background === 'default' ? BLACK : PALETTE[background];
      const emphasis = [...HIGHLIGHTS[highlight], ...(intensified ? [Ansi.bold] : [])];
      return styled(shown, ...FOREGROUND, PALETTE[color], ...BACKGROUND, behind, ...emphasis);
    })
    .join('');
}

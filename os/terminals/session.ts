/** One user's conversation with one application. It can outlive the line that it began on. */
import { DEFAULT_CODE_PAGE, type CodePage } from '../../cpu/encoding/ebcdic.ts';
import { Aid, DEFAULT_SIZE, type ScreenSize } from '../../devices/display/stream/codes.ts';
import { parseInbound, type Inbound } from '../../devices/display/stream/inbound.ts';
import { ScreenWriter, type WriteOptions } from '../../devices/display/stream/screen-writer.ts';
import { pause, type Service } from '../services/service.ts';
import { Signal } from '../services/signal.ts';

export interface TerminalInput extends Inbound {
  /** As the terminal sent it. */
  record: Uint8Array;
}

export interface TerminalTraits {
  /** The device number, in four hexadecimal digits. */
  name: string;
  /** The larger of its two sizes. */
  size: ScreenSize;
  extended: boolean;
  codePage: CodePage;
}

/** What a session needs of the line that it is on. */
export interface SessionLine {
  readonly traits: TerminalTraits;
  write(record: Uint8Array): void;
  /** The session has left: the line goes back to the logon screen. */
  release(message: string): void;
}

/** By convention PA2 asks a program to draw its screen again. */
const RESHOW = Uint8Array.of(Aid.PA2);
const MOST_UNREAD = 8;

export class TerminalSession implements TerminalTraits {
  // These four can change when the user reconnects from another terminal.
  name = '';
  size = DEFAULT_SIZE;
  extended = false;
  codePage = DEFAULT_CODE_PAGE;

  /** Raised when input arrives, and when the session ends. */
  readonly arrived = new Signal('the terminal');
  /** Raised when the session gains or loses its line, or ends. */
  readonly changed = new Signal('a terminal to come or go');
  /** Sees PA1 and Attn first, and returns true if it has dealt with them. It may not wait. */
  onAttention: () => boolean = () => false;
  /** Called once, however the session ends. */
  onEnd: () => void = () => {};
  private line: SessionLine | undefined;
  private unread: Uint8Array[] = [];
  private hasEnded = false;

  constructor(
    readonly userId: string,
    readonly application: string,
  ) {}

  get isEnded(): boolean {
    return this.hasEnded;
  }

  get hasInput(): boolean {
    return this.unread.length > 0;
  }

  /** A screen of this terminal's full size, code page and abilities. */
  screen(options: WriteOptions = {}): ScreenWriter {
    const { size, extended, codePage } = this;
    return new ScreenWriter({ size, extended, codePage, ...options });
  }

  /** Never waits. While the line is down the record is lost, and a reconnect sends PA2. */
  write(record: Uint8Array): void {
    this.line?.write(record);
  }

  /** Waits for a key. Once the session has ended, it gives `none` at once. */
  *read(): Service<TerminalInput> {
    yield* this.arrived.until(() => this.hasInput || this.hasEnded);
    // A program that keeps asking must not keep the CPU from whoever is about to end it.
    if (this.hasEnded) yield* pause();
    const record = this.unread.shift() ?? Uint8Array.of(Aid.none);
    return { ...parseInbound(record, this.codePage), record };
  }

  *converse(record: Uint8Array): Service<TerminalInput> {
    this.write(record);
    return yield* this.read();
  }

  /** Sends the terminal back to the logon screen, which shows the message. */
  end(message = `${this.userId} is logged off.`): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.leaveLine(message);
    this.arrived.raise();
    this.onEnd();
  }

  // For the line

  joinLine(line: SessionLine): void {
    const isReconnect = this.name !== '';
    this.leaveLine(
      `${this.userId} has logged on at terminal ${line.traits.name}, and carries on there.`,
    );
    this.line = line;
    Object.assign(this, line.traits);
    this.changed.raise();
    if (!isReconnect) return;
    // This stays up only if the application is too busy to draw its own screen.
    const waiting = this.screen({ restoreKeyboard: false }).field({ protected: true });
    this.write(waiting.text('Reconnected. A program is running; Attn ends it.').build());
    this.unread = [RESHOW];
    this.arrived.raise();
  }

  lineDropped(): void {
    this.line = undefined;
    this.changed.raise();
  }

  accept(record: Uint8Array): void {
    if (record[0] === Aid.PA1 && this.onAttention()) return;
    this.unread = [...this.unread.slice(1 - MOST_UNREAD), record];
    this.arrived.raise();
  }

  private leaveLine(message: string): void {
    this.line?.release(message);
    this.lineDropped();
  }
}

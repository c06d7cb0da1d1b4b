/** The line between a 3270 device and the terminal that is plugged into it. */
import type { ModelNumber } from './stream/codes.ts';

/** The terminal's end: a TN3270 connection, or a `Terminal3270` in this process. */
export interface TerminalLine {
  readonly model: ModelNumber;
  /** It has colour and highlighting, and answers a Query. */
  readonly extended: boolean;
  /** Where the terminal is, for a list of devices. */
  readonly name: string;
  /** Set by a front end that knows who is there, so that no password need be asked for. */
  readonly userId?: string;
  /** Delivers one record, which starts with a `Command`. */
  send(record: Uint8Array): void;
  /** The host has dropped the line. */
  close(): void;
}

/** The device's end. After `disconnect`, or the line's `close`, its methods do nothing. */
export interface HostLine {
  /** Delivers one record, which starts with an `Aid`. */
  send(record: Uint8Array): void;
  /** The Attn key, which works even while the keyboard is locked. */
  attention(): void;
  disconnect(): void;
}

import type { TerminalSession } from './session.ts';

/** Something that a user can log on to, such as TSO or a CICS region. */
export interface Application {
  /** What the user types on the logon screen. */
  name: string;
  /** A few words for that screen. */
  title: string;
  /** Its sessions wait for their user when the line drops. Otherwise they end. */
  reconnects?: boolean;
  /**
   * Takes over the terminal of a user whose password was right, until `session.end()`. Called from
   * a service, and may not wait. To refuse, end the session with the reason.
   */
  logOn(session: TerminalSession, request: LogonRequest): void;
}

export interface LogonRequest {
  /** What to run first; may be empty. */
  command: string;
}

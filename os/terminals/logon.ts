/** The dialogue of the logon screen, on one line. */
import type { Inbound } from '../../devices/display/stream/inbound.ts';
import type { Application, LogonRequest } from './application.ts';
import {
  BLANK_FORM,
  drawLogon,
  readLogon,
  type LogonField,
  type LogonForm,
} from './logon-screen.ts';
import * as messages from './messages.ts';
import type { TerminalTraits } from './session.ts';

/** What the dialogue needs of its line, and of the system. */
export interface LogonHost {
  readonly traits: TerminalTraits;
  /** The user whom the front end vouches for. */
  readonly knownUser: string | undefined;
  applications(): Application[];
  write(record: Uint8Array): void;
  hangUp(): void;
  /** Calls back later, from the line's task, unless the line has dropped by then. */
  checkPassword(userId: string, password: string, then: (isRight: boolean) => void): void;
  start(userId: string, application: Application, request: LogonRequest): void;
}

export class LogonDialogue {
  private form: LogonForm;
  private isChecking = false;

  constructor(private readonly host: LogonHost) {
    this.form = { ...BLANK_FORM, userId: host.knownUser ?? '' };
  }

  /** A user who is vouched for goes straight in. */
  begin(): void {
    if (this.host.knownUser) this.submit(this.form);
    else this.show('');
  }

  /** The line is back from a session. */
  resume(message: string): void {
    const { knownUser } = this.host;
    this.form = { ...BLANK_FORM, userId: knownUser ?? '' };
    this.show(knownUser ? `${message}\nEnter logs ${knownUser} on again.` : message);
  }

  accept(input: Inbound): void {
    if (this.isChecking) return;
    if (input.aid === 'PF3' || input.aid === 'PF15') return this.host.hangUp();
    const form = readLogon(this.form, input);
    this.form = { ...form, password: '' };
    if (input.aid === 'Enter') this.submit(form);
    else this.show('');
  }

  private submit({ userId, password, application: wanted, command }: LogonForm): void {
    const { host } = this;
    const name = wanted || BLANK_FORM.application;
    const application = host.applications().find((each) => each.name === name);
    if (userId === '') return this.show(messages.enterUserId.line());
    if (!application) return this.show(messages.noSuchApplication.line(name), 'application');
    if (userId === host.knownUser) return host.start(userId, application, { command });
    if (password === '') return this.show(messages.enterPassword.line(), 'password');
    this.isChecking = true;
    host.checkPassword(userId, password, (isRight) => {
      this.isChecking = false;
      if (isRight) host.start(userId, application, { command });
      else this.show(messages.wrongPassword.line(), 'password');
    });
  }

  private show(message: string, cursor: LogonField = 'userId'): void {
    const { host, form } = this;
    host.write(
      drawLogon(host.traits, { form, cursor, message, applications: host.applications() }),
    );
  }
}

/** TSO as a part of the system: logon, messages between users, and the terminal SVCs. */
import { completionText } from '../../jes/completion.ts';
import { JesError, type JobStatus } from '../../jes/jes.ts';
import { jesOf } from '../../jes/job-entry.ts';
import { S622 } from '../../os/recovery/abends.ts';
import { Abend } from '../../os/services/abend.ts';
import type { AddressSpace } from '../../os/services/address-space.ts';
import type { Service } from '../../os/services/service.ts';
import type { Component, OperatorMessage, System } from '../../os/services/system.ts';
import type { LogonRequest } from '../../os/terminals/application.ts';
import type { TerminalSession } from '../../os/terminals/session.ts';
import { terminalsOf } from '../../os/terminals/terminals.ts';
import { momentText } from './clock-text.ts';
import type { TsoCommand } from './command.ts';
import { loggedOff, sessionFailed } from './messages.ts';
import { operatorSend } from './commands/send.ts';
import { tsoOf, type TsoSite } from './session.ts';
import { TERMINAL_CONTROL_SVC } from './terminal/control-svc.ts';
import { TERMINAL_IO_SVC } from './terminal/io-svc.ts';

const LOGON_PROCEDURE = 'IKJACCNT';
const PROGRAMMER = 11;
/** For each user, and of users. The oldest make way. */
const MOST_NOTICES = 20;
const MOST_MAILBOXES = 2000;

export interface Logon extends LogonRequest {
  session: TerminalSession;
}

const instances = new WeakMap<System, TimeSharing>();

export function timeSharingOf(system: System): TimeSharing {
  const timeSharing = instances.get(system);
  if (!timeSharing) throw new Error('The system has no TSO');
  return timeSharing;
}

export class TimeSharing implements Component, TsoSite {
  readonly name = 'TSO';
  private system!: System;
  /** Logons whose terminal monitor program has not started yet. */
  private readonly logons = new WeakMap<AddressSpace, Logon>();
  private readonly sessionsByJob = new Map<string, TerminalSession>();
  private readonly notices = new Map<string, string[]>();

  constructor(readonly commands: readonly TsoCommand[]) {}

  install(system: System): void {
    this.system = system;
    instances.set(system, this);
    system.addSvc(TERMINAL_IO_SVC);
    system.addSvc(TERMINAL_CONTROL_SVC);
    system.hooks.commands.push(operatorSend(this));
    system.hooks.messageListeners.push(copyToTerminal);
  }

  *start(): Service {
    const jes = jesOf(this.system);
    jes.onNotify((userId, message) => this.notify(userId, message));
    jes.onJobEnd((job) => this.jobEnded(job));
    terminalsOf(this.system).addApplication({
      name: this.name,
      title: 'Time Sharing Option',
      reconnects: true,
      logOn: (session, request) => this.logOn({ ...request, session }),
    });
  }

  takeLogon(space: AddressSpace): Logon | undefined {
    const logon = this.logons.get(space);
    this.logons.delete(space);
    return logon;
  }

  users(): string[] {
    return [...this.sessionsByJob.values()].map(({ userId }) => userId);
  }

  isLoggedOn(userId: string): boolean {
    return this.users().includes(userId);
  }

  notify(userId: string, message: string): void {
    const earlier = this.takeNotices(userId).slice(1 - MOST_NOTICES);
    this.notices.set(userId, [...earlier, message]);
    if (this.notices.size > MOST_MAILBOXES) this.notices.delete([...this.notices.keys()][0]);
  }

  takeNotices(userId: string): string[] {
    const notices = this.notices.get(userId) ?? [];
    this.notices.delete(userId);
    return notices;
  }

  /** JES runs the logon procedure as a job, in an address space of its own. */
  private logOn(logon: Logon): void {
    const { session } = logon;
    const user = session.userId;
    try {
      const request = { procedure: LOGON_PROCEDURE, parameters: '', tsoUser: user };
      const { job, space } = jesOf(this.system).startProcedure(request);
      this.sessionsByJob.set(job.id, session);
      if (!space) return this.jobEnded(job);
      this.logons.set(space, logon);
      session.onEnd = () => {
        if (this.sessionsByJob.has(job.id)) space.cancel(S622());
      };
    } catch (error) {
      if (!(error instanceof JesError || error instanceof Abend)) throw error;
      session.end(sessionFailed.line({ user, why: error.message }));
    }
  }

  private jobEnded({ id, owner: user, completion }: JobStatus): void {
    const session = this.sessionsByJob.get(id);
    this.sessionsByJob.delete(id);
    if (completion?.kind === 'code')
      session?.end(loggedOff.line({ user, when: momentText(this.system.now()) }));
    else session?.end(sessionFailed.line({ user, why: `${completionText(completion!)} IN ${id}` }));
  }
}

function copyToTerminal({ space, routing, lines }: OperatorMessage): void {
  if (space?.kind === 'tso' && routing.includes(PROGRAMMER))
    tsoOf(space.stepTask)?.noteJobLog(lines);
}

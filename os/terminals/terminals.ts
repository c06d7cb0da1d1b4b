/**
 * The system's terminal handling, in the place of VTAM: a task for each connected 3270, the logon
 * screen, and the sessions between users and applications. Its address space, NET, is made when
 * the first terminal connects.
 */
import { Display3270 } from '../../devices/display/display-station.ts';
import { waitForAny, type Service } from '../services/service.ts';
import { Signal } from '../services/signal.ts';
import type { Component, System } from '../services/system.ts';
import type { Task } from '../services/task.ts';
import type { Application, LogonRequest } from './application.ts';
import { Line, type LineOwner } from './line.ts';
import { lineDropped } from './messages.ts';
import { TerminalSession } from './session.ts';

const RECONNECT_SECONDS = 8 * 3600;

const instances = new WeakMap<System, Terminals>();

export function terminalsOf(system: System): Terminals {
  const terminals = instances.get(system);
  if (!terminals) throw new Error('The system has no terminal handling');
  return terminals;
}

export type PasswordCheck = (system: System, userId: string, password: string) => Promise<boolean>;

export class Terminals implements Component, LineOwner {
  readonly name = 'NET';
  private system!: System;
  private readonly displays = new Map<number, Display3270>();
  private readonly lines = new Map<number, Line>();
  private readonly offered = new Set<Application>();
  private readonly open = new Map<TerminalSession, Application>();
  /** The sessions that have no line, and when each gives up, in milliseconds. */
  private readonly waiting = new Map<TerminalSession, number>();
  private readonly work = new Signal('a terminal to connect');
  private state: 'closed' | 'idle' | 'serving' = 'closed';

  constructor(private readonly passwordCheck: PasswordCheck) {}

  install(system: System): void {
    this.system = system;
    instances.set(system, this);
    for (const { deviceNumber, device } of system.machine.subchannels.all()) {
      if (!(device instanceof Display3270)) continue;
      this.displays.set(deviceNumber, device);
      system.attentionOf(deviceNumber).subscribe(() => this.attentionFrom(deviceNumber));
    }
  }

  *start(): Service {
    this.state = 'idle';
    for (const deviceNumber of this.displays.keys()) this.attentionFrom(deviceNumber);
  }

  *stop(): Service {
    this.state = 'closed';
    for (const line of this.lines.values()) line.hangUp();
    this.work.raise();
  }

  /** Offers an application on the logon screen. Gives the function that withdraws it and ends its sessions. */
  addApplication(application: Application): () => void {
    this.offered.add(application);
    return () => {
      this.offered.delete(application);
      for (const [session, owner] of this.open) {
        if (owner === application) session.end(`${application.name} has ended.`);
      }
    };
  }

  applications(): Application[] {
    return [...this.offered];
  }

  sessions(): TerminalSession[] {
    return [...this.open.keys()].filter((session) => !session.isEnded);
  }

  checkPassword(userId: string, password: string): Promise<boolean> {
    return this.passwordCheck(this.system, userId, password);
  }

  /** A user who has a session already takes it along, so nobody is ever "already logged on". */
  logOn(line: Line, userId: string, application: Application, request: LogonRequest): void {
    this.forgetEnded();
    const isTheirs = (session: TerminalSession): boolean =>
      session.userId === userId && this.open.get(session) === application;
    const earlier = application.reconnects ? this.sessions().find(isTheirs) : undefined;
    if (earlier) {
      this.waiting.delete(earlier);
      return line.attach(earlier);
    }
    const session = new TerminalSession(userId, application.name);
    this.open.set(session, application);
    line.attach(session);
    application.logOn(session, request);
  }

  sessionLostLine(session: TerminalSession): void {
    if (this.state === 'closed') return;
    if (!this.open.get(session)?.reconnects) return session.end();
    this.waiting.set(session, this.system.now().getTime() + RECONNECT_SECONDS * 1000);
    this.system.wto(lineDropped.line({ user: session.userId, terminal: session.name }));
  }

  private attentionFrom(deviceNumber: number): void {
    const line = this.lines.get(deviceNumber);
    if (line) return line.work.raise();
    if (!this.displays.get(deviceNumber)!.line) return;
    this.work.raise();
    if (this.state !== 'idle') return;
    this.state = 'serving';
    this.system.defer(() => this.createAddressSpace());
  }

  private createAddressSpace(): void {
    this.system.createAddressSpace({
      name: this.name,
      kind: 'system',
      program: { name: 'ISTINM01', run: (task) => this.serve(task) },
      onEnd: () => {
        // After FORCE, the next terminal to connect starts it again.
        this.lines.clear();
        if (this.state === 'serving') this.state = 'idle';
      },
    });
  }

  private *serve(task: Task): Service {
    const subtasks = new Map<Line, Task>();
    const finished: Line[] = [];
    const { work } = this;
    const serveLine = function* (line: Line, subtask: Task): Service {
      try {
        yield* line.serve(subtask);
      } finally {
        finished.push(line);
        work.raise();
      }
    };

    while (this.state === 'serving' || subtasks.size > 0) {
      work.reset();
      for (const line of finished.splice(0)) {
        yield* task.join(subtasks.get(line)!);
        subtasks.delete(line);
        this.lines.delete(line.deviceNumber);
      }
      for (const line of this.newLines()) {
        const name = `LINE${line.traits.name}`;
        subtasks.set(
          line,
          task.attach({ program: { name, run: (subtask) => serveLine(line, subtask) } }),
        );
      }
      if (this.state === 'serving' || subtasks.size > 0) yield* this.waitForWork();
    }
  }

  private newLines(): Line[] {
    const lines: Line[] = [];
    for (const [deviceNumber, display] of this.state === 'serving' ? this.displays : []) {
      if (!display.line || this.lines.has(deviceNumber)) continue;
      const line = new Line(this, deviceNumber, display);
      this.lines.set(deviceNumber, line);
      lines.push(line);
    }
    return lines;
  }

  /** Meanwhile ends the sessions whose users have stayed away too long. */
  private *waitForWork(): Service {
    const now = this.system.now().getTime();
    for (const [session, deadline] of this.waiting) if (deadline <= now) session.end();
    this.forgetEnded();
    if (this.waiting.size === 0) return yield* waitForAny([this.work]);
    const timer = this.system.startTimer((Math.min(...this.waiting.values()) - now) / 1000);
    yield* waitForAny([this.work, timer.expired]);
    timer.cancel();
  }

  private forgetEnded(): void {
    for (const session of this.open.keys()) {
      if (!session.isEnded) continue;
      this.open.delete(session);
      this.waiting.delete(session);
    }
  }
}

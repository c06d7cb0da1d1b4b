/** Messages to the operator: who hears each, and the queue for the 3215. */
import type { Service } from '../services/service.ts';
import { Signal } from '../services/signal.ts';
import type { OperatorMessage, WtoOptions } from '../services/system.ts';
import type { Kernel } from '../supervisor/kernel.ts';
import { clockText, dayOfYear, padded } from '../tasks/calendar.ts';
import type { KernelSpace } from '../tasks/kernel-space.ts';
import { Replies } from './replies.ts';

export const Routing = { operatorAction: 1, operator: 2, programmer: 11 } as const;
const SYSLOG_LINES = 10_000;
/** If the console cannot keep up, it loses the oldest lines; the logs still have them. */
const MOST_UNPRINTED = 5000;

export class Console {
  readonly replies: Replies;
  /** For the communications task. */
  readonly unprinted: string[] = [];
  readonly hasOutput = new Signal('a message for the console');
  readonly printed = new Signal('the console to catch up');
  isPrinting = false;
  private log: string[] = [];

  constructor(private readonly system: Kernel) {
    this.replies = new Replies(system);
  }

  /** The latest messages and commands, oldest first, as SDSF's LOG shows them. */
  get syslog(): readonly string[] {
    return this.log;
  }

  issue(
    text: string | readonly string[],
    options: WtoOptions,
    space: KernelSpace | undefined,
  ): void {
    const message: OperatorMessage = {
      lines: typeof text === 'string' ? [text] : text,
      routing: options.routing ?? [Routing.operator],
      time: this.system.now(),
      space,
      jobId: options.jobId ?? space?.job?.jobId,
    };
    this.record(message);
    if (message.routing.some((code) => code !== Routing.programmer)) this.print(message);
  }

  /** Writes to SYSLOG alone. */
  record(given: Pick<OperatorMessage, 'lines' | 'time' | 'jobId'>): void {
    const message: OperatorMessage = { routing: [], space: undefined, ...given };
    const { lines, time, jobId } = message;
    // A listener may write to the spool, which is no thing to do between two guest instructions.
    this.system.whenSafe(() =>
      this.system.hooks.messageListeners.forEach((listener) => listener(message)),
    );
    const date = padded(time.getUTCFullYear() % 100, 2) + padded(dayOfYear(time), 3);
    const clock = `${clockText(time, ':')}.${padded(time.getUTCMilliseconds() / 10, 2)}`;
    const prefix = `${this.system.configuration.parameters.systemName.padEnd(8)} ${date} ${clock} ${(jobId ?? '').padEnd(8)} `;
    lines.forEach((line, index) =>
      this.log.push((index === 0 ? prefix : ' '.repeat(prefix.length)) + line),
    );
    if (this.log.length > 2 * SYSLOG_LINES) this.log = this.log.slice(-SYSLOG_LINES);
  }

  /** Waits until all that has been issued is on the console. */
  *flush(): Service {
    yield* this.printed.until(() => this.unprinted.length === 0 && !this.isPrinting);
  }

  private print({ lines, time, jobId }: OperatorMessage): void {
    if (!this.system.devices.console) return;
    const prefix = `${clockText(time)} ${(jobId ?? '').padEnd(8)}  `;
    lines.forEach((line, index) =>
      this.unprinted.push((index === 0 ? prefix : ' '.repeat(prefix.length)) + line),
    );
    this.unprinted.splice(0, Math.max(0, this.unprinted.length - MOST_UNPRINTED));
    this.hasOutput.raise();
  }
}

/** Messages to the operator: who hears each, and the queue for the 3215. */
import { clockText } from '../../loader/text/dates.ts';
import type { Service } from '../services/service.ts';
import { Signal } from '../services/signal.ts';
import type { OperatorMessage, WtoOptions } from '../services/system.ts';
import type { Kernel } from '../supervisor/kernel.ts';
import type { KernelSpace } from '../tasks/kernel-space.ts';
import { Replies } from './replies.ts';

export const Routing = { operatorAction: 1, operator: 2, programmer: 11 } as const;
/** If the console cannot keep up, it loses the oldest lines; the logs still have them. */
const MOST_UNPRINTED = 5000;

export class Console {
  readonly replies: Replies;
  /** For the communications task. */
  readonly unprinted: string[] = [];
  readonly hasOutput = new Signal('a message for the console');
  readonly printed = new Signal('the console to catch up');
  isPrinting = false;
  /** The routing codes that the console shows, from CONSOLxx. */
  shownCodes: readonly number[] = [];

  constructor(private readonly system: Kernel) {
    this.replies = new Replies(system);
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
    if (message.routing.some((code) => this.shownCodes.includes(code))) this.print(message);
  }

  /** Tells the listeners alone, one of which keeps SYSLOG. */
  record(given: Pick<OperatorMessage, 'lines' | 'time' | 'jobId'>): void {
    const message: OperatorMessage = { routing: [], space: undefined, ...given };
    // A listener may write to the spool, which is no thing to do between two guest instructions.
    this.system.whenSafe(() =>
      this.system.hooks.messageListeners.forEach((listener) => listener(message)),
    );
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

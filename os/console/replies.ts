/** The messages that wait for the operator's reply. */
import { zeroPadded } from '../../loader/text/digits.ts';
import { defineAbend } from '../services/abend.ts';
import type { Service } from '../services/service.ts';
import { Signal } from '../services/signal.ts';
import type { WtoOptions } from '../services/system.ts';
import type { Kernel } from '../supervisor/kernel.ts';
import type { KernelTask } from '../tasks/kernel-task.ts';
import { repliesCancelled } from './messages.ts';

export const SD23 = defineAbend(0xd23, {
  explanation:
    'The parameter list of WTO or WTOR is not valid or is in storage that the program may ' +
    'not use, or the task has too many WTORs unanswered.',
  action: 'Check the length in its first halfword, and the reply area and ECB of a WTOR.',
});

export interface Question {
  readonly id: string;
  readonly task: KernelTask;
  /** As it was shown. */
  readonly line: string;
  readonly longestReply: number;
  answer(text: string): void;
}

const REPLY_IDS = 10_000;
const MOST_OF_ONE_SPACE = 20;
const LONGEST_REPLY = 119;
const OPERATOR_AND_LOG = [1, 11];

export class Replies {
  outstanding: Question[] = [];
  private nextId = 1;

  constructor(private readonly system: Kernel) {}

  /** The mark before the id is * for the system and @ for a problem program. */
  pose(
    question: Omit<Question, 'id' | 'line'>,
    text: string,
    options: WtoOptions = {},
    mark = '*',
  ): Question {
    const { space } = question.task;
    if (this.outstanding.filter(({ task }) => task.space === space).length >= MOST_OF_ONE_SPACE) {
      throw SD23(undefined, `It has ${MOST_OF_ONE_SPACE} WTORs unanswered.`);
    }
    while (this.find(this.nextId)) this.nextId = (this.nextId + 1) % REPLY_IDS;
    const id = zeroPadded(this.nextId, 2);
    this.nextId = (this.nextId + 1) % REPLY_IDS;
    const posed = { ...question, id, line: `${mark}${id} ${text}` };
    this.outstanding.push(posed);
    const routing = [...new Set([OPERATOR_AND_LOG[0], ...(options.routing ?? OPERATOR_AND_LOG)])];
    this.system.console.issue(posed.line, { ...options, routing }, space);
    return posed;
  }

  *ask(task: KernelTask, text: string, options?: WtoOptions): Service<string> {
    const answered = new Signal("the operator's reply");
    let reply = '';
    const answer = (given: string): void => {
      reply = given;
      answered.raise();
    };
    const question = this.pose({ task, longestReply: LONGEST_REPLY, answer }, text, options);
    try {
      yield* answered.wait();
      return reply;
    } finally {
      this.remove(question);
    }
  }

  find(id: number): Question | undefined {
    return this.outstanding.find((question) => Number(question.id) === id);
  }

  remove(question: Question): void {
    this.outstanding = this.outstanding.filter((other) => other !== question);
  }

  /** At the end of a task. */
  withdraw(task: KernelTask): void {
    const own = this.outstanding.filter((question) => question.task === task);
    own.forEach((question) => this.remove(question));
    if (own.length > 0)
      this.system.console.issue(repliesCancelled.line(own.map(({ id }) => id)), {}, task.space);
  }
}

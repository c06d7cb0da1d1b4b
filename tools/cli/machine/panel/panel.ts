/** The control panel: one line from the operator, or from a script, at a time. */
import { setTimeout as sleep } from 'node:timers/promises';
import { nearestWord } from '../../../../loader/messages/nearest-word.ts';
import { UserError } from '../../../system/user-error.ts';
import { isUsersError, type MachineRoom } from '../machine-room.ts';
import { commandFailed } from '../messages.ts';
import { splitWords } from '../statements.ts';
import { parseNumber, type PanelCommand } from './command.ts';
import { CPU_COMMANDS } from './cpu-commands.ts';
import { DEVICE_COMMANDS } from './device-commands.ts';
import { STORAGE_COMMANDS } from './storage-commands.ts';

const POLL_MILLISECONDS = 5;
const EXPECT_SECONDS = '60';
const SYNONYMS: Readonly<Record<string, string | undefined>> = {
  '?': 'help',
  exit: 'quit',
  g: 'start',
  startall: 'start',
  stopall: 'stop',
  break: 'b',
};

const nameOf = (command: PanelCommand): string => command.usage.split(' ')[0];

export class Panel {
  hasQuit = false;
  /** An `expect` has run out of time. */
  scriptFailed = false;

  private readonly commands: PanelCommand[] = [
    ...DEVICE_COMMANDS,
    ...CPU_COMMANDS,
    ...STORAGE_COMMANDS,
    {
      usage: 'pause SECONDS',
      help: 'wait before the next command',
      run: async (_, [seconds]) =>
        void (await this.waitFor(() => false, parseNumber(seconds, 'seconds'))),
    },
    {
      usage: 'expect "TEXT" [SECONDS]',
      help: 'wait until a line holds the text; if none does, quit with status 1',
      run: (_, [text, seconds = EXPECT_SECONDS]) =>
        this.expect(text, parseNumber(seconds, 'seconds')),
    },
    { usage: 'help', help: 'show this list', run: () => this.showHelp() },
    { usage: 'quit', help: 'close the files and end', run: () => this.quit() },
  ];

  constructor(private readonly room: MachineRoom) {}

  quit(): void {
    this.hasQuit = true;
  }

  /** A faulty command gets a message, and nothing more. */
  async execute(line: string): Promise<void> {
    const text = line.trimStart();
    // Hercules writes the device straight after t+ and t-.
    const [word, ...operands] = splitWords(text.replace(/^t[+-]/i, '$& '));
    if (word === undefined || word.startsWith('*')) return;
    const isReply = text.startsWith('/');
    try {
      if (isReply) this.reply(text.slice(1));
      else await this.find(word.toLowerCase()).run(this.room, operands);
    } catch (error) {
      if (!isUsersError(error)) throw error;
      this.room.print(commandFailed.line({ problem: `${isReply ? '/' : word}: ${error.message}` }));
    }
  }

  /** Returns whether the condition came true in time. */
  async waitFor(condition: () => boolean, seconds: number): Promise<boolean> {
    const deadline = performance.now() + seconds * 1000;
    while (!this.hasQuit) {
      if (condition()) return true;
      if (performance.now() >= deadline) break;
      await sleep(POLL_MILLISECONDS);
    }
    return false;
  }

  private find(word: string): PanelCommand {
    const name = Object.hasOwn(SYNONYMS, word) ? SYNONYMS[word] : word;
    const command = this.commands.find((each) => nameOf(each) === name);
    if (command) return command;
    const nearest = word.length > 2 ? nearestWord(word, this.commands.map(nameOf)) : undefined;
    const hint = nearest
      ? `did you mean ${nearest}?`
      : 'type help, or put / before input for the console';
    throw new UserError(`there is no such command; ${hint}`);
  }

  /** Goes to a console that is waiting for input, or else to the first. */
  private reply(text: string): void {
    const consoles = this.room.consoles();
    const chosen = consoles.find(({ device }) => device.awaitingInput) ?? consoles.at(0);
    if (!chosen) throw new UserError('the machine has no 3215 console');
    chosen.device.enter(text);
  }

  private async expect(text: string | undefined, seconds: number): Promise<void> {
    if (!text) throw new UserError('needs the text to wait for');
    const lines = this.room.unseenLines;
    const isSeen = (): boolean => {
      const index = lines.findIndex((line) => line.includes(text));
      lines.splice(0, index < 0 ? lines.length : index + 1);
      return index >= 0;
    };
    if ((await this.waitFor(isSeen, seconds)) || this.hasQuit) return;
    this.scriptFailed = true;
    this.quit();
    throw new UserError(`no line held "${text}" within ${seconds} seconds`);
  }

  private showHelp(): void {
    const rows = [{ usage: '/TEXT', help: 'type a line on the console' }, ...this.commands];
    const width = Math.max(...rows.map(({ usage }) => usage.length));
    for (const { usage, help } of rows) this.room.print(`${usage.padEnd(width)}  ${help}`);
  }
}

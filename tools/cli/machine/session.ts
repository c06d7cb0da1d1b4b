/** `greenbar machine` from start to end, on a terminal or on standard input and output. */
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { clearLine, createInterface, cursorTo, type Interface } from 'node:readline';
import { UserError } from '../../system/user-error.ts';
import { ExitStatus } from '../exit-status.ts';
import {
  interpretStatements,
  parseDeviceNumber,
  parsePort,
  type Configuration,
} from './configuration.ts';
import { isUsersError, MachineRoom } from './machine-room.ts';
import { Media } from './media.ts';
import { Panel } from './panel/panel.ts';
import { readStatements } from './statements.ts';

export interface SessionOptions {
  ipl?: string;
  loadparm?: string;
  tn3270?: string;
  jit: boolean;
}

/** A script's next command waits this long for the CPU to come to rest, as an operator would. */
const SETTLING_SECONDS = 0.5;
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Gives the exit status. */
export async function runSession(path: string, options: SessionOptions): Promise<number> {
  const media = new Media(dirname(path));
  const configuration = readConfiguration(path, media, options);
  const iplDevice = parseOption('--ipl', options.ipl, parseDeviceNumber);
  const isInteractive = process.stdin.isTTY && process.stdout.isTTY;
  const input = createInterface({
    input: process.stdin,
    output: isInteractive ? process.stdout : undefined,
    prompt: 'machine> ',
  });
  const lines = input[Symbol.asyncIterator]();
  const print = isInteractive
    ? printAbove(input)
    : (line: string) => void process.stdout.write(`${line}\n`);
  const room = new MachineRoom(configuration, media, print, options.jit);
  const panel = new Panel(room);
  const quit = (): void => {
    panel.quit();
    input.close();
  };
  input.on('SIGINT', quit);
  for (const signal of ENDING_SIGNALS) process.on(signal, quit);

  const obeyInput = async (): Promise<void> => {
    const { cpu, subchannels } = room.machine;
    const isAtRest = (): boolean => cpu.state !== 'running' && !subchannels.haveWork;
    while (!panel.hasQuit) {
      if (isInteractive) input.prompt();
      const next = await lines.next();
      if (next.done) break;
      if (!isInteractive) await panel.waitFor(isAtRest, SETTLING_SECONDS);
      await panel.execute(next.value);
    }
    // With no operator left, the machine runs for as long as it has anything to do.
    if (!isInteractive) await panel.waitFor(() => isAtRest() && cpu.state !== 'waiting', Infinity);
  };

  try {
    try {
      await room.open();
      if (iplDevice !== undefined) room.ipl(iplDevice);
      if (isInteractive) print('Type help for the commands, and /text for the console.');
      await Promise.race([obeyInput(), room.failure]);
    } finally {
      quit();
      for (const signal of ENDING_SIGNALS) process.off(signal, quit);
      await room.close();
    }
  } catch (error) {
    throw isUsersError(error) ? new UserError(error.message) : error;
  }
  return panel.scriptFailed ? ExitStatus.jobFailed : ExitStatus.success;
}

function readConfiguration(path: string, media: Media, options: SessionOptions): Configuration {
  const readLines = (name: string): string[] => {
    const bytes = readFileSync(media.locate(name));
    if (bytes.includes(0))
      throw new UserError(`${name}: is not a Hercules configuration file, which is text`);
    return new TextDecoder().decode(bytes).split(/\r\n?|\n/);
  };
  const configuration = interpretStatements(
    readStatements(path, { readLines, environment: process.env }),
  );
  configuration.loadParameter = options.loadparm ?? configuration.loadParameter;
  configuration.tn3270.port =
    parseOption('--tn3270', options.tn3270, parsePort) ?? configuration.tn3270.port;
  return configuration;
}

function parseOption(
  name: string,
  text: string | undefined,
  parse: (text: string) => number,
): number | undefined {
  try {
    return text === undefined ? undefined : parse(text);
  } catch (error) {
    throw new UserError(`${name} ${(error as Error).message}`);
  }
}

/** Output scrolls by above the line that the operator is typing. */
function printAbove(input: Interface): (line: string) => void {
  let isClosed = false;
  const clearPrompt = (): void => {
    cursorTo(process.stdout, 0);
    clearLine(process.stdout, 0);
  };
  input.on('close', () => {
    isClosed = true;
    clearPrompt();
  });
  return (line) => {
    clearPrompt();
    process.stdout.write(`${line}\n`);
    if (!isClosed) input.prompt(true);
  };
}

/** The task that works the 3215, in an address space of its own. */
import { fromEbcdic, toEbcdic } from '../../cpu/encoding/ebcdic.ts';
import { ConsoleCommand } from '../../devices/unit-record/console.ts';
import { runChannelProgram } from '../services/channel-program.ts';
import { type Service, waitForAny } from '../services/service.ts';
import type { Task } from '../services/task.ts';
import type { Kernel } from '../supervisor/kernel.ts';

const LINES_AT_ONCE = 50;
const LONGEST_LINE = 200;
const LONGEST_COMMAND = 256;

export function startConsoleTask(system: Kernel): void {
  const device = system.devices.console?.UCBCHAN;
  if (device === undefined) return;
  const run = (task: Task): Service => communicate(system, task, device);
  system.createAddressSpace({
    name: 'CONSOLE',
    kind: 'system',
    program: { name: 'IEAVMQWR', run },
  });
}

function* communicate(system: Kernel, task: Task, device: number): Service {
  const { console: messages } = system;
  const attention = system.attentionOf(device);
  for (;;) {
    yield* waitForAny([messages.hasOutput, attention]);
    messages.hasOutput.reset();
    messages.isPrinting = true;
    while (messages.unprinted.length > 0) {
      const lines = messages.unprinted.splice(0, LINES_AT_ONCE);
      const writes = lines.map((line) => ({
        command: ConsoleCommand.writeLine,
        data: toEbcdic(line.slice(0, LONGEST_LINE)),
      }));
      yield* runChannelProgram(task, device, writes);
    }
    messages.isPrinting = false;
    messages.printed.raise();
    if (!attention.raised) continue;
    attention.reset();
    const { data } = yield* runChannelProgram(task, device, [
      { command: ConsoleCommand.read, length: LONGEST_COMMAND },
    ]);
    system.command(fromEbcdic(data));
  }
}

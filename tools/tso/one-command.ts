/** Runs a single TSO command for a caller outside the machine, such as the REST interface. */
import { JobAllocation } from '../../os/data/allocation/job-allocation.ts';
import { Abend } from '../../os/services/abend.ts';
import type { Service } from '../../os/services/service.ts';
import type { System } from '../../os/services/system.ts';
import type { Task } from '../../os/services/task.ts';
import type { LineDevice } from './line-device.ts';
import { commandAbended } from './messages.ts';
import { openSession } from './monitor.ts';
import { COMMAND_FAILED } from './session.ts';

export interface CommandResult {
  lines: string[];
  returnCode: number;
}

/** Nobody can press Attn, so the command must end by itself. */
const CPU_SECONDS = 30;
const MOST_LINES = 100_000;
const OUTPUT_LIMIT_EXCEEDED = 0x722;

/** It gets an address space of its own, with the user's authority and no input. */
export function runTsoCommand(
  system: System,
  userId: string,
  text: string,
): Promise<CommandResult> {
  const result: CommandResult = { lines: [], returnCode: COMMAND_FAILED };
  const device: LineDevice = {
    *put(line) {
      if (result.lines.push(line.trimEnd()) > MOST_LINES)
        throw Abend.system(OUTPUT_LIMIT_EXCEEDED, { dump: false });
    },
    *get() {
      return undefined;
    },
  };

  function* runAsJob(task: Task): Service {
    const job = { jobName: userId, jobId: 'TSU00000', userId };
    task.space.job = job;
    const allocation = new JobAllocation(task, { ...job, log: () => {} });
    yield* allocation.allocateStep({ stepName: 'IZUFPROC', requests: [] });
    const program = {
      name: 'IKJEFT01',
      run: (step: Task) => openSession(step, device).run(step, text),
    };
    const { returnCode, abend } = yield* task.join(
      task.attach({ program, jobStep: { cpuSeconds: CPU_SECONDS } }),
    );
    if (abend) result.lines.push(commandAbended.line({ verb: 'TSO', code: abend.id }));
    else result.returnCode = returnCode;
    yield* allocation.unallocateStep({ abended: abend !== undefined });
    yield* allocation.end();
  }

  return new Promise((resolve) => {
    system.defer(() => {
      try {
        const program = { name: 'IEFSD060', run: runAsJob };
        system.createAddressSpace({
          name: userId,
          kind: 'tso',
          program,
          onEnd: () => resolve(result),
        });
      } catch (error) {
        resolve({ ...result, lines: [(error as Error).message] });
      }
    });
  });
}

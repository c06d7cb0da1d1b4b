/** The SVC behind DFHEI1: carries out one command, and deals with the condition that it ends with. */
import { Abend } from '../../../os/services/abend.ts';
import type { Service } from '../../../os/services/service.ts';
import type { Task } from '../../../os/services/task.ts';
import { CONDITIONS, Raised } from '../language/conditions.ts';
import type { CicsTask } from '../region/cics-task.ts';
import type { Label } from '../region/levels.ts';
import { TaskAbend } from '../region/messages.ts';
import { regionsOf } from '../region/region.ts';
import { showCommand } from '../supplied/cedf.ts';
import { BROWSE_COMMANDS } from './browsing.ts';
import { Call, type CommandHandler } from './call.ts';
import { FILE_COMMANDS } from './files.ts';
import { INTERVAL_COMMANDS } from './intervals.ts';
import { PROGRAM_COMMANDS, saveAreaOf } from './programs.ts';
import { QUEUE_COMMANDS } from './queues.ts';
import { TASK_COMMANDS } from './task-services.ts';
import { TERMINAL_COMMANDS } from './terminal.ts';

const OUTSIDE_CICS = 4093;
/** The options whose name goes into EIBRSRCE. */
const RESOURCE_OPTIONS = ['FILE', 'QUEUE', 'MAP', 'PROGRAM', 'TRANSID'];

export const HANDLERS: Record<string, CommandHandler> = {
  ...BROWSE_COMMANDS,
  ...FILE_COMMANDS,
  ...INTERVAL_COMMANDS,
  ...PROGRAM_COMMANDS,
  ...QUEUE_COMMANDS,
  ...TASK_COMMANDS,
  ...TERMINAL_COMMANDS,
};

function* perform(call: Call): Service<Raised | undefined> {
  try {
    const work = HANDLERS[call.text.command.name](call);
    if (work) yield* work;
    return undefined;
  } catch (error) {
    if (error instanceof Raised) return error;
    throw error;
  }
}

function report(call: Call, raised: Raised | undefined): void {
  const { cics } = call;
  const resp = CONDITIONS[raised?.condition ?? 'NORMAL'].resp;
  const resp2 = raised?.resp2 ?? 0;
  const resource = RESOURCE_OPTIONS.find((name) => call.area(name));
  cics.setEib('EIBFN', call.text.command.code);
  if (resource) cics.setEib('EIBRSRCE', call.name(resource));
  cics.setEib('EIBRCODE', resp);
  cics.setEib('EIBRESP', resp);
  cics.setEib('EIBRESP2', resp2);
  call.setNumber('RESP', resp);
  call.setNumber('RESP2', resp2);
}

/** The label to go to, if any. HANDLE AID comes before HANDLE CONDITION. An unhandled condition abends. */
function labelFor(call: Call, raised: Raised | undefined): Label | undefined {
  const { keys, conditions } = call.cics.level.handlers;
  const isOwn = (label: Label | undefined): label is Label => label?.saveArea === saveAreaOf(call);
  const { key } = call;
  const forKey = key && (keys.get(key) ?? (key === 'ENTER' ? undefined : keys.get('ANYKEY')));
  if (forKey && isOwn(forKey)) return forKey;
  if (!raised) return undefined;

  const condition = CONDITIONS[raised.condition];
  const handling =
    conditions.get(raised.condition) ??
    ('abend' in condition ? conditions.get('ERROR') : undefined);
  if (typeof handling === 'object' && isOwn(handling)) return handling;
  if (handling === 'ignore' || !('abend' in condition)) return undefined;
  throw new TaskAbend(
    condition.abend,
    `EXEC CICS ${call.text.command.name} raised ${raised.condition}. ${raised.message}`,
  );
}

function cicsTaskOf(task: Task): CicsTask {
  for (const region of regionsOf(task.system).values()) {
    const cics = region.tasks.get(task);
    if (cics) return cics;
  }
  throw Abend.user(OUTSIDE_CICS, {
    detail: 'The program issued EXEC CICS, so it must run as a transaction in a CICS region.',
  });
}

export function* execute(task: Task): Service {
  const call = new Call(cicsTaskOf(task));
  const { terminal } = call.cics.start;
  if (terminal?.isDebugging) yield* showCommand(call, terminal, 'ABOUT TO EXECUTE COMMAND');
  const raised = yield* perform(call);
  report(call, raised);
  if (terminal?.isDebugging && call.outcome === 0)
    yield* showCommand(call, terminal, 'COMMAND EXECUTION COMPLETE', raised ?? 'NORMAL');
  const label = call.has('RESP') || call.has('NOHANDLE') ? undefined : labelFor(call, raised);
  task.registers.set(15, label?.number ?? call.outcome);
}

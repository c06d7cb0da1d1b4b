/** Program control, and the commands that say what happens on a condition, a key or an abend. */
import { AMODE_31 } from '../../../os/services/linkage.ts';
import type { Service } from '../../../os/services/service.ts';
import { END_PROGRAM } from '../language/call-format.ts';
import { raise } from '../language/conditions.ts';
import { noHandlers, runLevel, type Area, type Label } from '../region/levels.ts';
import { TaskAbend } from '../region/messages.ts';
import type { Call, CommandHandler } from './call.ts';

const SAVE_AREA_REGISTER = 13;
const ENTRY_REGISTER = 15;
/** Of the stub's RESUME, from its entry point. */
const RESUME_OFFSET = 8;
const COMMON_OPTIONS = ['RESP', 'RESP2', 'NOHANDLE'];

const commareaOf = (call: Call): Area =>
  call.has('COMMAREA') ? call.sized('COMMAREA', 0) : { address: 0, length: 0 };

function* link(call: Call): Service {
  const { cics } = call;
  const commarea = commareaOf(call);
  yield* runLevel(cics, yield* call.region.programs.load(call.name('PROGRAM')), commarea);
  cics.setEib('EIBCALEN', cics.level.commarea.length);
}

/** The COMMAREA is copied, as the program's storage is about to go; the one that it was given is passed on as it is. */
function* transfer(call: Call): Service {
  const { cics } = call;
  const given = commareaOf(call);
  const program = yield* call.region.programs.load(call.name('PROGRAM'));
  const isOwn =
    given.address === cics.level.commarea.address && given.length <= cics.level.commarea.length;
  cics.level.successor = {
    program,
    commarea: isOwn ? given : cics.newCommarea(call.memory.read(given.address, given.length)),
  };
  call.outcome = END_PROGRAM;
}

function returnFromProgram(call: Call): void {
  const { levels, start } = call.cics;
  const { terminal } = start;
  if (levels.length > 1 && (call.has('COMMAREA') || call.has('IMMEDIATE')))
    raise('INVREQ', 2, 'A linked program cannot RETURN with COMMAREA or IMMEDIATE.');
  if (call.has('TRANSID')) {
    if (!terminal) raise('INVREQ', 1, 'RETURN TRANSID needs a terminal.');
    const commarea = call.has('COMMAREA') ? call.data('COMMAREA', 0) : undefined;
    const id = call.name('TRANSID', 4);
    terminal.next = id === '' ? undefined : { id, commarea, immediate: call.has('IMMEDIATE') };
  }
  call.outcome = END_PROGRAM;
}

function* load(call: Call): Service {
  const { module } = yield* call.region.programs.load(call.name('PROGRAM'));
  call.setPointer('SET', module.origin);
  call.setPointer('ENTRY', module.entry);
  call.setNumber('LENGTH', module.length);
}

/** Modules stay in storage until NEWCOPY, so there is only the name to check. */
function release(call: Call): void {
  const name = call.name('PROGRAM');
  const program =
    call.region.programs.find(name) ?? raise('PGMIDERR', 1, `${name} is not defined.`);
  if (!program.module) raise('INVREQ', 6, `${name} has not been loaded.`);
}

function abend(call: Call): never {
  throw new TaskAbend(
    call.name('ABCODE', 4) || '????',
    'The program issued EXEC CICS ABEND.',
    call.has('CANCEL'),
  );
}

export const saveAreaOf = (call: Call): number =>
  call.cics.task.registers.address(SAVE_AREA_REGISTER);

function labelsOf(call: Call): [string, Label | undefined][] {
  const options = call.text.options.filter(({ name }) => !COMMON_OPTIONS.includes(name));
  return options.map(({ name, label }) => [
    name,
    label === undefined ? undefined : { number: label, saveArea: saveAreaOf(call) },
  ]);
}

/** At an abend the program goes on as if this very command had come back with the label's number. */
function handleAbend(call: Call): void {
  const { task, level } = call.cics;
  const { handlers } = level;
  const label = call.text.options.find(({ name }) => name === 'LABEL')?.label;
  if (label !== undefined) {
    const registers = Array.from({ length: 16 }, (_, number) =>
      number === ENTRY_REGISTER ? label : task.registers.get(number),
    );
    const entry =
      task.registers.address(ENTRY_REGISTER) +
      RESUME_OFFSET +
      (task.callerAmode === 24 ? 0 : AMODE_31);
    handlers.abendExit = { isActive: true, resume: { entry, registers } };
  } else if (call.has('PROGRAM')) {
    const program = call.name('PROGRAM');
    if (!call.region.programs.find(program))
      raise('PGMIDERR', 1, `${program} is not defined, and is in no library of the region.`);
    handlers.abendExit = { isActive: true, program };
  } else if (handlers.abendExit) {
    handlers.abendExit.isActive = call.has('RESET');
  }
}

export const PROGRAM_COMMANDS: Record<string, CommandHandler> = {
  LINK: link,
  XCTL: transfer,
  RETURN: returnFromProgram,
  LOAD: load,
  RELEASE: release,
  ABEND: abend,
  'HANDLE ABEND': handleAbend,
  'HANDLE CONDITION': (call) => {
    for (const [name, label] of labelsOf(call))
      call.cics.level.handlers.conditions.set(name, label ?? 'default');
  },
  'IGNORE CONDITION': (call) => {
    for (const [name] of labelsOf(call)) call.cics.level.handlers.conditions.set(name, 'ignore');
  },
  'HANDLE AID': (call) => {
    for (const [name, label] of labelsOf(call)) call.cics.level.handlers.keys.set(name, label);
  },
  'PUSH HANDLE': ({ cics: { level } }) => {
    level.pushed.push(level.handlers);
    level.handlers = noHandlers();
  },
  'POP HANDLE': ({ cics: { level } }) => {
    level.handlers =
      level.pushed.pop() ?? raise('INVREQ', 0, 'There has been no PUSH HANDLE at this level.');
  },
};

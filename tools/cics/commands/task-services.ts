/** Storage, ENQ and DEQ, syncpoints, and what a task can ask about itself and its region. */
import { fromEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { Abend } from '../../../os/services/abend.ts';
import type { Service } from '../../../os/services/service.ts';
import { DATA_VALUES, raise } from '../language/conditions.ts';
import type { Call, CommandHandler } from './call.ts';

/** What ADDRESS gives for an area that does not exist. */
const NO_ADDRESS = 0xff00_0000;
const LONGEST_RESOURCE = 255;
/** Long enough for every other ready task to have its turn. */
const SUSPEND_SECONDS = 0.0001;

function getmain(call: Call): void {
  const { cics, region } = call;
  const length = call.number('LENGTH') ?? 0;
  if (length < 1 || length > 0x7fff_ffff)
    raise('LENGERR', 1, `GETMAIN cannot give ${length} bytes.`);
  const [owner, given] = call.has('SHARED')
    ? [region.regionTask, region.sharedStorage]
    : [cics.task, cics.storage];
  let address: number;
  try {
    address = owner.getmain(length, { above: !call.has('BELOW') });
  } catch (error) {
    if (!(error instanceof Abend)) throw error;
    return raise('NOSTG', 2, `The region has no ${length} bytes to spare.`);
  }
  if (call.has('INITIMG'))
    call.memory.write(address, new Uint8Array(length).fill(call.bytes('INITIMG', 1)[0]));
  given.set(address, length);
  call.setPointer('SET', address);
}

function freemain(call: Call): void {
  const { cics, region } = call;
  const address =
    call.area('DATA')?.address ?? call.memory.readNumber(call.area('DATAPOINTER')?.address ?? 0, 4);
  const [owner, given] = cics.storage.has(address)
    ? [cics.task, cics.storage]
    : [region.regionTask, region.sharedStorage];
  owner.freemain(
    address,
    given.get(address) ?? raise('INVREQ', 1, 'The storage did not come from GETMAIN.'),
  );
  given.delete(address);
}

/** With LENGTH the resource is the value of its bytes; without, their address. */
function lockName(call: Call): string {
  const length = call.number('LENGTH');
  if (length !== undefined && (length < 1 || length > LONGEST_RESOURCE))
    raise('LENGERR', 1, `A resource has 1 to ${LONGEST_RESOURCE} bytes.`);
  return length === undefined
    ? `ENQ AT ${call.area('RESOURCE')?.address}`
    : `ENQ ON ${fromEbcdic(call.bytes('RESOURCE', length))}`;
}

function* enqueue(call: Call): Service {
  const { cics, region } = call;
  const { work } = cics;
  const name = lockName(call);
  if (region.locks.isHeldByOther(name, work)) {
    const isHandled = typeof cics.level.handlers.conditions.get('ENQBUSY') === 'object';
    if (call.has('NOSUSPEND') || isHandled) raise('ENQBUSY', 0, 'Another task holds the resource.');
    yield* cics.waiting(work.awaitLock(name));
  }
  region.locks.take(name, work);
  work.enqueues.set(name, (work.enqueues.get(name) ?? 0) + 1);
  if (call.has('TASK')) work.lasting.add(name);
}

/** It takes as many DEQs as there were ENQs. */
function dequeue(call: Call): void {
  const { work } = call.cics;
  const name = lockName(call);
  const count = (work.enqueues.get(name) ?? 0) - 1;
  if (count > 0) return void work.enqueues.set(name, count);
  work.enqueues.delete(name);
  work.lasting.delete(name);
  call.region.locks.release(work, (held) => held === name);
}

function address(call: Call): void {
  const { cics, region } = call;
  const areas = {
    EIB: cics.eib,
    COMMAREA: cics.level.commarea.address,
    TWA: cics.workArea.address,
    CWA: region.commonArea.address,
    TCTUA: 0,
  };
  for (const [name, place] of Object.entries(areas)) call.setPointer(name, place || NO_ADDRESS);
}

function startCodeOf({ cics }: Call): string {
  const { started, terminal } = cics.start;
  if (started?.trigger) return 'QD';
  if (started) return started.hadData ? 'SD' : 'S';
  return terminal ? 'TD' : 'U';
}

function assign(call: Call): void {
  const { cics, region } = call;
  const { terminal } = cics.start;
  const needsTerminal = ['FACILITY', 'NETNAME', 'SCRNHT', 'SCRNWD'].find((name) => call.has(name));
  if (needsTerminal && !terminal)
    raise('INVREQ', 5, `The task has no terminal, so it has no ${needsTerminal}.`);
  const userId =
    terminal?.session.userId ??
    cics.start.started?.userId ??
    region.regionTask.space.job?.userId ??
    '';
  const texts: [string, string | undefined, number][] = [
    ['ABCODE', cics.lastAbend?.code, 4],
    ['ABPROGRAM', cics.lastAbend?.program, 8],
    ['APPLID', region.applid, 8],
    ['FACILITY', terminal?.id, 4],
    ['INVOKINGPROG', cics.level.invoker, 8],
    ['NETNAME', terminal?.session.name, 8],
    ['OPID', userId, 3],
    ['PROGRAM', cics.level.program, 8],
    ['STARTCODE', startCodeOf(call), 2],
    ['SYSID', region.options.sysid, 4],
    ['USERID', userId, 8],
  ];
  for (const [name, text = '', length] of texts) call.setText(name, text, length);
  const numbers = {
    CWALENG: region.commonArea.length,
    TWALENG: cics.workArea.length,
    TCTUALENG: 0,
    LINKLEVEL: cics.levels.length,
    SCRNHT: terminal?.size.rows,
    SCRNWD: terminal?.size.columns,
  };
  for (const [name, value = 0] of Object.entries(numbers)) call.setNumber(name, value);
}

const dataValue = (name: string): number => DATA_VALUES[name] ?? 0;

function inquireProgram(call: Call): void {
  const name = call.name('PROGRAM');
  const program =
    call.region.programs.find(name) ??
    raise('PGMIDERR', 1, `${name} is not defined, and is in no library of the region.`);
  call.setNumber('STATUS', dataValue(program.enabled ? 'ENABLED' : 'DISABLED'));
  call.setNumber('LENGTH', program.module?.length ?? 0);
  call.setNumber('USECOUNT', program.uses);
  call.setNumber('RESCOUNT', program.users);
}

function inquireFile(call: Call): void {
  const name = call.name('FILE');
  const file =
    call.region.files.get(name) ?? raise('FILENOTFOUND', 1, `File ${name} is not installed.`);
  call.setText('DSNAME', file.dataSetName ?? '', 44);
  call.setNumber('OPENSTATUS', dataValue(file.isOpen ? 'OPEN' : 'CLOSED'));
  call.setNumber('ENABLESTATUS', dataValue(file.status));
}

/** Keeps the digits, to the right. A minus or CR at the end makes the number negative. */
function deedit(call: Call): void {
  const text = fromEbcdic(call.data('FIELD'));
  let digits = text.replace(/\D/g, '').padStart(text.length, '0');
  if (/(-|CR)\s*$/.test(text)) digits = digits.slice(0, -1) + '}JKLMNOPQR'[Number(digits.at(-1))];
  call.setText('FIELD', digits);
}

export const TASK_COMMANDS: Record<string, CommandHandler> = {
  GETMAIN: getmain,
  FREEMAIN: freemain,
  ENQ: enqueue,
  DEQ: dequeue,
  ADDRESS: address,
  ASSIGN: assign,
  'INQUIRE PROGRAM': inquireProgram,
  'INQUIRE FILE': inquireFile,
  'BIF DEEDIT': deedit,
  SUSPEND: ({ cics }) => cics.waiting(cics.task.sleep(SUSPEND_SECONDS)),
  SYNCPOINT: (call) => call.cics.work.end(!call.has('ROLLBACK')),
  'WRITE OPERATOR': (call) => {
    const length = Math.min(
      Math.max(call.number('TEXTLENGTH') ?? Infinity, 0),
      call.area('TEXT')?.length ?? 0,
    );
    call.cics.task.wto(`+${fromEbcdic(call.bytes('TEXT', length)).trimEnd()}`, {
      routing: [2, 11],
    });
  },
};

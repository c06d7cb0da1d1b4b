/** SPIE and ESPIE: exits that see a program interruption before it becomes an abend. */
import { writeUnsigned } from '../../cpu/encoding/bytes.ts';
import { EPIE, PIE } from '../blocks/tasks/sdwa.ts';
import { defineAbend } from '../services/abend.ts';
import { AMODE_31 } from '../services/linkage.ts';
import { callGuest, type Service } from '../services/service.ts';
import { stackService } from '../supervisor/running-service.ts';
import type { KernelSvc } from '../supervisor/svc-table.ts';
import type { KernelTask } from '../tasks/kernel-task.ts';
import { type RbView, readRegisters, stateOfRb } from '../tasks/request-blocks.ts';

export interface ProgramExit {
  kind: 'SPIE' | 'ESPIE';
  /** What TCBPIE holds while it is the newest: the PICA of a SPIE, or a number. */
  token: number;
  entry: number;
  parameter: number;
  /** Bit n, from the left, stands for interruption code n. */
  interruptions: number;
  owner: number;
  maskBefore: number;
  isRunning: boolean;
}

const S10E = defineAbend(0x10e, {
  explanation: 'The PICA given to SPIE is in storage that the program may not use.',
  action: 'Check the address in R1, or the list named by MF=(E,...).',
});
const S46D = defineAbend(0x46d, {
  explanation:
    'ESPIE was given a bad list or a bad token, or SVC 109 a function that this system does not have.',
  action: 'Give ESPIE RESET the token that ESPIE SET returned in R1.',
});

/** The interruptions that the program mask controls, from its leftmost bit. */
const MASKABLE = [8, 10, 13, 14];
const MOST_EXITS = 1000;
const ESPIE_ROUTE = 28;
const EspieAction = { set: 4, reset: 8, test: 12 } as const;

/** The PSW of an RB as System/360 would have stored it, which old exits expect. */
export function basicModePsw(rb: RbView): Uint8Array {
  const bytes = Uint8Array.of(
    0xff,
    (rb.RBOPSWB2 & 0xf0) | 0x04 | Number(rb.RBOPSWPS),
    0,
    0,
    0,
    0,
    0,
    0,
  );
  writeUnsigned(bytes, 2, 2, rb.RBINTCOD);
  writeUnsigned(bytes, 5, 3, rb.RBOPSWA & 0xffffff);
  bytes[4] = (rb.RBINLNTH << 5) | (rb.RBOPSWB3 & 0x3f);
  return bytes;
}

function setProgramMask(rb: RbView, mask: number): void {
  rb.RBOPSWB3 = (rb.RBOPSWB3 & 0xf0) | mask;
}

/** Drops all but the oldest `count` exits. */
function keepExits(task: KernelTask, count: number, caller?: RbView): void {
  const [oldestDropped] = task.programExits.splice(count);
  if (oldestDropped && caller) setProgramMask(caller, oldestDropped.maskBefore);
  task.fields.TCBPIE = task.programExits.at(-1)?.token ?? 0;
}

function addExit(
  task: KernelTask,
  exit: Pick<ProgramExit, 'kind' | 'token' | 'entry' | 'parameter' | 'interruptions'>,
): void {
  const caller = task.running.caller!;
  const { programExits } = task;
  if (programExits.length >= MOST_EXITS)
    throw S46D(undefined, `The task has ${MOST_EXITS} exits already.`);
  if (!programExits.some(({ owner }) => owner === caller.address)) {
    task.whenRbGoes(caller, () => {
      const first = programExits.findIndex(({ owner }) => owner === caller.address);
      if (first >= 0) keepExits(task, first);
    });
  }
  const entry = exit.entry | (task.callerAmode === 24 ? 0 : AMODE_31);
  programExits.push({
    ...exit,
    entry,
    owner: caller.address,
    maskBefore: caller.RBOPSWB3 & 0x0f,
    isRunning: false,
  });
  task.fields.TCBPIE = exit.token;
  setProgramMask(
    caller,
    MASKABLE.reduce((mask, code) => (mask << 1) | ((exit.interruptions >>> (31 - code)) & 1), 0),
  );
}

/** R1 is a PICA (mask, exit, interruptions), or one that SPIE returned earlier, or 0. */
function spie(task: KernelTask): void {
  const { registers, storage, programExits } = task;
  const pica = registers.address(1);
  registers.set(1, task.fields.TCBPIE);
  const earlier = programExits.findIndex(({ token }) => token === pica);
  const entry = pica && storage.readNumber(pica + 1, 3);
  keepExits(
    task,
    entry === 0 ? 0 : earlier < 0 ? programExits.length : earlier,
    task.running.caller,
  );
  if (entry === 0) return;
  addExit(task, {
    kind: 'SPIE',
    token: pica,
    entry,
    parameter: pica,
    interruptions: storage.readNumber(pica + 4, 2) << 16,
  });
}

/** SVC 109 routes by R15. The list of ESPIE SET has the exit, its parameter and the interruptions. */
function espie(task: KernelTask): void {
  const { registers, storage, programExits } = task;
  const action = registers.get(15) === ESPIE_ROUTE ? registers.get(0) : 0;
  const list = registers.address(1);
  const newest = programExits.at(-1);
  if (action === EspieAction.set) {
    const exit = {
      entry: task.addressAt(list),
      parameter: storage.readNumber(list + 4, 4),
      interruptions: storage.readNumber(list + 8, 4),
    };
    registers.set(1, task.fields.TCBPIE);
    addExit(task, { ...exit, kind: 'ESPIE', token: programExits.length + 1 });
  } else if (action === EspieAction.reset) {
    const count = programExits.findIndex(({ token }) => token === list) + 1;
    if (list !== 0 && count === 0) throw S46D(0x18, 'The token is not that of an active exit.');
    keepExits(task, count, task.running.caller);
  } else if (action === EspieAction.test) {
    const words = newest ? [newest.entry, newest.parameter, newest.interruptions, 0] : [];
    words.forEach((word, index) => storage.writeNumber(list + 4 * index, 4, word));
  } else {
    throw S46D(0x04, `R15 is ${registers.get(15)} and R0 is ${registers.get(0)}.`);
  }
  const testCode = newest ? Number(newest.kind === 'SPIE') * 4 : 8;
  registers.set(15, action === EspieAction.test ? testCode : 0);
}

/** Returns false if the task has no exit for this interruption. Its registers must be in its TCB. */
export function enterProgramExit(task: KernelTask, code: number): boolean {
  const exit = task.programExits.at(-1);
  const rb = task.topRb;
  const isWanted = exit !== undefined && code < 16 && (exit.interruptions >>> (31 - code)) & 1;
  if (!isWanted || exit.isRunning || !rb.RBOPSWPS) return false;
  stackService(task, exit.kind, function* (): Service {
    exit.isRunning = true;
    try {
      yield* (exit.kind === 'ESPIE' ? runEspieExit : runSpieExit)(task, exit, rb, code);
    } finally {
      exit.isRunning = false;
    }
  });
  return true;
}

function callExit(
  task: KernelTask,
  exit: ProgramExit,
  rb: RbView,
  area: number,
): Service<Int32Array> {
  const registers = { ...readRegisters(task.topRb.RBGRSAVE), 1: area } as Record<number, number>;
  return callGuest({ ...stateOfRb(rb), entry: exit.entry, registers });
}

/** The exit may change where the program goes on and its condition code, but not its key or state. */
function* runEspieExit(task: KernelTask, exit: ProgramExit, rb: RbView, code: number): Service {
  const epie = EPIE.at(task.systemStorage, task.scratchOf(task.topRb, EPIE.length));
  epie.EPIEEPIE = 'EPIE';
  epie.EPIEPARM = exit.parameter;
  epie.EPIEGPR = task.topRb.RBGRSAVE;
  epie.EPIEPSW = rb.RBOPSW;
  epie.EPIEILC1 = rb.RBINLNTH;
  epie.EPIEINC1 = code;
  epie.EPIETEA = rb.RBRTRAN;
  yield* callExit(task, exit, rb, epie.address);
  task.topRb.RBGRSAVE = epie.EPIEGPR;
  rb.RBOPSWB3 = epie.EPIEPSW[2] & 0x3f;
  rb.RBOPSWA = epie.EPIENXT1 & AMODE_31 ? epie.EPIENXT1 : epie.EPIENXT1 & 0xffffff;
  rb.RBOPSW64 &&= rb.RBOPSW31;
}

/** R14 to R2 come back from the PIE, and the others as the exit leaves them. */
function* runSpieExit(task: KernelTask, exit: ProgramExit, rb: RbView): Service {
  const { registers } = task;
  const pie = PIE.at(task.systemStorage, task.scratchOf(task.topRb, PIE.length));
  const placeOf = (register: number): number =>
    pie.address + PIE.offsetOf('PIEGR14') + 4 * ((register + 2) % 16);
  const inPie = [14, 15, 0, 1, 2];
  pie.PIEPICA = exit.parameter;
  pie.PIEPSW = basicModePsw(rb);
  inPie.forEach((register) =>
    pie.memory.writeNumber(placeOf(register), 4, registers.get(register)),
  );
  const left = yield* callExit(task, exit, rb, pie.address);
  left.forEach((value, register) => {
    task.registers.set(
      register,
      inPie.includes(register) ? pie.memory.readNumber(placeOf(register), 4) : value,
    );
  });
  const resume = pie.memory.readNumber(pie.address + PIE.offsetOf('PIEPSW') + 4, 4);
  rb.RBOPSWB3 = (resume >>> 24) & 0x3f;
  rb.RBOPSWA = (rb.RBOPSWA & 0xff000000) | (resume & 0xffffff);
}

export const PROGRAM_EXIT_SVCS: readonly KernelSvc[] = [
  { number: 14, name: 'SPIE', run: spie, badAddress: (detail) => S10E(undefined, detail) },
  { number: 109, name: 'ESPIE', run: espie, badAddress: (detail) => S46D(0x08, detail) },
];

/** Where each kind of step ends. */
import type { Cpu } from '../../cpu/cpu.ts';
import { decode } from '../../cpu/instructions/encode.ts';
import { LONGEST_INSTRUCTION } from '../../cpu/instructions/opcodes.ts';
import { MASK_31 } from '../../cpu/psw.ts';
import type { Memory } from '../../os/blocks/memory.ts';
import type { Invocation } from '../cobol/runtime/report/invocation.ts';
import { UserError } from '../system/user-error.ts';
import { ifReadable, SAVE_AREA_REGISTER, type Moment } from './moment.ts';
import type { CodeMap } from './source/code-map.ts';

export interface Goal {
  /** Asked before each instruction. */
  isReached(address: number): boolean;
  /** Whether it is also asked in the nucleus, and in other address spaces. */
  readonly followsCpu: boolean;
}

export interface Surroundings {
  readonly cpu: Cpu;
  readonly code: CodeMap;
  /** The moment at which the step begins. */
  readonly moment: Moment;
  /** The address space as it is while the step goes on. */
  readonly memory: Memory;
  readonly isInNucleus: boolean;
}

const CALLS = new Set(['BAL', 'BALR', 'BAS', 'BASR', 'BASSM', 'BRAS', 'BRASL']);
const BACK_CHAIN = 4;
const DEEPEST_CHAIN = 1000;

export const ANY_INSTRUCTION: Goal = { isReached: () => true, followsCpu: true };

export function nextInstruction({ isInNucleus }: Surroundings): Goal {
  return { isReached: () => true, followsCpu: isInNucleus };
}

export function userStatement(code: CodeMap): Goal {
  return { isReached: (address) => code.userStarts.has(address), followsCpu: false };
}

/** In the system's code, any line is a statement; in code without source, any instruction. */
export function nextStatement(around: Surroundings): Goal {
  const { code, moment, isInNucleus } = around;
  const section = code.sectionAt(moment.cpu.address);
  if (!section?.listing) return nextInstruction(around);
  if (!section.isSystem) return userStatement(code);
  const starts = new Set(code.sections.flatMap((each) => each.starts));
  return { isReached: (address) => starts.has(address), followsCpu: isInNucleus };
}

/** How many PERFORMs of a program are under way: each has left a return address in its frame. */
function performDepth(memory: Memory, { frame, table }: Invocation): number {
  return table.paragraphs.filter(
    ({ exit }) => exit !== undefined && memory.readNumber(frame.address + exit, 4) !== 0,
  ).length;
}

function isCalledFrom(memory: Memory, saveArea: number, caller: number): boolean {
  let address = saveArea;
  for (let depth = 0; address !== 0 && address !== caller && depth < DEEPEST_CHAIN; depth++) {
    address = ifReadable(() => memory.readNumber(address + BACK_CHAIN, 4) & MASK_31) ?? 0;
  }
  return address === caller;
}

/** The next statement that is no deeper in PERFORMs and CALLs than now, less `levelsUp`. */
function statementAtDepth(
  { cpu, code, moment, memory }: Surroundings,
  invocation: Invocation,
  levelsUp: number,
): Goal {
  const frame = invocation.frame.address;
  const depth = performDepth(moment, invocation) - levelsUp;
  const isReached = (address: number): boolean => {
    if (!code.userStarts.has(address)) return false;
    const saveArea = cpu.gr[SAVE_AREA_REGISTER] & MASK_31;
    if (saveArea === frame)
      return invocation.holds(address) && performDepth(memory, invocation) <= depth;
    return !isCalledFrom(memory, saveArea, frame);
  };
  return { isReached, followsCpu: false };
}

/** A statement, with all that it performs or calls. */
export function overStatement(around: Surroundings): Goal {
  const { code, moment, isInNucleus } = around;
  const { address } = moment.cpu;
  const [invocation] = moment.invocations;
  if (invocation?.holds(address)) return statementAtDepth(around, invocation, 0);

  // In assembler, a line that calls ends where the next line begins.
  const section = code.sectionAt(address);
  const lineEnd = section?.starts.find((start) => start > address);
  let end = address;
  let calls = false;
  do {
    const decoded = ifReadable(() => decode(moment.read(end, LONGEST_INSTRUCTION)));
    calls ||=
      decoded !== undefined && CALLS.has(decoded.instruction.mnemonic) && decoded.fields.r2 !== 0;
    end += decoded?.instruction.format.length ?? 2;
  } while (lineEnd !== undefined && end < lineEnd && !calls);
  return calls
    ? { isReached: (reached) => reached === (lineEnd ?? end), followsCpu: isInNucleus }
    : nextStatement(around);
}

/** From the system's code back to the program, or from a paragraph or subprogram to what invoked it. */
export function stepOut(around: Surroundings): Goal {
  const { code, moment } = around;
  const [invocation] = moment.invocations;
  if (invocation?.holds(moment.cpu.address)) return statementAtDepth(around, invocation, 1);
  if (code.sectionAt(moment.cpu.address)?.isSystem) return userStatement(code);
  if (invocation) return statementAtDepth(around, invocation, 0);
  throw new UserError(
    'Nothing says where assembler returns to. Set a breakpoint there, and continue.',
  );
}

/** What a front end shows of the debugger. It is plain data, so that it can be sent to the page. */
import type { View } from '../inspector/view.ts';
import type { DatumValue } from './data-items.ts';

export interface SourceLine {
  number: number;
  text: string;
  isCurrent: boolean;
  /** The number of the breakpoint on it. */
  breakpoint?: number;
  /** The command that sets or clears that; absent if the line has no code. */
  toggle?: string;
}

export interface InstructionLine {
  address: string;
  bytes: string;
  text: string;
  isCurrent: boolean;
  /** Whether it belongs to the current source line. */
  isOfLine: boolean;
  breakpoint?: number;
  toggle: string;
}

export interface DataLine extends DatumValue {
  /** Whether the current statement uses it. These come first. */
  isOperand: boolean;
}

export interface StoppedState {
  /** How many instructions the user has stepped back, and how many more there are before those. */
  stepsBack: number;
  stepsKept: number;
  /** Absent for code whose source is not known. */
  source?: { name: string; lines: SourceLine[] };
  instructions: InstructionLine[];
  data: DataLine[];
  /** The sixteen general registers, with the high word only where it is not zero. */
  registers: { value: string; hasChanged: boolean }[];
  conditionCode: number;
  /** The PERFORMs and CALLs that led here, the latest first. */
  calls: string[];
}

export interface DebugState {
  /** `waiting` is for the job to run a program; `closed` is for good. */
  status: 'waiting' | 'running' | 'stopped' | 'closed';
  /** One sentence: why it has stopped, and where. */
  headline: string;
  breakpoints: { number: number; text: string }[];
  stopped?: StoppedState;
}

export interface CommandResult {
  state: DebugState;
  /** What the command printed, such as the value of an item. */
  output?: View;
  /** Whether the machine, or the moment that is shown, has changed. */
  hasMoved: boolean;
}

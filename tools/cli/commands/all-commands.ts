import type { Command } from 'commander';
import { addBareCommand } from './bare.ts';
import { addExplainCommand } from './explain.ts';
import { addMachineCommand } from './machine.ts';

/** Each adds one command to the program. `greenbar --help` lists them in this order. */
export const COMMANDS: ((program: Command) => void)[] = [
  addExplainCommand,
  addBareCommand,
  addMachineCommand,
];

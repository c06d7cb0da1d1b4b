import type { Command } from 'commander';
import { addBackupCommand } from './backup.ts';
import { addBareCommand } from './bare.ts';
import { addChartCommand } from './chart.ts';
import { addCheckCommand } from './check.ts';
import { addDebugCommand } from './debug.ts';
import { addDisasmCommand } from './disasm.ts';
import { addExplainCommand } from './explain.ts';
import { addGetCommand } from './get.ts';
import { addGradeCommand } from './grade.ts';
import { addInspectCommand } from './inspect.ts';
import { addIplCommand } from './ipl.ts';
import { addJobsCommand } from './jobs.ts';
import { addLabCommand } from './lab.ts';
import { addListCommand } from './ls.ts';
import { addMachineCommand } from './machine.ts';
import { addPutCommand } from './put.ts';
import { addRestoreCommand } from './restore.ts';
import { addRemoveCommand } from './rm.ts';
import { addRunCommand } from './run.ts';
import { addSiteCommand } from './site.ts';
import { addSubmitCommand } from './submit.ts';
import { addUserCommand } from './user.ts';
import { addZoweProfileCommand } from './zowe-profile.ts';

/** Each adds one command to the program. `greenbar --help` lists them in this order. */
export const COMMANDS: ((program: Command) => void)[] = [
  addIplCommand,
  addRunCommand,
  addSubmitCommand,
  addJobsCommand,
  addInspectCommand,
  addDebugCommand,
  addPutCommand,
  addGetCommand,
  addListCommand,
  addRemoveCommand,
  addCheckCommand,
  addBackupCommand,
  addRestoreCommand,
  addGradeCommand,
  addUserCommand,
  addZoweProfileCommand,
  addSiteCommand,
  addChartCommand,
  addLabCommand,
  addDisasmCommand,
  addBareCommand,
  addExplainCommand,
  addMachineCommand,
];

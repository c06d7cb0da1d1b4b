import type { Command } from 'commander';
import { addBackupCommand } from './upkeep/backup.ts';
import { addBareCommand } from './hardware/bare.ts';
import { addChartCommand } from './chart.ts';
import { addCheckCommand } from './upkeep/check.ts';
import { addDebugCommand } from './debug.ts';
import { addDisasmCommand } from './hardware/disasm.ts';
import { addExplainCommand } from './explain.ts';
import { addGetCommand } from './data-sets/get.ts';
import { addGradeCommand } from './grade.ts';
import { addInspectCommand } from './inspect.ts';
import { addIplCommand } from './ipl.ts';
import { addJobsCommand } from './jobs.ts';
import { addLabCommand } from './lab.ts';
import { addListCommand } from './data-sets/ls.ts';
import { addMachineCommand } from './hardware/machine.ts';
import { addPutCommand } from './data-sets/put.ts';
import { addRestoreCommand } from './upkeep/restore.ts';
import { addRemoveCommand } from './data-sets/rm.ts';
import { addRunCommand } from './run.ts';
import { addSiteCommand } from './site.ts';
import { addSubmitCommand } from './submit.ts';
import { addUserCommand } from './upkeep/user.ts';
import { addZoweProfileCommand } from './upkeep/zowe-profile.ts';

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

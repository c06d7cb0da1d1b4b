/** What a region does before it takes work: reads its parameters, backs out, and installs resources. */
import { DataSetError } from '../../../os/data/errors.ts';
import { VsamError, VsamOpenError } from '../../../os/data/vsam/feedback.ts';
import { openForTask, type TaskFile } from '../../../os/data/vsam/task-files.ts';
import type { Service } from '../../../os/services/service.ts';
import type { Task } from '../../../os/services/task.ts';
import { undo } from '../recovery/undo-log.ts';
import { readDefinition, type Definition } from '../resources/definitions.ts';
import { withCsd } from '../resources/dfhcsdup.ts';
import { CommandError, readTerms } from '../resources/statements.ts';
import { emergencyRestart, notInstalled } from './messages.ts';
import { Region, regionsOf } from './region.ts';

const PARAMETERS = {
  APPLID: /^[A-Z@#$][A-Z0-9@#$]{0,7}$/,
  SYSIDNT: /^\w{1,4}$/,
  GRPLIST: /^[\w@#$*+]{1,8}$/,
  ICVR: /^\d{1,7}$/,
  START: /^(AUTO|COLD|INITIAL)$/,
};
type Parameters = Record<keyof typeof PARAMETERS, string>;

const SUPPLIED_QUEUES = [
  'TDQUEUE(CSSL) TYPE(EXTRA) TYPEFILE(OUTPUT) DDNAME(MSGUSR)',
  'TDQUEUE(CSMT) TYPE(INDIRECT) INDIRECTNAME(CSSL)',
  'TDQUEUE(IRDR) TYPE(EXTRA) TYPEFILE(OUTPUT) DDNAME(INREADER) RECORDSIZE(80) RECORDFORMAT(FIXED)',
];

function readParameters(parm: string, jobName: string): Parameters {
  const parameters: Parameters = {
    APPLID: jobName,
    SYSIDNT: 'CICS',
    GRPLIST: '*',
    ICVR: '2000',
    START: 'AUTO',
  };
  for (const setting of parm.replaceAll("'", '').split(',')) {
    const [name, value = ''] = setting.trim().split('=') as [keyof Parameters, string?];
    if (!setting.trim() || (value === '' && name in PARAMETERS)) continue;
    if (!PARAMETERS[name]?.test(value))
      throw new CommandError(
        `${setting} is not valid. The parameters are ${Object.keys(PARAMETERS).join(', ')}.`,
      );
    parameters[name] = value;
  }
  return parameters;
}

/** Emergency restart. The log is emptied only when every change in it has been undone. */
function backOut({ log, regionTask, applid }: Region): void {
  const opened = new Map<string, TaskFile>();
  try {
    const changes = log.leftOver();
    for (const change of changes.toReversed()) {
      const open =
        opened.get(change.dataSet) ?? openForTask(regionTask, change.dataSet, { output: true });
      opened.set(change.dataSet, open);
      undo(open.file, change);
    }
    if (changes.length > 0)
      regionTask.wto(emergencyRestart.line({ applid, changes: changes.length }), {
        routing: [2, 11],
      });
  } catch (error) {
    if (!(
      error instanceof VsamOpenError ||
      error instanceof VsamError ||
      error instanceof SyntaxError
    ))
      throw error;
    throw new CommandError(
      `The work that it left unfinished cannot be backed out: ${error.message}`,
    );
  } finally {
    for (const open of opened.values()) open.close();
  }
}

/** Installs what it can, and returns a line about each that it could not. */
export function* installAll(region: Region, definitions: Definition[]): Service<string[]> {
  const failures: string[] = [];
  for (const definition of definitions) {
    try {
      yield* region.install(definition);
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      failures.push(
        notInstalled.line({ what: `${definition.type} ${definition.name}`, reason: error.message }),
      );
    }
  }
  return failures;
}

/** GRPLIST names a list; by default every group is installed. */
function definitionsFor(task: Task, list: string): Definition[] {
  return withCsd(task, false, (csd) =>
    (list === '*' ? csd.names() : csd.names(list).flatMap((name) => csd.groupsOf(name))).flatMap(
      (group) => {
        try {
          return csd.definitionsOf(group);
        } catch (error) {
          if (!(error instanceof CommandError)) throw error;
          task.wto(notInstalled.line({ what: `Group ${group}`, reason: error.message }));
          return [];
        }
      },
    ),
  );
}

/** Throws a `CommandError` if the region cannot start. */
export function* startRegion(task: Task, parm: string): Service<Region> {
  const {
    APPLID: applid,
    SYSIDNT: sysid,
    GRPLIST,
    ICVR,
    START,
  } = readParameters(parm, task.space.job?.jobName ?? 'CICS');
  const resource = { qname: 'DFHAPPL', rname: applid };
  if (regionsOf(task.system).has(applid) || !task.tryEnq(resource))
    throw new CommandError(`A region with the APPLID ${applid} is running.`);
  let region: Region;
  try {
    region = new Region(task, { applid, sysid, runaway: Number(ICVR) });
    if (START !== 'INITIAL') backOut(region);
    region.log.write();
  } catch (error) {
    throw error instanceof DataSetError
      ? new CommandError(`Its log cannot be used: ${error.message}`)
      : error;
  }
  const supplied = SUPPLIED_QUEUES.map((text) =>
    readDefinition(readTerms(`${text} GROUP(DFHDCTG)`)),
  );
  for (const line of yield* installAll(region, [...supplied, ...definitionsFor(task, GRPLIST)]))
    task.wto(line);
  return region;
}

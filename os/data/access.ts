/** Who may use a data set: the security system's answer, and the ENQs on its name. */
import type { AccessLevel } from '../services/system.ts';
import type { Resource, Task } from '../services/task.ts';
import { dataOf } from './context.ts';
import { isTemporaryName, MAX_NAME_LENGTH, MEMBER_NAME_LENGTH } from './names.ts';

/** Asks the security system about the task's user. Temporary data sets need no permission. */
export function mayUse(task: Task, name: string, level: AccessLevel, volume?: string): boolean {
  if (isTemporaryName(name)) return true;
  const userId = task.space.job?.userId;
  // An alias under the user's own prefix must not open somebody else's data set.
  const { catalog } = dataOf(task.system).dataSets;
  const behindAlias =
    catalog.find(name)?.type === 'alias' ? catalog.resolve(name)?.name : undefined;
  return task.system.mayAccess({
    userId,
    resourceClass: 'DATASET',
    name: behindAlias ?? name,
    level,
    volume,
    task,
  });
}

export function dataSetResource(name: string, shared: boolean): Resource {
  return { qname: 'SYSDSN', rname: name, shared };
}

/** What an editor holds while it has a member, or a sequential data set, open. */
export function editResource({ name, member = '' }: { name: string; member?: string }): Resource {
  return {
    qname: 'SPFEDIT',
    rname: name.padEnd(MAX_NAME_LENGTH) + member.padEnd(MEMBER_NAME_LENGTH),
    scope: 'SYSTEMS',
  };
}

/** Whether another job or user has the data set allocated. */
export function isHeldByOthers(task: Task, name: string): boolean {
  const holders = task.system.holdersOf(dataSetResource(name, false));
  return holders.some(({ space }) => space !== task.space);
}

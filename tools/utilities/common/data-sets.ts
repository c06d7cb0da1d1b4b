/** The checks of a utility that reaches a data set by its name, and not through OPEN. */
import { dataSetResource, mayUse } from '../../../os/data/access.ts';
import { DataSetError } from '../../../os/data/errors.ts';
import type { AccessLevel } from '../../../os/services/system.ts';
import type { Task } from '../../../os/services/task.ts';

export function requireAccess(task: Task, name: string, level: AccessLevel): void {
  if (mayUse(task, name, level)) return;
  throw new DataSetError('in-use', `You do not have ${level} access to ${name}.`);
}

/** For making, renaming or deleting a data set at once: no other job may have its name. */
export function claimName(task: Task, name: string): void {
  requireAccess(task, name, 'ALTER');
  const holders = task.system.holdersOf(dataSetResource(name, false));
  const other = holders.find(({ space }) => space !== task.space)?.space;
  if (other === undefined) return;
  throw new DataSetError('in-use', `${name} is in use by ${other.job?.jobName ?? other.name}.`);
}

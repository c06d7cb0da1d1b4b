import type { AccessLevel } from '../services/system.ts';
import type { Task } from '../services/task.ts';
import { isTemporaryName } from './names.ts';

/** Asks the security system about the task's user. Temporary data sets need no permission. */
export function mayUse(task: Task, name: string, level: AccessLevel, volume?: string): boolean {
  if (isTemporaryName(name)) return true;
  const userId = task.space.job?.userId;
  return task.system.mayAccess({ userId, resourceClass: 'DATASET', name, level, volume, task });
}

/** What each task has open, so that it can be closed when the task ends. */
import { Abend } from '../../services/abend.ts';
import type { Service } from '../../services/service.ts';
import type { ResourceManager } from '../../services/system.ts';
import type { Task } from '../../services/task.ts';

export interface OpenFile {
  /** After an abend, data is kept but a member is not entered in its directory. */
  closeAtEndOfTask(task: Task, abended: boolean): Service;
}

const openFiles = new WeakMap<Task, Set<OpenFile>>();

export function noteOpen(task: Task, file: OpenFile): void {
  openFiles.set(task, (openFiles.get(task) ?? new Set()).add(file));
}

export function noteClosed(task: Task, file: OpenFile): void {
  openFiles.get(task)?.delete(file);
}

/** Closes every file even if one fails. The first failure abends a task that had not abended. */
export const CLOSE_AT_END_OF_TASK: ResourceManager = {
  name: 'CLOSE',
  *endOfTask(task, { abend }) {
    let failure: unknown;
    for (const file of [...(openFiles.get(task) ?? [])]) {
      noteClosed(task, file);
      try {
        yield* file.closeAtEndOfTask(task, abend !== undefined);
      } catch (error) {
        failure ??= error;
      }
    }
    if (failure && !(abend && failure instanceof Abend)) throw failure;
  },
};

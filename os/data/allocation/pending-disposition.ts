/** Keeps the disposition of a job's new data set in its label, in case the system is killed. */
import type { DataSets } from '../data-sets.ts';
import type { DiskDataSet } from '../disk/disk-data-set.ts';
import { markPending, Pending } from '../volume/pending.ts';
import type { Dd } from './dd.ts';
import type { DataSetRequest, Disposition } from './request.ts';

const MARKS: Record<Disposition, Pending> = {
  CATLG: Pending.catalog,
  KEEP: Pending.nothing,
  UNCATLG: Pending.nothing,
  DELETE: Pending.scratch,
  PASS: Pending.scratch,
};

export function partsOf(dataSets: DataSets, { kind, volumes, name }: Dd): DiskDataSet[] {
  if (kind !== 'disk') return [];
  return volumes.flatMap(({ volser }) => dataSets.volume(volser)?.find(name) ?? []);
}

/** Until it has been written and closed, a kill counts as an abend. */
export function markAtAllocation({ normal, abnormal }: DataSetRequest): Pending {
  return MARKS[abnormal ?? normal ?? 'DELETE'];
}

/** From now on, a kill does not lose a data set that the step is to keep. */
export function markAsWritten(dataSets: DataSets, dd: Dd): void {
  const { request } = dd;
  if (!dd.createdInJob || dd.temporary || request.kind !== 'dataset') return;
  const mark = MARKS[request.normal ?? 'DELETE'];
  if (mark !== Pending.scratch) markPending(partsOf(dataSets, dd), mark);
}

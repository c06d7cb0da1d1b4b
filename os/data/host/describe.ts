/** What a DD statement stands for, without opening it. */
import type { Task } from '../../services/task.ts';
import type { DdKind } from '../allocation/dd.ts';
import { attributesOfJfcb, memberOf } from '../allocation/jfcb.ts';
import { allocationOf } from '../allocation/job-allocation.ts';
import type { DdRequest } from '../allocation/request.ts';
import { type Attributes, mergeAttributes } from '../attributes.ts';
import { dataOf } from '../context.ts';
import type { DiskDataSet } from '../disk/disk-data-set.ts';

export interface DdDescription {
  kind: DdKind;
  name: string;
  member: string | undefined;
  volsers: string[];
  /** From the JCL, then from the label of a data set on disk. */
  attributes: Attributes;
  /** Its part on the first volume, if it is on disk and really there. */
  dataSet: DiskDataSet | undefined;
  request: DdRequest;
}

/** One description for each data set of a concatenation; none if there is no such DD name. */
export function describeDd(task: Task, ddName: string): DdDescription[] {
  const table = allocationOf(task)?.table;
  const { dataSets } = dataOf(task.system);
  return (table?.find(ddName) ?? []).map((dd) => {
    const { kind, name, request } = dd;
    const jfcb = table!.jfcbOf(dd);
    const volsers = dd.volumes.map(({ volser }) => volser);
    const dataSet = kind === 'disk' ? dataSets.volume(volsers[0])?.find(name) : undefined;
    const own = request.kind === 'subsystem' ? request.dataSet.attributes : dataSet?.attributes;
    const attributes = mergeAttributes(attributesOfJfcb(jfcb), own);
    return { kind, name, member: memberOf(jfcb), volsers, attributes, dataSet, request };
  });
}

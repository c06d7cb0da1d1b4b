/** A job's ENQs on the names of its data sets: shared for DISP=SHR, otherwise exclusive. */
import type { Service } from '../../services/service.ts';
import type { Task } from '../../services/task.ts';
import { dataSetResource } from '../access.ts';
import { dataSetsUnavailable, unavailableName, waitingForDataSets } from './messages.ts';
import type { DdRequest } from './request.ts';

const TO_OPERATOR_AND_JOB = { routing: [2, 11] };

/** Whether each name is only shared. A generation is reserved by the name of its group. */
function namesOf(requests: readonly DdRequest[]): Map<string, boolean> {
  const names = new Map<string, boolean>();
  for (const request of requests) {
    if (request.kind !== 'dataset' || request.temporary || request.name === undefined) continue;
    names.set(request.name, (names.get(request.name) ?? true) && request.status === 'SHR');
  }
  return names;
}

export class Reservations {
  private readonly held = new Set<string>();
  /** The names that each step of the job needs. */
  private steps: { requests: Set<DdRequest>; names: Set<string> }[] = [];

  constructor(
    private readonly owner: Task,
    private readonly jobName: string,
  ) {}

  /** Asking for all of a job's names at once is what keeps two jobs from deadlocking. */
  *reserveJob(steps: readonly (readonly DdRequest[])[]): Service {
    this.steps = steps.map((requests) => ({
      requests: new Set(requests),
      names: new Set(namesOf(requests).keys()),
    }));
    yield* this.reserve(steps.flat());
  }

  /** Waits for the names that the job does not hold yet. */
  *reserve(requests: readonly DdRequest[]): Service {
    const wanted = [...namesOf(requests)].filter(([name]) => !this.held.has(name));
    const resources = wanted.map(([name, shared]) => dataSetResource(name, shared));
    const busy = resources.filter((resource) => !this.owner.tryEnq(resource));
    if (busy.length > 0) {
      const job = this.jobName;
      for (const resource of resources) this.owner.deq(resource);
      this.owner.wto(dataSetsUnavailable.line(job), TO_OPERATOR_AND_JOB);
      for (const { rname } of busy) {
        this.owner.wto(unavailableName.line({ name: rname, job }), TO_OPERATOR_AND_JOB);
      }
      this.owner.wto(waitingForDataSets.line(job), TO_OPERATOR_AND_JOB);
      yield* this.owner.enq(...resources);
    }
    for (const [name] of wanted) this.held.add(name);
  }

  /** Dynamic allocation does not wait. */
  tryReserve(request: DdRequest): boolean {
    for (const [name, shared] of namesOf([request])) {
      if (!this.owner.tryEnq(dataSetResource(name, shared))) return false;
      this.held.add(name);
    }
    return true;
  }

  /** Gives up the names that neither these requests nor the steps after `current` need. */
  keepOnly(inUse: readonly DdRequest[], current: readonly DdRequest[]): void {
    const index = this.steps.findLastIndex(
      ({ requests }) => current.length > 0 && current.every((request) => requests.has(request)),
    );
    const later = this.steps.slice(index + 1);
    const needed = namesOf(inUse);
    for (const name of this.held) {
      if (needed.has(name) || later.some(({ names }) => names.has(name))) continue;
      this.owner.deq(dataSetResource(name, false));
      this.held.delete(name);
    }
  }

  releaseAll(): void {
    this.steps = [];
    this.keepOnly([], []);
  }
}

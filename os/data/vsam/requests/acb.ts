/** OPEN and CLOSE of an ACB. */
import { MediumError } from '../../../../devices/host.ts';
import { ACB } from '../../../blocks/data/vsam.ts';
import type { AddressSpace } from '../../../services/address-space.ts';
import type { Service } from '../../../services/service.ts';
import type { Task } from '../../../services/task.ts';
import type { Dd } from '../../allocation/dd.ts';
import { allocationOf } from '../../allocation/job-allocation.ts';
import type { AccessMethod } from '../../context.ts';
import { ddStatementMissing } from '../../open/abends.ts';
import { noteClosed, noteOpen, type OpenFile } from '../../open/open-files.ts';
import { OpenCode, VsamOpenError } from '../feedback.ts';
import type { Position, VsamRecord } from '../orders.ts';
import { openFailed, openForTask, type TaskFile } from '../task-files.ts';

const FAILED = 8;
const NOT_OPEN = 4;
const CLOSE_IO_ERROR = 184;
const BUFFER_SUBPOOL = 230;

/** What VSAM remembers for one RPL. */
export interface Placeholder {
  /** Undefined until a request sets it: the RPL is then at the start. */
  position?: Position;
  /** The record at the position has not been read yet. */
  isPending: boolean;
  /** The position is an RBA, not a key. */
  isAddressed: boolean;
  /** What GET for update gave. */
  held?: VsamRecord;
  /** For locate mode. */
  buffer?: number;
}

const openAcbs = new WeakMap<AddressSpace, Map<number, OpenAcb>>();

export function openAcbsOf(space: AddressSpace): Map<number, OpenAcb> {
  const known = openAcbs.get(space) ?? new Map<number, OpenAcb>();
  openAcbs.set(space, known);
  return known;
}

export class OpenAcb implements OpenFile {
  readonly placeholders = new Map<number, Placeholder>();
  /** CLOSE TYPE=T ends the loading too. */
  isLoading: boolean;

  constructor(
    private readonly owner: Task,
    private readonly address: number,
    readonly ddName: string,
    private readonly dd: Dd,
    /** Undefined for DD DUMMY. */
    readonly opened: TaskFile | undefined,
  ) {
    this.isLoading = opened?.file.isLoading ?? false;
    dd.openCount++;
    openAcbsOf(owner.space).set(address, this);
    noteOpen(owner, this);
  }

  placeholderOf(rpl: number): Placeholder {
    const known = this.placeholders.get(rpl) ?? { isPending: true, isAddressed: false };
    this.placeholders.set(rpl, known);
    return known;
  }

  bufferOf(placeholder: Placeholder, key: number): number {
    placeholder.buffer ??= this.owner.getmain(this.bufferLength, { subpool: BUFFER_SUBPOOL, key });
    return placeholder.buffer;
  }

  close(): void {
    this.dd.openCount--;
    openAcbsOf(this.owner.space).delete(this.address);
    noteClosed(this.owner, this);
    for (const { buffer } of this.placeholders.values()) {
      if (buffer !== undefined) this.owner.freemain(buffer, this.bufferLength);
    }
    this.opened?.close();
  }

  *closeAtEndOfTask(task: Task): Service {
    this.close();
    if (task.isAllocated(this.address, ACB.length) && ACB_METHOD.claims(task, this.address)) {
      markClosed(task, this.address, this.ddName);
    }
  }

  private get bufferLength(): number {
    return this.opened!.file.definition.intervalSize;
  }
}

function markClosed(task: Task, address: number, ddName: string): void {
  const acb = ACB.at(task.storage, address);
  acb.ACBOPEN = false;
  acb.ACBDDNM = ddName;
}

export const ACB_METHOD: AccessMethod = {
  claims(task, address) {
    const acb = ACB.at(task.storage, address);
    return acb.ACBDORGA && acb.ACBID === ACB.value('ACBIDVAL');
  },

  *open(task, address) {
    const acb = ACB.at(task.storage, address);
    const already = openAcbsOf(task.space).get(address);
    if (already && acb.ACBOPEN) return 0;
    already?.close();
    const ddName = acb.ACBDDNM;
    const table = allocationOf(task)?.table;
    const dd = table?.find(ddName)?.[0];
    acb.ACBOPEN = false;
    if (!table || !dd) {
      task.wto(ddStatementMissing.line(ddName));
      acb.ACBERFLG = OpenCode.noDdStatement;
      return FAILED;
    }
    try {
      if (dd.kind !== 'vsam' && dd.kind !== 'dummy') {
        throw new VsamOpenError(OpenCode.notVsam, `${dd.name} is not a VSAM data set.`);
      }
      const options = { output: acb.ACBOUT, reset: acb.ACBRST, indexAlone: acb.ACBAIX };
      const opened = dd.kind === 'vsam' ? openForTask(task, dd.name, options) : undefined;
      const isKeyless =
        opened?.file.organization === 'NONINDEXED' || opened?.file.organization === 'LINEAR';
      if (opened && isKeyless && acb.ACBKEY && !acb.ACBADR && !acb.ACBCNV) {
        opened.close();
        throw new VsamOpenError(
          OpenCode.unsuitable,
          `${dd.name} has no keys, and MACRF asks for KEY.`,
        );
      }
      new OpenAcb(task, address, ddName, dd, opened);
    } catch (error) {
      if (!(error instanceof VsamOpenError)) throw error;
      const { jobName, stepName, procStepName } = table.names;
      const place = [jobName, procStepName ?? stepName, ddName].join(',');
      task.wto(openFailed.line({ code: error.code, place, why: error.message }));
      acb.ACBERFLG = error.code;
      return FAILED;
    }
    acb.ACBINRTN = task.system.lpaEntry('IDA019R1')! & 0xffffff;
    acb.ACBTIOT = table.offsetOf(dd);
    acb.ACBAMETH = ACB.value('ACBVSAM');
    acb.ACBERFLG = 0;
    acb.ACBOPEN = true;
    return 0;
  },

  *close(task, address, isTemporary) {
    const acb = ACB.at(task.storage, address);
    const open = openAcbsOf(task.space).get(address);
    acb.ACBERFLG = open ? 0 : NOT_OPEN;
    if (!open) return NOT_OPEN;
    try {
      if (isTemporary) {
        open.isLoading = open.opened?.file.store.isLoaded === false;
        open.opened?.file.commit();
      } else {
        markClosed(task, address, open.ddName);
        open.close();
      }
    } catch (error) {
      if (!(error instanceof MediumError)) throw error;
      acb.ACBERFLG = CLOSE_IO_ERROR;
      return FAILED;
    }
    return 0;
  },
};

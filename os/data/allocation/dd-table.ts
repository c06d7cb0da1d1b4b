/** The DD statements of one step: its TIOT and JFCBs, in the scheduler work area. */
import type { View } from '../../blocks/block.ts';
import { JFCB } from '../../blocks/data/jfcb.ts';
import { TIOT, TIOT_ENTRY } from '../../blocks/data/tiot.ts';
import { TCB } from '../../blocks/tasks/tcb.ts';
import type { Task } from '../../services/task.ts';
import { dataOf } from '../context.ts';
import { AllocationCode, AllocationError } from './allocation-error.ts';
import type { Dd } from './dd.ts';
import { fillJfcb, type Jfcb } from './jfcb.ts';

const SWA_SUBPOOL = 236;
const TIOT_SIZE = 32 * 1024;
/** Every block of the scheduler work area has a prefix, and TIOEJFCB points to it. */
const SWA_PREFIX_LENGTH = 16;
const END_MARK_LENGTH = 4;

export interface StepNames {
  jobName: string;
  stepName: string;
  procStepName?: string;
}

/** A DD name with the data sets that are concatenated under it. */
interface Group {
  dds: Dd[];
  /** The first of its entries. An open DCB holds the offset, so entries never move. */
  slot: number;
}

export class DdTable {
  readonly address: number;
  private readonly groups = new Map<string, Group>();
  private readonly slotsInUse: boolean[] = [];
  private readonly formerTiot: number;

  /** Becomes the TIOT of `owner`, and so of the tasks that it attaches. */
  constructor(
    private readonly owner: Task,
    readonly names: StepNames,
  ) {
    this.address = owner.getmain(TIOT_SIZE, { subpool: SWA_SUBPOOL });
    const header = TIOT.at(owner.systemStorage, this.address);
    header.TIOCNJOB = names.jobName;
    header.TIOCSTPN = names.procStepName ?? names.stepName;
    header.TIOCJSTN = names.procStepName === undefined ? '' : names.stepName;
    const tcb = TCB.at(owner.systemStorage, owner.tcb);
    this.formerTiot = tcb.TCBTIO;
    tcb.TCBTIO = this.address;
  }

  /** In the order of the TIOT. */
  get ddNames(): string[] {
    return [...this.groups].sort(([, a], [, b]) => a.slot - b.slot).map(([name]) => name);
  }

  get all(): Dd[] {
    return this.ddNames.flatMap((name) => this.find(name)!);
  }

  /** The data sets under a DD name. */
  find(ddName: string): readonly Dd[] | undefined {
    return this.groups.get(ddName)?.dds;
  }

  jfcbOf(dd: Dd): Jfcb {
    return JFCB.at(this.owner.systemStorage, dd.jfcb);
  }

  /** What DCBTIOT holds. */
  offsetOf(dd: Dd): number {
    const group = [...this.groups.values()].find(({ dds }) => dds.includes(dd));
    return group ? TIOT.length + (group.slot + group.dds.indexOf(dd)) * TIOT_ENTRY.length : 0;
  }

  add(ddName: string, dds: readonly Dd[]): void {
    const slot = this.findSlots(dds.length);
    this.groups.set(ddName, { dds: [...dds], slot });
    dds.forEach((dd, index) => {
      if (dd.jfcb === 0) this.buildJfcb(dd);
      this.slotsInUse[slot + index] = true;
      this.writeEntry(slot + index, index === 0 ? ddName : '', dd);
    });
  }

  /** Takes a DD name out of the table. Its JFCBs last until `discard`. */
  remove(ddName: string): readonly Dd[] {
    const { dds, slot } = this.groups.get(ddName)!;
    this.groups.delete(ddName);
    dds.forEach((_, index) => {
      this.slotsInUse[slot + index] = false;
      const entry = this.entryAt(slot + index);
      entry.memory.write(entry.address + 1, new Uint8Array(TIOT_ENTRY.length - 1));
      entry.TIOSLTYP = true;
    });
    return dds;
  }

  discard(dd: Dd): void {
    if (dd.jfcb === 0) return;
    this.owner.freemain(dd.jfcb - SWA_PREFIX_LENGTH, SWA_PREFIX_LENGTH + JFCB.length);
    dd.jfcb = 0;
  }

  /** A data set has gone on to another disk or drive. */
  setDevice(dd: Dd, deviceNumber: number): void {
    dd.deviceNumber = deviceNumber;
    const entry = TIOT_ENTRY.at(this.owner.systemStorage, this.address + this.offsetOf(dd));
    entry.TIOEFSRT = this.owner.system.ucbOf(deviceNumber) ?? 0;
  }

  release(): void {
    this.all.forEach((dd) => this.discard(dd));
    TCB.at(this.owner.systemStorage, this.owner.tcb).TCBTIO = this.formerTiot;
    this.owner.freemain(this.address, TIOT_SIZE);
  }

  private buildJfcb(dd: Dd): void {
    const block = this.owner.getmain(SWA_PREFIX_LENGTH + JFCB.length, { subpool: SWA_SUBPOOL });
    dd.jfcb = block + SWA_PREFIX_LENGTH;
    fillJfcb(this.jfcbOf(dd), dd, dataOf(this.owner.system).dataSets.today);
  }

  private findSlots(count: number): number {
    let first = 0;
    for (let slot = 0; slot < first + count; slot++) {
      if (this.slotsInUse[slot]) first = slot + 1;
    }
    const capacity = Math.floor((TIOT_SIZE - TIOT.length - END_MARK_LENGTH) / TIOT_ENTRY.length);
    if (first + count <= capacity) return first;
    throw new AllocationError(
      AllocationCode.tooManyDds,
      `A step may have at most ${capacity} data sets.`,
    );
  }

  private entryAt(slot: number): View<typeof TIOT_ENTRY> {
    const address = this.address + TIOT.length + slot * TIOT_ENTRY.length;
    return TIOT_ENTRY.at(this.owner.systemStorage, address);
  }

  private writeEntry(slot: number, ddName: string, dd: Dd): void {
    const { request, deviceNumber } = dd;
    const served = request.kind === 'subsystem' ? request.dataSet.kind : undefined;
    const entry = this.entryAt(slot);
    entry.TIOELNGH = TIOT_ENTRY.length;
    entry.TIOESTTA = ddName === 'JOBLIB' ? TIOT_ENTRY.value('TIOSJBLB') : 0;
    entry.TIOEWTCT = 1;
    entry.TIOTTERM = served === 'terminal';
    entry.TIOESSDS = served === 'sysin' || served === 'sysout';
    entry.TIOEDDNM = ddName;
    entry.TIOEJFCB = dd.jfcb - SWA_PREFIX_LENGTH;
    entry.TIOEFSRT = deviceNumber === undefined ? 0 : (this.owner.system.ucbOf(deviceNumber) ?? 0);
  }
}

/** A task's recovery routines: the chain of SCBs from TCBSTAB, newest first. */
import type { View } from '../blocks/block.ts';
import { SCB } from '../blocks/tasks/sdwa.ts';
import type { KernelTask } from '../tasks/kernel-task.ts';
import { stackLevel } from '../tasks/linkage-stack.ts';
import type { EntryState, RbView } from '../tasks/request-blocks.ts';

export type ScbView = View<typeof SCB>;

export interface RecoveryRoutine extends EntryState {
  parameter: number;
  outlivesXctl?: boolean;
  /** TERM=YES */
  seesCancel?: boolean;
}

export function scbsOf(task: KernelTask, owner?: RbView): ScbView[] {
  const scbs: ScbView[] = [];
  for (let at = task.fields.TCBSTAB; at; at = scbs.at(-1)!.SCBCHAIN)
    scbs.push(SCB.at(task.systemStorage, at));
  return owner ? scbs.filter((scb) => scb.SCBOWNRA === owner.address) : scbs;
}

export function fillScb(scb: ScbView, routine: RecoveryRoutine): void {
  scb.SCBEXIT = routine.entry;
  scb.SCBPARM = routine.parameter;
  scb.SCBPKEY = routine.key << 4;
  scb.SCBSUPER = routine.supervisorState;
  scb.SCBXCTL2 = routine.outlivesXctl ?? false;
  scb.SCBTERMI = routine.seesCancel ?? false;
}

export function addScb(task: KernelTask, owner: RbView, routine: RecoveryRoutine): void {
  task.space.requireLsqaRoom();
  const scb = SCB.at(task.systemStorage, task.space.obtainLsqa(SCB.length));
  fillScb(scb, routine);
  scb.SCBOWNRA = owner.address;
  scb.SCBLSDP = stackLevel(task);
  scb.SCBCHAIN = task.fields.TCBSTAB;
  task.fields.TCBSTAB = scb.address;
  owner.RBNOTIFY = true;
}

export function removeScb(task: KernelTask, scb: ScbView): void {
  if (task.fields.TCBSTAB === scb.address) task.fields.TCBSTAB = scb.SCBCHAIN;
  else scbsOf(task).find((newer) => newer.SCBCHAIN === scb.address)!.SCBCHAIN = scb.SCBCHAIN;
  task.space.releaseLsqa(scb.address, SCB.length);
}

export function removeScbsOf(task: KernelTask, owner: RbView): void {
  for (const scb of scbsOf(task, owner)) removeScb(task, scb);
}

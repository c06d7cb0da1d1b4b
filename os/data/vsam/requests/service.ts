/** The service behind IDA019R1: runs the requests of an RPL and its chain, and chooses the exit. */
import { MediumError } from '../../../../devices/host.ts';
import { ACB, EXLST, RPL } from '../../../blocks/data/vsam.ts';
import type { Task } from '../../../services/task.ts';
import { DataSetError } from '../../errors.ts';
import { Feedback, VsamError } from '../feedback.ts';
import { openAcbsOf } from './acb.ts';
import { Request, type Rpl } from './request.ts';

const LOGICAL_ERROR = 8;
const PHYSICAL_ERROR = 12;
const DATA_READ_ERROR = 4;
/** A chain that is longer than this has a loop in it. */
const LONGEST_CHAIN = 255;

/** R0 is the request and R1 the RPL. Sets R15 to the return code, and R0 to the exit routine or 0. */
export function serveRequest(task: Task): void {
  const { registers, storage } = task;
  const request = registers.get(0) & 0xff;
  const mask = task.callerAmode === 24 ? 0xffffff : 0x7fffffff;
  let address = registers.address(1);
  let rpl: Rpl;
  let given: Rpl;
  let feedback: number;
  let count = 0;
  do {
    rpl = RPL.at(storage, address);
    given = RPL.at(storage.read(address, RPL.length));
    feedback =
      request === RPL.value('RPLCHECK')
        ? given.RPLFDBK
        : perform(task, request, given, rpl, given.RPLDACB & mask);
    rpl.RPLREQ = request;
    rpl.RPLFDBWD = feedback;
    address = given.RPLNXTRP & mask;
  } while (address !== 0 && feedback >> 16 === 0 && ++count < LONGEST_CHAIN);

  // An asynchronous request is done at once too, but only CHECK tells how it went.
  const isDeferred = given.RPLASY && request !== RPL.value('RPLCHECK');
  if (isDeferred && given.RPLECBSW) storage.writeNumber(given.RPLECB & mask, 1, 0x40);
  const code = isDeferred ? 0 : feedback >> 16;
  registers.set(15, code);
  registers.set(0, code === 0 ? 0 : exitFor(task, given.RPLDACB & mask, code, feedback & 0xff));
}

/** Returns the feedback: the return code, a zero byte and the reason. */
function perform(task: Task, request: number, given: Rpl, rpl: Rpl, acbAddress: number): number {
  const acb = openAcbsOf(task.space).get(acbAddress);
  if (!acb) return (LOGICAL_ERROR << 16) | Feedback.notOpenForThis;
  if (!acb.opened)
    return request === RPL.value('RPLGET') ? (LOGICAL_ERROR << 16) | Feedback.endOfData : 0;
  try {
    const work = new Request(task, acb, acb.opened.file, given, rpl);
    if (request === RPL.value('RPLGET')) return work.get();
    if (request === RPL.value('RPLPUT')) return work.put();
    if (request === RPL.value('RPLPOINT')) return work.point();
    if (request === RPL.value('RPLERASE')) return work.erase();
    const isKnown = request === RPL.value('RPLENDRE') || request === RPL.value('RPLVERIF');
    return isKnown ? 0 : (LOGICAL_ERROR << 16) | Feedback.badOptions;
  } catch (error) {
    if (error instanceof VsamError) return (LOGICAL_ERROR << 16) | error.feedback;
    if (error instanceof DataSetError || error instanceof MediumError)
      return (PHYSICAL_ERROR << 16) | DATA_READ_ERROR;
    throw error;
  }
}

/** At the end of the data, LERAD stands in for a missing EODAD. */
function exitFor({ storage }: Task, acb: number, code: number, reason: number): number {
  const address = ACB.at(storage, acb).ACBEXLST & 0x7fffffff;
  if (address === 0) return 0;
  const list = EXLST.at(storage, address);
  // IBM's macro ends the list after the last exit that is named.
  const has = (flags: 'EXLSYNF' | 'EXLLERF'): boolean => EXLST.offsetOf(flags) < list.EXLLEN;
  if (code === PHYSICAL_ERROR) return has('EXLSYNF') && list.EXLSYNA ? list.EXLSYNP : 0;
  if (reason === Feedback.endOfData && list.EXLEODA) return list.EXLEODP;
  return has('EXLLERF') && list.EXLLERA ? list.EXLLERP : 0;
}

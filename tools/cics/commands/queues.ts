/** Temporary storage and transient data. Queues last as long as the region, and are not backed out. */
import { AllocationError } from '../../../os/data/allocation/allocation-error.ts';
import { allocationOf } from '../../../os/data/allocation/job-allocation.ts';
import { maxDataLength } from '../../../os/data/attributes.ts';
import { hasDd, openInput } from '../../../os/data/host/input.ts';
import { openOutput } from '../../../os/data/host/output.ts';
import type { Service } from '../../../os/services/service.ts';
import { raise } from '../language/conditions.ts';
import type { TemporaryQueue, TransientQueue } from '../region/region.ts';
import type { Call, CommandHandler } from './call.ts';

const MOST_ITEMS = 32_767;
/** What all the queues of a region may hold together. */
const MOST_QUEUE_BYTES = 64 * 1024 * 1024;
const MOST_INDIRECTIONS = 8;
const DEFAULT_RECORD_SIZE = 132;
const DESCRIPTOR_LENGTH = 4;

/** Counts `bytes` more, or fewer if it is negative, against the region's limit. */
function account({ region }: Call, bytes: number): void {
  if (bytes > 0 && region.queueBytes + bytes > MOST_QUEUE_BYTES)
    raise('NOSPACE', 0, "The region's queues are full.");
  region.queueBytes += bytes;
}

const sizeOf = (records: Uint8Array[]): number =>
  records.reduce((sum, { length }) => sum + length, 0);
const temporaryName = (call: Call): string =>
  call.has('QNAME') ? call.name('QNAME', 16) : call.name('QUEUE');

function temporaryQueue(call: Call): TemporaryQueue {
  const name = temporaryName(call);
  return (
    call.region.temporaryQueues.get(name) ??
    raise('QIDERR', 0, `There is no temporary storage queue ${name}.`)
  );
}

function itemOf({ items }: TemporaryQueue, number: number): Uint8Array {
  return (
    items[number - 1] ??
    raise('ITEMERR', 0, `The queue has ${items.length} items, so none is number ${number}.`)
  );
}

function writeTemporary(call: Call): void {
  const data = call.data();
  if (call.has('REWRITE')) {
    const queue = temporaryQueue(call);
    const number = call.number('ITEM') ?? 0;
    account(call, data.length - itemOf(queue, number).length);
    queue.items[number - 1] = data;
    return;
  }
  const name = temporaryName(call);
  if (name === '') raise('INVREQ', 0, 'The name of the queue is blank.');
  const queue = call.region.temporaryQueues.get(name) ?? { items: [], position: 0 };
  if (queue.items.length >= MOST_ITEMS)
    raise('ITEMERR', 0, `A queue holds at most ${MOST_ITEMS} items.`);
  account(call, data.length);
  call.region.temporaryQueues.set(name, queue);
  queue.items.push(data);
  call.setNumber('ITEM', queue.items.length);
  call.setNumber('NUMITEMS', queue.items.length);
}

function readTemporary(call: Call): void {
  const queue = temporaryQueue(call);
  const number = call.number('ITEM') ?? queue.position + 1;
  const item = itemOf(queue, number);
  queue.position = number;
  call.setNumber('NUMITEMS', queue.items.length);
  call.deliver(item, 'TS');
}

function deleteTemporary(call: Call): void {
  account(call, -sizeOf(temporaryQueue(call).items));
  call.region.temporaryQueues.delete(temporaryName(call));
}

function transientQueue(call: Call): TransientQueue {
  let name = call.name('QUEUE', 4);
  for (let step = 0; step < MOST_INDIRECTIONS; step++) {
    const queue = call.region.transientQueues.get(name);
    if (!queue) break;
    const { STATUS, TYPE, INDIRECTNAME = '' } = queue.definition.attributes;
    if (STATUS === 'DISABLED') raise('DISABLED', 0, `Queue ${name} is disabled.`);
    if (TYPE !== 'INDIRECT') return queue;
    name = INDIRECTNAME;
  }
  return raise('QIDERR', 0, `Transient data queue ${name} is not installed.`);
}

const isExtrapartition = ({ definition }: TransientQueue): boolean =>
  definition.attributes.TYPE === 'EXTRA';

/** The DD statement of an extrapartition queue, which DSNAME allocates if the region's JCL has none. */
function ddOf(
  { region: { regionTask } }: Call,
  { definition }: TransientQueue,
  direction: string,
): string {
  const { name, attributes } = definition;
  const { DDNAME: ddName = name, DSNAME, TYPEFILE = 'INPUT' } = attributes;
  if (TYPEFILE !== direction)
    raise('INVREQ', 0, `Queue ${name} is defined with TYPEFILE(${TYPEFILE}).`);
  if (hasDd(regionTask, ddName)) return ddName;
  try {
    if (DSNAME)
      allocationOf(regionTask)?.allocate(regionTask, {
        kind: 'dataset',
        ddName,
        name: DSNAME,
        status: 'SHR',
      });
  } catch (error) {
    if (!(error instanceof AllocationError)) throw error;
    raise('NOTOPEN', 0, `${DSNAME}: ${error.message}`);
  }
  return DSNAME
    ? ddName
    : raise('NOTOPEN', 0, `The region has no DD statement ${ddName} for queue ${name}.`);
}

/** A task has the data set to itself until it ends, so the jobs of two tasks cannot mingle in the internal reader. */
function* writeOutside(call: Call, queue: TransientQueue, data: Uint8Array): Service {
  const { cics, region } = call;
  const ddName = ddOf(call, queue, 'OUTPUT');
  const { RECORDFORMAT, RECORDSIZE = DEFAULT_RECORD_SIZE } = queue.definition.attributes;
  const lock = `DD ${ddName}`;
  if (region.locks.isHeldByOther(lock, cics.work)) yield* cics.waiting(cics.work.awaitLock(lock));
  region.locks.take(lock, cics.work);
  cics.work.lasting.add(lock);
  const size = Number(RECORDSIZE);
  const defaults =
    RECORDFORMAT === 'FIXED'
      ? { recfm: 'FB', lrecl: size }
      : { recfm: 'VB', lrecl: size + DESCRIPTOR_LENGTH };
  const output =
    cics.outputs.get(ddName) ?? (yield* openOutput(cics.task, ddName, { defaults, extend: true }));
  cics.outputs.set(ddName, output);
  const longest = maxDataLength(output.attributes);
  if (data.length > longest)
    raise('LENGERR', 0, `The record has ${data.length} bytes, and the queue takes ${longest}.`);
  yield* output.write(data);
}

function* writeTransient(call: Call): Service {
  const queue = transientQueue(call);
  const data = call.data();
  if (isExtrapartition(queue)) return yield* writeOutside(call, queue, data);
  account(call, data.length);
  const count = (queue.records ??= []).push(data);
  const { TRIGGERLEVEL = '1', TRANSID: id } = queue.definition.attributes;
  if (!id || queue.isTriggered || Number(TRIGGERLEVEL) === 0 || count < Number(TRIGGERLEVEL))
    return;
  queue.isTriggered = true;
  call.region.schedule({ id, due: 0, requestId: '', hadData: false, passed: {}, trigger: queue });
}

function* readTransient(call: Call): Service {
  const queue = transientQueue(call);
  if (isExtrapartition(queue)) {
    const ddName = ddOf(call, queue, 'INPUT');
    if (!queue.records) {
      const input = yield* openInput(call.cics.task, ddName);
      const records = yield* input.readAll();
      yield* input.close();
      queue.records ??= records;
    }
  }
  const record =
    queue.records?.shift() ?? raise('QZERO', 0, `Queue ${queue.definition.name} is empty.`);
  if (!isExtrapartition(queue)) account(call, -record.length);
  call.deliver(record, 'TD');
}

function deleteTransient(call: Call): void {
  const queue = transientQueue(call);
  if (isExtrapartition(queue)) raise('INVREQ', 0, 'An extrapartition queue cannot be deleted.');
  account(call, -sizeOf(queue.records?.splice(0) ?? []));
}

export const QUEUE_COMMANDS: Record<string, CommandHandler> = {
  'WRITEQ TS': writeTemporary,
  'READQ TS': readTemporary,
  'DELETEQ TS': deleteTemporary,
  'WRITEQ TD': writeTransient,
  'READQ TD': readTransient,
  'DELETEQ TD': deleteTransient,
};

/** One I/O request, followed through the system trace from the SVC to the POST. */
import { hex } from '../../../cpu/encoding/hex.ts';
import { DiskCommand, MULTI_TRACK } from '../../../devices/disk/commands.ts';
import { UnitStatus } from '../../../devices/device.ts';
import { UCB } from '../../../os/blocks/io/ucb.ts';
import { PRIVATE_SVC } from '../../../os/services/system.ts';
import type { TraceEntry } from '../../../os/supervisor/trace.ts';
import { UserError } from '../../system/user-error.ts';
import type { Context, ViewDefinition } from '../context.ts';
import { type Cell, link, type StepsSection, table, toned } from '../view.ts';
import { jobNameOf, timeText, visibleEntries } from './trace.ts';

const LISTED_REQUESTS = 10;
const EXCP_SVC = 0;
const WAIT_SVC = 1;
const TRANSFER_IN_CHANNEL = 0x08;
const TAPE_COMMANDS: Readonly<Record<number, string>> = {
  0x01: 'write',
  0x02: 'read',
  0x07: 'rewind',
  0x0c: 'read backward',
  0x1f: 'write tape mark',
};
const CCW_FLAGS = ['chain data', 'chain command', 'suppress length', 'skip', 'PCI', 'IDAWs'];

type Step = StepsSection['steps'][number];

function inWords(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

function commandName(command: number, isDisk: boolean): string {
  if (command === TRANSFER_IN_CHANNEL) return 'transfer in channel';
  if (!isDisk) return TAPE_COMMANDS[command] ?? '';
  const named = (code: number): string | undefined =>
    Object.entries(DiskCommand).find(([, value]) => value === code)?.[0];
  const multiTrack = named(command & ~MULTI_TRACK);
  return inWords(named(command) ?? (multiTrack ? `${multiTrack}, multi-track` : ''));
}

function ccwRow({ address, data: [first, dataAddress] }: TraceEntry, isDisk: boolean): Cell[] {
  const flags = CCW_FLAGS.filter((_, bit) => first & (0x800000 >> bit)).join(', ');
  return [
    toned(hex(address), 'dim'),
    `${hex(first)} ${hex(dataAddress)}`,
    toned(commandName(first >>> 24, isDisk), 'strong'),
    first & 0xffff,
    flags,
  ];
}

function statusText(status: number): string {
  return Object.entries(UnitStatus)
    .filter(([, bit]) => (status >>> 24) & bit)
    .map(([name]) => inWords(name))
    .join(', ');
}

/** The entries of one request, which other work may lie between. */
function stepsOf(context: Context, entries: readonly TraceEntry[], start: number): Step[] {
  const ssch = entries[start];
  const [, request, iob] = ssch.data;
  const before = entries.slice(0, start);
  const excpAt = before.findLastIndex(
    ({ kind, code, data }) =>
      kind === 'SVC' && code === EXCP_SVC && (data[2] & 0xffffff) === (iob & 0xffffff),
  );
  const excp: TraceEntry | undefined = entries[excpAt];
  const isOwn = (entry: TraceEntry): boolean => entry.asid === excp?.asid && entry.tcb === excp.tcb;
  const caller = before
    .slice(0, Math.max(excpAt, 0))
    .findLast(
      (entry) =>
        isOwn(entry) && (entry.kind === 'SVCR' || (entry.kind === 'SVC' && entry.code > WAIT_SVC)),
    );
  const after = (
    from: TraceEntry | undefined,
    test: (entry: TraceEntry) => boolean,
  ): TraceEntry | undefined => from && entries.slice(entries.indexOf(from) + 1).find(test);
  const interruption = after(
    ssch,
    ({ kind, code, data }) => kind === 'I/O' && code === ssch.code && data[1] === request,
  );
  const srb = after(interruption, ({ kind, data }) => kind === 'SRB' && data[2] === request);
  const post = after(srb, ({ kind }) => kind === 'POST');
  const wait = after(
    ssch,
    (entry) => isOwn(entry) && entry.kind === 'SVC' && entry.code === WAIT_SVC,
  );
  const hasWaited = wait !== undefined && (!post || entries.indexOf(wait) < entries.indexOf(post));

  const steps: Step[] = [];
  const add = (
    entry: TraceEntry | undefined,
    name: string,
    cells: (entry: TraceEntry) => Cell[],
    why: string,
  ): void => {
    if (entry)
      steps.push({
        name,
        cells: [...cells(entry), toned(`+${entry.time - (caller ?? ssch).time} µs`, 'dim')],
        why,
      });
  };
  const isAccessMethod = caller?.code === PRIVATE_SVC.accessMethod;
  add(
    caller?.kind === 'SVC' ? caller : undefined,
    isAccessMethod ? 'GET or PUT' : (context.system.svcs.nameOf(caller?.code ?? 0) ?? 'SVC'),
    ({ code, address }) => [`SVC ${code} at ${hex(address - 2)}`],
    isAccessMethod
      ? 'Most calls of GET and PUT only move a record to or from a buffer. ' +
          'This one ran out of buffers, so the access method builds a channel program and an IOB.'
      : 'This service needs blocks moved, so it builds a channel program and an IOB.',
  );
  add(
    excp,
    'EXCP',
    () => [`SVC 0, IOB ${hex(iob)}`],
    'The supervisor checks the DEB, copies the CCWs with real addresses, fixes the pages of ' +
      'the data, and queues the request on the UCB.',
  );
  add(
    ssch,
    'SSCH',
    ({ code, data }) => [`device ${hex(code, 3)}, CCWs at real ${hex(data[0])}`],
    'The channel runs the CCWs below by itself. The CPU is free for other work.',
  );
  add(
    hasWaited ? wait : undefined,
    'WAIT',
    () => ['SVC 1'],
    'The task can do no more until the I/O ends, so it waits on the ECB and the dispatcher looks for another.',
  );
  add(
    interruption,
    'I/O interruption',
    ({ data }) => [statusText(data[0])],
    'The device has finished. TSCH collects the status, and an SRB is scheduled, since any ' +
      'address space may be the current one.',
  );
  add(
    srb,
    'SRB',
    ({ asid }) => [`in ${jobNameOf(context, asid)}`],
    'In the address space that asked, it unfixes the pages and puts the status in the IOB.',
  );
  add(
    post,
    'POST',
    ({ address, data }) => [`ECB ${hex(address)}, code ${hex(data[0] >>> 24, 2)}`],
    'Code 7F means that all went well. 41 means an exception, such as the end of the file.',
  );
  add(
    hasWaited ? after(post, (entry) => entry.kind === 'DSP' && isOwn(entry)) : undefined,
    'Dispatch',
    ({ tcb }) => [`TCB ${hex(tcb)}`],
    'The task is ready again, and goes on after its WAIT.',
  );
  return steps;
}

export const IO_VIEW: ViewDefinition = {
  name: 'io',
  operands: '[TIME]',
  summary: 'one GET or PUT, followed from its SVC through the CCWs to the POST',
  read(context, [time]) {
    const { devices } = context.system;
    const entries = visibleEntries(context);
    const classOf = (device: number): number | undefined => devices.find(device)?.UCBDVCLS;
    const starts = entries.flatMap(({ kind, code }, index) =>
      kind === 'SSCH' && [UCB.value('UCB3DACC'), UCB.value('UCB3TAPE')].includes(classOf(code)!)
        ? [index]
        : [],
    );
    const start = time
      ? starts.find((index) => timeText(entries[index].time) === time)
      : starts.at(-1);
    if (time && start === undefined)
      throw new UserError(`The trace no longer has the request of ${time}.`);
    const rows = starts
      .slice(-LISTED_REQUESTS)
      .reverse()
      .map((index) => {
        const { time: at, code, asid } = entries[index];
        return [
          link(timeText(at), `io ${timeText(at)}`),
          hex(code, 3),
          devices.find(code)!.UCBVOLI.replaceAll('\0', ''),
          jobNameOf(context, asid),
        ];
      });
    const empty =
      'None. Run a COBOL or assembler program that reads or writes a data set on disk or tape, then look again.';
    const requests = table(
      'Requests to disk and tape in the trace',
      ['Started (GMT)', 'Device', 'Volume', 'Address space'],
      rows,
      empty,
    );
    const about =
      "A program's blocks are moved by a channel program, while its task waits. " +
      'Every step here is an entry of the system trace.';
    if (start === undefined) return { title: 'The path of an I/O', about, sections: [requests] };

    const following = entries.slice(start + 1);
    const end = following.findIndex(({ kind }) => kind !== 'CCW');
    const isDisk = classOf(entries[start].code) === UCB.value('UCB3DACC');
    const ccws = following
      .slice(0, end < 0 ? undefined : end)
      .map((entry) => ccwRow(entry, isDisk));
    return {
      title: 'The path of an I/O',
      about,
      sections: [
        {
          kind: 'steps',
          title: `The request of ${timeText(entries[start].time)}`,
          steps: stepsOf(context, entries, start),
        },
        table(
          'Its first CCWs, as the channel got them',
          ['Real address', 'CCW', 'Command', 'Count', 'Flags'],
          ccws,
        ),
        requests,
      ],
    };
  },
};

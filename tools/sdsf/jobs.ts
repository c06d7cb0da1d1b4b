/** The panels that list jobs: ST, I, O and H. */
import { completionText, HIGHEST_GOOD_CODE } from '../../jes/completion.ts';
import type { JobStatus, SpoolFile } from '../../jes/jes.ts';
import type { Service } from '../../os/services/service.ts';
import { dayText, timeText } from '../ispf/data/statistics.ts';
import { Refusal } from '../ispf/engine/panel.ts';
import { type Column, TablePanel } from '../ispf/engine/table.ts';
import { COMMON_HELP, PROMPT, type Sdsf } from './context.ts';
import { listFiles, showOutput, viewJcl, viewOutput } from './output.ts';

export const ACTION_HELP = [
  '#Type an action in the NP column',
  ' S   show the output        ?   list its files     SJ  edit its JCL',
  ' P   purge job and output   C   cancel             CD  cancel with a dump',
  ' H   hold                   A   release            O   let held output print',
  ' SE  output in the editor   =   the same again     //  on two lines, a block',
  '',
];

const QUEUES = { INPUT: 'INPUT', ACTIVE: 'EXECUTION', OUTPUT: 'PRINT' };

const SHOWING: Record<string, ((sdsf: Sdsf, job: JobStatus) => Service) | undefined> = {
  S: showOutput,
  SB: showOutput,
  SE: viewOutput,
  SV: viewOutput,
  SJ: viewJcl,
  '?': listFiles,
};

export function* jobAction(sdsf: Sdsf, command: string, job: JobStatus): Service {
  const { jes, screen } = sdsf;
  const show = SHOWING[command];
  if (show) return yield* show(sdsf, job);
  const changes: Record<string, [string, () => void] | undefined> = {
    P: ['PURGED', () => jes.purge(job.id)],
    C: ['CANCELLED', () => jes.cancel(job.id)],
    CD: ['CANCELLED', () => jes.cancel(job.id, { dump: true })],
    H: ['HELD', () => jes.hold(job.id)],
    A: ['RELEASED', () => jes.release(job.id)],
  };
  const [done, change] = changes[command] ?? [];
  if (!change && command !== 'O')
    throw new Refusal(`${command} is not an action. Use S, ?, SJ, SE, P, C, H, A or O.`);
  sdsf.authorize(job, 'ALTER');
  if (!change) return yield* sdsf.issue(`$O${job.id}`);
  if (command[0] === 'C' && job.phase === 'OUTPUT')
    throw new Refusal(`${job.name} has ended. P purges it and its output.`);
  change();
  screen.say(`${job.id} ${done}`);
}

function when(heading: string, time: (job: JobStatus) => number | undefined): Column<JobStatus> {
  const text = (at: number | undefined): string | undefined =>
    at === undefined ? undefined : `${dayText(new Date(at))} ${timeText(new Date(at))}`;
  return { heading, width: 19, value: (job) => text(time(job)) };
}

function columnsOf(sdsf: Sdsf): Column<JobStatus>[] {
  const changing =
    (change: (text: string) => { jobClass?: string; priority?: number }) =>
    (job: JobStatus, text: string) => {
      sdsf.authorize(job, 'ALTER');
      sdsf.jes.change(job.id, change(text));
    };
  const isGood = ({ completion }: JobStatus): boolean =>
    completion?.kind === 'code' && completion.code <= HIGHEST_GOOD_CODE;
  return [
    {
      heading: 'JOBNAME',
      width: 8,
      value: ({ name }) => name,
      color: ({ phase }) => (phase === 'ACTIVE' ? 'white' : undefined),
    },
    { heading: 'JobID', width: 8, value: ({ id }) => id },
    { heading: 'Owner', width: 8, value: ({ owner }) => owner },
    {
      heading: 'Prty',
      width: 4,
      value: ({ priority }) => priority,
      change: changing((text) => ({ priority: Number(text.split(' ')[0]) })),
    },
    { heading: 'Queue', width: 9, value: ({ phase }) => QUEUES[phase] },
    {
      heading: 'C',
      width: 1,
      value: ({ jobClass }) => jobClass,
      change: changing((jobClass) => ({ jobClass })),
    },
    {
      heading: 'Max-RC',
      width: 11,
      value: ({ completion }) => completion && completionText(completion),
      color: (job) => (isGood(job) ? undefined : 'red'),
    },
    { heading: 'Status', width: 6, value: ({ held }) => (held ? 'HOLD' : '') },
    {
      heading: 'Tot-Rec',
      width: 8,
      value: ({ id }) =>
        filesOf(sdsf, id).reduce((total, { recordCount }) => total + recordCount, 0),
    },
    when('Submitted', ({ submittedAt }) => submittedAt),
    when('Started', ({ startedAt }) => startedAt),
    when('Ended', ({ endedAt }) => endedAt),
  ];
}

function filesOf({ jes }: Sdsf, jobId: string): SpoolFile[] {
  return jes.job(jobId) ? jes.spoolFiles(jobId) : [];
}

/** Work that is running or waiting comes first, and then the newest. */
function jobPanel(
  title: string,
  belongs: (job: JobStatus, sdsf: Sdsf) => boolean,
): (sdsf: Sdsf) => Service {
  const rank = ({ phase }: JobStatus): number => Number(phase === 'OUTPUT');
  return (sdsf) =>
    sdsf.screen.show(
      new TablePanel<JobStatus>(sdsf.screen, {
        title: `SDSF ${title} DISPLAY ALL CLASSES`,
        help: [
          ...ACTION_HELP,
          'Type over Prty or C to change the priority or class. FIND and SORT work too.',
          '',
          ...COMMON_HELP,
        ],
        prompt: PROMPT,
        heading: () => [sdsf.filters],
        action: { heading: 'NP', width: 4 },
        items: () =>
          sdsf
            .filtered(sdsf.jes.jobs())
            .filter((job) => belongs(job, sdsf))
            .reverse()
            .sort((left, right) => rank(left) - rank(right)),
        key: ({ id }) => id,
        columns: columnsOf(sdsf),
        whenEmpty: () => 'No jobs here. OWNER * and PREFIX * show those of everyone.',
        lineCommand: (command, job) => jobAction(sdsf, command, job),
        command: (reply) => sdsf.command(reply),
      }),
    );
}

function hasOutput(isHeld: boolean): (job: JobStatus, sdsf: Sdsf) => boolean {
  return ({ id, phase }, sdsf) =>
    phase === 'OUTPUT' && filesOf(sdsf, id).some(({ held }) => held === isHeld);
}

export const statusPanel = jobPanel('STATUS', () => true);
export const inputPanel = jobPanel(
  'INPUT QUEUE',
  ({ kind, phase }) => kind === 'JOB' && phase !== 'OUTPUT',
);
export const outputPanel = jobPanel('OUTPUT QUEUE', hasOutput(false));
export const heldPanel = jobPanel('HELD OUTPUT', hasOutput(true));

/** The queues of JES. */
import { completionText } from '../../../jes/completion.ts';
import type { JobPhase, JobStatus } from '../../../jes/jes.ts';
import { asidOf, type ViewDefinition } from '../context.ts';
import { type Cell, link, table, toned } from '../view.ts';

const SHOWN_OUTPUT = 30;

function outcomeOf({ completion }: JobStatus): Cell {
  const isGood = completion?.kind === 'code' && completion.code <= 4;
  return completion ? toned(completionText(completion), isGood ? 'good' : 'bad') : '';
}

export const JOBS_VIEW: ViewDefinition = {
  name: 'queues',
  operands: '',
  summary: 'the input, execution and output queues of JES, and its initiators',
  read({ system, jes }) {
    const jobs = jes.jobs();
    const on = (phase: JobPhase): JobStatus[] => jobs.filter((job) => job.phase === phase);
    const identify = ({ id, name, owner }: JobStatus): Cell[] => [id, toned(name, 'strong'), owner];
    const waiting = on('INPUT').sort((left, right) => right.priority - left.priority);
    const running = on('ACTIVE').map((job) => {
      const space = system.addressSpaces.find((each) => each.job?.jobId === job.id);
      return [
        ...identify(job),
        space?.job?.stepName ?? '',
        space ? link(asidOf(space), `spaces ${asidOf(space)}`) : '',
      ];
    });
    const { usedTracks, totalTracks } = jes.spoolUse();
    const heading = ['Job id', 'Name', 'Owner'];
    return {
      title: 'JES queues',
      about:
        'A job waits on the input queue until an initiator that serves its class is free. ' +
        'Its output stays on the spool until it is purged. ' +
        `The spool has ${usedTracks} of its ${totalTracks} tracks in use.`,
      sections: [
        table(
          'Input: waiting for an initiator',
          [...heading, 'Class', 'Priority', ''],
          waiting.map((job) => [
            ...identify(job),
            job.jobClass,
            job.priority,
            job.held ? toned('held', 'warn') : '',
          ]),
          'No job is waiting.',
        ),
        table(
          'Initiators',
          ['Number', 'Classes', 'State', 'Job'],
          jes
            .initiators()
            .map(({ number, classes, state, jobId = '' }) => [
              number,
              classes,
              state.toLowerCase(),
              jobId,
            ]),
        ),
        table('Execution', [...heading, 'Step', 'ASID'], running, 'Nothing is running.'),
        table(
          'Output: newest first',
          [...heading, 'Ended with'],
          on('OUTPUT')
            .slice(-SHOWN_OUTPUT)
            .reverse()
            .map((job) => [...identify(job), outcomeOf(job)]),
          'There is no output.',
        ),
      ],
    };
  },
};

/** The labs, for a student who has only the page. */
import { checkLab } from '../../labs/check.ts';
import { findLab, type LabSystem, listLabs, readLabPart } from '../../labs/labs.ts';
import { readJobDeck } from '../../system/text/job-deck.ts';
import { UserError } from '../../system/user-error.ts';
import { userFileOf } from './file-calls.ts';
import type { PageCalls } from './protocol.ts';
import { textFrom, type Visitor } from './visitor.ts';

/** The system as this visitor may use it. */
function labSystemOf(visitor: Visitor): LabSystem {
  const { mainframe, userId } = visitor;
  const { access } = mainframe;
  return {
    listMembers: (name) => access.listMembers(name),
    readRecords(name, member) {
      visitor.requireAccess({ resourceClass: 'DATASET', name, level: 'READ' });
      return access.readRecords(name, member);
    },
    listJobs: async () => (await access.listJobs()).filter(({ owner }) => owner === userId),
    runJob: (cards) => access.runJob(cards, { userId }),
  };
}

export function labCalls(visitor: Visitor): Pick<PageCalls, 'labs' | 'labPart' | 'checkLab'> {
  const system = labSystemOf(visitor);
  return {
    labs: () => listLabs(system),
    async labPart(wanted, part) {
      const { name } = await findLab(system, textFrom(wanted));
      return readLabPart(system, name, part === 'answer' ? 'answer' : 'job');
    },
    async checkLab(wanted, deck) {
      const lab = await findLab(system, textFrom(wanted));
      const jobs = readJobDeck(userFileOf(deck));
      if (jobs.length !== 1) throw new UserError(`This has ${jobs.length} jobs; a lab has one.`);
      const { job, goals, passed } = await checkLab(system, lab, jobs[0]);
      return { jobId: job.jobid, retcode: job.retcode, goals, passed };
    },
  };
}

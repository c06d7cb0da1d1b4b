/** SystemAccess to a system that runs in this process. The host's user acts as its owner. */
import { CodePage, type CodePageName } from '../../../cpu/encoding/ebcdic.ts';
import { MediumError } from '../../../devices/host.ts';
import { completionText } from '../../../jes/completion.ts';
import { type Jes, JesError, type JobStatus } from '../../../jes/jes.ts';
import type { CatalogEntry } from '../../../os/data/catalog/entries.ts';
import { dataSetsOf } from '../../../os/data/data-management.ts';
import type { DataSets } from '../../../os/data/data-sets.ts';
import { DataSetError } from '../../../os/data/errors.ts';
import type { System } from '../../../os/services/system.ts';
import * as xmit from '../../utilities/xmit/transfer.ts';
import { LOCAL_NODE, readXmit, writeXmit } from '../../utilities/xmit/xmit-file.ts';
import { UserError } from '../user-error.ts';
import { storeContents } from './data-set-changes.ts';
import { reportJob } from './job-report.ts';
import type {
  Contents,
  DataSetInfo,
  JobReport,
  JobSummary,
  MemberInfo,
  RecordFormat,
  RunJobOptions,
  SystemAccess,
} from './system-access.ts';

export const OWNER = 'IBMUSER';

/** Turns the refusals of the layers below into the one kind that front ends know. */
function refusing<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const isRefusal = [DataSetError, JesError, MediumError].some((kind) => error instanceof kind);
    throw isRefusal ? new UserError((error as Error).message) : error;
  }
}

function describe(dataSets: DataSets, entry: CatalogEntry): DataSetInfo {
  const dataSet = dataSets.find(entry.name);
  const cataloged = 'volumes' in entry ? entry.volumes[0]?.volser : undefined;
  return {
    name: entry.name,
    type: entry.type,
    volume: dataSet?.volume.volser ?? cataloged ?? null,
    dsorg: dataSet?.attributes.dsorg ?? null,
    recfm: dataSet?.attributes.recfm ?? null,
    lrecl: dataSet?.attributes.lrecl ?? null,
    blksize: dataSet?.attributes.blksize ?? null,
    tracks: dataSet?.tracks ?? null,
    usedTracks: dataSet?.usedTracks ?? null,
  };
}

export class LocalAccess implements SystemAccess {
  constructor(
    private readonly os: { readonly system: System },
    private readonly jes: Jes,
    private readonly whileRunning: <Result>(work: Promise<Result>) => Promise<Result>,
  ) {}

  async runJob(cards: readonly string[], options: RunJobOptions = {}): Promise<JobReport> {
    const job = refusing(() => this.jes.submit(cards, OWNER));
    const report = await this.whileRunning(this.reportAtEnd(job, options.codePage));
    if (options.purge) this.jes.purge(job.id);
    return report;
  }

  /** Nobody may be there to release a held job, so it is reported as it stands. */
  private reportAtEnd(job: JobStatus, codePage?: CodePageName): Promise<JobReport> {
    if (job.phase === 'OUTPUT' || job.held) return this.jobReport(job.id, codePage);
    return new Promise((resolve) => {
      const stopListening = this.jes.onJobEnd((ended) => {
        if (ended.id !== job.id) return;
        stopListening();
        resolve(this.jobReport(job.id, codePage));
      });
    });
  }

  async jobReport(jobId: string, codePage: CodePageName = '037'): Promise<JobReport> {
    const job = this.jes.job(jobId);
    if (!job) throw new UserError(`There is no job ${jobId} on the spool.`);
    return refusing(() => reportJob(this.jes, job, new CodePage(codePage)));
  }

  async listJobs(): Promise<JobSummary[]> {
    return this.jes.jobs().map(({ name, id, owner, phase, completion }) => ({
      jobname: name,
      jobid: id,
      owner,
      status: phase,
      retcode: completion ? completionText(completion) : null,
    }));
  }

  async listDataSets(pattern: string): Promise<DataSetInfo[]> {
    return this.look((dataSets) =>
      dataSets.catalog.list(pattern).map((entry) => describe(dataSets, entry)),
    );
  }

  async listMembers(name: string): Promise<MemberInfo[]> {
    const entries = this.look((dataSets) => dataSets.library(name).entries());
    return entries.map((entry) => ({ name: entry.name, alias: entry.alias }));
  }

  async readRecords(name: string, member?: string): Promise<Uint8Array[]> {
    return this.look((dataSets) => dataSets.readRecords(name, member));
  }

  async write(name: string, contents: Contents, format: RecordFormat): Promise<void> {
    const shared = contents instanceof Map;
    await this.change(name, shared, (dataSets) => storeContents(dataSets, name, contents, format));
  }

  async remove(name: string, member?: string): Promise<void> {
    await this.change(name, member !== undefined, (dataSets) => {
      if (member === undefined) dataSets.delete(name);
      else dataSets.library(name).remove(member);
    });
  }

  async transmit(name: string, member?: string): Promise<Uint8Array> {
    const members = member === undefined ? undefined : [member];
    const contents = this.look((dataSets) => xmit.contentsOfDataSet(dataSets, name, members));
    const here = { node: LOCAL_NODE, user: OWNER };
    return writeXmit({ from: here, to: here, name, contents }, this.os.system.now());
  }

  async receive(file: Uint8Array, name: string, member?: string): Promise<string> {
    const { contents } = refusing(() => readXmit(file));
    await this.change(name, false, (dataSets) =>
      xmit.storeContents(dataSets, contents, name, { member }),
    );
    if (contents.kind === 'sequential') return `${contents.records.length} records`;
    return member === undefined ? `${contents.source.entries.length} members` : `member ${member}`;
  }

  private look<Result>(work: (dataSets: DataSets) => Result): Result {
    return refusing(() => work(dataSetsOf(this.os.system)));
  }

  /** Takes the ENQ that a job would, so that no data set changes under a job that holds it. */
  private async change(
    name: string,
    shared: boolean,
    work: (dataSets: DataSets) => void,
  ): Promise<void> {
    const resource = { qname: 'SYSDSN', rname: name, shared };
    const look = this.look.bind(this);
    const outcome = this.os.system.runTask('HOSTCOPY', function* (task) {
      if (!task.tryEnq(resource)) {
        const holders = task.system
          .holdersOf(resource)
          .map(({ space }) => space.job?.jobName ?? space.name);
        return new UserError(`${name} is in use by ${holders.join(' and ')}.`);
      }
      try {
        return look(work);
      } catch (error) {
        if (error instanceof UserError) return error;
        throw error;
      }
    });
    const refusal = await this.whileRunning(outcome);
    if (refusal) throw refusal;
  }
}

/** The plain data that commands print as JSON and that the library hands out. Fields are only added. */

export interface StepReport {
  stepname: string;
  procstep: string | null;
  program: string;
  completion: string;
}

export interface SpoolReport {
  ddname: string;
  stepname: string | null;
  procstep: string | null;
  text: string;
}

/** A job that has ended, as `greenbar submit --json` prints it. */
export interface JobReport {
  jobname: string;
  jobid: string;
  retcode: string;
  steps: StepReport[];
  spool: SpoolReport[];
}

export interface JobSummary {
  jobname: string;
  jobid: string;
  owner: string;
  status: string;
  /** Null until the job has ended. */
  retcode: string | null;
}

/** A catalog entry, as `greenbar ls --json` prints it. The rest is null unless it is on a disk. */
export interface DataSetInfo {
  name: string;
  type: string;
  volume: string | null;
  dsorg: string | null;
  recfm: string | null;
  lrecl: number | null;
  blksize: number | null;
  tracks: number | null;
  usedTracks: number | null;
}

export interface MemberInfo {
  name: string;
  alias: boolean;
}

export interface RecordFormat {
  recfm: string;
  lrecl: number;
  /** 0 leaves it to the system. */
  blksize: number;
}

export interface NewUser {
  id: string;
  name?: string;
  password: string;
  operator?: boolean;
}

export interface UserInfo {
  id: string;
  name: string;
  groups: string[];
  /** SPECIAL, OPERATIONS and REVOKED. */
  attributes: string[];
}

/**
 * A data set that a subsystem serves, record by record: JES's in-stream data and SYSOUT, or a TSO
 * terminal. The subsystem puts one in a `DdRequest`; data management calls it and never imports it.
 */
import type { Service } from '../../services/service.ts';
import type { Task } from '../../services/task.ts';
import type { Attributes } from '../attributes.ts';

/** A method that never waits need not be a generator. Any of them may throw an `Abend`. */
export interface SubsystemDataSet {
  kind: 'sysin' | 'sysout' | 'terminal';
  /** For the JFCB and the messages: IBMUSER.PAY.JOB00001.D0000101.? */
  name: string;
  /** What it is if neither the program nor the JCL says: for in-stream data, its record length. */
  attributes?: Partial<Attributes>;
  /** Every OPEN starts again at the first record. */
  openInput?(task: Task): SubsystemReader;
  /** Every OPEN adds to the end. If `attributes.recfm` has A or M, records start with that control. */
  openOutput?(task: Task, attributes: Attributes): SubsystemWriter;
  /** At the end of the step, or earlier by FREE=CLOSE or SVC 99. */
  unallocate?(task: Task): Service | void;
}

export interface SubsystemReader {
  /** The next record, or undefined at the end. */
  read(): Service<Uint8Array | undefined>;
}

export interface SubsystemWriter {
  /** Called at each PUT with the data alone, which is not changed afterwards. */
  write(record: Uint8Array): Service | void;
  /** Also called when the task ends with the data set open. */
  close(): Service | void;
}

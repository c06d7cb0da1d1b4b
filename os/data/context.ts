/** What data management knows about one running system, and where other parts plug into it. */
import type { Service } from '../services/service.ts';
import type { System } from '../services/system.ts';
import type { Task } from '../services/task.ts';
import type { DataSetRequest } from './allocation/request.ts';
import type { Attributes } from './attributes.ts';
import type { VsamEntry } from './catalog/entries.ts';
import type { DataSets } from './data-sets.ts';
import type { TapeLibrary } from './tape/tape-library.ts';
import type { Volume } from './volume/volume.ts';

/** Takes over OPEN and CLOSE for control blocks that are not DCBs. */
export interface AccessMethod {
  /** Whether the block at this address of the caller's storage is its own, such as an ACB. */
  claims(task: Task, address: number): boolean;
  /** Both return the code for R15; the highest of a list is passed on. */
  open(task: Task, address: number, optionByte: number): Service<number>;
  close(task: Task, address: number, temporary: boolean): Service<number>;
}

/** What allocation and host programs ask of VSAM. The first two may throw a `DataSetError`. */
export interface VsamSupport {
  /** RECORG, or LIKE of a cluster, on a DD statement for a new data set. It catalogs the cluster. */
  define(task: Task, name: string, request: DataSetRequest): VsamEntry;
  /** DISP=(,DELETE) */
  delete(task: Task, name: string): void;
  /** Lets `openInput` and `openOutput` serve a cluster. */
  openInput?(task: Task, ddName: string): Service<VsamRecords<Uint8Array | undefined, void>>;
  openOutput?(task: Task, ddName: string): Service<VsamRecords<void, Uint8Array>>;
}

export interface VsamRecords<Result, Given> {
  attributes: Attributes;
  /** Reads the next record, or adds one. */
  transfer(record: Given): Service<Result>;
  close(): Service;
}

export interface DataContext {
  readonly dataSets: DataSets;
  readonly tapes: TapeLibrary;
  /** Whether a question to the operator would be answered. If not, the safe answer is assumed. */
  hasOperator(): boolean;
  deviceOf(volume: Volume): number;
  /** The disk at a device number, if there is one and it is labelled. */
  volumeAt(deviceNumber: number): Volume | undefined;
  readonly accessMethods: AccessMethod[];
  vsam: VsamSupport | undefined;
}

const contexts = new WeakMap<System, DataContext>();

export function setDataContext(system: System, context: DataContext): void {
  contexts.set(system, context);
}

export function dataOf(system: System): DataContext {
  const context = contexts.get(system);
  if (!context) throw new Error('Data management has not been installed.');
  return context;
}

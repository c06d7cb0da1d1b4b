/**
 * The system log: what it takes to undo each change of the units of work that have not ended.
 *
 * A change reaches the log before its cluster can be committed, and leaves it only after that.
 * So whenever the machine stops, undoing the whole log leaves just the work that was finished.
 * The log is JSON, cut into the records of a sequential data set.
 */
import { concatBytes, splitBytes } from '../../../cpu/encoding/bytes.ts';
import { fromEbcdic, toEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import type { DataSets } from '../../../os/data/data-sets.ts';
import { numberOfKey } from '../../../os/data/vsam/storage/keys.ts';
import type { VsamFile } from '../../../os/data/vsam/vsam-file.ts';

const VERSION = 1;
const RECORD_LENGTH = 4000;
/** An entry-sequenced record cannot be erased. By custom, this first byte marks it as gone. */
const DELETED_MARK = 0xff;

export interface Change {
  dataSet: string;
  /** The record's key in its base cluster. */
  key: string;
  /** Its bytes before the change, as characters of code page 037; absent if it was added. */
  before?: string;
}

/** Doing it twice does no harm, so a restart that is itself cut short can be repeated. */
export function undo(file: VsamFile, { key, before }: Change): void {
  const exists = file.store.get(key);
  const { organization } = file.definition;
  if (before !== undefined) {
    if (exists) file.replace({ key }, toEbcdic(before));
    else file.insert(toEbcdic(before), organization === 'NUMBERED' ? numberOfKey(key) : undefined);
  } else if (exists && organization === 'NONINDEXED') {
    file.replace({ key }, Uint8Array.of(DELETED_MARK, ...exists.data.subarray(1)));
  } else if (exists) {
    file.erase({ key });
  }
}

export class UndoLog {
  private readonly units = new Map<object, Change[]>();

  constructor(
    private readonly dataSets: DataSets,
    private readonly name: string,
  ) {
    if (dataSets.find(name)) return;
    dataSets.create(name, {
      attributes: { dsorg: 'PS', recfm: 'VB', lrecl: RECORD_LENGTH + 4 },
      space: { unit: 'CYL', primary: 1, secondary: 1 },
    });
    this.write();
  }

  /** What the last run of the region left unfinished, oldest first. */
  leftOver(): Change[] {
    const text = fromEbcdic(concatBytes(this.dataSets.readRecords(this.name)));
    return text === '' ? [] : (JSON.parse(text) as { changes: Change[] }).changes;
  }

  changesOf(unit: object): readonly Change[] {
    return this.units.get(unit) ?? [];
  }

  add(unit: object, change: Change): void {
    const changes = this.units.get(unit) ?? [];
    this.units.set(unit, changes);
    changes.push(change);
    this.write();
  }

  /** The moment at which a unit of work is over. Its clusters must have been committed. */
  forget(unit: object): void {
    if (this.units.delete(unit)) this.write();
  }

  write(): void {
    const text = JSON.stringify({ version: VERSION, changes: [...this.units.values()].flat() });
    this.dataSets.writeRecords(this.name, splitBytes(toEbcdic(text), RECORD_LENGTH));
  }
}

/** Storing and removing whole data sets and members for a front end. */
import type { DataSets } from '../../../os/data/data-sets.ts';
import { blocksOfRecords } from '../../../os/data/records/blocking.ts';
import { UserError } from '../user-error.ts';
import type { Contents, RecordFormat } from './system-access.ts';

const TRACK_BYTES = 50_000;
/** Room for what the user will add later, in tracks. */
const SPARE_TRACKS = 15;

function create(dataSets: DataSets, name: string, contents: Contents, format: RecordFormat): void {
  const isLibrary = contents instanceof Map;
  const records = isLibrary ? [...contents.values()].flat() : contents;
  const bytes = records.reduce((total, { length }) => total + length, 0);
  const primary = Math.ceil(bytes / TRACK_BYTES) + (isLibrary ? SPARE_TRACKS : 1);
  dataSets.create(name, {
    attributes: { ...format, dsorg: isLibrary ? 'PO' : 'PS' },
    space: { unit: 'TRK', primary, secondary: Math.max(primary, SPARE_TRACKS) },
    library: isLibrary,
  });
}

/** The members appear together, with the one change to the directory. */
function writeMembers(dataSets: DataSets, name: string, members: Map<string, Uint8Array[]>): void {
  const library = dataSets.library(name, { grow: true });
  const writer = library.newMember();
  const entries = [...members].map(([member, records]) => {
    for (const block of blocksOfRecords(records, library.dataSet.attributes)) writer.write(block);
    return { name: member, ttr: writer.endMember() };
  });
  library.stow(entries);
}

export function storeContents(
  dataSets: DataSets,
  name: string,
  contents: Contents,
  format: RecordFormat,
): void {
  const isNew = dataSets.catalog.find(name) === undefined;
  if (isNew) create(dataSets, name, contents, format);
  try {
    const dataSet = dataSets.require(name);
    // A data set that was allocated but never opened has no record format yet.
    if (dataSet.attributes.recfm === '') throw new UserError(`${name} has no record format yet.`);
    if (contents instanceof Map) writeMembers(dataSets, name, contents);
    else dataSets.writeRecords(name, contents);
  } catch (error) {
    if (isNew) dataSets.delete(name);
    throw error;
  }
}

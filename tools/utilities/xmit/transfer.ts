/** Between the contents of an XMIT file and data sets on disk. A refusal is a `DataSetError`. */
import { maxDataLength, recordKind, type Attributes } from '../../../os/data/attributes.ts';
import type { DataSets } from '../../../os/data/data-sets.ts';
import { DataSetError } from '../../../os/data/errors.ts';
import { adoptAttributes, byMember, copyMember, sourceOf } from '../iebcopy/members.ts';
import type { Contents } from './xmit-file.ts';

/** A new data set starts this large, and grows to what it needs as it is written. */
const FIRST_SPACE = { unit: 'TRK', primary: 15, secondary: 15 } as const;
const ENTRIES_PER_BLOCK = 3;
/** For a first guess at the size: what a track holds, and what a directory block takes of it. */
const TRACK_BYTES = 40_000;
const DIRECTORY_BLOCK_BYTES = 1000;

/** A whole data set, or just the named members of a library. */
export function contentsOfDataSet(dataSets: DataSets, name: string, members?: string[]): Contents {
  const { isPartitioned, attributes } = dataSets.require(name);
  if (!isPartitioned && !members) {
    return { kind: 'sequential', attributes, records: dataSets.readRecords(name) };
  }
  const library = dataSets.library(name);
  const source = sourceOf(library);
  for (const member of members ?? []) library.require(member);
  const entries = source.entries.filter((entry) => members?.includes(entry.name) ?? true);
  return { kind: 'library', source: { ...source, entries } };
}

/** Creates the data set if need be. Members replace those of the same names, and others stay. */
export function storeContents(
  dataSets: DataSets,
  contents: Contents,
  name: string,
  { member, volser }: { member?: string; volser?: string } = {},
): void {
  const isNew = dataSets.catalog.resolve(name) === undefined;
  if (isNew) createFor(dataSets, contents, name, member !== undefined, volser);
  try {
    if (contents.kind === 'library') storeMembers(dataSets, contents, name, member);
    else storeRecords(dataSets, contents, name, member);
  } catch (error) {
    if (isNew) dataSets.delete(name);
    throw error;
  }
}

function createFor(
  dataSets: DataSets,
  contents: Contents,
  name: string,
  hasMember: boolean,
  volser: string | undefined,
): void {
  const source = contents.kind === 'library' ? contents.source : undefined;
  const original = contents.kind === 'library' ? contents.source.attributes : contents.attributes;
  const bytes = (source?.entries ?? [])
    .flatMap((entry) => source!.blocksAt(entry))
    .reduce((sum, { data }) => sum + data.length, 0);
  const entries = source?.entries.length ?? 0;
  const isLibrary = source !== undefined || hasMember;
  const directoryBlocks = isLibrary ? Math.ceil(entries / ENTRIES_PER_BLOCK) + 10 : 0;
  const primary =
    FIRST_SPACE.primary +
    Math.ceil((bytes + DIRECTORY_BLOCK_BYTES * directoryBlocks) / TRACK_BYTES);
  const attributes: Attributes = { ...original, dsorg: isLibrary ? 'PO' : 'PS' };
  dataSets.create(name, {
    attributes,
    space: { ...FIRST_SPACE, primary, directoryBlocks },
    volser,
  });
}

function storeMembers(
  dataSets: DataSets,
  { source }: Extract<Contents, { kind: 'library' }>,
  name: string,
  member: string | undefined,
): void {
  let { entries } = source;
  if (member !== undefined) {
    const wanted = entries.length === 1 ? entries[0] : entries.find((one) => one.name === member);
    if (!wanted) throw new DataSetError('no-such-member', `The file has no member ${member}.`);
    entries = [{ ...wanted, name: member }];
  }
  const library = dataSets.library(name, { grow: true, commit: false });
  adoptAttributes(library, source.attributes);
  for (const names of byMember(entries)) copyMember(source, names, library);
  library.dataSet.volume.commit();
}

function storeRecords(
  dataSets: DataSets,
  { attributes, records }: Extract<Contents, { kind: 'sequential' }>,
  name: string,
  member: string | undefined,
): void {
  const dataSet = dataSets.require(name);
  if (dataSet.attributes.recfm === '') {
    dataSet.attributes = { ...attributes, dsorg: dataSet.attributes.dsorg };
  }
  const own = dataSet.attributes;
  if (
    recordKind(own.recfm) !== recordKind(attributes.recfm) ||
    maxDataLength(own) < maxDataLength(attributes)
  ) {
    const theirs = `RECFM=${attributes.recfm},LRECL=${attributes.lrecl}`;
    const text = `${name} has RECFM=${own.recfm},LRECL=${own.lrecl}, and the file has ${theirs}.`;
    throw new DataSetError('bad-attributes', text);
  }
  dataSets.writeRecords(name, records, member);
}

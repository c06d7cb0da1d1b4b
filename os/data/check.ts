/** Looks for what should never be: for `greenbar check`, and for tests. It changes nothing. */
import { compareBytes } from '../../cpu/encoding/bytes.ts';
import { MediumError } from '../../devices/host.ts';
import { isDiskType } from '../../devices/disk/geometry.ts';
import type { CatalogEntry } from './catalog/entries.ts';
import type { DataSets } from './data-sets.ts';
import { blockAt, readBlocks } from './disk/blocks.ts';
import { decodeEntry, nameOfEntry } from './disk/directory-entry.ts';
import type { DiskDataSet } from './disk/disk-data-set.ts';
import { Library } from './disk/library.ts';
import { DataSetError } from './errors.ts';
import { isTemporaryName, volumeDataSetName } from './names.ts';
import { Deblocker } from './records/blocking.ts';
import type { Extent } from './volume/extents.ts';
import type { Volume } from './volume/volume.ts';

export interface Finding {
  /** Damage loses data. A note is a state that jobs can rightly make, such as an uncataloged data set. */
  severity: 'damage' | 'note';
  text: string;
}

/** With `readData`, every block of every sequential data set and member is read as well. */
export function checkDataSets(dataSets: DataSets, { readData = false } = {}): Finding[] {
  const findings = dataSets.volumes.flatMap((volume) => checkVolume(volume, readData));
  return [...findings, ...guarded('The catalog', () => checkCatalog(dataSets))];
}

export function checkVolume(volume: Volume, readData = false): Finding[] {
  const where = `Volume ${volume.volser}`;
  return guarded(where, () => [
    ...checkSpace(volume).map((text) => damage(`${where}: ${text}`)),
    ...volume.list().flatMap((dataSet) => {
      const subject = `${dataSet.name} on ${volume.volser}`;
      return guarded(subject, () =>
        checkDataSet(dataSet, readData).map((text) => damage(`${subject}: ${text}`)),
      );
    }),
  ]);
}

function damage(text: string): Finding {
  return { severity: 'damage', text };
}

function guarded(subject: string, check: () => Finding[]): Finding[] {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof DataSetError || error instanceof MediumError)) throw error;
    return [damage(`${subject}: ${error.message}`)];
  }
}

function checkSpace(volume: Volume): string[] {
  const problems: string[] = [];
  const owners = [
    { name: 'the volume label', firstTrack: 0, tracks: 1 },
    { name: 'the VTOC', ...volume.vtoc.extent },
    ...volume.list().flatMap(({ name, extents }) => extents.map((extent) => ({ name, ...extent }))),
  ].sort((a, b) => a.firstTrack - b.firstTrack);
  const endOf = ({ firstTrack, tracks }: Extent): number => firstTrack + tracks;
  let furthest = owners[0];
  for (const owner of owners.slice(1)) {
    if (owner.firstTrack < endOf(furthest))
      problems.push(`${owner.name} and ${furthest.name} share track ${owner.firstTrack}.`);
    if (owner.tracks < 1 || endOf(owner) > volume.disk.trackCount)
      problems.push(`${owner.name} has an extent that is not on the volume.`);
    if (endOf(owner) > endOf(furthest)) furthest = owner;
  }
  const recorded = volume.vtoc.recordedFreeSpace();
  if (recorded && JSON.stringify(recorded) !== JSON.stringify(volume.freeSpace())) {
    problems.push('the format-5 DSCBs do not agree with the space that is free.');
  }
  return problems;
}

function checkDataSet(dataSet: DiskDataSet, readData: boolean): string[] {
  const { dscb, extents, attributes } = dataSet;
  if (dscb.DS1NOEPV !== extents.length)
    return [`its label counts ${dscb.DS1NOEPV} extents, and lists ${extents.length}.`];
  if (dataSet.usedTracks > dataSet.tracks) return ['its last block is beyond its last track.'];
  const readFrom = (ttr: number): void => {
    const deblocker = new Deblocker(attributes);
    for (const { data } of readBlocks(dataSet, ttr)) deblocker.split(data);
  };
  if (!dataSet.isPartitioned) {
    if (readData && attributes.dsorg === 'PS' && dscb.DS1VOLSQ <= 1 && !dataSet.heldBy) readFrom(1);
    return [];
  }

  const problems: string[] = [];
  const { directory } = new Library(dataSet);
  if (directory.usedBlockCount === 0) problems.push('its directory has no end.');
  directory.entries().forEach((bytes, index, all) => {
    const { name, ttr } = decodeEntry(bytes);
    const isInOrder =
      index === 0 || compareBytes(nameOfEntry(all[index - 1]), nameOfEntry(bytes)) < 0;
    if (!isInOrder) problems.push(`member ${name} is out of order in the directory.`);
    if (ttr > dscb.DS1LSTAR || !blockAt(dataSet, ttr))
      problems.push(`member ${name} points to no block.`);
    else if (readData) readFrom(ttr);
  });
  return problems;
}

function checkCatalog(dataSets: DataSets): Finding[] {
  const entries = dataSets.catalog.list();
  const findings = entries.flatMap((entry) => checkEntry(dataSets, entry));
  const names = new Set(entries.map(({ name }) => name));
  for (const volume of dataSets.volumes) {
    for (const { name } of volume.list()) {
      if (names.has(name) || isTemporaryName(name) || name === volumeDataSetName(volume.volser))
        continue;
      findings.push({ severity: 'note', text: `${name} on ${volume.volser} is not cataloged.` });
    }
  }
  return findings;
}

function checkEntry(dataSets: DataSets, entry: CatalogEntry): Finding[] {
  const { name } = entry;
  const isMissing = (other: string): boolean => !dataSets.catalog.find(other);
  if (entry.type === 'gdg') {
    return entry.generations
      .filter(isMissing)
      .map((each) => damage(`The group ${name} lists ${each}, which is not cataloged.`));
  }
  if (entry.type === 'alias') {
    return isMissing(entry.relatesTo)
      ? [{ severity: 'note', text: `The alias ${name} leads to no entry.` }]
      : [];
  }
  const [first] = entry.volumes;
  const hasTracks = entry.type !== 'cluster' && entry.type !== 'aix' && entry.type !== 'path';
  if (
    !hasTracks ||
    !first ||
    !isDiskType(first.deviceType) ||
    dataSets.volume(first.volser)?.find(name)
  )
    return [];
  return [{ severity: 'note', text: `${name} is cataloged on ${first.volser}, but is not there.` }];
}

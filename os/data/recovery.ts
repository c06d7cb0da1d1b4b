/** At IPL: finishes or undoes whatever was under way when the system was killed. */
import { finishRename } from './catalog/renaming.ts';
import { catalogVolume, type DataSets } from './data-sets.ts';
import type { DiskDataSet } from './disk/disk-data-set.ts';
import { isTemporaryName, nameProblem } from './names.ts';
import { markPending, Pending, pendingOf } from './volume/pending.ts';
import { deleteVsam } from './vsam/entries.ts';
import { removeStatistics } from './vsam/storage/statistics.ts';

export interface Recovered {
  name: string;
  volser: string;
  outcome: 'CATALOGED' | 'DELETED';
}

/** Returns what became of the permanent data sets. */
export function recoverDataSets(dataSets: DataSets): Recovered[] {
  for (const entry of dataSets.catalog.files().flatMap((file) => file.entries())) {
    finishRename(dataSets, entry);
    if (entry.type === 'cluster' && isTemporaryName(entry.name)) deleteVsam(dataSets, entry);
  }

  const writable = dataSets.volumes.filter(({ disk }) => !disk.readOnly);
  const all = writable.flatMap((volume) => volume.list());
  const temporary = all.filter(({ name }) => isTemporaryName(name));
  for (const part of temporary) part.volume.scratch(part, { erase: true });
  for (const { volume } of temporary) volume.commit();

  return all
    .filter((part) => pendingOf(part) !== Pending.nothing && !temporary.includes(part))
    .sort((a, b) => a.dscb.DS1VOLSQ - b.dscb.DS1VOLSQ)
    .flatMap((part) => {
      const outcome = settle(dataSets, part);
      return outcome ? [{ name: part.name, volser: part.volume.volser, outcome }] : [];
    });
}

/** The parts of a data set come here in the order of their volumes. */
function settle(dataSets: DataSets, part: DiskDataSet): Recovered['outcome'] | undefined {
  const { name, volume } = part;
  const isCataloged = joinOwnEntry(dataSets, part);
  if (!isCataloged && pendingOf(part) === Pending.scratch) {
    if (part.attributes.dsorg === 'VS') removeStatistics(part);
    volume.scratch(part);
    volume.commit();
    return 'DELETED';
  }
  const canBeCataloged = !isCataloged && !dataSets.catalog.find(name) && !nameProblem(name);
  if (canBeCataloged) {
    dataSets.addToCatalog({ type: 'nonvsam', name, volumes: [catalogVolume(volume)] });
  }
  markPending([part], Pending.nothing);
  return canBeCataloged ? 'CATALOGED' : undefined;
}

/** Whether any catalog leads to the data set. An entry that lacks this later volume is given it. */
function joinOwnEntry(dataSets: DataSets, part: DiskDataSet): boolean {
  for (const file of dataSets.catalog.files()) {
    const entry = file.get(part.name);
    if (!entry || !('volumes' in entry)) continue;
    const listed = entry.volumes.map(({ volser }) => dataSets.volume(volser));
    if (listed.includes(part.volume)) return true;
    if (part.dscb.DS1VOLSQ > 1 && listed[0]?.volser === part.dscb.DS1DSSN) {
      const volumes = [...entry.volumes, catalogVolume(part.volume)];
      dataSets.catalog.replace({ ...entry, volumes }, [file.name]);
      return true;
    }
  }
  return false;
}

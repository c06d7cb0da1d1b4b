import { toEbcdic, trimmedFromEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { CkdVolume } from '../../../devices/disk/volume.ts';
import { DataSets } from '../../../os/data/data-sets.ts';
import { DataSetError } from '../../../os/data/errors.ts';
import { initializeVolume } from '../../../os/data/volume/initialize.ts';

export const FB80 = { dsorg: 'PS', recfm: 'FB', lrecl: 80 } as const;
export const LIBRARY = { recfm: 'FB', lrecl: 80, blksize: 3120 } as const;

/** SYSCAT with the master catalog, then WORK01 and WORK02. */
export function makeDataSets(cylinders = 100) {
  const disks = ['SYSCAT', 'WORK01', 'WORK02'].map((volser) => {
    const disk = CkdVolume.inMemory('3390', cylinders);
    initializeVolume(disk, { volser });
    return disk;
  });
  const dataSets = new DataSets(disks);
  dataSets.createMasterCatalog('SYSCAT');
  return dataSets;
}

/** What an IPL after a kill would find: only what has been committed. */
export function afterKill(dataSets: DataSets) {
  return new DataSets(dataSets.volumes.map(({ disk }) => CkdVolume.open(disk.file)));
}

export const cards = (...lines: string[]) => lines.map((line) => toEbcdic(line, 80));
export const numbered = (count: number) =>
  Array.from({ length: count }, (_, index) => toEbcdic(`RECORD ${index + 1}`, 80));
export const text = (records: Uint8Array[]) => records.map(trimmedFromEbcdic);

export function problemOf(work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (error instanceof DataSetError) return error.problem;
    throw error;
  }
  return undefined;
}

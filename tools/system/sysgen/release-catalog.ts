import { catalogVolume, type DataSets } from '../../../os/data/data-sets.ts';
import { IPL_VOLUME } from '../../../os/data/names.ts';
import { LIBRARY_ALIASES } from './layout.ts';

/** Enters whatever the IPL volume holds in the site's catalog. A name that is taken is left alone. */
export function catalogRelease(dataSets: DataSets): void {
  const { catalog } = dataSets;
  const volume = dataSets.requireVolume(IPL_VOLUME);
  const volumes = [{ ...catalogVolume(volume), volser: IPL_VOLUME }];
  for (const { name } of volume.list()) {
    if (!catalog.find(name)) catalog.add({ type: 'nonvsam', name, volumes });
  }
  for (const [name, relatesTo] of Object.entries(LIBRARY_ALIASES)) {
    if (!catalog.find(name)) catalog.add({ type: 'alias', name, relatesTo });
  }
}

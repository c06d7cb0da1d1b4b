/** What a catalog knows about a name. Entries are stored as JSON, so fields may only be added. */

export interface CatalogVolume {
  /** `******` stands for the IPL volume. */
  volser: string;
  /** A device type such as 3390 or 3490. */
  deviceType: string;
  /** Which file of a tape, from 1. */
  fileSequence?: number;
}

interface CommonEntry {
  name: string;
  /** Dates, as yyyyddd. */
  created?: number;
  expires?: number;
  owner?: string;
  /** Only while a rename is under way: the name that the volumes may still have. */
  formerName?: string;
}

export interface NonVsamEntry extends CommonEntry {
  type: 'nonvsam';
  volumes: CatalogVolume[];
}

/** Another name for a data set, or the first qualifiers that lead to a user catalog. */
export interface AliasEntry extends CommonEntry {
  type: 'alias';
  relatesTo: string;
}

export interface GenerationGroupEntry extends CommonEntry {
  type: 'gdg';
  limit: number;
  /** A generation that rolls off is also scratched from its volume. */
  scratch: boolean;
  /** When the limit is passed, all older generations roll off, not just the oldest. */
  empty: boolean;
  /** The whole names of the generations, oldest first. The catalog keeps this list. */
  generations: string[];
}

export interface UserCatalogEntry extends CommonEntry {
  type: 'usercatalog';
  volumes: CatalogVolume[];
}

/** A part of a VSAM data set. The catalog stores `details` for VSAM and does not look into it. */
export interface VsamEntry extends CommonEntry {
  type: 'cluster' | 'data' | 'index' | 'aix' | 'path';
  /** Where allocation finds it. */
  volumes: CatalogVolume[];
  details: unknown;
}

export type CatalogEntry =
  NonVsamEntry | AliasEntry | GenerationGroupEntry | UserCatalogEntry | VsamEntry;

export function isVsamEntry(entry: CatalogEntry): entry is VsamEntry {
  return 'details' in entry;
}

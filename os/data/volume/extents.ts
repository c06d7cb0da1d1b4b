/** Runs of tracks, and the addresses of blocks within them. */

/** Tracks are numbered from the start of the volume: cylinder times heads, plus head. */
export interface Extent {
  firstTrack: number;
  tracks: number;
}

/** A block's place in its data set: a relative track in two bytes, then a record number from 1. */
export function makeTtr(track: number, record: number): number {
  return track * 0x100 + record;
}

export function trackOfTtr(ttr: number): number {
  return ttr >>> 8;
}

export function recordOfTtr(ttr: number): number {
  return ttr & 0xff;
}

/** Two bytes of relative track reach no further than this on one volume. */
export const MAX_DATA_SET_TRACKS = 0xffff;

export function totalTracks(extents: readonly Extent[]): number {
  return extents.reduce((total, extent) => total + extent.tracks, 0);
}

/** The volume's track that holds a relative track, or undefined beyond the last extent. */
export function locateTrack(
  extents: readonly Extent[],
  relativeTrack: number,
): { extent: number; track: number } | undefined {
  let rest = relativeTrack;
  for (let extent = 0; extent < extents.length; extent++) {
    if (rest < extents[extent].tracks) return { extent, track: extents[extent].firstTrack + rest };
    rest -= extents[extent].tracks;
  }
  return undefined;
}

/** The reverse of `locateTrack`. */
export function relativeTrackOf(extents: readonly Extent[], extent: number, track: number): number {
  return totalTracks(extents.slice(0, extent)) + track - extents[extent].firstTrack;
}

/** The first `tracks` tracks of the extents. */
export function truncateExtents(extents: readonly Extent[], tracks: number): Extent[] {
  const kept: Extent[] = [];
  let rest = tracks;
  for (const extent of extents) {
    if (rest <= 0) break;
    kept.push({ firstTrack: extent.firstTrack, tracks: Math.min(rest, extent.tracks) });
    rest -= extent.tracks;
  }
  return kept;
}

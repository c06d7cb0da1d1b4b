/** Finding room on a volume. */
import { roundUp } from '../../../cpu/encoding/bytes.ts';
import type { Extent } from './extents.ts';
import type { Space } from './space.ts';

/** One request for space is met in at most this many pieces. */
const MAX_PIECES = 5;

export interface TrackRequest {
  tracks: number;
  /** Extents start and end on multiples of this: the tracks of a cylinder, or 1. */
  boundary: number;
  placement?: Space['placement'];
  /** ABSTR */
  startTrack?: number;
}

/** The gaps between the extents in use, in track order. */
export function freeExtents(used: readonly Extent[], volumeTracks: number): Extent[] {
  const free: Extent[] = [];
  let next = 0;
  for (const { firstTrack, tracks } of used.toSorted((a, b) => a.firstTrack - b.firstTrack)) {
    if (firstTrack > next) free.push({ firstTrack: next, tracks: firstTrack - next });
    next = Math.max(next, firstTrack + tracks);
  }
  if (next < volumeTracks) free.push({ firstTrack: next, tracks: volumeTracks - next });
  return free;
}

/** The first gap that is large enough, or else up to five of the largest. */
export function chooseExtents(
  free: readonly Extent[],
  request: TrackRequest,
): Extent[] | undefined {
  const { tracks, placement, startTrack } = request;
  if (tracks === 0) return [];
  if (startTrack !== undefined) {
    const holds = (gap: Extent): boolean =>
      gap.firstTrack <= startTrack && startTrack + tracks <= gap.firstTrack + gap.tracks;
    return free.some(holds) ? [{ firstTrack: startTrack, tracks }] : undefined;
  }

  const gaps = free.map((gap) => align(gap, request.boundary)).filter((gap) => gap.tracks > 0);
  const largest = gaps.toSorted((a, b) => b.tracks - a.tracks).slice(0, MAX_PIECES);
  if (placement === 'MXIG' || placement === 'ALX') {
    const whole = largest.filter((gap) => gap.tracks >= tracks);
    if (whole.length === 0) return undefined;
    return placement === 'MXIG' ? whole.slice(0, 1) : whole;
  }

  const fitting = gaps.find((gap) => gap.tracks >= tracks);
  if (fitting) return [{ firstTrack: fitting.firstTrack, tracks }];
  if (placement === 'CONTIG') return undefined;

  const pieces: Extent[] = [];
  let needed = tracks;
  for (const gap of largest) {
    pieces.push({ firstTrack: gap.firstTrack, tracks: Math.min(gap.tracks, needed) });
    needed -= gap.tracks;
    if (needed <= 0) return pieces;
  }
  return undefined;
}

function align({ firstTrack, tracks }: Extent, boundary: number): Extent {
  const start = roundUp(firstTrack, boundary);
  const end = Math.floor((firstTrack + tracks) / boundary) * boundary;
  return { firstTrack: start, tracks: end - start };
}

/** Disk volumes: the map, the VTOC, and any track as it is recorded. */
import { printableText } from '../../../cpu/encoding/ebcdic.ts';
import { hex } from '../../../cpu/encoding/hex.ts';
import { dataOf } from '../../../os/data/context.ts';
import { dataSetsOf } from '../../../os/data/data-management.ts';
import { IPL_VOLUME } from '../../../os/data/names.ts';
import {
  type Extent,
  recordOfTtr,
  totalTracks,
  trackOfTtr,
} from '../../../os/data/volume/extents.ts';
import type { Volume } from '../../../os/data/volume/volume.ts';
import { UserError } from '../../system/user-error.ts';
import { dumpRows, keyText } from '../bytes.ts';
import { type Context, requireOperator, requireRead, type ViewDefinition } from '../context.ts';
import {
  type Cell,
  link,
  type MapSection,
  type Section,
  table,
  toned,
  type View,
} from '../view.ts';
import type { RecordAddress } from '../../../os/data/volume/dscb-codec.ts';

const SHOWN_OF_RECORD = 32;
const LONGEST_DUMP = 4096;

export function trackLink(volume: Volume, track: number, record?: number): Cell {
  const { cylinder, head } = volume.disk.trackAddress(track);
  const place = [cylinder, head, ...(record === undefined ? [] : [record])];
  return link(place.join('/'), `track ${volume.volser} ${place.join(' ')}`);
}

export function dscbLink(volume: Volume, address: RecordAddress): Cell {
  return trackLink(volume, trackOfTtr(address), recordOfTtr(address));
}

function holds({ firstTrack, tracks }: Extent, track: number): boolean {
  return track >= firstTrack && track < firstTrack + tracks;
}

function listOfVolumes({ system }: Context): View {
  const rows = dataSetsOf(system).volumes.map((volume) => {
    const free = totalTracks(volume.freeSpace());
    const { volser, geometry, disk } = volume;
    return [
      link(volser, `volumes ${volser}`),
      hex(dataOf(system).deviceOf(volume), 3),
      geometry.type,
      disk.trackCount / geometry.heads,
      volume.list().length,
      disk.trackCount - free,
      free,
    ];
  });
  return {
    title: 'Disk volumes',
    about:
      'Each volume has a label on its first track, which points to its table of contents, the ' +
      'VTOC. Choose one to see how its tracks are used.',
    sections: [
      table(
        undefined,
        ['Volume', 'Device', 'Type', 'Cylinders', 'Data sets', 'Tracks used', 'Tracks free'],
        rows,
      ),
    ],
  };
}

function mapOf(volume: Volume): MapSection {
  const owned = volume.list().flatMap(({ name, extents }) =>
    extents.map((extent) => ({
      ...extent,
      label: name,
      link: `dataset ${name} ${volume.volser}`,
    })),
  );
  const free = volume.freeSpace().map((extent) => ({ ...extent, label: 'free', link: undefined }));
  const parts: MapSection['parts'] = [];
  let next = 0;
  const add = (
    label: string,
    firstTrack: number,
    tracks: number,
    request: string | undefined,
  ): void => {
    const { cylinder, head } = volume.disk.trackAddress(firstTrack);
    const detail = `from ${cylinder}/${head}  ${tracks} tracks`;
    if (tracks > 0)
      parts.push({ label, size: tracks, detail, link: request, isFree: label === 'free' });
  };
  for (const { firstTrack, tracks, label, link: request } of [...owned, ...free].sort(
    (a, b) => a.firstTrack - b.firstTrack,
  )) {
    add('label and VTOC', next, firstTrack - next, `track ${volume.volser} 0 0`);
    add(label, firstTrack, tracks, request);
    next = firstTrack + tracks;
  }
  return { kind: 'map', title: 'Its tracks, from cylinder 0', parts };
}

export const VOLUMES_VIEW: ViewDefinition = {
  name: 'volumes',
  operands: '[VOLSER]',
  summary: 'the disks; or the map and VTOC of one',
  read(context, [volser]) {
    if (volser === undefined) return listOfVolumes(context);
    const volume = dataSetsOf(context.system).requireVolume(volser);
    const rows = volume.list().map(({ name, attributes, tracks, usedTracks, extents, address }) => {
      const { dsorg = '', recfm, lrecl, blksize } = attributes;
      return [
        link(name, `dataset ${name} ${volume.volser}`),
        dsorg,
        recfm,
        lrecl,
        blksize,
        `${usedTracks}/${tracks}`,
        extents.length,
        dscbLink(volume, address),
      ];
    });
    return {
      title: `Volume ${volume.volser}`,
      about:
        'The VTOC has a format-1 DSCB for each data set, with its attributes and extents. ' +
        'Places are given as cylinder/head/record.',
      sections: [
        mapOf(volume),
        table(
          'VTOC',
          ['Data set', 'Org', 'RECFM', 'LRECL', 'BLKSIZE', 'Tracks', 'Extents', 'DSCB'],
          rows,
          'It has no data sets.',
        ),
      ],
    };
  },
};

/** Free tracks still hold what was deleted from them. */
function requireTrackAccess(context: Context, volume: Volume, track: number): string {
  const owner = volume.list().find(({ extents }) => extents.some((extent) => holds(extent, track)));
  const isFree = volume.freeSpace().some((extent) => holds(extent, track));
  if (owner?.heldBy || isFree)
    requireOperator(context, isFree ? 'a free track' : `the tracks of ${owner!.name}`);
  else if (owner) requireRead(context, owner.name);
  return owner?.name ?? (isFree ? 'no data set' : 'the label and the VTOC');
}

export const TRACK_VIEW: ViewDefinition = {
  name: 'track',
  operands: '[VOLSER] [CYLINDER] [HEAD] [RECORD]',
  summary: 'the count, key and data of each record on a track',
  read(context, [volser = IPL_VOLUME, ...numbers]) {
    const volume = dataSetsOf(context.system).requireVolume(volser);
    const { disk, geometry } = volume;
    const [cylinder = 0, head = 0, wanted] = numbers.map(Number);
    const track = disk.trackNumber(cylinder, head);
    if (
      !numbers.every((text) => /^\d+$/.test(text)) ||
      head >= geometry.heads ||
      track >= disk.trackCount
    ) {
      throw new UserError(
        `${volume.volser} has cylinders 0 to ${disk.trackCount / geometry.heads - 1} and heads ` +
          `0 to ${geometry.heads - 1}, in decimal.`,
      );
    }
    const owner = requireTrackAccess(context, volume, track);
    const records = disk.readTrack(track);
    const rows = records.map(({ record, key, data }) => [
      trackLink(volume, track, record),
      key.length,
      data.length,
      keyText(key),
      data.length === 0
        ? toned('end-of-file mark', 'warn')
        : printableText(data.subarray(0, SHOWN_OF_RECORD)),
    ]);
    const sections: Section[] = [
      table(
        undefined,
        ['Record', 'Key length', 'Data length', 'Key', 'Data begins'],
        rows,
        'The track is empty.',
      ),
    ];
    const chosen = records.find(({ record }) => record === wanted);
    if (chosen)
      sections.unshift(
        table(
          `Data of record ${wanted}`,
          ['Offset', 'Words', 'Text'],
          dumpRows(chosen.data.subarray(0, LONGEST_DUMP), 0, 4),
        ),
      );
    const neighbours = [track - 1, track + 1]
      .filter((each) => each >= 0 && each < disk.trackCount)
      .map((each) => trackLink(volume, each));
    return {
      title: `Track ${cylinder}/${head} of ${volume.volser}`,
      about:
        `It belongs to ${owner}. A record is a count field, perhaps a key, and data; each costs ` +
        'a gap too, which is why large blocks fill a track best. ' +
        `${Math.round((100 * disk.track(track).balance) / geometry.trackSpace)}% of it is unused.`,
      sections: [
        ...sections,
        table(undefined, undefined, [
          ['Go', ...neighbours, link(volume.volser, `volumes ${volume.volser}`)],
        ]),
      ],
    };
  },
};

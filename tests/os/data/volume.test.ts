import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GEOMETRIES } from '../../../devices/disk/geometry.ts';
import { CkdVolume } from '../../../devices/disk/volume.ts';
import { mergeAttributes } from '../../../os/data/attributes.ts';
import { checkDataSets, checkVolume } from '../../../os/data/check.ts';
import { readBlocks } from '../../../os/data/disk/blocks.ts';
import { createDataSet } from '../../../os/data/disk/create.ts';
import { totalTracks } from '../../../os/data/volume/extents.ts';
import { initializeVolume } from '../../../os/data/volume/initialize.ts';
import { bestBlockSize, tracksFor } from '../../../os/data/volume/space.ts';
import { Volume } from '../../../os/data/volume/volume.ts';
import { afterKill, cards, FB80, makeDataSets, numbered, problemOf, text } from './support.ts';

const smallVolume = (cylinders = 20) =>
  initializeVolume(CkdVolume.inMemory('3390', cylinders), { volser: 'SMALL1' });

test.each([
  [80, 10_000, 129],
  [3120, 257, 18],
  [27920, 29, 15],
])('10,000 cards at BLKSIZE=%i make %i blocks on %i tracks', (blksize, blocks, tracks) => {
  const dataSets = makeDataSets();
  const space = { unit: 'TRK', primary: 200 } as const;
  const dataSet = dataSets.create('A.CARDS', { attributes: { ...FB80, blksize }, space });
  dataSets.writeRecords('A.CARDS', numbered(10_000));
  expect([...readBlocks(dataSet)].length).toBe(blocks);
  expect(dataSet.usedTracks).toBe(tracks);
  expect(text(afterKill(dataSets).readRecords('A.CARDS')).at(-1)).toBe('RECORD 10000');
});

test('the best block is half a track, and AVGREC counts records', () => {
  expect(bestBlockSize(GEOMETRIES['3390'])).toBe(27998);
  expect(bestBlockSize(GEOMETRIES['3380'])).toBe(23476);
  const space = { unit: 80, primary: 500_000, averageRecord: 'U' } as const;
  const attributes = mergeAttributes({ blksize: 27920 });
  expect(tracksFor(space.primary, space, GEOMETRIES['3390'], attributes)).toBe(717);
});

test('a format 3 comes with the fourth extent, and there is no seventeenth', () => {
  const volume = smallVolume();
  const dataSet = createDataSet(volume, 'A.B', {
    space: { unit: 'TRK', primary: 1, secondary: 1 },
  });
  for (let extents = 2; extents <= 16; extents++) {
    dataSet.extend();
    expect(volume.vtoc.addressesOfFormat('3').length).toBe(extents > 3 ? 1 : 0);
  }
  expect(problemOf(() => dataSet.extend())).toBe('too-many-extents');
  dataSet.release(2);
  expect(volume.vtoc.addressesOfFormat('3')).toEqual([]);
});

test('primary space comes in at most five pieces, or one with CONTIG', () => {
  const volume = smallVolume(3);
  const tracks = (primary: number, placement?: 'CONTIG') => ({
    space: { unit: 'TRK' as const, primary, placement },
  });
  const all = Array.from({ length: 30 }, (_, index) =>
    createDataSet(volume, `A.N${index}`, tracks(1)),
  );
  all.filter((_, index) => index % 2 === 0).forEach((each) => volume.scratch(each));
  expect(problemOf(() => createDataSet(volume, 'A.SIX', tracks(6)))).toBe('volume-full');
  expect(problemOf(() => createDataSet(volume, 'A.TWO', tracks(2, 'CONTIG')))).toBe('volume-full');
  expect(createDataSet(volume, 'A.FIVE', tracks(5)).extents.length).toBe(5);
});

test('a full VTOC refuses one more data set and stays sound', () => {
  const volume = smallVolume();
  const create = (index: number) =>
    createDataSet(volume, `A.N${index}`, { space: { unit: 'TRK', primary: 0 } });
  for (let index = 0; index < 14 * 50 - 2; index++) create(index);
  expect(problemOf(() => create(9999))).toBe('vtoc-full');
  expect(checkVolume(volume)).toEqual([]);
});

test('whatever is done to a VTOC, its free space and its extents add up to the volume', () => {
  const change = fc.record({
    verb: fc.constantFrom('create', 'create', 'extend', 'extend', 'release', 'rename', 'scratch'),
    name: fc.integer({ min: 0, max: 59 }).map((number) => `A.N${number}`),
    unit: fc.constantFrom('TRK' as const, 'TRK' as const, 'CYL' as const),
    amount: fc.integer({ min: 1, max: 6 }),
  });
  const property = fc.property(fc.array(change, { minLength: 250, maxLength: 300 }), (changes) => {
    const volume = smallVolume(30);
    for (const { verb, name, unit, amount } of changes) {
      const dataSet = volume.find(name);
      problemOf(() => {
        if (verb === 'create')
          createDataSet(volume, name, { space: { unit, primary: amount, secondary: 1 } });
        else if (verb === 'extend') for (let count = 0; count < amount; count++) dataSet?.extend();
        else if (verb === 'release') dataSet?.release(amount);
        else if (dataSet && verb === 'rename') volume.rename(dataSet, `A.N${amount}`);
        else if (dataSet) volume.scratch(dataSet);
      });
    }
    volume.commit();
    const reread = Volume.mount(CkdVolume.open(volume.disk.file))!;
    const layout = (each: Volume) => each.list().map(({ name, extents }) => ({ name, extents }));
    expect(layout(reread)).toEqual(layout(volume));
    expect(checkVolume(reread)).toEqual([]);
    const recorded = totalTracks(reread.vtoc.recordedFreeSpace()!);
    expect(recorded + totalTracks(reread.usedSpace())).toBe(30 * 15);
    const dscbs = ['1', '3', '4', '5'].flatMap((format) => reread.vtoc.addressesOfFormat(format));
    expect(dscbs.length + reread.vtoc.unusedCount).toBe(29 * 50);
  });
  fc.assert(property, { seed: 6, numRuns: 12 });
});

test('records that do not fit leave the old ones in place', () => {
  const dataSets = makeDataSets(20);
  dataSets.create('A.B', { attributes: FB80, space: { unit: 'TRK', primary: 1 } });
  dataSets.writeRecords('A.B', cards('OLD'));
  const tooMany = new Array(300_000).fill(cards('NEW')[0]);
  expect(problemOf(() => dataSets.writeRecords('A.B', tooMany))).toBe('volume-full');
  expect(problemOf(() => dataSets.writeRecords('A.B', [new Uint8Array(81)]))).toBe('bad-record');
  expect(text(dataSets.readRecords('A.B'))).toEqual(['OLD']);
});

test('the check finds shared tracks, and notes what the catalog and the VTOC disagree on', () => {
  const dataSets = makeDataSets();
  const options = { space: { unit: 'TRK', primary: 2 }, volser: 'WORK01' } as const;
  const first = dataSets.create('A.FIRST', options);
  const second = dataSets.create('A.SECOND', { ...options, catalog: false });
  second.extents = first.extents;
  dataSets.catalog.add({
    type: 'nonvsam',
    name: 'A.GONE',
    volumes: [{ volser: 'WORK02', deviceType: '3390' }],
  });
  const findings = checkDataSets(dataSets).map(({ severity, text }) => `${severity}: ${text}`);
  expect(findings).toEqual([
    'damage: Volume WORK01: A.SECOND and A.FIRST share track 60.',
    'damage: Volume WORK01: the format-5 DSCBs do not agree with the space that is free.',
    'note: A.GONE is cataloged on WORK02, but is not there.',
    'note: A.SECOND on WORK01 is not cataloged.',
  ]);
});

import { expect, test } from 'vitest';
import { checkDataSets } from '../../../os/data/check.ts';
import { blockAt, updateBlock } from '../../../os/data/disk/blocks.ts';
import { recoverDataSets } from '../../../os/data/recovery.ts';
import { Pending } from '../../../os/data/volume/pending.ts';
import { defineCluster } from '../../../os/data/vsam/entries.ts';
import { VsamFile } from '../../../os/data/vsam/vsam-file.ts';
import { afterKill, cards, FB80, makeDataSets, text } from './support.ts';

const ONE_TRACK = {
  attributes: FB80,
  space: { unit: 'TRK', primary: 1 },
  volser: 'WORK01',
} as const;

test('IPL does what the marks in the labels ask, and finishes a rename', () => {
  const killed = makeDataSets();
  killed.create('A.CLOSED', { ...ONE_TRACK, catalog: false, pending: Pending.catalog });
  killed.create('A.OPEN', { ...ONE_TRACK, catalog: false, pending: Pending.scratch });
  killed.create('A.KEPT', { ...ONE_TRACK, catalog: false });
  killed.create('A.OLD', ONE_TRACK);
  killed.writeRecords('A.OLD', cards('DATA'));
  killed.catalog.add({ ...killed.catalog.find('A.OLD')!, name: 'A.NEW', formerName: 'A.OLD' });

  const dataSets = afterKill(killed);
  expect(recoverDataSets(dataSets)).toEqual([
    { name: 'A.CLOSED', volser: 'WORK01', outcome: 'CATALOGED' },
    { name: 'A.OPEN', volser: 'WORK01', outcome: 'DELETED' },
  ]);
  expect(dataSets.catalog.list('A.*').map(({ name }) => name)).toEqual(['A.CLOSED', 'A.NEW']);
  expect(text(dataSets.readRecords('A.NEW'))).toEqual(['DATA']);
  expect(checkDataSets(dataSets)).toEqual([
    { severity: 'note', text: 'A.KEPT on WORK01 is not cataloged.' },
  ]);
  expect(recoverDataSets(afterKill(dataSets))).toEqual([]);
});

test.each([
  ['a key out of order', (interval: Uint8Array) => interval.fill(0xf9, 80, 84)],
  ['a key below those before it', (interval: Uint8Array) => interval.fill(0x00, 160, 164)],
  ['an interval of zeros', (interval: Uint8Array) => interval.fill(0x00)],
  ['an interval of ones', (interval: Uint8Array) => interval.fill(0xff)],
])('check finds %s in a cluster', (_, spoil) => {
  const dataSets = makeDataSets();
  defineCluster(dataSets, {
    name: 'A.KSDS',
    keyLength: 4,
    space: { unit: 'TRACKS', primary: 1, secondary: 1 },
  });
  const file = VsamFile.open(dataSets, 'A.KSDS', { output: true });
  for (const record of cards('0001', '0002', '0003')) file.insert(record);
  file.close();
  expect(checkDataSets(dataSets, { readData: true })).toEqual([]);

  const data = dataSets.find('A.KSDS.DATA')!;
  updateBlock(data, 1, { data: spoil(blockAt(data, 1)!.data.slice()) });
  expect(checkDataSets(dataSets, { readData: true })).toEqual([
    { severity: 'damage', text: expect.stringMatching(/^A\.KSDS: /) },
  ]);
});

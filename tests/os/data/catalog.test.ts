import { expect, test } from 'vitest';
import { Catalog } from '../../../os/data/catalog/catalog.ts';
import type { GenerationGroupEntry } from '../../../os/data/catalog/entries.ts';
import { generationName, nameMatcher, nameProblem } from '../../../os/data/names.ts';
import { afterKill, cards, FB80, makeDataSets, problemOf, text } from './support.ts';

const SMALL = { attributes: FB80, space: { unit: 'TRK', primary: 1 } } as const;
const volumes = [{ volser: 'WORK01', deviceType: '3390' }];

function makeGroup(options: Partial<GenerationGroupEntry>, ...generations: number[]) {
  const dataSets = makeDataSets();
  const defaults = { limit: 3, scratch: true, empty: false, generations: [] };
  dataSets.catalog.add({ type: 'gdg', name: 'A.DAY', ...defaults, ...options });
  for (const number of generations) dataSets.create(generationName('A.DAY', number), SMALL);
  const group = afterKill(dataSets).catalog.find('A.DAY') as GenerationGroupEntry;
  const onDisk = dataSets.workVolumes().flatMap((volume) => volume.list().map(({ name }) => name));
  return { dataSets, group, onDisk: onDisk.sort() };
}

test('thousands of entries outlive a kill', () => {
  const dataSets = makeDataSets();
  const names = Array.from({ length: 3000 }, (_, index) => `USER${index % 30}.DATA.N${index}`);
  dataSets.catalog.add(names.map((name) => ({ type: 'nonvsam', name, volumes })));
  dataSets.catalog.remove('USER7.DATA.N7');
  const { catalog } = afterKill(dataSets);
  expect(catalog.list('USER7.**').length).toBe(99);
  expect(catalog.find('USER29.DATA.N2999')).toMatchObject({ volumes });
});

test('rename and delete change the catalog and the volume together', () => {
  const dataSets = makeDataSets();
  dataSets.create('A.OLD', SMALL);
  dataSets.create('A.TAKEN', SMALL);
  dataSets.writeRecords('A.OLD', cards('KEPT'));
  expect(problemOf(() => dataSets.rename('A.OLD', 'A.TAKEN'))).toBe('already-cataloged');
  dataSets.rename('A.OLD', 'A.NEW');
  dataSets.delete('A.TAKEN');
  const reread = afterKill(dataSets);
  expect(reread.catalog.list('A.*').map(({ name }) => name)).toEqual(['A.NEW']);
  expect(reread.workVolumes().flatMap((volume) => volume.list()).length).toBe(1);
  expect(text(reread.readRecords('A.NEW'))).toEqual(['KEPT']);
  expect(problemOf(() => reread.delete('SYS1.MASTER.CATALOG'))).toBe('wrong-organization');
});

test('an alias leads to a user catalog, or to a data set', () => {
  const dataSets = makeDataSets();
  dataSets.catalog.defineUserCatalog('UCAT.ONE', dataSets.requireVolume('WORK02'));
  dataSets.catalog.add({ type: 'alias', name: 'PAY', relatesTo: 'UCAT.ONE' });
  dataSets.create('PAY.MASTER', SMALL);
  dataSets.catalog.add({ type: 'alias', name: 'PAY.OTHER', relatesTo: 'PAY.MASTER' });
  const { catalog } = afterKill(dataSets);
  expect(catalog.fileHolding('PAY.MASTER')?.name).toBe('UCAT.ONE');
  expect(catalog.resolve('PAY.OTHER')?.name).toBe('PAY.MASTER');
  dataSets.delete('PAY.MASTER');
  expect(dataSets.catalog.find('PAY.OTHER')).toBeUndefined();
});

test('the oldest generation rolls off, and SCRATCH takes it from its volume', () => {
  const kept = ['A.DAY.G0002V00', 'A.DAY.G0003V00', 'A.DAY.G0004V00'];
  const { dataSets, group, onDisk } = makeGroup({}, 1, 2, 3, 4);
  expect(group.generations).toEqual(kept);
  expect(onDisk).toEqual(kept);
  expect([1, 0, -2, -3].map((relative) => Catalog.generationOf(group, relative))).toEqual([
    'A.DAY.G0005V00',
    'A.DAY.G0004V00',
    'A.DAY.G0002V00',
    undefined,
  ]);
  expect(problemOf(() => dataSets.delete('A.DAY'))).toBe('not-empty');
});

test('EMPTY rolls all off, and NOSCRATCH leaves them on disk', () => {
  const { group, onDisk } = makeGroup({ empty: true, scratch: false }, 1, 2, 3, 4);
  expect(group.generations).toEqual(['A.DAY.G0004V00']);
  expect(onDisk.length).toBe(4);
});

test('after G9999 comes G0001', () => {
  const { group } = makeGroup({}, 9998, 9999, 1);
  expect(Catalog.generationOf(group, 0)).toBe('A.DAY.G0001V00');
  expect(Catalog.generationOf(makeGroup({}, 9999).group, 1)).toBe('A.DAY.G0001V00');
});

test('names and patterns', () => {
  expect(nameProblem('SYS1.A-B.$#@')).toBeUndefined();
  expect(nameProblem('A.NINECHARS')).toMatch(/longer than 8/);
  expect(nameProblem('A.1B')).toMatch(/must start/);
  const matching = (pattern: string) =>
    ['A', 'A.B', 'A.BC', 'A.B.C', 'A$.B'].filter(nameMatcher(pattern));
  expect(matching('A.*')).toEqual(['A.B', 'A.BC']);
  expect(matching('A.**')).toEqual(['A', 'A.B', 'A.BC', 'A.B.C']);
  expect(matching('A$.%')).toEqual(['A$.B']);
  expect(matching('**.C')).toEqual(['A.B.C']);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readUnsigned } from '../../../cpu/encoding/bytes.ts';
import { compareAsEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { checkDataSets } from '../../../os/data/check.ts';
import { blockAt } from '../../../os/data/disk/blocks.ts';
import { afterKill, cards, LIBRARY, makeDataSets, numbered, problemOf, text } from './support.ts';

function makeLibrary(primary: number, directoryBlocks: number, library = false) {
  const dataSets = makeDataSets();
  const space = { unit: 'TRK' as const, primary, directoryBlocks, secondary: library ? 1 : 0 };
  dataSets.create('A.LIB', { attributes: LIBRARY, space, library });
  return { dataSets, library: dataSets.library('A.LIB') };
}

test('a directory block holds 21 bare entries, or 6 with statistics, less the end mark', () => {
  for (const [userData, count] of [
    [0, 20],
    [30, 5],
  ]) {
    const { library } = makeLibrary(5, 1);
    const add = (index: number) => library.writeRecords(`M${index}`, [], new Uint8Array(userData));
    for (let index = 0; index < count; index++) add(index);
    expect(problemOf(() => add(99))).toBe('directory-full');
    expect(library.entries().length).toBe(count);
  }
});

test('a member saved again and again climbs until there is no room, and a compress brings it back', () => {
  const { library } = makeLibrary(3, 1);
  const ttrs: number[] = [];
  let problem;
  while (!(problem = problemOf(() => library.writeRecords('SAME', numbered(300))))) {
    ttrs.push(library.require('SAME').ttr);
  }
  expect(problem).toBe('no-secondary-space');
  expect(ttrs.length).toBeGreaterThan(3);
  expect(ttrs).toEqual(ttrs.toSorted((a, b) => a - b));
  expect(library.readRecords('SAME').length).toBe(300);
  library.compress();
  expect(library.require('SAME').ttr).toBe(ttrs[0]);
  expect(text(library.readRecords('SAME'))).toEqual(text(numbered(300)));
});

test('a compress moves aliases, the TTRs in user data, and note lists', () => {
  const { library } = makeLibrary(5, 2);
  library.writeRecords('DEAD', numbered(700));
  const ttrn = (ttr: number, count: number) => [ttr >> 16, ttr >> 8, ttr, count];
  const writer = library.newMember();
  writer.write(Uint8Array.of(1));
  const textTtr = writer.write(Uint8Array.of(2));
  const notesTtr = writer.write(Uint8Array.from(ttrn(textTtr, 0)));
  const userData = Uint8Array.from([...ttrn(textTtr, 0), ...ttrn(notesTtr, 1)]);
  const entry = { name: 'MODULE', ttr: writer.endMember(), userData, userTtrs: 2 };
  library.stow([entry, { ...entry, name: 'OTHER', alias: true }], ['DEAD']);
  library.compress();

  const moved = library.require('MODULE');
  const blockNamedIn = (bytes: Uint8Array, at: number) =>
    blockAt(library.dataSet, readUnsigned(bytes, at, 3))!.data;
  expect(moved.ttr).toBeLessThan(entry.ttr);
  expect(library.require('OTHER')).toEqual({ ...moved, name: 'OTHER', alias: true });
  expect([...blockNamedIn(moved.userData, 0)]).toEqual([2]);
  expect([...blockNamedIn(blockNamedIn(moved.userData, 4), 0)]).toEqual([2]);
});

test('DSNTYPE=LIBRARY grows its directory and reuses dead space', () => {
  const { dataSets, library } = makeLibrary(5, 0, true);
  for (let index = 0; index < 200; index++) library.writeRecords('SAME', numbered(300));
  expect(library.dataSet.tracks).toBe(5);
  for (let index = 0; index < 200; index++) {
    library.writeRecords(`M${index}`, cards(`TEXT ${index}`), new Uint8Array(30));
  }
  expect(text(afterKill(dataSets).readRecords('A.LIB', 'M7'))).toEqual(['TEXT 7']);
  expect(checkDataSets(dataSets, { readData: true })).toEqual([]);
});

test('a library behaves as a sorted map', () => {
  const name = fc.stringMatching(/^[A-C$][A1]{0,3}$/);
  const change = fc.tuple(
    fc.constantFrom('put', 'put', 'put', 'remove', 'rename', 'compress'),
    name,
    name,
    fc.nat(31),
  );
  const property = fc.property(fc.array(change, { minLength: 100, maxLength: 150 }), (changes) => {
    const { dataSets, library } = makeLibrary(20, 30);
    const model = new Map<string, string>();
    for (const [verb, member, other, halfwords] of changes) {
      if (verb === 'put') {
        library.writeRecords(member, cards(other), new Uint8Array(2 * halfwords));
        model.set(member, other);
      } else if (verb === 'remove') {
        expect(problemOf(() => library.remove(member))).toBe(
          model.delete(member) ? undefined : 'no-such-member',
        );
      } else if (verb === 'compress') {
        library.compress();
      } else if (!problemOf(() => library.rename(member, other))) {
        model.set(other, model.get(member)!).delete(member);
      }
    }
    const reread = afterKill(dataSets).library('A.LIB');
    const found = reread.entries().map(({ name }) => [name, text(reread.readRecords(name))[0]]);
    expect(found).toEqual([...model].sort(([a], [b]) => compareAsEbcdic(a, b)));
  });
  fc.assert(property, { seed: 4, numRuns: 8 });
});

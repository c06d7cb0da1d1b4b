/** Hercules' tools as independent readers and writers of our formats. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect } from 'vitest';
import { concatBytes } from '../../../cpu/encoding/bytes.ts';
import { CkdVolume } from '../../../devices/disk/volume.ts';
import { MemoryFile } from '../../../devices/host.ts';
import { checkVolume } from '../../../os/data/check.ts';
import { readBlocks } from '../../../os/data/disk/blocks.ts';
import { createDataSet } from '../../../os/data/disk/create.ts';
import { Library } from '../../../os/data/disk/library.ts';
import { recordsOfBlocks } from '../../../os/data/records/blocking.ts';
import { Volume } from '../../../os/data/volume/volume.ts';
import { testWith } from '../../support/outside-tools.ts';
import { cards, FB80, LIBRARY, makeDataSets, numbered, text } from './support.ts';

let folder: string;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'greenbar-data-'))));
afterEach(() => rmSync(folder, { recursive: true }));

const run = (tool: string, ...words: string[]) =>
  execFileSync(tool, words, { cwd: folder, encoding: 'latin1', stdio: 'pipe', timeout: 20_000 });

testWith(
  'dasdls',
  'dasdseq',
  'dasdpdsu',
)('Hercules reads our VTOC, a data set in many extents and a library', () => {
  const dataSets = makeDataSets();
  const volser = 'WORK01';
  const many = dataSets.create('A.MANY', {
    attributes: FB80,
    space: { unit: 'TRK', primary: 1, secondary: 1 },
    volser,
  });
  for (let count = 0; count < 7; count++) many.extend();
  dataSets.writeRecords('A.MANY', numbered(5000));
  dataSets.create('A.LIB', {
    attributes: LIBRARY,
    space: { unit: 'CYL', primary: 1, directoryBlocks: 5 },
    volser,
  });
  for (let index = 0; index < 40; index++)
    dataSets.writeRecords('A.LIB', numbered(index + 1), `M${index}`);
  many.volume.disk.close();
  writeFileSync(join(folder, 'work.cckd'), (many.volume.disk.file as MemoryFile).contents());

  expect(run('dasdls', 'work.cckd')).toMatch(/VOLSER=WORK01\s+A\.MANY\s+A\.LIB/);
  run('dasdseq', 'work.cckd', 'A.MANY');
  expect(readFileSync(join(folder, 'A.MANY')).equals(concatBytes(numbered(5000)))).toBe(true);
  run('dasdpdsu', 'work.cckd', 'A.LIB');
  expect(readFileSync(join(folder, 'm39.mac')).equals(concatBytes(numbered(40)))).toBe(true);
});

testWith('dasdload')('a 3350 made by dasdload can be read and added to', () => {
  writeFileSync(join(folder, 'cards.bin'), concatBytes(numbered(500)));
  const control = [
    'THEIRS 3350 20',
    'SYSVTOC VTOC TRK 2',
    'THEIR.SEQ SEQ cards.bin TRK 5 1 0 PS FB 80 3120',
    'THEIR.LIB EMPTY TRK 5 1 3 PO FB 80 3120',
  ];
  writeFileSync(join(folder, 'control'), control.join('\n') + '\n');
  run('dasdload', '-z', 'control', 'theirs.cckd', '0');

  const file = new MemoryFile('theirs', readFileSync(join(folder, 'theirs.cckd')));
  const volume = Volume.mount(CkdVolume.open(file))!;
  createDataSet(volume, 'OUR.NEW', { space: { unit: 'CYL', primary: 2 } });
  const library = new Library(volume.find('THEIR.LIB')!);
  library.writeRecords('ADDED', cards('OURS'));
  const theirs = volume.find('THEIR.SEQ')!;
  expect(text([...recordsOfBlocks(readBlocks(theirs), theirs.attributes)])).toEqual(
    text(numbered(500)),
  );
  expect(text(library.readRecords('ADDED'))).toEqual(['OURS']);
  expect(checkVolume(volume, true)).toEqual([]);
});

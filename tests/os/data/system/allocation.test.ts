import { expect, test } from 'vitest';
import { checkDataSets } from '../../../../os/data/check.ts';
import { dataSetsOf } from '../../../../os/data/data-management.ts';
import { asm, copy, log, printed, step, useSystem } from './jobs.ts';

const context = useSystem();
const { run } = context;
const dataSets = () => dataSetsOf(context.system.mainframe.os.system);
const allocate = (statements: string, name = 'ALLOC') => step(name, 'IEFBR14', statements);
const show = (from: string) => copy('SHOW', from, 'SYSOUT=*');

test('a second data set of a cataloged name is NOT CATLGD 2, and the first stays', async () => {
  const make = (name: string) => copy(name, `*\n${name}`, 'DSN=DATA.TWICE,DISP=(NEW,CATLG)');
  const job = await run('CC 0000', make('FIRST'), make('SECOND'), show('DSN=DATA.TWICE,DISP=SHR'));
  expect(log(job)).toMatch(/IEF287I +DATA.TWICE +NOT CATLGD 2/);
  expect(printed(job, 'SHOW')).toEqual(['FIRST']);
  expect(log(await run('JCL ERROR', make('THIRD')))).toContain(
    'IEF253I DATA THIRD SYSUT2 - DUPLICATE NAME',
  );
});

test('an uncataloged data set is found by its volume, and a stale entry gives S213', async () => {
  await run('CC 0000', copy('MAKE', '*\nTEXT', 'DSN=DATA.LOOSE,DISP=(NEW,CATLG),VOL=SER=WORK01'));
  await run('CC 0000', allocate('A DSN=DATA.LOOSE,DISP=(OLD,UNCATLG)'));
  await run('JCL ERROR', show('DSN=DATA.LOOSE,DISP=SHR'));
  const job = await run('CC 0000', show('DSN=DATA.LOOSE,DISP=SHR,UNIT=3390,VOL=SER=WORK01'));
  expect(printed(job, 'SHOW')).toEqual(['TEXT']);
  await run(
    'ABEND S213',
    allocate('A DSN=DATA.LOOSE,DISP=(OLD,CATLG),VOL=SER=WORK02'),
    show('DSN=DATA.LOOSE,DISP=SHR'),
  );
});

test('every failure of a step is reported, with a near name, and nothing stays allocated', async () => {
  const statements = `
    NEW DSN=DATA.UNDONE,DISP=(NEW,CATLG)
    TYPO DSN=SYS1.MACLB,DISP=SHR
    HUGE DSN=DATA.HUGE,DISP=(NEW,CATLG),SPACE=(CYL,4000)
    GEN DSN=DATA.NOGROUP(+1),DISP=(NEW,CATLG)`;
  const text = log(await run('JCL ERROR', allocate(statements)));
  expect(text).toContain('IEF212I DATA ALLOC TYPO - DATA SET NOT FOUND');
  expect(text).toContain('There is a SYS1.MACLIB.');
  expect(text).toContain('IEF257I DATA ALLOC HUGE - SPACE REQUESTED NOT AVAILABLE');
  expect(text).toContain('DATA.NOGROUP is not a generation data group');
  expect(dataSets().volumes.some((volume) => volume.find('DATA.UNDONE'))).toBe(false);
});

test("another site's units and volumes lead to the work volumes", async () => {
  const job = await run(
    'CC 0000',
    allocate(
      'A DSN=DATA.THEIRS,DISP=(OLD,DELETE),UNIT=3350,VOL=SER=PUB001\nB UNIT=SYSAD,SPACE=(TRK,1)',
    ),
    copy('MAKE', '*\nTEXT', 'DSN=DATA.THEIRS,DISP=(NEW,KEEP),UNIT=3350,VOL=SER=PUB001'),
    show('DSN=DATA.THEIRS,DISP=(OLD,DELETE),UNIT=3350,VOL=SER=PUB001'),
  );
  expect(printed(job, 'SHOW')).toEqual(['TEXT']);
  expect(log(job)).toMatch(/GBDM002I B - UNIT SYSAD IS NOT IN THIS SYSTEM; WORK0. IS USED INSTEAD/);
  expect(log(job)).toMatch(/GBDM002I SYSUT2 - VOLUME PUB001/);
});

test('LIKE copies attributes and size, RLSE gives space back, and the system picks the block size', async () => {
  await run(
    'CC 0000',
    allocate('A DSN=DATA.MODEL,DISP=(NEW,CATLG),SPACE=(TRK,(7,3,4)),RECFM=VB,LRECL=255'),
    allocate('A DSN=DATA.COPY,DISP=(NEW,CATLG),LIKE=DATA.MODEL', 'LIKE'),
    copy('RLSE', '*\nTEXT', 'DSN=DATA.RLSE,DISP=(NEW,CATLG),SPACE=(TRK,50,RLSE)'),
  );
  const like = dataSets().require('DATA.COPY');
  expect(like.attributes).toMatchObject({ dsorg: 'PO', recfm: 'VB', lrecl: 255, blksize: 27998 });
  expect(like.space).toEqual({ unit: 'TRK', primary: 7, secondary: 3 });
  expect(dataSets().require('DATA.RLSE').tracks).toBe(1);
});

test('an unexpired data set is neither written over nor deleted', async () => {
  await run('CC 0000', copy('MAKE', '*\nKEPT', 'DSN=DATA.KEPT,DISP=(NEW,CATLG),RETPD=30'));
  const job = await run('ABEND S713', copy('OVER', '*\nLOST', 'DSN=DATA.KEPT,DISP=(OLD,DELETE)'));
  expect(log(job)).toContain('IEC148I 713-08');
  expect(log(job)).toMatch(/IEF283I +DATA.KEPT +NOT DELETED 2/);
  expect(await context.system.get('DATA.KEPT')).toBe('KEPT\n');
});

test('a library is safe from output with no member name or other records, and its directory fills', async () => {
  const member = (name: string, more = '') =>
    copy(name, '*\nTEXT', `DSN=DATA.PDS(${name}),DISP=OLD${more}`);
  await run('CC 0000', allocate('A DSN=DATA.PDS,DISP=(NEW,CATLG),SPACE=(TRK,(5,,1))'), member('M'));
  const write = (dcb: string, dd: string) =>
    asm('RUN', 'OPEN (OUT,OUTPUT)', `OUT: DCB DDNAME=OUT,DSORG=PS,MACRF=PM${dcb}`, dd);
  await run('ABEND S013', write('', 'OUT DSN=DATA.PDS,DISP=OLD'));
  await run('ABEND S013', write(',LRECL=133,BLKSIZE=1330', 'OUT DSN=DATA.PDS(X),DISP=OLD'));
  expect(
    log(await run('ABEND SB14', copy('MOD', '*\nMORE', 'DSN=DATA.PDS(M),DISP=MOD'))),
  ).toContain('IEC217I B14-04');
  const many = Array.from({ length: 20 }, (_, index) => member(`M${index}`));
  expect(log(await run('ABEND SB14', ...many))).toContain('IEC217I B14-0C');
  expect(await context.system.get('DATA.PDS(M)')).toBe('TEXT\n');
});

test('a concatenated library that is not on its volume is SC13', async () => {
  const statements = 'IN DSN=SYS1.MACLIB,DISP=SHR\n+ DSN=NO.SUCH,DISP=SHR,VOL=SER=WORK01';
  const job = await run(
    'ABEND SC13',
    asm('RUN', 'OPEN IN', 'IN: DCB DDNAME=IN,DSORG=PO,MACRF=R', statements),
  );
  expect(log(job)).toContain('IEC153I C13-04');
});

test('a reader waits for the job that has the data set', async () => {
  await context.system.put('DATA.HELD', 'TEXT');
  const holder = run(
    'CC 0000',
    asm(
      'HOLD',
      "WTO 'HOLDING'\nWTOR 'GO ON?',AREA,1,ECB\nWAIT ECB=ECB",
      "ECB: DC F'0'\nAREA: DS C",
      'A DSN=DATA.HELD,DISP=OLD',
      // Deterministic time would skip to the end of any limit on the wait.
    ).replace('ASMACLG', 'ASMACLG,TIME.G=NOLIMIT'),
  );
  const [, id] = /(\d+) \+?GO ON/.exec(await context.system.consoleShows(/GO ON/))!;
  const reader = context.system.run(`//READER JOB\n${show('DSN=DATA.HELD,DISP=SHR')}`);
  await context.system.consoleShows(/IEF863I DSN = DATA.HELD READER[^]*IEF099I JOB READER/);
  await context.system.operator(`R ${id},Y`, /READER +ENDED/);
  await holder;
  expect(printed(await reader, 'SHOW')).toEqual(['TEXT']);
});

test('after all that, the volumes are sound and no temporary data set is left', () => {
  expect(checkDataSets(dataSets()).filter(({ severity }) => severity === 'damage')).toEqual([]);
  const names = dataSets()
    .workVolumes()
    .flatMap((volume) => volume.list().map(({ name }) => name));
  expect(names.filter((name) => name.includes('.RA000.'))).toEqual([]);
});

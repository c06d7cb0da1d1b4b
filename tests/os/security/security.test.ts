import { afterAll, beforeAll, expect, test } from 'vitest';
import { coveringProfile } from '../../../os/security/profiles.ts';
import { securityOf } from '../../../os/security/security.ts';
import { spool, startSystem, type TestSystem } from '../../support/system.ts';

let system: TestSystem;
const security = () => securityOf(system.mainframe.os.system);

beforeAll(async () => {
  system = await startSystem();
  await system.mainframe.access.addUsers([
    { id: 'ANNA', password: 'secret', name: 'Anna Łoś' },
    { id: 'BORIS', password: 'a Long Phrase' },
  ]);
  await system.put('ANNA.DIARY', 'UNSEEN');
  await system.put('ANNA.LIB(MEMBER)', '//* UNSEEN');
});
afterAll(() => system.stop());

async function runAs(user: string, steps: string) {
  const { jes, access } = system.mainframe;
  const { id } = jes.submit(`//TRY JOB\n${steps}`.split('\n'), user);
  await expect.poll(() => jes.job(id)?.phase, { interval: 5, timeout: 60_000 }).toBe('OUTPUT');
  return access.jobReport(id);
}

const withInput = (program: string, input: string, ...dds: string[]) =>
  [`//S EXEC PGM=${program}`, '//SYSPRINT DD SYSOUT=*', ...dds, '//SYSIN DD *', input].join('\n');
const copy = (from: string, to = 'SYSOUT=*') =>
  `//S EXEC PGM=IEBGENER\n//SYSPRINT DD SYSOUT=*\n//SYSIN DD DUMMY\n//SYSUT2 DD ${to}\n//SYSUT1 DD ${from}`;
const tso = async (user: string, commands: string) =>
  spool(
    await runAs(user, `//S EXEC PGM=IKJEFT01\n//SYSTSPRT DD SYSOUT=*\n//SYSTSIN DD *\n${commands}`),
    'SYSTSPRT',
  );
const READ_DIARY = copy('DSN=ANNA.DIARY,DISP=SHR');

test("OPEN of another's data set gives ICH408I and S913 until its owner permits it", async () => {
  const refused = await runAs('BORIS', READ_DIARY);
  expect(refused.retcode).toBe('ABEND S913');
  expect(spool(refused, 'JESMSGLG')).toMatch(
    /ICH408I USER\(BORIS[^]*ANNA\.DIARY CL\(DATASET[^]*INTENT\(READ/,
  );

  expect(await tso('BORIS', "ADDSD 'ANNA.**' UACC(READ)")).toContain('You do not own ANNA.**');
  const listing = await tso(
    'ANNA',
    'ADDSD DI*\nPERMIT DI* ID(USERS) ACCESS(READ)\nLISTDSD DATASET(DIARY) ALL',
  );
  expect(listing).toMatch(/INFORMATION FOR DATASET ANNA\.DI\* \(G\)[^]*USERS +READ/);
  expect(spool(await runAs('BORIS', READ_DIARY), 'SYSUT2')).toBe('UNSEEN\n');

  await tso('ANNA', 'PERMIT DI* ID(BORIS IBMUSER) ACCESS(NONE)');
  for (const user of ['BORIS', 'IBMUSER'])
    expect((await runAs(user, READ_DIARY)).retcode).toBe('ABEND S913');
  await tso('ANNA', 'DELDSD DI*');
});

const WORK_VOLUMES = ['WORK01', 'WORK02'].map(
  (volser) => `//${volser} DD UNIT=3390,VOL=SER=${volser},DISP=OLD`,
);

test.each([
  ['overwrite', copy('*\nGONE', 'DSN=ANNA.DIARY,DISP=OLD')],
  ['write to SYS1', copy('*\nGONE', 'DSN=SYS1.PROCLIB(MINE),DISP=SHR')],
  ['create under another prefix', copy('*\nNEW', 'DSN=ANNA.NEW,DISP=(,CATLG),SPACE=(TRK,1)')],
  ['delete by DISP', '//S EXEC PGM=IEFBR14\n//D DD DSN=ANNA.DIARY,DISP=(OLD,DELETE)'],
  ['uncatalog', '//S EXEC PGM=IEFBR14\n//D DD DSN=ANNA.DIARY,DISP=(OLD,UNCATLG)'],
  ['read the passwords', copy('DSN=SYS1.RACF,DISP=SHR')],
  ['read the spool', copy('DSN=SYS1.HASPACE,DISP=SHR,UNIT=3390,VOL=SER=SPOOL1')],
  [
    'read behind a concatenation',
    copy('DSN=BORIS.JCL(GREET),DISP=SHR\n// DD DSN=ANNA.DIARY,DISP=SHR'),
  ],
  ['delete', withInput('IDCAMS', ' DELETE ANNA.DIARY')],
  ['delete a member', withInput('IDCAMS', ' DELETE ANNA.LIB(MEMBER)')],
  ['rename', withInput('IDCAMS', ' ALTER ANNA.DIARY NEWNAME(BORIS.LOOT)')],
  ['print', withInput('IDCAMS', ' PRINT INDATASET(ANNA.DIARY) CHAR')],
  [
    'print by an alias',
    withInput('IDCAMS', ' DEF ALIAS(NAME(BORIS.A) REL(ANNA.DIARY))\n PRINT IDS(BORIS.A) CHAR'),
  ],
  [
    'delete a member by an alias',
    withInput('IDCAMS', ' DEF ALIAS(NAME(BORIS.B) REL(ANNA.LIB))\n DELETE BORIS.B(MEMBER)'),
  ],
  [
    'copy a library',
    withInput(
      'IEBCOPY',
      ' COPY I=IN,O=OUT',
      '//IN DD DSN=ANNA.LIB,DISP=SHR',
      '//OUT DD DSN=BORIS.JCL,DISP=SHR',
    ),
  ],
  [
    'scratch',
    withInput(
      'IEHPROGM',
      ' SCRATCH DSNAME=ANNA.DIARY,VOL=3390=WORK01\n SCRATCH DSNAME=ANNA.DIARY,VOL=3390=WORK02',
      ...WORK_VOLUMES,
    ),
  ],
  ['include', '// JCLLIB ORDER=ANNA.LIB\n//S EXEC PGM=IEFBR14\n// INCLUDE MEMBER=MEMBER'],
  [
    'run from a library',
    '//S EXEC PGM=GREET\n//STEPLIB DD DSN=ANNA.LOAD,DISP=SHR\n//SYSOUT DD DUMMY\n//SYSIN DD DUMMY',
  ],
])('a student may not %s', async (_, steps) => {
  system.consoleLines.length = 0;
  const job = await runAs('BORIS', steps);
  const output = job.spool.map(({ text }) => text).join('');
  expect(output).not.toContain('UNSEEN');
  await expect.poll(() => output + system.consoleLines.join('\n')).toContain('ICH408I');
  expect(await system.get('ANNA.DIARY')).toBe('UNSEEN\n');
  expect(await system.get('ANNA.LIB(MEMBER)')).toBe('//* UNSEEN\n');
});

test('only an administrator changes users, and nobody can take a prefix of the system', async () => {
  expect(await tso('BORIS', 'ALTUSER BORIS SPECIAL')).toContain('It needs the SPECIAL attribute');
  expect(await tso('IBMUSER', 'ADDUSER SYS1')).toContain('SYS1 is already a group');
  await tso('IBMUSER', "ADDUSER CARLA NAME('Carla') PASSWORD(FIRST)\nALTUSER CARLA REVOKE");
  expect(security().verifyPassword('CARLA', 'first')).toBe(false);
  await tso('IBMUSER', 'ALTUSER CARLA RESUME');
  expect(security().verifyPassword('CARLA', 'first')).toBe(true);
});

test("USER= on a job needs that user's password", async () => {
  const ownerWith = (password: string) =>
    system.mainframe.jes.submit(
      [`//AS JOB USER=ANNA,PASSWORD=${password}`, '//S EXEC PGM=IEFBR14'],
      'BORIS',
    ).owner;
  expect([ownerWith('WRONG'), ownerWith('SECRET')]).toEqual(['BORIS', 'ANNA']);
});

test('case counts only in a phrase, and a right guess waits behind a wrong one', async () => {
  const answers: boolean[] = [];
  const attempts = ['a long phrase', 'a Long Phrase'].map(async (password) =>
    answers.push(await security().logOn('BORIS', password)),
  );
  await Promise.all(attempts);
  expect(answers).toEqual([false, true]);
});

test('users survive an IPL, and no password is stored', async () => {
  expect(await system.get('SYS1.RACF')).not.toMatch(/secret|Long Phrase/i);
  await system.stop();
  system = await startSystem({ files: system.files });
  expect(security().user('ANNA')?.name).toBe('Anna Łoś');
  expect(await security().logOn('ANNA', 'SECRET')).toBe(true);
});

test.each([
  ['A.B.C', 'A.B.C'],
  ['A.B.D', 'A.B.%'],
  ['A.B.DD', 'A.B.*'],
  ['A.B', 'A.B.**'],
  ['A.BB.C', 'A.B*.**'],
  ['A.X.C', 'A.**'],
])('%s is covered by %s', (name, expected) => {
  const profiles = ['A.**', 'A.B*.**', 'A.B.**', 'A.B.*', 'A.B.%', 'A.B.C'].map((each) => ({
    resourceClass: 'DATASET',
    name: each,
    owner: '',
    universalAccess: 'NONE' as const,
    accessList: {},
  }));
  expect(coveringProfile(profiles, 'DATASET', name)?.name).toBe(expected);
});

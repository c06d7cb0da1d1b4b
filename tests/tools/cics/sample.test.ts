import { afterAll, beforeAll, expect, test } from 'vitest';
import { startSystem, type TestSystem } from '../../support/system.ts';
import { TerminalUser } from '../../support/terminal-user.ts';
import { addUsers, CicsUser, installBank, setPassword, startCics } from './region.ts';

let system: TestSystem;
let user: CicsUser;

beforeAll(async () => {
  system = await startSystem();
  await installBank(system);
  await setPassword(system);
  await startCics(system);
  user = await CicsUser.logOn(system);
});
afterAll(() => system.stop());

test("the copybook is laid out as IBM's is", async () => {
  const copybook = (await system.get('CICS.COPYLIB(BANKSET)')).replace(/ +/g, ' ');
  expect(copybook).toContain(` 01 BANKMAPI.
 02 FILLER PIC X(12).
 02 PAYERL COMP PIC S9(4).
 02 PAYERF PICTURE X.
 02 FILLER REDEFINES PAYERF.
 03 PAYERA PICTURE X.
 02 FILLER PICTURE X(2).
 02 PAYERI PIC X(4).`);
  expect(copybook).toMatch(/03 ROWO PIC X\(79\)\.\s*$/);
  expect(copybook).toContain(` 01 BANKMAPO REDEFINES BANKMAPI.
 02 FILLER PIC X(12).
 02 FILLER PICTURE X(3).
 02 PAYERC PICTURE X.
 02 PAYERH PICTURE X.
 02 PAYERO PIC X(4).`);
});

test('BANK moves money, and BLST pages through the accounts', async () => {
  await user.enter('bank');
  expect(user.terminal.cursor).toEqual({ row: 3, column: 24 });
  expect(await user.enter('1003100112.5')).toMatch(
    /BOOKSHOP +987.50[^]*BAKERY +1,012.50[^]*has been moved/,
  );
  expect(await user.enter('\t\t5000')).toContain('The balance is too low.');
  expect(await user.enter('', 'PF4')).toMatch(/1001 +BAKERY +1,012.50[^]*POTTERY/);
  expect(await user.enter('', 'PF8')).toMatch(/Balance\s+1011 +PRINT SHOP/);
  await user.enter('', 'PF3');
  expect(await user.enter('', 'PF3')).toBe('');
});

test('CEMT closes a file, at a terminal and through MODIFY', async () => {
  expect(await user.run('CEMT I FI')).toContain(
    'Fil(ACCOUNTS) Ope Ena Rea Upd Bro Dsn(CICS.BANK.ACCOUNTS)',
  );
  await user.enter('', 'PF3');
  await system.operator("F CICS,'CEMT SET FIL(ACCOUNTS ) CLO'", /Clo Une .* NORMAL/);
  expect((await user.run('BLST')).join(' ')).toMatch(
    /abend AEIS.* STARTBR raised NOTOPEN.* line 28.* EXEC CICS STARTBR FILE\('ACCOUNTS'\)/,
  );
  await system.operator('F CICS,CEMT S FI(ACC*) OP', /Ope Ena/);
  await system.operator('F CICS,CEMT S FI(ACC*) SHUT', /SHUT is not one of OPEN/);
});

test('CEDA defines and installs a transaction', async () => {
  expect((await user.run('MORE'))[0]).toContain("DFHAC2001 Transaction 'MORE' is not recognized");
  expect(await user.run('CEDA DEF TRANS(MORE) G(EXTRA) PROG(BANKMENU)')).toContain(
    'TRANSACTION MORE defined in group EXTRA.',
  );
  await user.enter('', 'PF3');
  expect(await user.run('CEDA IN G(EXTRA)')).toContain('INSTALL SUCCESSFUL');
  await user.enter('', 'PF3');
  expect(await user.run('MORE')).toContain('GREENBAR SAVINGS BANK');
  await user.enter('', 'PF3');
});

test('CEDF stops before and after each command', async () => {
  await user.run('CEDF');
  expect(await user.enter('BANK')).toMatch(
    /ABOUT TO EXECUTE[^]*SEND MAP[^]*MAPSET \('BANKSET'\)[^]*LINE: 00017/,
  );
  expect(await user.enter()).toMatch(/EXECUTION COMPLETE[^]*RESPONSE: NORMAL/);
  expect(await user.enter('', 'PF3')).toContain('From account');
  await user.enter('', 'PF3');
});

test('a student may not use CEMT, and CESF signs off', async () => {
  await addUsers(system, ['STUDENT']);
  const student = await CicsUser.logOn(system, 'STUDENT');
  expect((await student.run('CEMT I FI'))[0]).toContain('needs operator authority');
  await student.run('CESF');
  await student.sees(/LOGON/);
});

test('TSO lends its terminal to CICS', async () => {
  await addUsers(system, ['VISITOR']);
  const visitor = new TerminalUser(system);
  await visitor.logOnToReady('VISITOR', 'TELLER42');
  await visitor.enter('CICS');
  await visitor.sees(/WELCOME TO CICS/);
  await visitor.enter('CESF');
  await visitor.sees(/READY/);
});

test('STOP ends the region, and its terminals go back to the logon screen', async () => {
  await system.operator('P CICS', /DFHKE1799/);
  await user.sees(/LOGON/);
});

import { afterAll, beforeAll, expect, test } from 'vitest';
import { CodePage } from '../../../cpu/encoding/ebcdic.ts';
import { terminalsOf } from '../../../os/terminals/terminals.ts';
import { startSystem } from '../../support/system.ts';
import { TerminalUser } from '../../support/terminal-user.ts';

let system;
let kernel;

beforeAll(async () => {
  system = await startSystem();
  kernel = system.mainframe.os.system;
  await system.mainframe.access.addUsers(
    ['ANN', 'EIGHTIDS'].map((id) => ({ id, password: 'Pass [1]' })),
  );
});
afterAll(() => system.stop());

const tsoSpaces = () =>
  kernel.addressSpaces.filter(({ kind }) => kind === 'tso').map(({ name }) => name);

async function logOn(userId, options) {
  const user = new TerminalUser(system, options);
  await user.logOnToReady(userId, 'Pass [1]');
  return user;
}

test('the logon screen says what is wrong, and never shows a password', async () => {
  const user = new TerminalUser(system);
  expect(await user.enter()).toContain('ENTER USERID');
  expect(await user.enter('ann')).toContain('ENTER PASSWORD');
  expect(await user.enter('wrong')).toMatch(/Userid +===> +ANN\n.*PASSWORD NOT AUTHORIZED/s);
  expect(await user.enter('Pass [1]\tnone')).toMatch(
    /^(?!.*Pass \[1).*Application NONE is not active/s,
  );
  expect(tsoSpaces()).toEqual([]);
  user.terminal.press('PF3');
  await expect.poll(() => user.terminal.host, { timeout: 60_000 }).toBeUndefined();
});

test('a session waits for a user whose line drops, and follows them to another terminal', async () => {
  const first = await logOn('eightids');
  await first.enter('profile prefix(kept)');
  first.drop();
  await system.consoleShows(/EIGHTIDS HAS LOST TERMINAL/);

  const second = await logOn('eightids', { model: 5, codePage: new CodePage('273') });
  expect(second.terminal.size.columns).toBe(132);
  expect(await second.command('profile')).toContain('PREFIX(KEPT)');

  const third = await logOn('eightids', { model: 4 });
  await second.sees(/EIGHTIDS has logged on at terminal/);
  expect(tsoSpaces()).toEqual(['EIGHTIDS']);
  expect(await third.enter('logoff')).toContain('EIGHTIDS LOGGED OFF TSO');
  await expect.poll(tsoSpaces, { timeout: 60_000 }).toEqual([]);
  [second, third].forEach((user) => user.drop());
});

test("the operator's CANCEL sends the terminal back to the logon screen", async () => {
  const user = await logOn('ann');
  system.mainframe.hardware.console.enter('C U=ANN');
  await user.sees(/SESSION OF ANN ENDED: ABEND S[26]22/);
  user.drop();
});

test('another application gets its own terminal, until it is withdrawn', async () => {
  const withdraw = terminalsOf(kernel).addApplication({
    name: 'HELLO',
    logOn: (session) => session.write(session.screen().text(`Hello, ${session.userId}`).build()),
  });
  const user = new TerminalUser(system);
  expect(await user.enter('ann\tPass [1]\thello')).toBe('Hello, ANN');
  withdraw();
  await user.sees(/HELLO has ended/);
  user.drop();
});

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { concatBytes } from '../../../cpu/encoding/bytes.ts';
import { interpretStatements } from '../../../tools/cli/machine/configuration.ts';
import { MachineRoom } from '../../../tools/cli/machine/machine-room.ts';
import { Media } from '../../../tools/cli/machine/media.ts';
import { Panel } from '../../../tools/cli/machine/panel/panel.ts';
import { readStatements } from '../../../tools/cli/machine/statements.ts';
import { echoRecords } from '../../devices/echo-program.ts';
import { workplace } from '../../support/command.ts';

function configure(text, others = {}) {
  const files = { 'a.cnf': text, ...others };
  const host = { readLines: (name) => files[name].split('\n'), environment: { DISKS: 'dasd' } };
  return interpretStatements(readStatements('a.cnf', host));
}

function workFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'greenbar-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'echo.deck'), concatBytes(echoRecords('s370')));
  return folder;
}

const ECHO_MACHINE = 'ARCHMODE S/370\n0009 3215-C /\n000C 3505 echo.deck\n';

/** Gives a function that carries out panel commands and returns what they printed. */
async function openPanel(folder) {
  const lines = [];
  const room = new MachineRoom(configure(ECHO_MACHINE), new Media(folder), (line) =>
    lines.push(line),
  );
  onTestFinished(() => room.close());
  await room.open();
  const panel = new Panel(room);
  return async (...commands) => {
    for (const command of commands) await panel.execute(command);
    return lines.splice(0).join('\n');
  };
}

describe('a Hercules configuration', () => {
  test('gives the machine and its devices, and names what is ignored', () => {
    const text = [
      '* A comment',
      'archmode ESA/390   # another',
      'MAINSIZE 1G',
      'DEFSYM   PAPER "print room"',
      'PANRATE  FAST',
      'INCLUDE  more.cnf',
      '0700.2   3270',
      '0150-0151,0180 3390',
    ].join('\n');
    const more = '0:000E 1403 "$(PAPER)/$(CUU).txt" crlf\n0A80 3390 ${DISKS}/${NAME:=work}.cckd';
    const configuration = configure(text, { 'more.cnf': more });
    expect(configuration).toMatchObject({ architecture: 'esa390', megabytes: 1024 });
    expect(configuration.warnings).toEqual([
      'GBMC001W a.cnf:5: ignored PANRATE FAST: Greenbar has no such setting',
    ]);
    expect(configuration.devices.map(({ number }) => number)).toEqual([
      0xe, 0xa80, 0x700, 0x701, 0x150, 0x151, 0x180,
    ]);
    expect(configuration.devices.slice(0, 2).map(({ operands }) => operands)).toEqual([
      ['print room/00E.txt', 'crlf'],
      ['dasd/work.cckd'],
    ]);
  });

  test.each([
    ['ARCHMODE S/360', 'a.cnf:1: ARCHMODE needs S/370, ESA/390 or z/Arch, not S/360'],
    ['\nMAINSIZE 9G', 'a.cnf:2: MAINSIZE needs 1 to 2047 megabytes'],
    ['CNSLPORT 99999', 'a.cnf:1: CNSLPORT needs a port up to 65535, not 99999'],
    ['0700.4 3270\n0702 3270', 'a.cnf:2: 0702 is defined already, at a.cnf:1'],
    ['0150', 'a.cnf:1: 0150 needs a device type'],
    ['INCLUDE a.cnf', 'a.cnf:1: INCLUDE is nested too deeply'],
  ])('%j is refused', (text, message) => {
    expect(() => configure(text)).toThrow(message);
  });
});

describe('the control panel', () => {
  test('stops at a breakpoint, steps, and alters what the program prints', async () => {
    const panel = await openPanel(workFolder());
    expect(await panel('b 406', 'ipl c', 'expect breakpoint')).toContain(
      'CPU stopped (breakpoint), PSW=00000000 00000406',
    );
    expect(await panel('step')).toMatch(/^PSW=00000000 0000040A {2}45E0.... +BAL +14,/);
    expect(await panel('gpr 3=C0FFEE')).toContain('GR03=00C0FFEE');
    const [, text] = /=09(\w{6})/.exec(
      await panel(`r ${/GR02=(\w+)/.exec(await panel('gpr'))[1]}.8`),
    );
    expect(await panel(`r ${text}=E2C8D6E4E3`)).toMatch(/K:06=E2C8D6E4 E3 +SHOUT$/);
    expect(await panel('t+009', 'start', 'expect GBMC006A')).toMatch(
      /^SHOUT\n0009 CCW at \w+: 09 .* status 0C00/,
    );
    expect(await panel('t- 9', '/Hello', 'expect Disabled')).toBe(
      'Hello\nGBMC004I Disabled wait state, PSW=00020000 00000D0E',
    );
  });

  test('makes, attaches and changes media', async () => {
    const folder = workFolder();
    const panel = await openPanel(folder);
    const path = (name) => `"${join(folder, name)}"`;
    writeFileSync(join(folder, 'job.txt'), '//A JOB\r\n//\r\n');
    await panel(
      `dasdinit ${path('a.cckd')} 3350`,
      'attach 150 3350 a.cckd',
      `attach 280 3420 ${path('t.aws')}`,
    );
    expect(await panel('devinit c job.txt eof')).toBe('000C 3505 2 cards');
    expect(await panel('devlist')).toMatch(
      /0150 3350 .*a.cckd, 560 cylinders.*\n0280 3420 .*t.aws, at block 0/,
    );
    expect(await panel('attach 151 3350 a.cckd')).toContain('a.cckd: is mounted on 0150 already');
    expect(await panel('detach 150', 'attach 151 3390 a.cckd')).toContain(
      'a.cckd: is a 3350, not a 3390',
    );
    expect(await panel('attach 151 3350 a.cckd sf=s.cckd cu=3830', 'devlist')).toMatch(
      /ignored sf=.*ignored cu=3830.*560 cylinders, read-only/s,
    );
  });

  test.each([
    ['devlsit', 'devlsit: there is no such command; did you mean devlist?'],
    ['ipl 999', 'ipl: The IPL from 0999 failed: there is no such device'],
    ['r FFFFFF', 'r: cannot reach 00FFFFFF: it lies beyond the end of storage'],
    ['r 0=F', 'r: needs pairs of hexadecimal digits after ='],
    ['gpr 16=1', 'gpr: needs a register from 0 to 15'],
    ['devinit c nothing.txt', 'devinit: nothing.txt: there is no such file'],
    ['attach 150 3390 echo.deck', 'echo.deck: is too short to be a CKD disk file'],
  ])('answers %j with a message, and changes nothing', async (command, message) => {
    const panel = await openPanel(workFolder());
    const before = await panel('devlist');
    expect(await panel(command)).toContain(message);
    expect(await panel('devlist')).toBe(before);
  });
});

test('greenbar machine runs a script from standard input, and ends at the disabled wait', async () => {
  const { folder, pipe, write } = await workplace();
  write('echo.deck', concatBytes(echoRecords('s370')));
  write('a.cnf', `${ECHO_MACHINE}000E 1403 old.txt`);
  write('old.txt', 'kept');
  const { stdout, status } = await pipe('/Hello\n', 'machine', 'a.cnf', '--ipl', '00c');
  expect([status, ...stdout.split('\n')]).toEqual([
    0,
    'GBMC003I IPL from 000C complete, PSW=00000000 00000400',
    'SPEAK',
    'GBMC006A Console 0009 waits for input: type /text',
    'Hello',
    'GBMC004I Disabled wait state, PSW=00020000 00000D0E',
    '',
  ]);
  expect(readFileSync(join(folder, 'old.txt'), 'utf8')).toBe('kept');
});

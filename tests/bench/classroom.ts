/**
 * A class on one server: 40 terminals edit and submit compile jobs over TN3270, while one job
 * loops and another sorts a million records.
 * Run `npm run build`, then `npx tsx tests/bench/classroom.ts [TERMINALS [SECONDS]]`.
 */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Key, Terminal3270 } from '../../devices/display/terminal.ts';

const [TERMINALS = 40, SECONDS = 30] = process.argv.slice(2).map(Number);
const THINKING_MS = 1000;
const PASSWORD = 'CLASS';
const [IAC, DO, WILL, SB, SE, EOR, TERMINAL_TYPE] = [255, 253, 251, 250, 240, 239, 24];

const folder = mkdtempSync(join(tmpdir(), 'greenbar-'));
const system = ['--system', join(folder, 'system')];
const greenbar = (input: string, ...args: string[]) =>
  execFileSync(process.execPath, ['dist/greenbar.js', ...args, ...system], {
    input,
    encoding: 'utf8',
  });

/** The plainest TN3270 client: it agrees to every option but TN3270E. */
function dial(port: number, terminal: Terminal3270) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true });
  const escaped = (record: Uint8Array) =>
    [...record].flatMap((byte) => (byte === IAC ? [IAC, IAC] : byte));
  terminal.host = {
    send: (record) => void socket.write(Uint8Array.of(...escaped(record), IAC, EOR)),
    attention() {},
    disconnect: () => void socket.destroy(),
  };
  let pending: number[] = [];
  let record: number[] = [];
  socket.on('data', (bytes) => {
    for (const byte of bytes) {
      if (pending.length === 0 && byte !== IAC) {
        record.push(byte);
        continue;
      }
      pending.push(byte);
      const [, verb, option] = pending;
      if (
        verb === undefined ||
        (verb === SB ? byte !== SE : verb >= WILL && verb < IAC && option === undefined)
      )
        continue;
      if (verb === IAC) record.push(IAC);
      if (verb === DO) socket.write(Uint8Array.of(IAC, option > 25 ? WILL + 1 : WILL, option));
      if (verb === WILL) socket.write(Uint8Array.of(IAC, DO, option));
      if (verb === SB)
        socket.write(
          Uint8Array.of(IAC, SB, TERMINAL_TYPE, 0, ...Buffer.from('IBM-3278-2'), IAC, SE),
        );
      if (verb === EOR) {
        terminal.receive(Uint8Array.from(record));
        record = [];
      }
      pending = [];
    }
  });
}

const answerTimes: number[] = [];
const submitted: string[] = [];

class Student {
  private readonly terminal = new Terminal3270();

  constructor(private readonly id: string) {}

  private until(pattern: RegExp) {
    const { terminal } = this;
    return new Promise<string>((resolve, reject) => {
      const timer = setTimeout(
        () => reject(new Error(`${this.id} expected ${pattern}:\n${terminal.text()}`)),
        60_000,
      );
      terminal.onChange = () => {
        if (terminal.locked || !pattern.test(terminal.text())) return;
        clearTimeout(timer);
        terminal.onChange = () => {};
        resolve(terminal.text());
      };
      terminal.onChange();
    });
  }

  /** The time counts from the key to the keyboard's coming free with the expected screen. */
  private async enter(text: string, expected: RegExp, key: Key = 'Enter') {
    await sleep(THINKING_MS * (0.5 + Math.random()));
    this.terminal.type(text);
    const pressed = performance.now();
    this.terminal.press(key);
    const screen = await this.until(expected);
    answerTimes.push(performance.now() - pressed);
    return screen;
  }

  private command(text: string, expected: RegExp) {
    this.terminal.press('Home');
    return this.enter(text, expected);
  }

  async logOn(port: number) {
    dial(port, this.terminal);
    await this.until(/LOGON/);
    this.terminal.type(this.id);
    this.terminal.press('Tab');
    this.terminal.type(PASSWORD);
    this.terminal.press('Enter');
    await this.until(/ISPF/);
  }

  async work(until: number) {
    await this.command('2', /Edit/i);
    await this.enter('JCL(INTEREST)', /IGYWCLG/);
    for (
      let [from, to] = ['Compiles', 'Builds'];
      performance.now() < until;
      [from, to] = [to, from]
    ) {
      await this.command(`C '${from}' '${to}' FIRST`, /changed/i);
      await this.enter('', /EDIT/, 'PF8');
      await this.enter('', /IGYWCLG/, 'PF7');
      await this.command('SAVE', /saved/i);
      submitted.push(/JOB\d{5}/.exec(await this.command('SUB', /JOB\d{5}\) SUBMITTED/i))![0]);
    }
    this.terminal.unplug();
  }
}

const LOOP = `//LOOP JOB TIME=NOLIMIT
//RUN EXEC ASMACLG
//C.SYSIN DD *
LOOP     CSECT
         BR    15
         END
`;
/** Enough steps to go on sorting for the whole lesson. */
const SORTS = `//SORTS JOB TIME=NOLIMIT
//MAKE EXEC PGM=IEBDG
//SYSPRINT DD DUMMY
//OUT DD DSN=&&IN,DISP=(,PASS),SPACE=(CYL,(110,10)),RECFM=FB,LRECL=80
 DSD OUTPUT=(OUT)
 FD NAME=KEY,LENGTH=10,FORMAT=RA
 CREATE QUANTITY=1000000,NAME=KEY,FILL='X'
${`// EXEC PGM=SORT
//SYSOUT DD DUMMY
//SORTIN DD DSN=&&IN,DISP=(OLD,PASS)
//SORTOUT DD UNIT=SYSDA,SPACE=(CYL,(110,10))
 SORT FIELDS=(1,10,CH,A)
`.repeat(10)}`;

const ids = Array.from({ length: TERMINALS }, (_, index) => `PUPIL${index + 1}`);
greenbar(
  ['userid,password', ...ids.map((id) => `${id},${PASSWORD}`)].join('\n'),
  'user',
  'import',
  '-',
);
const reportMemory = `data:text/javascript,process.on('exit', () => console.log('MAXRSS', process.resourceUsage().maxRSS))`;
const server = spawn(process.execPath, [
  '--import',
  reportMemory,
  'dist/greenbar.js',
  'ipl',
  '--headless',
  '--tn3270',
  '0',
  '--http',
  '0',
  ...system,
]);
let log = '';
server.stdout.on('data', (text) => (log += text));
server.stderr.pipe(process.stderr);

async function logShows(pattern: RegExp) {
  for (let waited = 0; !pattern.test(log); waited += 50) {
    if (waited > 300_000)
      throw new Error(`The console never showed ${pattern}:\n${log.slice(-3000)}`);
    await sleep(50);
  }
  return pattern.exec(log)!;
}

function submitInBackground(deck: string) {
  const submit = spawn(process.execPath, ['dist/greenbar.js', 'submit', '-', ...system], {
    stdio: ['pipe', 'ignore', 'inherit'],
  });
  submit.stdin.end(deck);
  return once(submit, 'close');
}

try {
  const port = Number((await logShows(/READY tn3270=\S+:(\d+)/))[1]);
  // The two long jobs hold an initiator each, so the class gets two more.
  server.stdin.write('$SI3\n$SI4\n');
  const students = ids.map((id) => new Student(id));
  await Promise.all(students.map((student) => student.logOn(port)));
  const [looping, sorting] = [LOOP, SORTS].map(submitInBackground);
  await Promise.all([logShows(/HASP373 LOOP/), logShows(/HASP373 SORTS/)]);

  const end = performance.now() + SECONDS * 1000;
  await Promise.all(students.map((student) => student.work(end)));
  const sortedMeanwhile = !/HASP395 SORTS/.test(log);
  server.stdin.write('C LOOP\n');
  const [, [sortStatus]] = await Promise.all([looping, sorting]);
  for (const id of submitted) await logShows(new RegExp(`${id} +.HASP395`));

  const codes = new Map(
    JSON.parse(greenbar('', 'jobs', '--json')).map(({ jobid, retcode }) => [jobid, retcode]),
  );
  const good = submitted.filter((id) => codes.get(id) === 'CC 0000');
  server.kill('SIGINT');
  const megabytes = Math.round(Number((await logShows(/MAXRSS (\d+)/))[1]) / 1024);

  answerTimes.sort((a, b) => a - b);
  const at = (share: number) => Math.round(answerTimes[Math.ceil(share * answerTimes.length) - 1]);
  console.log(
    `${TERMINALS} terminals, ${answerTimes.length} keys: median ${at(0.5)} ms, 99% ${at(0.99)} ms, worst ${at(1)} ms`,
  );
  console.log(
    `${good.length} of ${submitted.length} jobs ended CC 0000; the server's peak was ${megabytes} MB`,
  );
  console.log(
    `the sort ${sortedMeanwhile ? 'ran throughout' : 'ended early'}, and ${sortStatus === 0 ? 'ended well' : 'FAILED'}`,
  );
} finally {
  server.kill('SIGKILL');
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

/** Whole jobs, beside GnuCOBOL. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  bestOf,
  costText,
  cpuSeconds,
  GREENBAR,
  HERE,
  printRow,
  ratioOf,
  timed,
} from './measure.ts';

const HELLO = `       IDENTIFICATION DIVISION.
       PROGRAM-ID. HELLO.
       PROCEDURE DIVISION.
           DISPLAY 'HELLO'.
           STOP RUN.
`;
const SMALL_JOB = `//SMALL JOB\n//RUN EXEC IGYWCLG\n//COBOL.SYSIN DD *\n${HELLO}/*\n`;
const SMALL_JOBS = 30;
const SETTLING_SECONDS = 3;
const IDLE_SECONDS = 10;
const REPORT_MEMORY = `data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;

const trimmed = (text: string) => text.replace(/ +$/gm, '').trimEnd();

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

function requireOutput(who: string, got: string, expected: string) {
  if (trimmed(got) !== trimmed(expected)) throw new Error(`${who} printed\n${got}`);
}

/** Writes a million records, reads them back, works out each one's pay, and writes a million more. */
export function benchmarkPayroll(folder: string, runs: number) {
  const deck = join(HERE, 'payroll/payroll.jcl');
  const expected = readFileSync(join(HERE, 'payroll/payroll.out'), 'utf8');
  writeFileSync(
    join(folder, 'payroll.cbl'),
    readFileSync(deck, 'utf8').replace(/^\/[/*].*\n/gm, ''),
  );
  timed(folder, ['cobc', '-x', '-O2', '-std=ibm', 'payroll.cbl']);
  timed(folder, [process.execPath, GREENBAR, 'ls', '--system', 'system']);

  let kilobytes = 0;
  const peer = () => {
    const run = timed(folder, ['./payroll']);
    requireOutput('GnuCOBOL', run.stdout, expected);
    return run;
  };
  const own = () => {
    const run = timed(folder, [
      process.execPath,
      '--import',
      REPORT_MEMORY,
      GREENBAR,
      'submit',
      deck,
      '--json',
      '--system',
      'system',
    ]);
    const { spool } = JSON.parse(run.stdout) as { spool: { ddname: string; text: string }[] };
    requireOutput('Greenbar', spool.findLast(({ ddname }) => ddname === 'SYSOUT')!.text, expected);
    kilobytes = Math.max(kilobytes, Number(run.stderr.trim().split('\n').at(-1)));
    return run;
  };
  const [theirs, ours] = bestOf(runs, peer, own);
  printRow(
    'payroll',
    ...[theirs, ours, ratioOf(ours, theirs)].map(costText),
    `${kilobytes >> 10} MB`,
  );
}

export function benchmarkRun(folder: string, runs: number) {
  writeFileSync(join(folder, 'hello.cbl'), HELLO);
  const hello =
    (...command: string[]) =>
    () => {
      const run = timed(folder, [...command, 'hello.cbl']);
      requireOutput(command[0], run.stdout, 'HELLO');
      return run;
    };
  const [theirs, ours] = bestOf(
    2 * runs + 1,
    hello('cobc', '-x', '-j'),
    hello(process.execPath, GREENBAR, 'run'),
  );
  printRow('run of five lines', ...[theirs, ours, ratioOf(ours, theirs)].map(costText));
}

/** The median of many compile, link and go jobs, through the library. */
export async function benchmarkSmallJob() {
  const { createSystem } = await import(join(GREENBAR, '../library.js'));
  const system = await createSystem();
  const costs = [];
  for (let count = 0; count < SMALL_JOBS; count++) {
    const [started, cpuBefore] = [performance.now(), process.cpuUsage()];
    const [{ retcode }] = await system.submit(SMALL_JOB);
    if (retcode !== 'CC 0000') throw new Error(`The small job ended with ${retcode}`);
    const { user, system: kernel } = process.cpuUsage(cpuBefore);
    costs.push([performance.now() - started, (user + kernel) / 1000]);
  }
  await system.shutdown();
  const [elapsed, cpu] = [0, 1].map((part) => median(costs.map((cost) => cost[part])).toFixed(0));
  printRow('small job, system running', '', `${elapsed} / ${cpu} ms`);
}

export async function benchmarkIdle(folder: string) {
  const flags = ['--headless', '--tn3270', '0', '--http', '0', '--system', 'system'];
  const child = spawn(process.execPath, [GREENBAR, 'ipl', ...flags], {
    cwd: folder,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = once(child, 'close');
  try {
    const ready = new Promise((resolve) =>
      child.stdout.on('data', (text) => String(text).includes('READY tn3270') && resolve(true)),
    );
    if ((await Promise.race([ready, ended])) !== true) throw new Error('The IPL failed');
    await sleep(SETTLING_SECONDS * 1000);
    const before = cpuSeconds(child.pid!, 'own');
    await sleep(IDLE_SECONDS * 1000);
    const share = (cpuSeconds(child.pid!, 'own') - before) / IDLE_SECONDS;
    const kilobytes = Number(
      /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))![1],
    );
    printRow(
      'idle system',
      '',
      `${(100 * share).toFixed(1)}% of a core`,
      '',
      `${kilobytes >> 10} MB`,
    );
  } finally {
    child.kill();
    await ended;
  }
}

/** What the benchmarks share: running a process, and keeping the best of several runs. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const GREENBAR = fileURLToPath(new URL('../../../dist/greenbar.js', import.meta.url));
export const HERE = fileURLToPath(new URL('.', import.meta.url));
const TICKS_PER_SECOND = 100;

export interface Cost {
  seconds: number;
  /** User and system time of all threads. It suffers less than `seconds` from a busy machine. */
  cpu: number;
}

/** From Linux's /proc: the CPU time of a process, or of its children that have ended. */
export function cpuSeconds(pid: number | 'self', whose: 'own' | 'children') {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
    .replace(/^.*\) /, '')
    .split(' ');
  const first = whose === 'own' ? 11 : 13;
  return (Number(fields[first]) + Number(fields[first + 1])) / TICKS_PER_SECOND;
}

export function isInstalled(program: string) {
  return spawnSync('which', [program]).status === 0;
}

/** Runs a process to its end, which must be a good one. */
export function timed(
  folder: string,
  [program, ...args]: string[],
  env: Record<string, string> = {},
) {
  const cpuBefore = cpuSeconds('self', 'children');
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd: folder,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0)
    throw new Error(`${program} ${args.join(' ')} failed:\n${stdout?.slice(-2000)}${stderr}`);
  return { seconds, cpu: cpuSeconds('self', 'children') - cpuBefore, stdout, stderr };
}

/** Runs the rivals in turn, so that they meet the same conditions, and gives each one's best. */
export function bestOf(runs: number, ...rivals: (() => Cost)[]): Cost[] {
  const best = rivals.map(() => ({ seconds: Infinity, cpu: Infinity }));
  for (let run = 0; run < runs; run++) {
    rivals.forEach((rival, index) => {
      const { seconds, cpu } = rival();
      best[index] = {
        seconds: Math.min(best[index].seconds, seconds),
        cpu: Math.min(best[index].cpu, cpu),
      };
    });
  }
  return best;
}

export function printRow(label: string, ...cells: string[]) {
  console.log(label.padEnd(26) + cells.map((cell) => cell.padStart(16)).join(''));
}

/** Elapsed time, then CPU time. */
export const costText = ({ seconds, cpu }: Cost) => `${seconds.toFixed(2)} / ${cpu.toFixed(2)}`;

export function ratioOf(first: Cost, second: Cost): Cost {
  return { seconds: first.seconds / second.seconds, cpu: first.cpu / second.cpu };
}

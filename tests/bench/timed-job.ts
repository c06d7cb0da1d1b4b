/** Times whole `greenbar submit` commands, with IPL and shutdown, on a system of their own. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const REPORT_USAGE = `process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;
const folder = mkdtempSync(join(tmpdir(), 'greenbar-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

/** Prints the figures if there is a label. A job that fails throws. */
export function submit(label: string, deck: string) {
  const started = performance.now();
  const command = ['dist/greenbar.js', 'submit', '-', '--system', join(folder, 'system')];
  const { status, stderr, stdout } = spawnSync(
    process.execPath,
    ['--import', `data:text/javascript,${REPORT_USAGE}`, ...command],
    { input: `//BENCH JOB TIME=NOLIMIT\n${deck}`, encoding: 'utf8', maxBuffer: 2 ** 29 },
  );
  if (status !== 0) throw new Error(stdout.slice(-4000) + stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr);
  const seconds = ((performance.now() - started) / 1000).toFixed(2);
  const cpu = ((userCPUTime + systemCPUTime) / 1e6).toFixed(2);
  if (label) {
    console.log(`${label}: ${seconds} s, ${cpu} s of CPU, ${Math.round(maxRSS / 1024)} MB`);
  }
}

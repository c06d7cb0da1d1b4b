/** `npm run bench -- [--runs N] [kernels] [payroll] [run] [small] [idle]`. See docs/performance.md. */
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { benchmarkIdle, benchmarkPayroll, benchmarkRun, benchmarkSmallJob } from './jobs.ts';
import { benchmarkKernels } from './kernels.ts';
import { isInstalled, printRow } from './measure.ts';

const BENCHMARKS: Record<string, { needs: string[]; run(folder: string, runs: number): unknown }> =
  {
    kernels: { needs: ['hercules', 's390x-linux-gnu-as'], run: benchmarkKernels },
    payroll: { needs: ['cobc'], run: benchmarkPayroll },
    run: { needs: ['cobc'], run: benchmarkRun },
    small: { needs: [], run: benchmarkSmallJob },
    idle: { needs: [], run: benchmarkIdle },
  };

const { values, positionals } = parseArgs({
  options: { runs: { type: 'string', default: '3' } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : Object.keys(BENCHMARKS);
const runs = Number(values.runs);
if (!(runs >= 1) || names.some((name) => !(name in BENCHMARKS))) {
  console.error(`Usage: npm run bench -- [--runs N] [${Object.keys(BENCHMARKS).join('] [')}]`);
  process.exit(2);
}

console.log(
  `Node ${process.version}, ${cpus().length} x ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}. Seconds are elapsed / CPU.`,
);
const folder = mkdtempSync(join(tmpdir(), 'greenbar-bench-'));
try {
  for (const name of names) {
    if (name === names.find((each) => each !== 'kernels'))
      printRow('Job', 'GnuCOBOL', 'Greenbar', 'times as long', 'memory');
    const missing = BENCHMARKS[name].needs.filter((program) => !isInstalled(program));
    if (missing.length > 0) console.log(`${name}: skipped, for want of ${missing.join(' and ')}`);
    else await BENCHMARKS[name].run(folder, runs);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}

/** `npm run build` */
import { execFileSync } from 'node:child_process';
import { generateSystem } from '../../system/sysgen/sysgen.ts';
import { bundleLibrary, declareLibrary } from './library.ts';
import { bundleCommand, writeImage } from './package.ts';
import { bundlePage } from './page.ts';
import { readSources } from './read-sources.ts';

const command = await bundleCommand('.', 'dist');
await bundleLibrary('.', 'dist');
await bundlePage('.', 'dist');
if (process.argv.includes('--types')) await declareLibrary('.', 'dist');
const system = generateSystem(readSources('.'), new Date());
writeImage('dist', system);
for (const problem of system.problems) console.error(problem);
if (system.problems.length > 0) process.exitCode = 1;
// The first run leaves the launcher's code cache, so it should be one that does a bit of everything.
else execFileSync(process.execPath, [command, 'run', 'images/starter/cbl/INTEREST.cbl']);

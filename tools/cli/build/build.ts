/** `npm run build` */
import { generateSystem } from '../../system/sysgen/sysgen.ts';
import { bundleCommand, writeImage } from './package.ts';
import { readSources } from './read-sources.ts';

await bundleCommand('.', 'dist');
const system = generateSystem(readSources('.'), new Date());
writeImage('dist', system);
for (const problem of system.problems) console.error(problem);
if (system.problems.length > 0) process.exitCode = 1;

/** `npm run build`: bundles the command, and generates the volumes that a new system copies. */
import { createHash } from 'node:crypto';
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import manifest from '../../../package.json' with { type: 'json' };
import { generateSystem } from '../../system/sysgen/sysgen.ts';
import { fileNameOf, IPL_DISK } from '../../system/volumes.ts';
import { IMAGE_FOLDER, RELEASE_FILE } from '../folder/release-image.ts';
import { readSources } from './read-sources.ts';

function writeImage(folder: string): void {
  const { volumes, problems } = generateSystem(readSources('.'), new Date());
  mkdirSync(folder, { recursive: true });
  for (const [name, contents] of volumes) writeFileSync(join(folder, name), contents);
  const digest = createHash('sha256').update(volumes.get(fileNameOf(IPL_DISK)) ?? '');
  writeFileSync(
    join(folder, RELEASE_FILE),
    `${manifest.version}+${digest.digest('hex').slice(0, 12)}\n`,
  );
  for (const problem of problems) console.error(problem);
  if (problems.length > 0) process.exitCode = 1;
}

await build({
  entryPoints: ['tools/cli/main.ts'],
  outfile: 'dist/greenbar.js',
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  // blessed finds its widgets and terminal descriptions at run time.
  external: ['blessed'],
  banner: {
    js: [
      '#!/usr/bin/env node',
      "import { createRequire as createBundleRequire } from 'node:module';",
      'const require = createBundleRequire(import.meta.url);',
    ].join('\n'),
  },
  logLevel: 'warning',
});
chmodSync('dist/greenbar.js', 0o755);
writeImage(join('dist', IMAGE_FOLDER));

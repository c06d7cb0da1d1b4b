/** The two parts of the built package: the bundled command, and the volumes that a new system copies. */
import { createHash } from 'node:crypto';
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import manifest from '../../../package.json' with { type: 'json' };
import type { GeneratedSystem } from '../../system/sysgen/sysgen.ts';
import { fileNameOf, IPL_DISK } from '../../system/volumes.ts';
import { IMAGE_FOLDER, RELEASE_FILE } from '../folder/release-image.ts';

/** Returns the path of the command. */
export async function bundleCommand(root: string, folder: string): Promise<string> {
  const outfile = join(folder, 'greenbar.js');
  await build({
    entryPoints: [join(root, 'tools/cli/main.ts')],
    outfile,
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
  chmodSync(outfile, 0o755);
  return outfile;
}

export function writeImage(folder: string, { volumes }: GeneratedSystem): void {
  const imageFolder = join(folder, IMAGE_FOLDER);
  mkdirSync(imageFolder, { recursive: true });
  for (const [name, contents] of volumes) writeFileSync(join(imageFolder, name), contents);
  const digest = createHash('sha256').update(volumes.get(fileNameOf(IPL_DISK)) ?? '');
  const release = `${manifest.version}+${digest.digest('hex').slice(0, 12)}`;
  writeFileSync(join(imageFolder, RELEASE_FILE), `${release}\n`);
}

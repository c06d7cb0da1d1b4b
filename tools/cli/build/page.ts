/** Bundles the page, and the worker in which the static site runs the mainframe. */
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { PAGE_FOLDER, SITE_WORKER } from '../../web/site-files.ts';

export async function bundlePage(root: string, folder: string): Promise<void> {
  const source = join(root, 'tools/web');
  const outdir = join(folder, PAGE_FOLDER);
  const common = {
    bundle: true,
    platform: 'browser',
    target: 'es2022',
    logLevel: 'warning',
  } as const;
  const entryPoints = [join(source, 'browser/main.ts'), join(source, 'browser/styles/page.css')];
  await Promise.all([
    build({ ...common, entryPoints, entryNames: 'page', format: 'esm', minify: true, outdir }),
    build({
      ...common,
      entryPoints: [join(source, 'worker/worker.ts')],
      outfile: join(outdir, SITE_WORKER),
      // Names are kept, so that a fault's stack can be read.
      minifyWhitespace: true,
      banner: { js: "'use strict';" },
    }),
  ]);
  copyFileSync(join(source, 'browser/index.html'), join(outdir, 'index.html'));
}

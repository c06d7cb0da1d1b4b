/** The library's bundle and its type declarations. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const LIBRARY = 'tools/cli/library/library.ts';
/** The library's signatures use no types but their own and these. */
const PLAIN_DATA = 'tools/system/access/plain-data.ts';

/** The compiler takes a second to load, so a build that is not for packing can do without. */
export async function declareLibrary(root: string, folder: string): Promise<void> {
  const { default: typescript } = await import('typescript');
  const declarationsOf = (path: string): string =>
    typescript.transpileDeclaration(readFileSync(join(root, path), 'utf8'), {}).outputText;
  const own = declarationsOf(LIBRARY).replaceAll(/^.* from '.*plain-data\.ts';\n/gm, '');
  writeFileSync(join(folder, 'library.d.ts'), declarationsOf(PLAIN_DATA) + own);
}

export async function bundleLibrary(root: string, folder: string): Promise<void> {
  await build({
    entryPoints: [join(root, LIBRARY)],
    outfile: join(folder, 'library.js'),
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    format: 'esm',
    logLevel: 'warning',
  });
}

/** `npm run build`: bundles the command. */
import { chmodSync } from 'node:fs';
import { build } from 'esbuild';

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

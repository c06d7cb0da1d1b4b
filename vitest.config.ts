import { defineConfig } from 'vitest/config';

/** `npm test` leaves out tests/slow; `npm run test:slow` runs only that. */
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'slow' ? 'tests/slow/**/*.test.ts' : 'tests/**/*.test.ts'],
    exclude: mode === 'slow' ? [] : ['tests/slow/**'],
    // Modules keep no state between systems, so test files can share one loaded copy.
    isolate: false,
    // Vite's module runner turns each imported name into a call, which the emulated CPU feels.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    execArgv: ['--import', 'tsx'],
    maxWorkers: '100%',
    expect: { poll: { timeout: 60_000 } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));

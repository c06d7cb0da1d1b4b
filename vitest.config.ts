import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    // Modules keep no state between systems, so test files can share one loaded copy.
    isolate: false,
    // Vite's module runner turns each imported name into a call, which the emulated CPU feels.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    execArgv: ['--import', 'tsx'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    // Modules keep no state between systems, so test files can share one loaded copy.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

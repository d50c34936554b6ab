import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 60_000,
    // Many tests wait on a process more than they compute.
    maxWorkers: 3,
    maxConcurrency: 3,
  },
});

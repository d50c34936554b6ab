import { defineConfig } from 'vitest/config';

// With this set, Node reads a whole bundle of certificates as it starts, and the tests start it hundreds of times.
delete process.env.NODE_EXTRA_CA_CERTS;

const SLOW_TESTS = 'test/**/*.slow.test.ts';

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'quick', include: ['test/**/*.test.ts'], exclude: [SLOW_TESTS] } },
      { extends: true, test: { name: 'slow', include: [SLOW_TESTS] } },
    ],
    setupFiles: ['test/support/setup.ts'],
    // On Windows, the set-up reads each test's text to see whether it needs POSIX.
    includeTaskLocation: process.platform === 'win32',
    testTimeout: 60_000,
    // No test mocks a module, so the files can share what is loaded.
    isolate: false,
    // Many tests wait on a process more than they compute.
    maxWorkers: 3,
    maxConcurrency: 3,
  },
});

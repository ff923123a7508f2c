import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { missingPackages } from './scripts/programs.js';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    tags: missingPackages().map(({ tag, packages }) => ({ name: tag, skip: packages.length > 0 })),
    // Most tests wait for a process or a socket, so even two cores keep three files busy.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});

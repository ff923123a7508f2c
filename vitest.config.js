import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { missingPackages } from './scripts/programs.js';

const files = readdirSync('test', { recursive: true })
  .filter((path) => path.endsWith('.test.ts'))
  .map((path) => `test/${path.replaceAll('\\', '/')}`);

/** Whether a file, or a helper that it imports from the tests, replaces a module. */
function hasMocks(file) {
  const text = readFileSync(file, 'utf8');
  const helpers = [...text.matchAll(/^(?:import|export|\}) .*'(\.[^']+)\.js';$/gm)].map(([, path]) =>
    join(dirname(file), `${path}.ts`),
  );
  return (
    text.includes('vi.mock(') || helpers.some((path) => path.startsWith('test') && existsSync(path) && hasMocks(path))
  );
}

export default defineConfig({
  test: {
    // Loading the source anew for each file would take a fifth of the time, so only files with mocks do.
    projects: [
      { extends: true, test: { name: 'shared', include: files.filter((file) => !hasMocks(file)), isolate: false } },
      { extends: true, test: { name: 'mocked', include: files.filter(hasMocks) } },
    ],
    setupFiles: ['test/support/setup.ts'],
    tags: missingPackages().map(({ tag, packages }) => ({ name: tag, skip: packages.length > 0 })),
    // Most tests wait for a process or a socket, so even two cores keep three files busy.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, vi } from 'vitest';

// No test sees the developer's own settings, cache or proxy.
for (const name of Object.keys(process.env)) if (/^sitesift_|_proxy$/i.test(name)) delete process.env[name];
// Reading extra certificates adds a quarter to each start of the CLI, and only npm has a use for them.
process.env.TEST_CA_CERTS ??= process.env.NODE_EXTRA_CA_CERTS ?? '';
delete process.env.NODE_EXTRA_CA_CERTS;
const home = mkdtempSync(join(tmpdir(), 'sitesift-home-'));
process.env.SITESIFT_HOME = home;
afterAll(() => {
  // The next file may run in this process.
  vi.unstubAllEnvs();
  vi.useRealTimers();
  rmSync(home, { recursive: true, force: true });
});

// For a longer search: FUZZ_SEED=7 FUZZ_RUNS=50000 npm test
fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 300) });

// How long the CLI takes for one small file, beside a Node that does nothing.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { measure, median, printTable } from './support/measure.js';

const ROUNDS = 15;
const cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'sitesift-bench-'));
const section = '<h2>Tides</h2><p>The moon pulls the sea, and <a href="/sun">the sun</a> helps a little.</p>';
writeFileSync(join(folder, 'page.html'), `<!doctype html><title>Sea</title><main>${section.repeat(40)}</main>`);

const COMMANDS = {
  'node -e 0': ['-e', '0'],
  'sitesift --version': [cli, '--version'],
  'sitesift page.html': [cli, 'page.html'],
};
const times = new Map(Object.keys(COMMANDS).map((command) => [command, []]));
// Reading extra certificates would slow an idle Node, and flatter the ratio.
const options = { cwd: folder, env: { ...process.env, SITESIFT_HOME: folder, NODE_EXTRA_CA_CERTS: undefined } };
// The commands take turns, so that a busy moment falls on all of them.
for (let round = 0; round < ROUNDS; round++) {
  for (const [command, args] of Object.entries(COMMANDS)) {
    times.get(command).push((await measure(() => execFileSync(process.execPath, args, options))).wallMs);
  }
}
rmSync(folder, { recursive: true });

const fastest = (command) => Math.min(...times.get(command));
printTable(
  [...times].map(([command, all]) => ({
    command,
    'median ms': median(all).toFixed(0),
    'fastest ms': fastest(command).toFixed(0),
    'times node -e 0, fastest': (fastest(command) / fastest('node -e 0')).toFixed(1),
  })),
);

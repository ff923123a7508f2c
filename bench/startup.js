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
// The same page's first conversion in a process, without the loading of any code.
const CONVERSION = `
  const { convert } = await import(${JSON.stringify(new URL('../dist/convert.js', import.meta.url).href)});
  const html = process.getBuiltinModule('fs').readFileSync('page.html', 'utf8');
  const start = performance.now();
  convert(html);
  console.log(performance.now() - start);`;
const convertOnce = () => Number(execFileSync(process.execPath, ['--input-type=module', '-e', CONVERSION], options));
times.set('the conversion alone', Array.from({ length: ROUNDS }, convertOnce));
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
const overhead = (fastest('sitesift page.html') - fastest('the conversion alone')) / fastest('node -e 0');
console.log(`\nWithout the conversion, the CLI takes ${overhead.toFixed(1)} times as long as an idle Node.`);

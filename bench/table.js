// Converts one very large table, and one a quarter of its size, to show how time and memory grow.
// Usage: npm run bench -- table [ROWS]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { printTable } from './support/measure.js';
import { measureProcess } from './support/process.js';

const COLUMNS = 8;
const MAX_MEGABYTES = 1000;
const cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'sitesift-bench-'));
const path = join(folder, 'table.html');
// The peer only builds the tree, which is the least that any converter must do.
const PARSE = `import { readFileSync } from 'node:fs'; import { parse } from 'parse5'; parse(readFileSync(${JSON.stringify(path)}, 'utf8'));`;

const count = Number(process.argv[2] ?? 200_000);
const results = [];
for (const rows of [count / 4, count]) {
  const cells = (tag, row) =>
    Array.from({ length: COLUMNS }, (_, x) => `<${tag}>${(row * COLUMNS + x) % 999_983}</${tag}>`).join('');
  const body = Array.from({ length: rows }, (_, row) => `<tr>${cells('td', row)}</tr>`).join('');
  writeFileSync(
    path,
    `<!doctype html><title>Data</title><h1>Data</h1><table><tr>${cells('th', 0)}</tr>${body}</table>`,
  );
  const own = await measureProcess([cli, path]);
  const peer = await measureProcess(['--input-type=module', '-e', PARSE]);
  if (own.stdout.split('\n').length < rows) throw new Error('Rows were lost.');
  results.push({
    rows,
    'wall s': own.wall.toFixed(1),
    'peak MB': own.megabytes,
    "of parse5's time": (own.wall / peer.wall).toFixed(2),
    "of parse5's memory": (own.megabytes / peer.megabytes).toFixed(2),
  });
}
rmSync(folder, { recursive: true });
printTable(results);
if (count <= 200_000 && results[1]['peak MB'] >= MAX_MEGABYTES) throw new Error(`It took ${MAX_MEGABYTES} MB or more.`);

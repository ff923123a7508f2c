import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';

const hash = (text) => createHash('sha1').update(text).digest('hex');

/**
 * The pages that a suite was given: `[folder] [--sample N]`, or the folder in BENCH_PAGES. Every .html and .html.gz
 * file below it counts, and a sample is the same on each run. Without a folder, the suite ends here.
 */
export function pagesFromArguments(defaultSample = Infinity) {
  const { values, positionals } = parseArgs({ options: { sample: { type: 'string' } }, allowPositionals: true });
  const folder = positionals[0] ?? process.env.BENCH_PAGES;
  if (!folder) {
    console.log('Skipped: name a folder of saved pages, or set BENCH_PAGES.');
    process.exit(0);
  }
  const files = (existsSync(folder) ? readdirSync(folder, { recursive: true }) : [])
    .filter((name) => /\.html?(\.gz)?$/.test(name))
    .map((name) => ({ name, order: hash(name.replace(/\.html?(\.gz)?$/, '')) }))
    .sort((a, b) => (a.order < b.order ? -1 : 1))
    .slice(0, Number(values.sample ?? defaultSample))
    .map(({ name }) => join(folder, name));
  if (files.length === 0) {
    console.error(`No page to read: check the folder ${folder}, and that --sample is a number.`);
    process.exit(2);
  }
  return files;
}

export const readPage = (file) =>
  (file.endsWith('.gz') ? gunzipSync(readFileSync(file)) : readFileSync(file)).toString();

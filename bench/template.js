// How much a site's template gives back when a site's markup says nothing about what its parts are for.
// Usage: npm run bench -- template <folder>..., each a site with an index.html, or the folder in BENCH_SITE.
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { mirror } from '../dist/index.js';
import { loadScoring, visibleText } from './support/accuracy.js';
import { printTable } from './support/measure.js';
import { pageIn, serveSite } from './support/mirror.js';

const CLOSE = 0.98;
const sites = process.argv.length > 2 ? process.argv.slice(2) : [process.env.BENCH_SITE ?? []].flat();
if (sites.length === 0) {
  console.log('Skipped: name a folder that holds a site, or set BENCH_SITE.');
  process.exit(0);
}

const hashed = (name) => `x${createHash('sha1').update(name).digest('hex').slice(0, 6)}`;

/** Hashes each class and id, makes each landmark a div, and takes out what names the generator. */
const disguise = (html) =>
  html
    .replace(/<meta name="generator"[^>]*>|<link[^>]*stylesheet[^>]*>|<script[^>]*\bsrc=[^>]*><\/script>/gi, '')
    .replace(/<(\/?)(?:main|nav|article|aside|header|footer|section)(?=[\s>])/gi, '<$1div')
    .replace(/<[a-z][^<>]*>/gi, (tag) =>
      tag
        .replace(/\srole="[^"]*"/, '')
        .replace(/(\s(?:class|id)=")([^"]*)/g, (_, start, names) => start + names.replace(/\S+/g, hashed))
        .replace(/(\shref="[^"#]*#)([^"]+)/, (_, start, id) => start + hashed(id)),
    );

/** The text of each file of a mirror. */
async function textsOf(pageAt, options) {
  const output = mkdtempSync(join(tmpdir(), 'sitesift-bench-'));
  try {
    await mirror(await serveSite(pageAt), { output, tier: 'http', onWarning() {}, ...options });
    const read = (file) => readFileSync(join(output, file), 'utf8');
    const { pages } = JSON.parse(read('sitesift.json'));
    return new Map(pages.map(({ file }) => [file, visibleText(read(file).replace(/^---\n.*?\n---\n/s, ''))]));
  } finally {
    rmSync(output, { recursive: true });
  }
}

const { compareWords } = await loadScoring();
const rows = [];
for (const site of sites) {
  const disguised = (url) => pageIn(site, url) && disguise(pageIn(site, url).toString());
  const ordinary = await textsOf((url) => pageIn(site, url));
  const shareClose = (texts) => {
    const close = [...ordinary].filter(([file, text]) => compareWords(texts.get(file) ?? '', text).f1 >= CLOSE);
    return `${((100 * close.length) / ordinary.size).toFixed(0)}%`;
  };
  rows.push({
    site: basename(basename(site) === 'html' ? dirname(site) : site),
    pages: ordinary.size,
    'each page alone': shareClose(await textsOf(disguised, { siteTemplate: false })),
    'with the template': shareClose(await textsOf(disguised)),
  });
}
console.log(`Disguised pages within a word F1 of ${CLOSE} of the ordinary mirror's:\n`);
printTable(rows);

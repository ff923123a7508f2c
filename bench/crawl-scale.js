// Mirrors a generated site, and one a tenth of its size, to show how time and memory grow.
// Usage: npm run bench -- crawl-scale [PAGES]
import { printTable } from './support/measure.js';
import { measureMirror, serveSite, toRow } from './support/mirror.js';

const MAX_MEGABYTES = 500;
const MAX_GROWTH = 12;
const BRANCHING = 10;
const PROSE = 'Each request is checked, queued and answered in turn, and its result is kept until a newer one comes. ';

const pathOf = (index) => (index === 0 ? '/' : `/part-${index % 100}/topic-${index}.html`);
const link = (index, fragment = '') => `<a href="${pathOf(index)}${fragment}">Topic ${index}</a>`;
const items = (first, length) => Array.from({ length }, (_, step) => first + step);

/** A tree of pages, each with a menu, its children, and a deep link to a page far away. */
function pageAt(url, count) {
  const index = url === '/' ? 0 : Number(/topic-(\d+)\.html$/.exec(url)?.[1]);
  if (!(index < count)) return undefined;
  const list = (indexes) =>
    `<ul>${indexes.flatMap((one) => (one < count ? `<li>${link(one)}</li>` : [])).join('')}</ul>`;
  return `<!doctype html><title>Topic ${index}</title><nav>${list(items(0, BRANCHING))}</nav><main><h1>Topic ${index}</h1>
    <p>${PROSE.repeat(5)}See ${link((index * 7919) % count, '#limits')}.</p>
    <h2 id="limits">What it cannot do</h2><p>${PROSE.repeat(5)}</p>${list(items(index * BRANCHING + 1, BRANCHING))}</main>`;
}

async function mirrorOf(count) {
  const usage = await measureMirror(await serveSite((url) => pageAt(url, count)));
  if (usage.pages !== count) throw new Error(`${usage.pages} pages were saved, not ${count}.`);
  return usage;
}

const count = Number(process.argv[2] ?? 100_000);
const [small, large] = [await mirrorOf(Math.ceil(count / 10)), await mirrorOf(count)];
printTable([toRow(small), toRow(large)]);
const [wall, cpu] = [large.wall / small.wall, large.cpu / small.cpu];
console.log(`\nTen times the pages: ${wall.toFixed(1)} times the wall time, ${cpu.toFixed(1)} times the CPU time.`);
if (large.megabytes >= MAX_MEGABYTES) throw new Error(`The mirror took ${MAX_MEGABYTES} MB or more.`);
if (wall > MAX_GROWTH) throw new Error(`The time grew more than ${MAX_GROWTH} times.`);

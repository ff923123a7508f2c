// Learns fields from the values of one page, and counts the exactly right values on a hundred other pages of its site.
// Usage: npm run bench -- examples [share folder] [--tuned] [--no-peer] [--misses]. support/example-sites.js names the Debian packages.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { learnSchema, parse } from '../dist/index.js';
import { SITES } from './support/example-sites.js';
import { printTable } from './support/measure.js';

const TESTED_PAGES = 100;
const LESSONS = 3;
const FURTHER_PAGES = 4;
const MAX_PAGE_BYTES = 400_000;

const flag = { type: 'boolean' };
const { values: flags, positionals } = parseArgs({
  options: { tuned: flag, 'no-peer': flag, misses: flag },
  allowPositionals: true,
});
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const hash = (text) => createHash('sha1').update(text).digest('hex');
const squash = (text) => text?.replace(/\s+/g, ' ').trim() || undefined;

function pagesOf({ folder, files = /./, fields }) {
  const root = [positionals[0], '/usr/share']
    .map((share) => share && join(share, folder))
    .find((path) => path && existsSync(path));
  const names = (root ? readdirSync(root, { recursive: true }) : []).filter(
    (name) => name.endsWith('.html') && files.test(name),
  );
  const pages = [];
  for (const name of names.sort((a, b) => (hash(a) < hash(b) ? -1 : 1))) {
    const path = join(root, name);
    const html = existsSync(path) ? readFileSync(path, 'utf8') : '';
    if (html.length > MAX_PAGE_BYTES) continue;
    const flat = html.replace(/[ \t\r\n]+/g, ' ');
    const truth = Object.entries(fields).map(([field, pattern]) => [
      field,
      squash(parse(pattern.exec(flat)?.[1] ?? '').css('body')[0].text),
    ]);
    if (truth[0][1]) pages.push({ path, page: parse(html), truth: Object.fromEntries(truth) });
    if (pages.length === TESTED_PAGES + LESSONS + FURTHER_PAGES) break;
  }
  return pages;
}

/** The examples come from pages that have every field. The further pages come with no values. */
function jobsOf(site) {
  const pages = pagesOf(site);
  const lessons = pages.filter(({ truth }) => Object.values(truth).every(Boolean)).slice(0, LESSONS);
  const rest = pages.filter((page) => !lessons.includes(page));
  return lessons.map((lesson) => ({
    lesson,
    further: rest.slice(0, FURTHER_PAGES),
    tested: rest.slice(FURTHER_PAGES),
  }));
}

/** The selector of the smallest element that holds each value, as one copies it from a browser's inspector. */
function copied({ lesson, tested }) {
  const elements = lesson.page.css('body *').map((element) => ({ element, text: element.text }));
  const selectors = Object.entries(lesson.truth).map(([field, value]) => {
    const [smallest] = elements
      .filter(({ text }) => text.includes(value))
      .sort((a, b) => a.text.length - b.text.length);
    return [field, smallest?.element.selector];
  });
  return tested.map(({ page }) =>
    Object.fromEntries(selectors.map(([field, selector]) => [field, selector && page.css(selector)[0]?.text])),
  );
}

function learned({ lesson, tested }, further) {
  try {
    const { schema, doubts } = learnSchema(
      [lesson, ...further].map(({ page }) => page),
      lesson.truth,
    );
    if (flags.misses) console.log(lesson.path, further.length, schema, doubts);
    return tested.map(({ page }) => page.extract(schema)[0] ?? {});
  } catch (error) {
    console.error(`${lesson.path}: ${error.message}`);
    return [];
  }
}

function peer(tool, jobs) {
  const folder = here('../.cache/peers/examples');
  const python = join(folder, process.platform === 'win32' ? 'Scripts' : 'bin', 'python');
  if (!existsSync(python)) execFileSync('python3', ['-m', 'venv', folder]);
  // With later versions of Beautiful Soup, AutoScraper learns nothing.
  execFileSync(
    python,
    ['-m', 'pip', 'install', '--quiet', 'autoscraper==1.1.14', 'beautifulsoup4==4.12.3', 'scrapling==0.5'],
    {
      stdio: 'ignore',
    },
  );
  const input = JSON.stringify(
    jobs.map(({ lesson, tested }) => ({
      lesson: lesson.path,
      examples: lesson.truth,
      pages: tested.map(({ path }) => path),
    })),
  );
  return JSON.parse(
    execFileSync(python, ['-W', 'ignore', here('support/example-peers.py'), tool], { input, maxBuffer: 1 << 28 }),
  );
}

const TOOLS = {
  'copied selector': (jobs) => jobs.map(copied),
  ...(!flags['no-peer'] && {
    AutoScraper: (jobs) => peer('autoscraper', jobs),
    Scrapling: (jobs) => peer('scrapling', jobs),
  }),
  sitesift: (jobs) => jobs.map((job) => learned(job, [])),
  [`sitesift, ${FURTHER_PAGES} more pages`]: (jobs) => jobs.map((job) => learned(job, job.further)),
};

/** A value counts where the page has one, and also where a tool gives one that the page does not have. */
function score(jobs, results, tool) {
  const counts = { right: 0, wrong: 0, missing: 0 };
  const misses = new Map();
  jobs.forEach(({ tested }, job) => {
    tested.forEach(({ truth }, page) => {
      for (const [field, value] of Object.entries(truth)) {
        const got = squash(results[job][page]?.[field]);
        if (got ?? value) counts[got === value ? 'right' : got ? 'wrong' : 'missing']++;
        if (got !== value) misses.set(`${job} ${field}`, [(misses.get(`${job} ${field}`)?.[0] ?? 0) + 1, value, got]);
      }
    });
  });
  if (flags.misses && tool.startsWith('sitesift')) console.log(tool, misses);
  return counts;
}

const total = ({ right, wrong, missing }) => right + wrong + missing;
const percent = (count, counts) => `${((100 * count) / total(counts)).toFixed(1)}%`;
const sums = Object.fromEntries(Object.keys(TOOLS).map((tool) => [tool, { right: 0, wrong: 0, missing: 0 }]));
const rows = SITES.filter(({ isTuned }) => isTuned === flags.tuned).flatMap((site) => {
  const jobs = jobsOf(site);
  if (jobs.length === 0) console.log(`Skipped ${site.name}: install that Debian package.`);
  if (jobs.length === 0) return [];
  const cells = Object.entries(TOOLS).map(([tool, run]) => {
    const counts = score(jobs, run(jobs), tool);
    for (const kind of Object.keys(counts)) sums[tool][kind] += counts[kind];
    return [tool, percent(counts.right, counts)];
  });
  return { site: site.name, ...Object.fromEntries(cells) };
});
if (rows.length > 0) {
  const sumRow = (kind) => ({
    site: `all: ${kind}`,
    ...Object.fromEntries(Object.entries(sums).map(([tool, counts]) => [tool, percent(counts[kind], counts)])),
  });
  printTable([...rows, ...['right', 'wrong', 'missing'].map(sumRow)]);
  console.log(`\n${total(sums.sitesift)} values.`);
}

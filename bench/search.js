// How often search finds the right page of real documentation, beside a plain FTS5 index of the same text.
// Usage: npm run bench -- search [held-out|tuning]. It needs Debian's apt-get, and about ten minutes the first time.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { search } from '../dist/index.js';
import { mirrorOf, readQuestions, WORK } from './support/docs-sites.js';
import { printTable } from './support/measure.js';
import { importSource } from './support/source.js';

process.env.SITESIFT_HOME = join(WORK, 'home');
const { sites, offTopic } = readQuestions(process.argv[2] ?? 'held-out');
const { Database } = await importSource('store');

/** One row a section, Porter stems, any of the question's words, and BM25 as it comes. */
async function plainIndex(dir) {
  const database = await Database.open(':memory:', [
    `CREATE VIRTUAL TABLE plain USING fts5(file UNINDEXED, text, tokenize='porter')`,
  ]);
  for (const file of readdirSync(dir, { recursive: true }).filter((name) => name.endsWith('.md'))) {
    for (const text of readFileSync(join(dir, file), 'utf8').split(/^(?=#{1,6} )/m))
      database.run('INSERT INTO plain VALUES (?, ?)', file, text);
  }
  const toMatch = (question) => `"${question.match(/\w+/g).join('" OR "')}"`;
  return (question) => database.all('SELECT file FROM plain(?) ORDER BY rank LIMIT 10', toMatch(question));
}

const ours = (semantic) => (dir) => (question, onWarning) => search(question, { dir, semantic, limit: 10, onWarning });
const ENGINES = { 'plain FTS5': plainIndex, 'sitesift, by words': ours(false), 'sitesift --semantic': ours(true) };

const rows = [];
for (const [engine, open] of Object.entries(ENGINES)) {
  const answers = [];
  for (const [site, questions] of Object.entries(sites)) {
    const find = await open(await mirrorOf(site));
    for (const [question, pages] of [...Object.entries(questions), ...offTopic.map((question) => [question])]) {
      let isDoubted = false;
      const hits = await find(question, (warning) => {
        isDoubted ||= warning.startsWith('Nothing fits');
      });
      const place = hits.findIndex(({ file }) => pages?.includes(file.replace(/\.md$/, ''))) + 1 || Infinity;
      answers.push({ site, isOnTopic: pages !== undefined, place, isDoubted: isDoubted || hits.length === 0 });
    }
  }
  const share = (some, test) => `${some.filter(test).length} of ${some.length}`;
  const within = (top) => (answer) => answer.place <= top;
  const asked = answers.filter(({ isOnTopic }) => isOnTopic);
  const bySite = Object.keys(sites).map((name) => [
    name,
    share(
      asked.filter(({ site }) => site === name),
      within(3),
    ),
  ]);
  rows.push({
    engine,
    first: share(asked, within(1)),
    'top three': share(asked, within(3)),
    'top ten': share(asked, within(10)),
    ...Object.fromEntries(bySite),
    'off topic, doubted': share(
      answers.filter(({ isOnTopic }) => !isOnTopic),
      ({ isDoubted }) => isDoubted,
    ),
    'right, yet doubted': share(asked.filter(within(3)), ({ isDoubted }) => isDoubted),
  });
}
printTable(rows);

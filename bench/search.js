// How often search finds the right page of the Django documentation, against plain FTS5 indexes of the same text.
// Usage: npm run bench search -- <folder>, a mirror or skill made from Debian's python-django-doc.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Database from 'libsql';
import { median, printTable } from './support/measure.js';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const [folder] = process.argv.slice(2);
if (!folder) {
  console.log('Skipped: name a mirror of the Django documentation. docs/search.md says how to make one.');
  process.exit(0);
}

const home = mkdtempSync(join(tmpdir(), 'sitesift-bench-'));
const times = [];

function sitesift(question) {
  const started = performance.now();
  const output = execFileSync(process.execPath, [CLI, 'search', '--json', '--limit', '3', question, folder], {
    env: { ...process.env, SITESIFT_HOME: home },
    encoding: 'utf8',
  });
  times.push(performance.now() - started);
  return output.match(/.+/g).map((line) => JSON.parse(line).file);
}

/** One column, any of the question's words, and BM25 as it comes. */
function plainIndex(tokenizer, split) {
  const database = new Database(':memory:');
  database.exec(`CREATE VIRTUAL TABLE plain USING fts5(file UNINDEXED, text, tokenize='${tokenizer}')`);
  const insert = database.prepare('INSERT INTO plain VALUES (?, ?)');
  for (const file of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.md'))) {
    for (const text of split(readFileSync(join(folder, file), 'utf8'))) insert.run([file, text]);
  }
  const select = database.prepare('SELECT file FROM plain WHERE plain MATCH ? ORDER BY rank LIMIT 3');
  const toMatch = (question) =>
    question
      .match(/\w+/g)
      .map((word) => `"${word}"`)
      .join(' OR ');
  return (question) => select.all([toMatch(question)]).map(({ file }) => file);
}

const sections = (text) => text.split(/^(?=#{1,6} )/m);
const engines = {
  sitesift,
  'FTS5, sections': plainIndex('unicode61', sections),
  'FTS5, sections, Porter stems': plainIndex('porter', sections),
  'FTS5, pages, Porter stems': plainIndex('porter', (text) => [text]),
};
const pageOf = (file) => file.replaceAll('\\', '/').replace(/^references\/|\.md$/g, '');

const rows = [];
for (const set of ['search-questions', 'search-questions-held-out']) {
  const { questions } = JSON.parse(readFileSync(new URL(`${set}.json`, import.meta.url), 'utf8'));
  for (const [engine, find] of Object.entries(engines)) {
    const places = questions.map(({ question, pages }) =>
      find(question).findIndex((file) => pages.includes(pageOf(file))),
    );
    const count = (test) => `${places.filter(test).length} of ${questions.length}`;
    rows.push({ set, engine, first: count((place) => place === 0), 'top three': count((place) => place >= 0) });
  }
}
rmSync(home, { recursive: true });
printTable(rows);
const [first, ...later] = times.map(Math.round);
console.log(
  `\nWhole command: ${first} ms with indexing; then median ${median(later)} ms, slowest ${Math.max(...later)} ms.`,
);

import { hash } from 'node:crypto';
import { posix } from 'node:path';
import { gistOf, tokenize } from '../content/index.js';
import { messageOf, throwIfAborted, VERSION } from '../core/index.js';
import { readFrontMatter } from '../read/index.js';
import { type Database, readText } from '../store/index.js';
import { isDeprecated, kindOf } from './kinds.js';
import { linksIn } from './links.js';
import { keysOf } from './names.js';
import { leadOf, nameOf, toPassages } from './passages.js';

// The text arrives as terms, so FTS5 only has to split at spaces.
const OPTIONS = `content='', contentless_delete=1, tokenize="ascii tokenchars '+#'"`;

export const MIGRATIONS = [
  `CREATE TABLE state (name TEXT PRIMARY KEY, value);
   CREATE TABLE pages (id INTEGER PRIMARY KEY, file TEXT UNIQUE, stamp TEXT, url TEXT, kind TEXT, words TEXT,
     size INTEGER, opening INTEGER, cited INTEGER DEFAULT 0);
   CREATE TABLE passages (id INTEGER PRIMARY KEY, page INTEGER, line INTEGER, opens INTEGER, deprecated INTEGER,
     cited INTEGER DEFAULT 0, anchors TEXT, names TEXT, heading TEXT, meaning TEXT);
   CREATE INDEX passages_by_page ON passages (page);
   CREATE TABLE names (name TEXT, passage INTEGER, PRIMARY KEY (name, passage)) WITHOUT ROWID;
   CREATE INDEX names_by_passage ON names (passage);
   CREATE TABLE texts (id INTEGER PRIMARY KEY, gist TEXT, text TEXT);
   CREATE TABLE links (page INTEGER, target TEXT, fragment TEXT, words TEXT, PRIMARY KEY (page, target, fragment, words)) WITHOUT ROWID;
   CREATE INDEX links_by_target ON links (target, fragment);
   CREATE TABLE vectors (meaning TEXT PRIMARY KEY, vector BLOB);
   CREATE VIRTUAL TABLE passage_terms USING fts5(title, heading, lead, body, ${OPTIONS});
   CREATE VIRTUAL TABLE page_terms USING fts5(headings, body, ${OPTIONS});
   CREATE VIRTUAL TABLE label_terms USING fts5(title, links, ${OPTIONS});
   CREATE VIRTUAL TABLE vocabulary USING fts5vocab(passage_terms, row);`,
  // FTS5 counts a term's passages each time that it is asked, which a shelf of many indexes cannot afford.
  `CREATE TABLE counts (term TEXT PRIMARY KEY, doc INTEGER) WITHOUT ROWID;
   INSERT INTO counts SELECT term, doc FROM vocabulary;`,
];

const FILES_A_TRANSACTION = 50;

export interface UpdateOptions {
  signal?: AbortSignal;
  onWarning?(message: string): void;
  progress?(progress: { done: number; total?: number; message: string }): void;
}

export const stateOf = <Value>(database: Database, name: string): Value | undefined =>
  database.get<{ value: Value }>('SELECT value FROM state WHERE name = ?', name)?.value;

export const setState = (database: Database, name: string, value: string | number | Uint8Array): number =>
  database.run('INSERT OR REPLACE INTO state VALUES (?, ?)', name, value);

const termsOf = (...texts: string[]): string => tokenize(texts.join('\n')).join(' ');

async function readPage(text: string, file: string, stamp: string) {
  const markdown = text.replace(/\r\n?/g, '\n');
  const { url = '', title: given, note = '' } = await readFrontMatter(markdown);
  const passages = toPassages(markdown);
  const title = given ?? passages[0]?.path[0] ?? '';
  const kind = kindOf(file, title, passages);
  // An index links to everything, which says nothing about what matters.
  const links = (kind === 'generated' ? [] : linksIn(markdown))
    .map(({ path, fragment, text }) => [posix.join(file, '..', path), fragment, termsOf(text)])
    .filter(([target]) => target !== file);
  return { file, stamp, url, title, note, kind, passages, links };
}

function remove(database: Database, file: string): void {
  const page = database.get<{ id: number }>('SELECT id FROM pages WHERE file = ?', file);
  if (!page) return;
  database.run('DELETE FROM names WHERE passage IN (SELECT id FROM passages WHERE page = ?)', page.id);
  for (const table of ['passage_terms', 'texts', 'passages'])
    database.run(`DELETE FROM ${table} WHERE rowid IN (SELECT id FROM passages WHERE page = ?)`, page.id);
  database.run('DELETE FROM page_terms WHERE rowid = ?', page.id);
  database.run('DELETE FROM links WHERE page = ?', page.id);
  database.run('DELETE FROM pages WHERE id = ?', page.id);
}

function insert(database: Database, read: Awaited<ReturnType<typeof readPage>>): void {
  const { file, stamp, url, title, note, kind, passages, links } = read;
  const label = termsOf(title, note);
  database.run(
    'INSERT INTO pages (file, stamp, url, kind, words) VALUES (?, ?, ?, ?, ?)',
    file,
    stamp,
    url,
    kind,
    label,
  );
  const page = database.get<{ id: number }>('SELECT id FROM pages WHERE file = ?', file)?.id;
  const bodies = passages.map(({ text }) => termsOf(text));
  const headings = termsOf([...new Set(passages.flatMap(({ path, names }) => [...path, ...names]))].join('\n'));
  database.run('INSERT INTO page_terms (rowid, headings, body) VALUES (?, ?, ?)', page, headings, bodies.join(' '));
  database.run(
    'INSERT OR IGNORE INTO links SELECT ?, value ->> 0, value ->> 1, value ->> 2 FROM json_each(?)',
    page,
    JSON.stringify(links),
  );
  passages.forEach((passage, index) => {
    const { path, names, anchors, opens, line, text, blocks } = passage;
    const section = path.at(-1) ?? title;
    const gist =
      kind === 'generated' || kind === 'history' ? undefined : gistOf([title, section, ...names.slice(0, 2)], blocks);
    const isEntry = names.length > 0 && blocks[0]?.kind !== 'heading';
    database.run(
      'INSERT INTO passages (page, line, opens, deprecated, anchors, names, heading, meaning) VALUES (?, ?, ?, ?, ?, ?, ?, ?)',
      ...[page, line, opens, isDeprecated(passage), JSON.stringify(anchors)],
      (isEntry ? names : [...names, nameOf(section)]).join('\n'),
      isEntry ? names.slice(0, 3).join(', ') : section,
      gist && hash('sha1', gist, 'base64'),
    );
    database.run('INSERT INTO texts VALUES (last_insert_rowid(), ?, ?)', gist, text);
    database.run(
      'INSERT INTO passage_terms (rowid, title, heading, lead, body) VALUES (last_insert_rowid(), ?, ?, ?, ?)',
      termsOf(...new Set([title, note, ...(isEntry ? path : path.slice(0, -1))])),
      termsOf(isEntry ? '' : section, ...names),
      termsOf(opens ? leadOf(blocks) : ''),
      bodies[index],
    );
    database.run(
      'INSERT OR IGNORE INTO names SELECT value, last_insert_rowid() FROM json_each(?)',
      JSON.stringify(opens ? (isEntry ? names : [...names, nameOf(section)]).flatMap(keysOf) : []),
    );
  });
}

/** Works out what depends on all pages together: who links to each, and with which words. */
function settle(database: Database): void {
  database.exec(
    `UPDATE pages SET (size, opening) = (SELECT count(*), min(id) FROM passages WHERE page = pages.id);
     UPDATE pages SET cited = (SELECT count(DISTINCT page) FROM links WHERE target = file);
     UPDATE passages SET cited = (
       SELECT count(DISTINCT links.page) FROM pages CROSS JOIN json_each(anchors) AS anchor CROSS JOIN links
       WHERE pages.id = passages.page AND target = file AND fragment = anchor.value AND fragment != ''
     ) WHERE anchors != '[]';
     INSERT INTO label_terms (label_terms) VALUES ('delete-all');
     INSERT INTO label_terms (rowid, title, links)
       SELECT id, words, (SELECT group_concat(words, ' ') FROM (SELECT DISTINCT words FROM links WHERE target = file))
       FROM pages;
     DELETE FROM counts;
     INSERT INTO counts SELECT term, doc FROM vocabulary;
     DELETE FROM vectors WHERE meaning NOT IN (SELECT meaning FROM passages WHERE meaning IS NOT NULL);
     INSERT OR REPLACE INTO state SELECT 'passages', count(*) FROM passages UNION SELECT 'pages', count(*) FROM pages;`,
  );
}

/** Fills an empty index with one page that is no file. */
export async function indexText(database: Database, markdown: string): Promise<void> {
  insert(database, { ...(await readPage(markdown, '', '')), kind: 'ordinary' });
  settle(database);
}

/** Brings the index in step with the files below `root`, reading only those whose stamp changed. */
export async function update(
  database: Database,
  root: string,
  files: Map<string, string>,
  options: UpdateOptions,
): Promise<void> {
  // Another release may cut text into other terms.
  const stampOf = (file: string): string | undefined => files.get(file)?.concat(` ${VERSION}`);
  const rows = database.all<{ file: string; stamp: string }>('SELECT file, stamp FROM pages');
  const known = new Map(rows.map(({ file, stamp }) => [file, stamp]));
  const changed = [...new Set([...known.keys(), ...files.keys()])].filter((file) => known.get(file) !== stampOf(file));
  for (let done = 0; done < changed.length; done += FILES_A_TRANSACTION) {
    throwIfAborted(options.signal);
    options.progress?.({ done, total: changed.length, message: 'indexing' });
    const batch = changed.slice(done, done + FILES_A_TRANSACTION);
    const pages: Awaited<ReturnType<typeof readPage>>[] = [];
    for (const file of batch) {
      const stamp = stampOf(file);
      try {
        if (stamp) pages.push(await readPage(await readText(`${root}/${file}`), file, stamp));
      } catch (error) {
        options.onWarning?.(`A file was not searched. ${messageOf(error)}`);
      }
    }
    database.transaction(() => {
      database.run(`DELETE FROM state WHERE name IN ('passages', 'sketch', 'revision')`);
      for (const file of batch) remove(database, file);
      for (const page of pages) insert(database, page);
    });
  }
  if (stateOf(database, 'passages') === undefined) database.transaction(() => settle(database));
}

import { join } from 'node:path';
import { tokenize } from '../content/index.js';
import { messageOf, throwIfAborted } from '../core/index.js';
import { readFrontMatter } from '../read/index.js';
import { type Database, readText } from '../store/index.js';
import { type Passage, relativeLinks, toPassages } from './passages.js';

// The text arrives as terms, so FTS5 only has to split at spaces.
const OPTIONS = `content='', contentless_delete=1, tokenize="ascii tokenchars '+#'"`;

export const MIGRATIONS = [
  `CREATE TABLE pages (id INTEGER PRIMARY KEY, path TEXT UNIQUE, stamp TEXT, url TEXT, title TEXT);
   CREATE TABLE passages (id INTEGER PRIMARY KEY, page INTEGER, heading TEXT, line INTEGER, text TEXT);
   CREATE INDEX passages_by_page ON passages (page);
   CREATE TABLE links (page INTEGER, target TEXT, PRIMARY KEY (page, target)) WITHOUT ROWID;
   CREATE INDEX links_by_target ON links (target);
   CREATE VIRTUAL TABLE page_terms USING fts5(title, headings, body, ${OPTIONS});
   CREATE VIRTUAL TABLE passage_terms USING fts5(title, heading, body, ${OPTIONS});`,
];

const FILES_A_TRANSACTION = 50;

export interface UpdateOptions {
  signal?: AbortSignal;
  warn?(message: string): void;
  progress?(progress: { done: number; total: number; message: string }): void;
}

interface Page {
  path: string;
  stamp: string;
  url: string;
  title: string;
  note: string;
  passages: Passage[];
  /** The paths of the files that it links to. */
  links: string[];
}

const termsOf = (...texts: string[]): string => tokenize(texts.join('\n')).join(' ');

async function readPage(path: string, stamp: string): Promise<Page> {
  const markdown = (await readText(path)).replace(/\r\n?/g, '\n');
  const { url = '', title, note = '' } = await readFrontMatter(markdown);
  const passages = toPassages(markdown);
  const links = [...new Set(relativeLinks(markdown))].map((link) => join(path, '..', link));
  return { path, stamp, url, title: title ?? passages[0]?.path[0] ?? '', note, passages, links };
}

function remove(database: Database, path: string): void {
  const page = database.get<{ id: number }>('SELECT id FROM pages WHERE path = ?', path);
  if (!page) return;
  database.run('DELETE FROM passage_terms WHERE rowid IN (SELECT id FROM passages WHERE page = ?)', page.id);
  database.run('DELETE FROM passages WHERE page = ?', page.id);
  database.run('DELETE FROM page_terms WHERE rowid = ?', page.id);
  database.run('DELETE FROM links WHERE page = ?', page.id);
  database.run('DELETE FROM pages WHERE id = ?', page.id);
}

function insert(database: Database, { path, stamp, url, title, note, passages, links }: Page): void {
  const add = (table: string, ...columns: string[]): number =>
    database.run(`INSERT INTO ${table} VALUES (last_insert_rowid(), ?, ?, ?)`, ...columns);
  database.run('INSERT INTO pages (path, stamp, url, title) VALUES (?, ?, ?, ?)', path, stamp, url, title);
  const names = termsOf(title, note);
  const bodies = passages.map(({ text }) => termsOf(text));
  const headings = new Set(passages.flatMap((passage) => [...passage.path, ...passage.terms]));
  add('page_terms (rowid, title, headings, body)', names, termsOf([...headings].join('\n')), bodies.join(' '));
  const page = database.get<{ id: number }>('SELECT id FROM pages WHERE path = ?', path)?.id;
  database.run('INSERT OR IGNORE INTO links SELECT ?, value FROM json_each(?)', page, JSON.stringify(links));
  passages.forEach(({ path, terms, line, text }, index) => {
    const heading = path.at(-1) ?? title;
    database.run('INSERT INTO passages (page, heading, line, text) VALUES (?, ?, ?, ?)', page, heading, line, text);
    const above = termsOf(...new Set([title, note, ...path.slice(0, -1)]));
    add('passage_terms (rowid, title, heading, body)', above, termsOf(heading, ...terms), bodies[index] ?? '');
  });
}

/** Brings the index in step with `files`, reading only those whose stamp changed. */
export async function update(database: Database, files: Map<string, string>, options: UpdateOptions): Promise<void> {
  const rows = database.all<{ path: string; stamp: string }>('SELECT path, stamp FROM pages');
  const known = new Map(rows.map(({ path, stamp }) => [path, stamp]));
  const changed = [...new Set([...known.keys(), ...files.keys()])].filter(
    (path) => known.get(path) !== files.get(path),
  );
  for (let done = 0; done < changed.length; done += FILES_A_TRANSACTION) {
    throwIfAborted(options.signal);
    options.progress?.({ done, total: changed.length, message: 'indexing' });
    const paths = changed.slice(done, done + FILES_A_TRANSACTION);
    const pages: Page[] = [];
    for (const path of paths) {
      const stamp = files.get(path);
      try {
        if (stamp) pages.push(await readPage(path, stamp));
      } catch (error) {
        options.warn?.(`A file was not searched. ${messageOf(error)}`);
      }
    }
    database.transaction(() => {
      for (const path of paths) remove(database, path);
      for (const page of pages) insert(database, page);
    });
  }
}

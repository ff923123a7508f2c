import type { Meaning } from '../embed/index.js';
import type { Database } from '../store/index.js';
import type { Kind } from './kinds.js';
import type { Query } from './query.js';
import { fromBytes } from './vectors.js';
import { type Match, matchWords } from './words.js';

interface Row {
  id: number;
  page: number;
  file: string;
  url: string;
  heading: string;
  line: number;
  /** What it defines, one name a line. */
  names: string;
  opens: number;
  deprecated: number;
  kind: Kind;
  /** How many pages link to it, and to its page. */
  cited: number;
  pageCited: number;
  /** How many passages its page has, and how many of them come before it. */
  size: number;
  place: number;
}

/** A passage that may answer a query, and all that is known for and against it. */
export interface Candidate extends Row {
  /** How well the words match it, its page, and its page's title and the links to that. */
  words: Match;
  pageWords: Match;
  labelWords: Match;
  /** The same for neighbouring words. */
  pairs: Match;
  /** How close its meaning is to the query's, and that of its page's opening. */
  meaning?: number;
  openingMeaning?: number;
}

const PASSAGES = 200;
const PAGES = 15;
const NONE: Match = { score: 0, coverage: 0 };

const bestOf = (matches: Map<number, Match>, most: number): number[] =>
  [...matches]
    .sort(([, a], [, b]) => b.score - a.score)
    .slice(0, most)
    .map(([id]) => id);

/** The passages of one index that match the words best, the openings of the pages that do, and those in `near`. */
export function gather(database: Database, query: Query, most: number, near: number[], meaning?: Meaning): Candidate[] {
  const passages = matchWords(database, 'passage_terms', query.words);
  const pairs = matchWords(database, 'passage_terms', query.pairs);
  const pages = matchWords(database, 'page_terms', query.words);
  const labels = matchWords(database, 'label_terms', query.words);
  const vectorOf = (id: string): string =>
    meaning ? `(SELECT vector FROM passages AS one JOIN vectors USING (meaning) WHERE one.id = ${id})` : 'NULL';
  const rows = database.all<Row & Record<'own' | 'opening', Uint8Array | null>>(
    `SELECT passages.id, page, file, url, heading, line, names, opens, deprecated, kind, size, passages.cited,
       pages.cited AS pageCited, passages.id - opening AS place,
       ${vectorOf('passages.id')} AS own, ${vectorOf('opening')} AS opening
     FROM passages JOIN pages ON pages.id = page
     WHERE passages.id IN (
       SELECT value FROM json_each(?) UNION SELECT opening FROM pages WHERE id IN (SELECT value FROM json_each(?))
       UNION SELECT passage FROM names WHERE name IN (SELECT value FROM json_each(?))
     )`,
    JSON.stringify([...bestOf(passages, Math.max(PASSAGES, most)), ...near]),
    JSON.stringify(bestOf(labels, PAGES)),
    JSON.stringify(query.names),
  );
  const closeness = (bytes: Uint8Array | null) => (bytes ? meaning?.closeness(fromBytes(bytes)) : undefined);
  return rows.map(({ own, opening, ...row }) => ({
    ...row,
    words: passages.get(row.id) ?? NONE,
    pairs: pairs.get(row.id) ?? NONE,
    pageWords: pages.get(row.page) ?? NONE,
    labelWords: labels.get(row.page) ?? NONE,
    meaning: closeness(own),
    openingMeaning: closeness(opening),
  }));
}

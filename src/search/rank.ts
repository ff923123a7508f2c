import { queryTerms } from '../content/index.js';
import type { Database } from '../store/index.js';

export interface Hit {
  path: string;
  /** Empty when the file does not say where it came from. */
  url: string;
  heading: string;
  line: number;
  text: string;
  /** From 0 to 1. It compares the results of one query only. */
  score: number;
}

const MOST_TERMS = 64;
const CANDIDATES = 300;
/** Of the title, the headings and the body. */
const WEIGHTS = { passage: '3, 6, 1', page: '20, 5, 1' };
/** How much of a passage's score comes from its whole page. */
const PAGE_SHARE = 0.5;
/** A page that many others link to is where its topic is explained. This keeps that a tie-breaker. */
const CITATION_POWER = 0.05;
/** Each further passage of a page counts for this much of the one before, so that one page cannot fill the list. */
const REPEAT = 0.75;
/** A list of changes mentions every feature and explains none. */
export const isHistory = (title: string): boolean =>
  /release[ _-]?(?:note|log|history)|\breleases\b|\brelease \d|change[ _-]?log|^changes$|what.?s[ _-]new/i.test(title);
const HISTORY_WEIGHT = 0.7;

/** Any of the terms, and more for neighbours. Terms hold only letters, digits, + and #, so quotes make them safe. */
function toMatch(terms: string[]): string {
  const pairs = terms.slice(1).map((term, index) => `${terms[index]} ${term}`);
  return [...terms, ...pairs].map((phrase) => `"${phrase}"`).join(' OR ');
}

/** The best rows of an FTS5 table, each with its share of the best score. */
function scoresIn(
  database: Database,
  table: string,
  weights: string,
  match: string,
  most: number,
): Map<number, number> {
  const rows = database.all<{ id: number; score: number }>(
    `SELECT rowid AS id, bm25(${table}, ${weights}) AS score FROM ${table} WHERE ${table} MATCH ? ORDER BY score LIMIT ?`,
    match,
    most,
  );
  return new Map(rows.map(({ id, score }) => [id, score / (rows[0]?.score ?? 1)]));
}

const byScore = (a: Hit, b: Hit): number =>
  b.score - a.score || (a.path === b.path ? a.line - b.line : a.path < b.path ? -1 : 1);

export function rank(database: Database, query: string, limit: number): Hit[] {
  const terms = queryTerms(query).slice(0, MOST_TERMS);
  if (terms.length === 0) return [];
  const [match, most] = [toMatch(terms), Math.max(CANDIDATES, limit)];
  const passages = scoresIn(database, 'passage_terms', WEIGHTS.passage, match, most);
  const pages = scoresIn(database, 'page_terms', WEIGHTS.page, match, most);
  const rows = database.all<Hit & { id: number; page: number; title: string; cited: number }>(
    `SELECT passages.id, page, path, url, title, heading, line, text,
       (SELECT count(*) FROM links WHERE target = path) AS cited
     FROM passages JOIN pages ON pages.id = page
     WHERE passages.id IN (SELECT value FROM json_each(?))`,
    JSON.stringify([...passages.keys()]),
  );
  const wantsHistory = isHistory(query) || /\d\.\d/.test(query);
  const mostCited = Math.max(...rows.map(({ cited }) => cited));
  const hits = rows.map(({ id, page, title, cited, ...hit }) => {
    const match = (1 - PAGE_SHARE) * (passages.get(id) ?? 0) + PAGE_SHARE * (pages.get(page) ?? 0);
    const score = match * ((1 + cited) / (1 + mostCited)) ** CITATION_POWER;
    return { ...hit, score: !wantsHistory && isHistory(title) ? score * HISTORY_WEIGHT : score };
  });
  const seen = new Map<string, number>();
  for (const hit of hits.sort(byScore)) {
    const earlier = seen.get(hit.path) ?? 0;
    seen.set(hit.path, earlier + 1);
    hit.score *= REPEAT ** earlier;
  }
  return hits.sort(byScore).slice(0, limit);
}

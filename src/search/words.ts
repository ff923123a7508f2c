import type { Database } from '../store/index.js';
import type { Concept } from './query.js';
import { stateOf } from './store.js';

/** The weights of each table's columns. */
const COLUMNS = { passage_terms: '0.3, 1.5, 0.7, 0.5', page_terms: '3, 1', label_terms: '4, 1' };
/** The most that FTS5's BM25 gives for repeating a term: k1 + 1. */
const SATURATED = 2.2;

export interface Match {
  /** BM25, as a share of the most that the query could score. */
  score: number;
  /** The share of the query that the row holds at all. */
  coverage: number;
}

/** Scores the rows of one table for some concepts. Of a concept's forms, only the best one in a row counts. */
export function matchWords(database: Database, table: keyof typeof COLUMNS, concepts: Concept[]): Map<number, Match> {
  const size = stateOf<number>(database, table === 'passage_terms' ? 'passages' : 'pages') ?? 0;
  const matches = new Map<number, Match>();
  for (const { weight, forms } of concepts) {
    const best = new Map<number, Match>();
    for (const [form, share] of forms) {
      // Terms hold only letters, digits, + and #, so quotes make them safe. One row of JSON is read faster than many.
      const found = database.get<{ json: string }>(
        `WITH found AS MATERIALIZED (SELECT rowid AS id, bm25(${table}, ${COLUMNS[table]}) AS score FROM ${table}(?))
         SELECT json_group_array(json_array(id, -score)) AS json FROM found`,
        `"${form}"`,
      );
      const rows: [id: number, score: number][] = JSON.parse(found?.json ?? '[]');
      // FTS5 weighs a term by its rarity in this one table. The concept's weight takes the place of that.
      const rarity = Math.max(1e-6, Math.log((size - rows.length + 0.5) / (rows.length + 0.5)));
      for (const [id, bm25] of rows) {
        const { score = 0, coverage = 0 } = best.get(id) ?? {};
        const strength = Math.min(1, bm25 / rarity / SATURATED);
        best.set(id, { score: Math.max(score, share * strength), coverage: Math.max(coverage, share) });
      }
    }
    for (const [id, own] of best) {
      const { score = 0, coverage = 0 } = matches.get(id) ?? {};
      matches.set(id, { score: score + weight * own.score, coverage: coverage + weight * own.coverage });
    }
  }
  return matches;
}

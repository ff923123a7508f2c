import { queryTerms, tokenize } from '../../content/index.js';
import { percentDecode } from '../../core/index.js';
import { type Embedder, type EmbeddingOptions, meaningOf } from '../../embed/index.js';
import type { Ledger, Row, Selection } from './ledger.js';

const WEIGHTS = { name: 2, title: 2, folders: 1 };
/** A word that only starts with a term, as "authentication" does with "auth", counts for this much. */
const PREFIX_SHARE = 0.5;

/** How many URLs are compared by meaning, the best by words first. Each takes a few milliseconds. */
const MOST_EMBEDDED = { asked: 20_000, unasked: 1000 };
/** A URL without a word of the query matches when its meaning is this close. */
const CLOSE = 0.25;

const pathOf = (url: string): string =>
  percentDecode(url.replace(/^\w+:\/\/[^/]*/, '')).replace(/(\/index)?\.(html?|php|aspx?|md)$|\/$/, '');

function fieldsOf({ url, title = '' }: Row): [words: string[], weight: number][] {
  const path = pathOf(url);
  const cut = path.lastIndexOf('/');
  const words = (text: string): string[] => tokenize(text.replace(/[/?&=#+]/g, ' '));
  return [
    [words(path.slice(cut + 1)), WEIGHTS.name],
    [words(title), WEIGHTS.title],
    [words(path.slice(0, cut + 1)), WEIGHTS.folders],
  ];
}

/** How strongly a row holds each term. A short name that is mostly the term beats a long one that mentions it. */
function strengths(row: Row, terms: string[]): number[] {
  const fields = fieldsOf(row);
  return terms.map((term) => {
    let sum = 0;
    for (const [words, weight] of fields) {
      const share = words.includes(term)
        ? 1
        : term.length > 2 && words.some((word) => word.startsWith(term))
          ? PREFIX_SHARE
          : 0;
      if (share) sum += share * weight * (1 + 1 / words.length);
    }
    // It levels off, so that holding every term beats repeating one.
    return sum / (sum + 1);
  });
}

/** Scores URLs by the query's words in their path and title, where rare words count most. Returns how many match. */
export function rank(ledger: Ledger, selection: Selection, query: string): number {
  const terms = queryTerms(query);
  const holders = terms.map(() => 0);
  let [total, matches] = [0, 0];
  for (const rows of ledger.batches(selection)) {
    total += rows.length;
    for (const row of rows) {
      for (const [index, strength] of strengths(row, terms).entries())
        if (strength) holders[index] = (holders[index] ?? 0) + 1;
    }
  }
  const rarities = holders.map((count) => Math.log(1 + total / (count || 1)));
  const best = rarities.reduce((sum, rarity) => sum + rarity, 0);
  for (const rows of ledger.batches(selection)) {
    const scores = rows.flatMap((row): [number, number][] => {
      const sum = strengths(row, terms).reduce((sum, strength, index) => sum + strength * (rarities[index] ?? 0), 0);
      return sum > 0 ? [[row.id, Math.ceil((1000 * sum) / best) / 1000]] : [];
    });
    matches += scores.length;
    ledger.score(scores);
  }
  return matches;
}

/** Raises the scores that `rank` gave by how close each title and path is in meaning. Returns how many more match. */
export async function addMeaning(
  ledger: Ledger,
  selection: Selection,
  query: string,
  embedder: Embedder,
  { semantic, signal }: EmbeddingOptions,
): Promise<number> {
  if (!embedder.reads(query)) return 0;
  const { closeness } = await meaningOf(query, embedder, signal);
  let added = 0;
  for (const rows of ledger.batches(selection, 'found', MOST_EMBEDDED[semantic ? 'asked' : 'unasked'])) {
    const texts = rows.map(({ url, title = '' }) => `${title} ${pathOf(url).replace(/[/_-]+/g, ' ')}`.trim() || url);
    const vectors = await embedder.embed(texts, signal);
    const scores = rows.flatMap(({ id, score = 0 }, at): [number, number][] => {
      const close = Math.min(1, Math.max(0, closeness(vectors[at] ?? [])));
      if (score === 0 && close < CLOSE) return [];
      if (score === 0) added++;
      return [[id, Math.ceil(1000 * (score + (1 - score) * close)) / 1000]];
    });
    ledger.score(scores);
  }
  return added;
}

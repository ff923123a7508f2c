import type { FolderIndex } from './folder-index.js';
import type { Query } from './query.js';
import { stateOf } from './store.js';

const ALWAYS = 3;
/** Small indexes cost little, and a small library's few mentions of a word look less promising than they are. */
const SMALL = { indexes: 12, passages: 5000 };
const PREFERRED = 1.2;

const bestFirst = (values: number[]): number[] =>
  [...values.keys()].filter((at) => (values[at] ?? 0) > 0).sort((a, b) => (values[b] ?? 0) - (values[a] ?? 0));

/**
 * The places of the indexes that are worth reading, so that a query on a large shelf stays quick: those that promise most
 * by words, and the one with most of the passages that are `near` in meaning.
 */
export function chooseIndexes(indexes: FolderIndex[], query: Query, near: number[][], limit: number): Set<number> {
  const promise = indexes.map(({ source }, at) => (query.promise[at] ?? 0) * (source.preferred ? PREFERRED : 1));
  const [byWords, byMeaning] = [bestFirst(promise), bestFirst(near.map(({ length }) => length))];
  const chosen = new Set([...byWords.slice(0, Math.max(ALWAYS, limit / 4)), ...byMeaning.slice(0, 1)]);
  let room = SMALL.passages;
  for (const at of [...byMeaning.slice(0, ALWAYS), ...byWords]) {
    const index = indexes[at];
    if (!index || chosen.has(at) || chosen.size >= SMALL.indexes) continue;
    const size = stateOf<number>(index.database, 'passages') ?? 0;
    if (size > room) continue;
    room -= size;
    chosen.add(at);
  }
  return chosen;
}

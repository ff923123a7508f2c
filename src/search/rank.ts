import { join } from 'node:path';
import type { Meaning } from '../embed/index.js';
import type { Database } from '../store/index.js';
import { type Candidate, gather } from './candidates.js';
import { chooseIndexes } from './choose.js';
import type { FolderIndex } from './folder-index.js';
import type { Query } from './query.js';
import { namedShare, scorePage } from './score.js';
import { nearest } from './vectors.js';

export interface Hit {
  /** Absolute. */
  path: string;
  /** Below its folder, with `/`. */
  file: string;
  library?: string;
  /** Empty when the file does not say where it came from. */
  url: string;
  heading: string;
  line: number;
  text: string;
  /** From 0 to 1. That of the first hit says how well anything fits the query. */
  score: number;
}

const NEAREST = 300;
const PREFERRED = 1.5;
/** The first places go to different pages. After them, each further passage of a page loses this much. */
const VARIED_PLACES = 3;
const REPEAT = 1.5;
/** A hit this many points behind the first has 1/e of its score. */
const SPREAD = 8;
const SHORT_REST = 600;

interface Placed {
  index: FolderIndex;
  candidate: Candidate;
  points: number;
  isBestOfPage: boolean;
}

/** A page is as good as its best passage, and is shown by the passage that fits best by itself. */
function placeAll(index: FolderIndex, candidates: Candidate[], query: Query, hasMeaning: boolean): Placed[] {
  const pages = new Map<number, Candidate[]>();
  for (const one of candidates) if (!pages.get(one.page)?.push(one)) pages.set(one.page, [one]);
  return [...pages.values()].flatMap((page) => {
    const scored = scorePage(page, query, hasMeaning).sort((a, b) => b.own - a.own);
    const best = Math.max(...scored.map(({ whole }) => whole)) + (index.source.preferred ? PREFERRED : 0);
    return scored.map(({ candidate, own }, at) => {
      const points = best - ((scored[0]?.own ?? 0) - own) - REPEAT * at;
      return { index, candidate, points, isBestOfPage: at === 0 };
    });
  });
}

const byPoints = (a: Placed, b: Placed): number =>
  b.points - a.points || (a.candidate.file === b.candidate.file ? 0 : a.candidate.file < b.candidate.file ? -1 : 1);

/** From 0 to 1: how much of the query a passage answers. The scale puts most questions on other subjects below 0.5. */
function fitOf(candidate: Candidate, query: Query): number {
  const { words, pageWords, meaning } = candidate;
  if (query.isIdentifier && namedShare(candidate, query) > 0) return 1;
  const coverage = (words.coverage + pageWords.coverage) / 2;
  const fit = meaning === undefined ? coverage ** 1.5 : (meaning + coverage / 2) * 0.75;
  // A name that no page has is usually that of another product.
  const isForeign = query.unknown.some((word) => /[A-Z][a-z]/.test(word) && !query.text.startsWith(word));
  return Math.max(0.01, Math.min(1, fit) * (isForeign ? 0.6 : 1));
}

/** The last lines of a section make little sense alone, so a short rest is shown after the passage before it. */
function textOf(database: Database, { id, opens, page, heading }: Candidate): Pick<Hit, 'line' | 'text'> {
  const [own = { line: 1, text: '' }, before] = database.all<Pick<Hit, 'line' | 'text'>>(
    'SELECT line, text FROM passages JOIN texts USING (id) WHERE id IN (?, ?) AND page = ? AND heading = ? ORDER BY id DESC',
    ...[id, id - 1, page, heading],
  );
  const isRest = before && !opens && own.text.length < SHORT_REST;
  return isRest ? { line: before.line, text: `${before.text}\n\n${own.text}` } : own;
}

/** A site on one page repeats every other page. */
function withoutCopies(placed: Placed[]): Placed[] {
  const originals = new Set(
    placed.flatMap(({ candidate }) => (candidate.kind === 'generated' ? [] : candidate.heading)),
  );
  return placed.filter(({ candidate }) => candidate.kind !== 'generated' || !originals.has(candidate.heading));
}

export function rank(indexes: FolderIndex[], query: Query, limit: number, meaning?: Meaning): Hit[] {
  const databases = indexes.map(({ database }) => database);
  const near = meaning ? nearest(databases, meaning.vector, Math.max(NEAREST, limit)) : [];
  const chosen = chooseIndexes(indexes, query, near, limit);
  const placed = indexes.flatMap((index, at) => {
    const candidates = chosen.has(at) ? gather(index.database, query, limit, near[at] ?? [], meaning) : [];
    return withoutCopies(placeAll(index, candidates, query, meaning !== undefined));
  });
  const first = placed
    .sort(byPoints)
    .filter(({ isBestOfPage }) => isBestOfPage)
    .slice(0, VARIED_PLACES);
  const fit = Math.max(...first.map(({ candidate }) => fitOf(candidate, query)));
  let ceiling = Infinity;
  return [...new Set([...first, ...placed])]
    .slice(0, limit)
    .map(({ index: { source, database }, candidate, points }) => {
      const { file, url, heading } = candidate;
      ceiling = Math.min(ceiling, points);
      const score = fit * Math.exp((ceiling - (first[0]?.points ?? 0)) / SPREAD);
      const label = source.library === undefined ? {} : { library: source.library };
      return { path: join(source.dir, file), file, ...label, url, heading, ...textOf(database, candidate), score };
    });
}

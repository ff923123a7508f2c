import { type Embedder, type EmbeddingOptions, meaningOf, withEmbedder } from '../embed/index.js';
import { Database } from '../store/index.js';
import { type Candidate, gather } from './candidates.js';
import { isIdentifier } from './names.js';
import { readQuery } from './query.js';
import { scorePage } from './score.js';
import { indexText, MIGRATIONS } from './store.js';

/** Nothing is stored, so a long page costs seconds each time. Unless meaning was asked for, words choose this many. */
const MOST_UNASKED = 200;
/** A passage is relevant when it is within this many points of the best. */
const RELEVANT_POINTS = 2;

const isRelated = ({ meaning = 0, words }: Candidate): boolean => meaning >= 0.2 || words.coverage >= 0.5;

type PageOptions = EmbeddingOptions & { query?: string };

/** The lines where the passages start that answer a query, the best first. Undefined if words alone are to decide. */
export async function relevantLines(markdown: string, options: PageOptions): Promise<number[] | undefined> {
  const { query } = options;
  if (query === undefined || isIdentifier(query)) return undefined;
  return withEmbedder(options, async (embedder) =>
    embedder.reads(query) ? rankLines(markdown, query, embedder, options) : undefined,
  );
}

async function rankLines(markdown: string, text: string, embedder: Embedder, { semantic, signal }: PageOptions) {
  const database = await Database.open(':memory:', MIGRATIONS);
  try {
    await indexText(database, markdown);
    const gists = new Map(
      database.all<{ id: number; gist: string }>('SELECT id, gist FROM texts').map(({ id, gist }) => [id, gist]),
    );
    const query = readQuery(text, [database]);
    const candidates = gather(database, query, 0, [...gists.keys()])
      .sort((a, b) => b.words.score - a.words.score)
      .slice(0, semantic ? undefined : MOST_UNASKED);
    const { closeness } = await meaningOf(query.text, embedder, signal);
    const vectors = await embedder.embed(
      candidates.map(({ id }) => gists.get(id) ?? ''),
      signal,
    );
    const related = candidates.map((one, at) => ({ ...one, meaning: closeness(vectors[at] ?? []) })).filter(isRelated);
    const scored = scorePage(related, query, true).sort((a, b) => b.own - a.own);
    const least = (scored[0]?.own ?? 0) - RELEVANT_POINTS;
    const lines = scored.filter(({ own }) => own >= least).map(({ candidate }) => candidate.line);
    return lines.length > 0 ? lines : undefined;
  } finally {
    database.close();
  }
}

import { codeOf, messageOf, option, SitesiftError } from '../core/index.js';
import { type Embedder, type EmbeddingOptions, meaningOf, openEmbedder, withEmbedder } from '../embed/index.js';
import { discardIndex, type FolderIndex, openIndex, type Source } from './folder-index.js';
import { type Query, readQuery, withoutSubject } from './query.js';
import { type Hit, rank } from './rank.js';
import { stateOf, type UpdateOptions } from './store.js';
import { embedPassages } from './vectors.js';

export type IndexOptions = UpdateOptions & EmbeddingOptions;

/** Below this score, the best hit is seldom an answer. */
const POOR_FIT = 0.5;
/** How long a search that did not ask for meaning may spend on passages without a vector. */
const UNASKED_MS = 3000;

const isDamage = (error: unknown): boolean =>
  codeOf(error) === 'STORE_FAILED' && /image is malformed|not a database|corrupt/.test(messageOf(error));

/** Runs `work` on the folders' indexes. A damaged index is built again. */
async function withIndexes<T>(
  folders: (string | Source)[],
  options: UpdateOptions,
  work: (indexes: FolderIndex[]) => Promise<T>,
  rebuilds = 0,
): Promise<T> {
  const sources = folders.map((folder) => (typeof folder === 'string' ? { dir: folder } : folder));
  const indexes: FolderIndex[] = [];
  let damage: unknown;
  try {
    for (const source of sources) indexes.push(await openIndex(source, options));
    return await work(indexes);
  } catch (error) {
    if (!isDamage(error) || rebuilds >= sources.length) throw error;
    damage = error;
  } finally {
    for (const { database } of indexes) database.close();
  }
  if (!sources.some((source) => discardIndex(source, messageOf(damage)))) throw damage;
  return withIndexes(sources, options, work, rebuilds + 1);
}

/** Returns the indexes that still have passages without a vector. */
async function embedAll(indexes: FolderIndex[], embedder: Embedder, options: IndexOptions): Promise<FolderIndex[]> {
  const deadline = options.semantic ? undefined : Date.now() + UNASKED_MS;
  const incomplete: FolderIndex[] = [];
  for (const index of indexes)
    if (!(await embedPassages(index.database, embedder, { ...options, deadline }))) incomplete.push(index);
  return incomplete;
}

/** Indexes folders ahead of their first search: by words, and by meaning too if there is a model. */
export async function indexFolders(folders: (string | Source)[], options: IndexOptions): Promise<void> {
  const embedder = await openEmbedder(options);
  await withIndexes(folders, options, async (indexes) => {
    if (embedder) await embedAll(indexes, embedder, { ...options, semantic: true });
  });
}

async function meaningFor(query: Query, indexes: FolderIndex[], embedder: Embedder, options: IndexOptions) {
  const incomplete = await embedAll(indexes, embedder, options);
  if (query.isIdentifier || !embedder.reads(query.text)) return undefined;
  if (incomplete.length > 0) {
    const names = incomplete.map(({ source }) => source.library ?? source.dir).join(', ');
    const next = options.semantic ? 'Another process is at it' : `Search once with ${option('semantic')} to finish it`;
    options.onWarning?.(`The index by meaning of ${names} is not complete, so words were used there. ${next}.`);
  }
  return incomplete.length < indexes.length ? meaningOf(query.text, embedder, options.signal) : undefined;
}

function describePoorFit({ unknown, isIdentifier }: Query, hasModel: boolean): string {
  const lacking = unknown.length > 0 ? ` No page has ${unknown.map((word) => `"${word}"`).join(' or ')}.` : '';
  const advice = hasModel || isIdentifier ? '' : ` Try other words, or ${option('semantic')} to search by meaning.`;
  return `Nothing fits the query well, so these results may not answer it.${lacking}${advice}`;
}

function nothingToSearch([first]: FolderIndex[]): SitesiftError {
  const fault = first ? `${first.source.dir} has no Markdown file to search` : 'There is nothing to search';
  const advice = 'Name the folder of a mirror or a skill, or save pages with `sitesift read --save`.';
  return new SitesiftError('NO_CONTENT', `${fault}. ${advice}`);
}

/** The best passages in the Markdown files below some folders. It warns when they are unlikely to be answers. */
export async function search(
  text: string,
  folders: (string | Source)[],
  options: IndexOptions & { limit: number },
): Promise<Hit[]> {
  return withIndexes(folders, options, async (indexes) => {
    const databases = indexes.map(({ database }) => database);
    if (!databases.some((database) => stateOf(database, 'pages'))) throw nothingToSearch(indexes);
    const [only, second] = indexes;
    const asked = only && !second ? withoutSubject(text, only.database, only.source.library) : text;
    const query = readQuery(asked, databases);
    for (const [typed, meant] of query.corrections)
      options.onWarning?.(`No page has "${typed}", so "${meant}" was searched.`);
    const found = await withEmbedder(options, async (embedder) => ({
      meaning: await meaningFor(query, indexes, embedder, options),
    }));
    const hits = rank(indexes, query, options.limit, found?.meaning);
    if ((hits[0]?.score ?? 1) < POOR_FIT) options.onWarning?.(describePoorFit(query, found !== undefined));
    return hits;
  });
}

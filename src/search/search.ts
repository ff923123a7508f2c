import { codeOf, messageOf, option, SitesiftError } from '../core/index.js';
import { type Embedder, type EmbeddingOptions, meaningOf, openEmbedder } from '../embed/index.js';
import { discardIndex, type FolderIndex, openIndex, type Source } from './folder-index.js';
import { type Query, readQuery } from './query.js';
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

/** Whether every passage has its vector. */
async function embedAll(indexes: FolderIndex[], embedder: Embedder, options: IndexOptions): Promise<boolean> {
  const deadline = options.semantic ? undefined : Date.now() + UNASKED_MS;
  let isComplete = true;
  for (const { database } of indexes)
    isComplete = (await embedPassages(database, embedder, { ...options, deadline })) && isComplete;
  return isComplete;
}

/** Indexes folders ahead of their first search: by words, and by meaning too if there is a model. */
export async function indexFolders(folders: (string | Source)[], options: IndexOptions): Promise<void> {
  const embedder = await openEmbedder(options);
  await withIndexes(folders, options, async (indexes) => {
    if (embedder) await embedAll(indexes, embedder, { ...options, semantic: true });
  });
}

async function meaningFor(query: Query, indexes: FolderIndex[], embedder: Embedder, options: IndexOptions) {
  try {
    const isComplete = await embedAll(indexes, embedder, options);
    if (query.isIdentifier || !embedder.reads(query.text)) return undefined;
    if (isComplete) return await meaningOf(query.text, embedder, options.signal);
    const next = options.semantic ? 'Another process is at it' : `Search once with ${option('semantic')} to finish it`;
    options.warn?.(`This search went by words alone, since the index by meaning is not complete. ${next}.`);
  } catch (error) {
    if (options.semantic || codeOf(error) !== 'MODEL_FAILED') throw error;
    options.warn?.(`This search went by words alone. ${messageOf(error)}`);
  }
  return undefined;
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
    const query = readQuery(text, databases);
    for (const [typed, meant] of query.corrections)
      options.warn?.(`No page has "${typed}", so "${meant}" was searched.`);
    const embedder = await openEmbedder(options);
    const meaning = embedder && (await meaningFor(query, indexes, embedder, options));
    const hits = rank(indexes, query, options.limit, meaning);
    if ((hits[0]?.score ?? 1) < POOR_FIT) {
      const lacking =
        query.unknown.length > 0 ? ` No page has ${query.unknown.map((word) => `"${word}"`).join(' or ')}.` : '';
      const advice =
        embedder || query.isIdentifier ? '' : ` Try other words, or ${option('semantic')} to search by meaning.`;
      options.warn?.(`Nothing fits the query well, so these results may not answer it.${lacking}${advice}`);
    }
    return hits;
  });
}

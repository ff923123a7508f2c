import type { ConvertOptions } from '../../content/index.js';
import {
  type Attempt,
  type Document,
  messageOf,
  type Progress,
  spellOptions,
  throwIfAborted,
  usageError,
} from '../../core/index.js';
import { walk } from '../../dom/index.js';
import type { FileOptions } from '../files/job.js';
import type { Surroundings } from '../markup/surroundings.js';
import { BUILT_IN, type Entry, type Methods } from './built-in.js';
import type { Network } from './context.js';
import type { SitePage } from './page.js';
import type { Found, ReaderContext, SiteReader } from './site-reader.js';

export interface ReaderOptions extends ConvertOptions, FileOptions {
  /** Your own site readers, which are asked before the built-in ones. */
  readers?: SiteReader[];
  /** `false` turns all site readers off. */
  siteReaders?: boolean;
  /** `false` keeps only the first post of a thread. */
  replies?: boolean;
  /** @internal The project around a source file. */
  surroundings?: Surroundings;
  publicOnly?: boolean;
  signal?: AbortSignal;
  onWarning?: (message: string) => void;
  onProgress?: (progress: Progress) => void;
}

const BY_TAG = new Map(
  BUILT_IN.flatMap(({ markTags = [] }) => markTags).map((tag) => [
    tag,
    BUILT_IN.filter(({ markTags }) => markTags?.includes(tag)),
  ]),
);

export function checkReader(reader: SiteReader, source = 'readers'): SiteReader {
  const { name, url, marks, readUrl, readPage } = reader ?? {};
  const faults = [
    typeof name !== 'string' && 'a name',
    (url === undefined ? !marks?.length || !readPage : !(url instanceof RegExp)) &&
      'a RegExp as its url, or marks and readPage',
    marks !== undefined &&
      !(Array.isArray(marks) && marks.every((mark) => typeof mark === 'string')) &&
      'a list of texts as its marks',
    typeof (readUrl ?? readPage) !== 'function' && 'a readUrl or readPage function',
  ];
  const fault = faults.find(Boolean);
  if (fault) throw usageError(`A site reader in ${source} needs ${fault}.`);
  return reader;
}

const hasUrl = (entry: Entry, url = ''): boolean => entry.url !== undefined && url.search(entry.url) >= 0;

/** The readers that fit. Options that speak of the page's own markup leave it to the general path. */
export function readersFor(
  { readers = [], siteReaders, url, select, remove, full, explain }: ReaderOptions,
  page?: SitePage,
): Entry[] {
  if (siteReaders === false || select || remove || full || explain) return [];
  const marked = new Set<Entry>();
  if (page && !page.isJson)
    walk(page.tree, (element) => {
      const entries = BY_TAG.get(element.name);
      if (entries) for (const entry of entries) if (entry.isMark?.(element)) marked.add(entry);
    });
  const holds = (mark: string | undefined): boolean => mark !== undefined && page?.source.includes(mark) === true;
  const own = readers.map((one): Entry => ({ name: one.name, url: one.url, marks: one.marks, load: async () => one }));
  return [...own, ...BUILT_IN].filter(
    (entry) =>
      hasUrl(entry, url) || marked.has(entry) || entry.marks?.some(holds) || (page?.isJson && holds(entry.exportMark)),
  );
}

/** Asks each reader in turn, until one finds something. `ask` gives nothing for a reader that has no such method. */
export async function askReaders(
  entries: Entry[],
  ask: (methods: Methods, context: ReaderContext) => (() => Found) | undefined,
  options: ReaderOptions,
  { network, page, pageWords = 0 }: { network?: Network; page?: Document; pageWords?: number },
): Promise<{ document?: Document; attempts: Attempt[] }> {
  const attempts: Attempt[] = [];
  if (entries.length === 0) return { attempts };
  const [{ createContext }, { readingToDocument }] = await Promise.all([
    import('./context.js'),
    import('./document.js'),
  ]);
  const context = createContext(options, network);
  for (const entry of entries) {
    const read = ask(await entry.load(), context);
    if (!read) continue;
    const startedAt = performance.now();
    const note = (outcome: string): unknown =>
      attempts.push({
        tier: network?.tier ?? 'cache',
        outcome,
        ms: Math.round(performance.now() - startedAt),
        reader: entry.name,
      });
    try {
      const reading = await read();
      const wanted = reading && (context.replies ? reading : { ...reading, replies: [] });
      const document = wanted && (await readingToDocument(wanted, options, page));
      const isExcerpt =
        entry.isPasted &&
        !hasUrl(entry, options.url) &&
        context.replies &&
        (document?.metadata.wordCount ?? 0) < pageWords / 2;
      note(!document?.markdown ? 'nothing found' : isExcerpt ? 'only a part of the page' : 'ok');
      if (!document?.markdown || isExcerpt) continue;
      for (const sentence of wanted?.missing ?? []) options.onWarning?.(`${options.url || 'The input'}: ${sentence}`);
      return { document, attempts };
    } catch (error) {
      throwIfAborted(options.signal);
      note(`failed: ${spellOptions(messageOf(error))}`);
    }
  }
  return { attempts };
}

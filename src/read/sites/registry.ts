import type { ConvertOptions } from '../../content/index.js';
import { type Attempt, type Document, messageOf, throwIfAborted, usageError } from '../../core/index.js';
import { BUILT_IN, type Entry, type Methods } from './built-in.js';
import type { Network } from './context.js';
import type { Found, ReaderContext, SiteReader } from './site-reader.js';

export interface ReaderOptions extends ConvertOptions {
  /** Your own site readers, which are asked before the built-in ones. `false` turns all of them off. */
  readers?: SiteReader[] | false;
  /** `false` keeps only the first post of a thread. */
  replies?: boolean;
  /** The language of a transcript, such as `de`. */
  language?: string;
  publicOnly?: boolean;
  signal?: AbortSignal;
  onWarning?: (message: string) => void;
}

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

/** The readers that fit. Options that speak of the page's own markup leave it to the general path. */
export function readersFor(
  { readers = [], url = '', select, remove, full, explain }: ReaderOptions,
  source = '',
): Entry[] {
  if (readers === false || select || remove || full || explain) return [];
  const own = readers.map(
    (reader): Entry => ({ name: reader.name, url: reader.url, marks: reader.marks, load: async () => reader }),
  );
  return [...own, ...BUILT_IN].filter(
    (entry) => (entry.url && url.search(entry.url) >= 0) || entry.marks?.some((mark) => source.includes(mark)),
  );
}

/** Asks each reader in turn, until one finds something. `ask` gives nothing for a reader that has no such method. */
export async function askReaders(
  entries: Entry[],
  ask: (methods: Methods, context: ReaderContext) => (() => Found) | undefined,
  options: ReaderOptions,
  { network, page }: { network?: Network; page?: Document },
): Promise<{ document?: Document; attempts: Attempt[] }> {
  const attempts: Attempt[] = [];
  if (entries.length === 0) return { attempts };
  const [{ createContext }, { readingToDocument }] = await Promise.all([
    import('./context.js'),
    import('./document.js'),
  ]);
  const context = createContext(options, network);
  for (const { name, load } of entries) {
    const read = ask(await load(), context);
    if (!read) continue;
    const startedAt = performance.now();
    const note = (outcome: string): unknown =>
      attempts.push({
        tier: network?.tier ?? 'cache',
        outcome,
        ms: Math.round(performance.now() - startedAt),
        reader: name,
      });
    try {
      const reading = await read();
      const wanted = reading && (context.replies ? reading : { ...reading, replies: [] });
      const document = wanted && (await readingToDocument(wanted, options, page));
      note(document?.markdown ? 'ok' : 'nothing found');
      if (!document?.markdown) continue;
      for (const sentence of wanted?.missing ?? []) options.onWarning?.(`${options.url || 'The input'}: ${sentence}`);
      return { document, attempts };
    } catch (error) {
      throwIfAborted(options.signal);
      note(`failed: ${messageOf(error)}`);
    }
  }
  return { attempts };
}

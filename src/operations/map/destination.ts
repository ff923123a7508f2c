import { basename, extname } from 'node:path';
import { escapeHtml, type JsonObject, option, usageError } from '../../core/index.js';
import type { FoundUrl } from '../../crawl/index.js';
import { AtomicFile, writeAtomically } from '../../store/index.js';
import { openTable, type TableFormat, tableFormatOf, tableWriter } from '../../tabular/index.js';
import { refuseDocumentEnding } from '../endings.js';
import type { Context } from '../operation.js';
import type { MapInput } from './definition.js';
import { sitemapHead, toLine, toSitemapEntry, treeWriter } from './text-formats.js';

export type Format = TableFormat | 'lines' | 'xml' | 'tree';

export interface Destination {
  add(found: FoundUrl): Promise<void>;
  /** Ends the run. With `keep` false, an existing file stays as it was. */
  close(keep: boolean): Promise<void>;
}

const SITEMAP_URLS = 50_000;
const BUFFER_LENGTH = 65_536;
const BY_EXTENSION: Record<string, Format | undefined> = { '.txt': 'lines', '.xml': 'xml', '.md': 'tree' };
const BY_NAME = {
  lines: 'lines',
  json: 'ndjson',
  ndjson: 'ndjson',
  csv: 'csv',
  xml: 'xml',
  sitemap: 'xml',
  tree: 'tree',
  markdown: 'tree',
} as const;
const CHECK_COLUMNS = [
  'status',
  'finalUrl',
  'redirects',
  'canonical',
  'noindex',
  'issues',
  'linkedFrom',
  'skipped',
  'error',
];

export function formatOf({ format, json, output = '' }: MapInput): Format {
  refuseDocumentEnding(output, '.txt, .csv, .xlsx, .json, .ndjson, .xml or .md');
  const named = format && BY_NAME[format];
  if (json && named && named !== 'ndjson')
    throw usageError(`${option('json')} and ${option('format')} ${format} ask for different things. Give one.`);
  const byFile = tableFormatOf(output) ?? BY_EXTENSION[extname(output).toLowerCase()];
  // A .json file must be one value.
  if (byFile === 'json' && (json || format === 'json')) return byFile;
  return named ?? (json ? 'ndjson' : (byFile ?? 'lines'));
}

const toCells = ({ redirects, error, ...rest }: FoundUrl): JsonObject => ({
  ...rest,
  redirects: redirects?.map(({ status, url }) => `${status} ${url}`),
  error: error?.message,
});

/** A text format: what comes first, for each URL, and last. */
interface Layout {
  head?: string;
  entry(found: FoundUrl): string | Promise<string>;
  foot?: string;
}

function layoutOf(format: Format, columns: string[]): Layout {
  if (format === 'lines') return { entry: toLine };
  if (format === 'tree') return { entry: treeWriter() };
  if (format === 'xml') return { head: sitemapHead('urlset'), entry: toSitemapEntry, foot: '</urlset>\n' };
  if (format !== 'csv') return { entry: (found) => `${JSON.stringify(found)}\n` };
  let written = '';
  const writer = tableWriter(
    format,
    async (text) => {
      written = text;
    },
    { columns },
  );
  return { entry: (found) => writer.add(toCells(found)).then(() => written) };
}

/** Each URL is held back until the next, so that the last can carry the foot. */
function toOutput({ head = '', entry, foot = '' }: Layout, context: Context<FoundUrl>): Destination {
  let held: [FoundUrl, string] | undefined;
  let count = 0;
  return {
    async add(found) {
      if (held) await context.emit(...held);
      held = [found, (held ? '' : head) + (await entry(found))];
      if (++count === SITEMAP_URLS + 1 && head)
        context.warn(`A sitemap may hold only ${SITEMAP_URLS} URLs. With ${option('output')}, it is split.`);
    },
    close: async (keep) => (held && keep ? context.emit(held[0], held[1] + foot) : undefined),
  };
}

async function toFile(path: string, { entry }: Layout): Promise<Destination> {
  const file = await AtomicFile.create(path);
  let buffer = '';
  return {
    async add(found) {
      buffer += await entry(found);
      if (buffer.length < BUFFER_LENGTH) return;
      await file.write(buffer);
      buffer = '';
    },
    async close(keep) {
      if (!keep) return file.discard();
      await file.write(buffer);
      await file.commit();
    },
  };
}

/** Past the protocol's limit, the file becomes an index of numbered sitemaps beside it, to be served from the root. */
async function toSitemapFiles(path: string): Promise<Destination> {
  const file = await AtomicFile.create(path);
  const parts: string[] = [];
  let [entries, origin] = [[] as string[], ''];
  const urlset = (): string => `${sitemapHead('urlset')}${entries.join('')}</urlset>\n`;
  async function writePart(): Promise<void> {
    const part = `${path.slice(0, path.length - extname(path).length)}-${parts.length + 1}.xml`;
    await writeAtomically(part, urlset());
    parts.push(`<sitemap><loc>${escapeHtml(`${origin}/${encodeURIComponent(basename(part))}`)}</loc></sitemap>\n`);
    entries = [];
  }
  return {
    async add(found) {
      origin ||= new URL(found.url).origin;
      const entry = toSitemapEntry(found);
      if (entry && entries.length === SITEMAP_URLS) await writePart();
      if (entry) entries.push(entry);
    },
    async close(keep) {
      if (!keep) return file.discard();
      if (parts.length > 0) await writePart();
      await file.write(
        parts.length > 0 ? `${sitemapHead('sitemapindex')}${parts.join('')}</sitemapindex>\n` : urlset(),
      );
      await file.commit();
    },
  };
}

export async function openDestination(
  input: MapInput,
  format: Format,
  context: Context<FoundUrl>,
): Promise<Destination> {
  const { output: path = '-', search, check } = input;
  const columns = ['url', 'sources', 'title', 'lastmod', ...(search ? ['score'] : []), ...(check ? CHECK_COLUMNS : [])];
  if (path === '-') return toOutput(layoutOf(format, columns), context);
  if (format === 'xml') return toSitemapFiles(path);
  if (format === 'lines' || format === 'tree' || format === 'ndjson') return toFile(path, layoutOf(format, columns));
  const table = await openTable(path, { format, columns, warn: context.warn });
  return {
    add: (found) => table.add(format === 'json' ? JSON.parse(JSON.stringify(found)) : toCells(found)),
    close: table.close,
  };
}

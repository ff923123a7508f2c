import { isWebUrl, option, tryParseUrl, usageError } from '../../core/index.js';
import { type ListKind, searchEndpoint } from '../../discover/index.js';
import type { EmbeddingOptions } from '../../embed/index.js';
import type { AccessOptions } from '../../read/index.js';
import type { CrawlRules } from '../plan.js';

const DEFAULT_SOURCES = ['sitemap', 'llms.txt', 'docs', 'links'];
const SOURCES = [...DEFAULT_SOURCES, 'wayback', 'search', 'log'];
/** Other names that people reach for, such as those that a result shows. */
const ALIASES: [RegExp, string][] = [
  [/^(sitemaps|robots(\.txt)?)$/, 'sitemap'],
  [/^llms$/, 'llms.txt'],
  [/^(sphinx|mkdocs|mdbook|mintlify|docsify)$/, 'docs'],
];

export interface MapOptions extends Omit<CrawlRules, 'sitemaps' | 'order' | 'query'>, AccessOptions, EmbeddingOptions {
  /** Of `sitemap`, `llms.txt`, `docs`, `links`, `wayback` and `search`. By default, the first four; with `depth`, only `links`. */
  sources?: string[];
  /** Paths of access logs, whose URLs are added. */
  logs?: string[];
  /** Request every URL, and report what is wrong. */
  check?: boolean;
  /** Put the URLs that best match this text first. */
  search?: string;
  /** A CDX server in place of the Internet Archive's. */
  waybackEndpoint?: string;
  /** The SearXNG server for the source `search`. */
  searchUrl?: string;
  /** For one sitemap or other list, once decompressed. */
  maxListBytes?: number;
}

export interface Sources {
  lists: ListKind[];
  followsLinks: boolean;
}

/** Checks the options that say where to look, before any request. */
export function settleSources({ sources, depth, logs, waybackEndpoint, searchUrl }: MapOptions): Sources {
  const given = sources?.flatMap((names) => names.toLowerCase().match(/[^\s,]+/g) ?? []);
  const names = (given ?? (depth === undefined ? DEFAULT_SOURCES : ['links'])).flatMap((name) =>
    name === 'all' ? DEFAULT_SOURCES : (ALIASES.find(([alias]) => alias.test(name))?.[1] ?? name),
  );
  const unknown = names.find((name) => !SOURCES.includes(name));
  if (unknown !== undefined || names.length === 0)
    throw usageError(`"${unknown ?? ''}" is not a source. Use ${SOURCES.join(', ')}.`);
  if (names.includes('log') && !logs?.length)
    throw usageError(`The log source needs a file. Name it with ${option('logs')}.`);
  if (names.includes('search')) searchEndpoint(searchUrl);
  const endpoint = waybackEndpoint && tryParseUrl(waybackEndpoint);
  if (waybackEndpoint !== undefined && !(endpoint && isWebUrl(endpoint)))
    throw usageError(`${option('waybackEndpoint')} must be an http or https URL.`);
  return {
    lists: (['sitemap', 'llms.txt', 'docs', 'wayback', 'search'] as const).filter((kind) => names.includes(kind)),
    followsLinks: names.includes('links'),
  };
}

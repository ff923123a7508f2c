import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Link, messageOf, type Quality, SitesiftError } from '../../core/index.js';
import type { CrawlRequest, Takes } from '../messages.js';
import type { CrawledPage } from './page.js';

/** What a handler makes of a page. All of it is plain JSON. */
export interface HandlerOutput<Result = unknown> {
  result?: Result;
  /** Links to follow with the first handler, if they are in scope, look like pages and lead into no trap. */
  links?: Link[];
  /** Requests to make. Their URLs may be relative to the page. */
  requests?: CrawlRequest[];
  /** When it is poor, the page may be fetched again at a higher tier, and the handler run again. */
  quality?: Quality;
  /** Drops this output, and fetches the page once more with these changes. */
  again?: Pick<CrawlRequest, 'headers' | 'tier' | 'render' | 'data'>;
  /** A reason not to count this page. Its links are still followed. */
  skip?: string;
  /** Of pages with the same canonical URL or the same fingerprint, all but the first are duplicates. */
  canonical?: string;
  fingerprint?: string;
}

export type Handler<Result = unknown, Options = never> = (
  page: CrawledPage,
  options: Options,
) => HandlerOutput<Result> | Promise<HandlerOutput<Result>>;

/** Give `handle`, `module` or both. With both, small crawls and the starter's own thread need not load the module. */
export interface HandlerSpec<Result = unknown> {
  /** Without `module`, it always runs on the thread that started the crawl, and may hold state. */
  handle?: Handler<Result>;
  /** Lets other threads load it: `NAME` for sitesift's NAME.worker.ts, which workers load too, or a path or file URL. */
  module?: string;
  /** The name of a spider that workers have loaded, whose handler they then run. */
  spider?: string;
  /** The module's export. By default, `handle`. */
  export?: string;
  /** Plain JSON, handed to every call. */
  options?: unknown;
  /** Picks the tier by converting the page first, so that the handler runs once and need give no quality. */
  runsOnce?: boolean;
  /** With `runsOnce`, the answers that it takes although they would otherwise fail. */
  takes?: Takes;
}

export const isOwnModule = (module: string): boolean => /^[\w-]+$/.test(module);

/** Entry points land beside the chunk that holds this code. */
export function moduleUrl(module: string): URL {
  if (isOwnModule(module)) return new URL(`./${module}.worker.js`, import.meta.url);
  return isAbsolute(module) ? pathToFileURL(module) : new URL(module);
}

const loaded = new Map<string, Promise<Record<string, unknown>>>();

export async function loadHandler<Result>(spec: HandlerSpec<Result>): Promise<Handler<Result>> {
  const { handle, module = '', export: name = 'handle' } = spec;
  if (handle) return handle;
  try {
    if (!loaded.has(module)) loaded.set(module, import(moduleUrl(module).href));
    const exported = (await loaded.get(module))?.[name];
    if (typeof exported !== 'function') throw new Error(`it exports no function named ${name}`);
    return exported as Handler<Result>;
  } catch (cause) {
    throw new SitesiftError('HANDLER_FAILED', `Cannot load the handler ${module}: ${messageOf(cause)}.`, { cause });
  }
}

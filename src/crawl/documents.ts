import type { ConvertOptions } from '../content/index.js';
import { type Document, type Failure, messageOf, VERSION } from '../core/index.js';
import { compileSelector } from '../dom/index.js';
import { statusError } from '../net/index.js';
import type { AccessOptions, ReaderOptions } from '../read/index.js';
import type { Handler, HandlerSpec } from './handlers/handler.js';
import { handle } from './handlers/markdown.worker.js';
import { Crawl } from './loop.js';
import type { CrawlEvent } from './messages.js';
import type { CrawlPlan, CrawlRules } from './plan.js';
import { digest } from './rules/urls.js';

/** What a handler converts with. */
export type PageOptions = Omit<ConvertOptions, 'url'> &
  Pick<ReaderOptions, 'readers' | 'siteReaders' | 'pageMarkers' | 'ocr' | 'language' | 'media'> & {
    /** Also give what a site's template needs to know of each page. */
    sketches?: boolean;
  };

export interface CrawlOptions extends CrawlRules, AccessOptions, PageOptions {}

/** Picks those from a crawl's options. A bad selector is refused here, before any request. */
export function convertOptionsOf(options: PageOptions): PageOptions {
  const { select, remove, full, keep, images, links, explain, formats, readers, siteReaders, sketches } = options;
  for (const selector of [select, remove]) if (selector) compileSelector(selector);
  return {
    select,
    remove,
    full,
    keep,
    images,
    links,
    explain: explain || undefined,
    formats,
    readers,
    sketches,
    siteReaders: siteReaders === false ? false : undefined,
    ...(options.metaTags && { metaTags: true }),
    ...(options.pageMarkers && { pageMarkers: true }),
    ...(options.ocr && { ocr: true, language: options.language }),
    ...(options.media && { media: true }),
  };
}

/** The user's own site readers are functions, so a handler that has some stays on this thread. */
export const converterSpec = <Result, Options extends PageOptions>(
  module: string,
  handle: Handler<Result, Options>,
  options: Options,
): HandlerSpec<Result> => ({ handle, module: options.readers?.length ? undefined : module, options });

/** The same for two runs that would give the same pages, in any release. How fast they go makes no difference. */
function stateKeyOf(plan: Omit<CrawlPlan, 'handlers'>, converting: PageOptions): string {
  const { start, limit, depth, include, exclude, scope, subdomains, pdfs, sitemaps, order, query, ignoreRobots } = plan;
  const rules = [start, limit, depth, include, exclude, scope, subdomains, pdfs, sitemaps, order, query, ignoreRobots];
  const { session, cookieFile, headers = {}, cookies, tier, waitFor, actions, js, scroll, encoding } = plan;
  const documents = plan.documents || undefined;
  const access = [session, cookieFile, headers, cookies, tier, waitFor, actions, js, scroll];
  return digest(JSON.stringify([VERSION, rules, access, { ...converting, encoding, documents }]));
}

/** The loop with the Markdown handler. */
export function crawlDocuments(
  options: CrawlOptions & Omit<CrawlPlan<Document>, 'handlers'> & { resumes?: boolean },
): Crawl<Document> {
  const converting = convertOptionsOf(options);
  const stateKey = options.resumes ? stateKeyOf(options, converting) : undefined;
  return new Crawl({ ...options, stateKey, handlers: { markdown: converterSpec('markdown', handle, converting) } });
}

/** A failed page, or a dead link with the page that holds it. */
export function failureOf(event: CrawlEvent): Failure | undefined {
  const { url, task } = event;
  if (event.kind === 'failed') return { url, error: event.error };
  if (event.kind !== 'dead') return undefined;
  const source = task.from?.includes('//') ? `${task.from} links to it` : `The site's ${task.from} lists it`;
  const isFound = task.from !== undefined && task.from !== 'known';
  const message = isFound ? `${url} answered ${event.status}. ${source}.` : messageOf(statusError(url, event.status));
  return { url, error: { code: 'DEAD_LINK', message } };
}

export function resultOf(event: CrawlEvent<Document>): Document | Failure | undefined {
  if (event.kind !== 'page' || !event.result) return failureOf(event);
  const { result, status, attempts } = event;
  const byReaders = result.attempts.map((attempt) => ({ ...attempt, tier: attempts.at(-1)?.tier ?? attempt.tier }));
  return { ...result, status, attempts: [...attempts, ...byReaders] };
}

import type { ConvertOptions } from '../content/index.js';
import { type Document, type Failure, usageError, VERSION } from '../core/index.js';
import { compileSelector } from '../dom/index.js';
import { statusError } from '../net/index.js';
import type { AccessOptions } from '../read/index.js';
import { handle } from './handlers/markdown.worker.js';
import { Crawl } from './loop.js';
import type { CrawlEvent } from './messages.js';
import type { CrawlPlan, CrawlRules } from './plan.js';
import { explainShortCrawl } from './report.js';
import { digest } from './rules/urls.js';

export interface CrawlOptions extends CrawlRules, AccessOptions, Omit<ConvertOptions, 'url'> {}

/** The options that a handler converts with. A bad selector is refused here, before any request. */
export function convertOptionsOf({
  select,
  remove,
  full,
  keep,
  images,
  links,
  formats,
}: ConvertOptions): ConvertOptions {
  for (const selector of [select, remove]) if (selector) compileSelector(selector);
  return { select, remove, full, keep, images, links, formats };
}

/** The same for two runs that would give the same pages. How fast they go makes no difference. */
function stateKeyOf(plan: Omit<CrawlPlan, 'handlers'>, converting: ConvertOptions): string {
  const { start, limit, depth, include, exclude, scope, subdomains, pdfs, sitemaps, order, query, ignoreRobots } = plan;
  const rules = [start, limit, depth, include, exclude, scope, subdomains, pdfs, sitemaps, order, query, ignoreRobots];
  const { session, cookieFile, headers, cookie, tier, waitFor, actions, js, scroll } = plan;
  const access = [session, cookieFile, headers, cookie, tier, waitFor, actions, js, scroll];
  return digest(JSON.stringify([VERSION, rules, access, converting]));
}

/** The loop with the Markdown handler. */
export function crawlDocuments(
  options: CrawlOptions & Omit<CrawlPlan<Document>, 'handlers'> & { resumes?: boolean },
): Crawl<Document> {
  const markdown = { handle, module: 'markdown', options: convertOptionsOf(options) };
  const stateKey = options.resumes ? stateKeyOf(options, markdown.options) : undefined;
  return new Crawl({ ...options, stateKey, handlers: { markdown } });
}

/** A failed page, or a dead link with the page that holds it. */
export function failureOf(event: CrawlEvent): Failure | undefined {
  const { url, task } = event;
  if (event.kind === 'failed') return { url, error: event.error };
  if (event.kind !== 'dead') return undefined;
  const source = task.from?.includes('//') ? `${task.from} links to it` : `The site's ${task.from} lists it`;
  const isFound = task.from !== undefined && task.from !== 'known';
  const message = isFound ? `${url} answered ${event.status}. ${source}.` : statusError(url, event.status).message;
  return { url, error: { code: 'DEAD_LINK', message } };
}

export function resultOf(event: CrawlEvent<Document>): Document | Failure | undefined {
  if (event.kind !== 'page' || !event.result) return failureOf(event);
  return { ...event.result, status: event.status, attempts: event.attempts };
}

/** Checks what a caller of the library gave as a URL. */
export function urlGivenTo(name: string, url: unknown): string {
  if (typeof url === 'string' || url instanceof URL) return String(url);
  throw usageError(`${name}() takes a URL, or an array of them.`);
}

/** Crawls a site, and yields each page as a Document. A page that fails and a dead link are each a Failure. */
export async function* crawl(
  url: string | URL | (string | URL)[],
  options: CrawlOptions & Pick<CrawlPlan, 'stateFile'> = {},
): AsyncIterable<Document | Failure> {
  const start = [url].flat().map((one) => urlGivenTo('crawl', one));
  const run = crawlDocuments({ ...options, start });
  for await (const event of run) {
    const isRefusedStart = event.kind === 'skipped' && event.task.from === undefined;
    const message = isRefusedStart && `${event.url} was skipped: ${event.reason}.`;
    const result = message ? { url: event.url, error: { code: 'SKIPPED', message } } : resultOf(event);
    if (result) yield result;
  }
  const explanation = explainShortCrawl(run.report);
  if (explanation) options.onWarning?.(explanation);
}

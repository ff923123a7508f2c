import { createHash } from 'node:crypto';
import { mapInOrder, redactUrl, throwIfAborted } from '../../core/index.js';
import { Crawl, type CrawlRules, describeCrawl, explainShortCrawl, type Handler, isOutage } from '../../crawl/index.js';
import type { AccessOptions } from '../../read/index.js';
import { Page, toPage } from '../../select/index.js';
import { tellEvent } from '../crawl/tell.js';
import { isWebSource, parseBaseUrl, readLocal } from '../inputs.js';
import type { ExtractInput } from './definition.js';
import type { Visited } from './fetcher.js';
import type { Mode, Tools } from './modes/index.js';
import type { Target } from './requests.js';

/** What the ways of going through pages have in common. */
export interface Walk extends Tools {
  input: ExtractInput;
  options: AccessOptions & CrawlRules;
  mode: Mode;
  /** Extracts from a page and writes the rows. */
  take(visited: Visited, target?: Target): Promise<void>;
}

const digestOf = (text: string): string => createHash('sha256').update(text).digest('hex');

async function open({ url, method, headers, body }: Target, { input, mode, fetcher, context }: Walk): Promise<Visited> {
  if (isWebSource(url)) return fetcher.named({ url, method, headers, body, ...mode.request }, mode.isEnough);
  const namedUrl = parseBaseUrl(input.url);
  const local = await readLocal(url, input.maxBytes, context);
  const { page } = await toPage(local, {
    url: namedUrl ? redactUrl(namedUrl) : local.fileUrl,
    adaptive: fetcher.options.adaptive,
  });
  return { page, namedUrl };
}

/** Goes through the named sources in order, and after each through the pages that `nextOf` leads to. Returns notes. */
export async function walkSources(
  targets: Target[],
  nextOf: ((page: Page) => string | undefined) | undefined,
  walk: Walk,
): Promise<string[]> {
  const { context, fetcher, mode, options } = walk;
  const limit = options.limit ?? Infinity;
  const attempt = (url: string, loading: Promise<Visited>): Promise<() => Visited | undefined> =>
    loading.then(
      (visited) => () => visited,
      (error) => () => {
        throwIfAborted(context.signal);
        if (isOutage(error)) throw error;
        walk.fail(url, error);
        return undefined;
      },
    );
  const workers = targets.some(({ url }) => isWebSource(url)) ? fetcher.workers : undefined;
  const concurrency = (await workers?.capacity()) ?? walk.concurrency;
  const opened = mapInOrder(targets.slice(0, limit), concurrency, async (target) => ({
    target,
    settle: await attempt(target.url, open(target, walk)),
  }));

  let done = 0;
  for await (const { target, settle } of opened) {
    // A last page may link to itself or to the first, or be served again under every later number.
    const seen = new Set<string>();
    if (done++ >= limit) return [`Stopped after ${limit} pages, by --limit.`];
    for (let visited = settle(); visited && !seen.has(digestOf(visited.page.text || visited.page.body)); ) {
      throwIfAborted(context.signal);
      const { page } = visited;
      await walk.take(visited, target);
      context.progress({ done, total: nextOf ? undefined : targets.length, message: page.url });
      const next = nextOf && walk.guard(() => nextOf(page));
      if (nextOf) seen.add(page.url).add(digestOf(page.text || page.body));
      if (nextOf && !next && seen.size === 2) {
        const advice = walk.input.next === 'auto' || walk.mode.readsJson ? '' : ' Try --next auto.';
        context.warn(`--next found no link on ${page.url || 'the page'}.${advice}`);
      }
      if (!next || seen.has(next)) break;
      if (done++ >= limit) return [`Stopped by --limit. The next page is ${next}.`];
      seen.add(next);
      visited = (await attempt(next, fetcher.linked(next, visited, mode.isEnough)))();
    }
  }
  return targets.length > limit ? [`${targets.length - limit} of the sources were left by --limit.`] : [];
}

/** Goes through every page of the sites. Returns notes. */
export async function walkSites(
  targets: Target[],
  walk: Walk,
  countFailures: (count: number) => void,
): Promise<string[]> {
  const { context, fetcher, mode, options } = walk;
  // The page is handed over whole, which works because this handler never leaves the thread.
  const handle: Handler<Visited> = async (crawled) => {
    const { url, tree, text, response, request } = crawled;
    if (!tree) return { skip: 'not HTML' };
    const page = new Page(text, { url, status: response.status, adaptive: fetcher.options.adaptive }, tree);
    const quality = mode.isEnough?.(page) ? undefined : (await crawled.document()).quality;
    return {
      result: { page, response, namedUrl: fetcher.access.namedUrl(request.namedOrigin) },
      links: crawled.links(),
      quality,
      fingerprint: digestOf(text),
    };
  };
  const crawl = new Crawl<Visited>({
    ...options,
    access: fetcher.access,
    start: targets.map(({ url }) => url),
    handlers: { extract: { handle } },
  });
  for await (const event of crawl) {
    if (event.kind === 'page' && event.result) await walk.take(event.result);
    tellEvent(event, crawl.progress, context);
  }
  countFailures(crawl.report.failed);
  return [`Crawl: ${describeCrawl(crawl.report, 'read')}`, explainShortCrawl(crawl.report) ?? []].flat();
}

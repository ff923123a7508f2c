import { codeOf, mapInOrder, option, throwIfAborted } from '../core/index.js';
import { Crawl, describeCrawl, explainShortCrawl, type Handler, isOutage, tellEvent } from '../crawl/index.js';
import { MAX_LESSON_PAGES, pageOf } from '../extract/index.js';
import { isWebSource, openLocal, type RawPage } from '../read/index.js';
import { adaptiveFor, type Page } from '../select/index.js';
import { sha256 } from '../store/index.js';
import type { Extracted } from './extract.worker.js';
import type { Mode, Tools } from './modes/index.js';
import type { ScrapeOptions } from './options.js';
import type { FetchedPage } from './page-source.js';
import type { Target } from './requests.js';

/** What the ways of going through pages have in common. */
export interface Walk extends Tools {
  input: ScrapeOptions;
  mode: Mode;
  /** The sources that were opened for the mode to study, and are not opened again. */
  studied: Map<Target, Promise<FetchedPage>>;
  /** Extracts from a page and writes the rows. */
  take(fetched: FetchedPage, target?: Target): Promise<void>;
}

async function open(
  { url, method, headers, body }: Target,
  { input, mode, pages, context }: Walk,
): Promise<FetchedPage> {
  if (isWebSource(url)) return pages.named({ url, method, headers, body, ...mode.request }, mode.isEnough);
  const { page, namedUrl, fileUrl } = await openLocal(url, input, context);
  page.requireText();
  const address = page.url ?? fileUrl;
  const opened = pageOf(page, { url: address, adaptive: await adaptiveFor(input.adaptive, address) });
  return { page: opened, url: opened.url, namedUrl };
}

/** Shows the first sources to a mode that learns from them. */
export async function study(targets: Target[], walk: Walk): Promise<void> {
  const { mode, input, studied } = walk;
  if (!mode.study) return;
  const first = targets.slice(0, Math.min(MAX_LESSON_PAGES, input.limit ?? Infinity));
  for (const target of first) studied.set(target, open(target, walk));
  const results = await Promise.allSettled(studied.values());
  const pages = results.flatMap((result) => (result.status === 'fulfilled' ? result.value.page : []));
  await mode.study(pages).catch((error) => {
    // The examples may be on the page that could not be read.
    const failed = results.find((result) => result.status === 'rejected');
    throw failed && codeOf(error) === 'EXAMPLE_NOT_FOUND' ? failed.reason : error;
  });
}

/** Goes through the named sources in order, and after each through the pages that `nextOf` leads to. Returns notes. */
export async function walkSources(
  targets: Target[],
  nextOf: ((page: Page) => string | undefined) | undefined,
  walk: Walk,
): Promise<string[]> {
  const { context, pages, mode, input } = walk;
  const limit = input.limit ?? Infinity;
  const attempt = (url: string, loading: Promise<FetchedPage>): Promise<() => FetchedPage | undefined> =>
    loading.then(
      (fetched) => () => fetched,
      (error) => () => {
        throwIfAborted(context.signal);
        if (isOutage(error)) throw error;
        walk.fail(url, error);
        return undefined;
      },
    );
  const workers = targets.some(({ url }) => isWebSource(url)) ? pages.workers : undefined;
  await workers?.open();
  const concurrency = workers?.capacity ?? walk.concurrency;
  const opened = mapInOrder(targets.slice(0, limit), concurrency, async (target) => ({
    target,
    settle: await attempt(target.url, walk.studied.get(target) ?? open(target, walk)),
  }));

  let done = 0;
  for await (const { target, settle } of opened) {
    // A last page may link to itself or to the first, or be served again under every later number.
    const seen = new Set<string>();
    if (done++ >= limit) return [`Stopped after ${limit} pages, by ${option('limit')}.`];
    for (let fetched = settle(); fetched && !(nextOf && seen.has(sha256(fetched.page.text || fetched.page.body))); ) {
      throwIfAborted(context.signal);
      await walk.take(fetched, target);
      context.progress({ done, total: nextOf ? undefined : targets.length, message: fetched.url });
      if (!nextOf) break;
      const { page } = fetched;
      const next = walk.guard(() => nextOf(page));
      seen.add(page.url).add(sha256(page.text || page.body));
      if (!next && seen.size === 2) {
        const advice = walk.input.next === 'auto' || walk.mode.readsJson ? '' : ` Try ${option('next', 'auto')}.`;
        context.warn(`${option('next')} found no link on ${page.url || 'the page'}.${advice}`);
      }
      if (!next || seen.has(next)) break;
      if (done++ >= limit) return [`Stopped by ${option('limit')}. The next page is ${next}.`];
      seen.add(next);
      fetched = (await attempt(next, pages.linked(next, fetched, mode.isEnough)))();
    }
  }
  return targets.length > limit ? [`${targets.length - limit} of the sources were left by ${option('limit')}.`] : [];
}

/** Goes through every page of the sites. Returns notes. */
export async function walkSites(
  targets: Target[],
  walk: Walk,
  countFailures: (count: number) => void,
): Promise<string[]> {
  const { context, pages, mode, input } = walk;
  // The page is handed over whole, which works because this handler never leaves the thread.
  const handle: Handler<FetchedPage> = async (crawled) => {
    const { tree, text, response, request } = crawled;
    if (!tree) return { skip: 'not HTML' };
    const page = pageOf(crawled, { status: response.status, adaptive: await adaptiveFor(input.adaptive, crawled.url) });
    const quality = mode.isEnough?.(page) ? undefined : (await crawled.document()).quality;
    return {
      result: { page, url: page.url, response, namedUrl: pages.fetcher.namedUrl(request.namedOrigin) },
      links: crawled.links(),
      quality,
      fingerprint: sha256(text),
    };
  };
  const crawl = new Crawl<FetchedPage | Extracted>({
    ...input,
    fetcher: pages.fetcher,
    start: targets.map(({ url }) => url),
    handlers: { extract: input.redis === undefined ? { handle } : pages.handlerFor(mode.recipe, true) },
    around: (task, run) =>
      pages.checkpoint?.task(task, run, {
        pack: ({ response }) => response as RawPage,
        unpack: (response) => ({ response }),
      }) ?? run(),
  });
  for await (const event of crawl) {
    if (event.kind === 'page' && event.result) {
      const { result, task } = event;
      const store = await adaptiveFor(input.adaptive, event.url);
      await walk.take(
        'page' in result ? result : pages.reopen(result, pages.fetcher.namedUrl(task.namedOrigin), store),
      );
    }
    tellEvent(event, crawl.progress, context);
  }
  countFailures(crawl.report.failed);
  return [`Crawl: ${describeCrawl(crawl.report, 'read')}`, explainShortCrawl(crawl.report) ?? []].flat();
}

import { messageOf, SitesiftError } from '../core/index.js';
import type { CrawledPage, CrawlRequest, HandlerOutput, HandlerSpec, RedisFingerprints } from '../crawl/index.js';
import { addressIn, type DataPage, pageOf } from '../extract/index.js';
import { type Element, nodeOf } from '../select/index.js';
import { Follow, type HandlerArguments, type SpiderCode } from './definition.js';
import { formRequest } from './forms.js';

function addressOf(target: string | Element): string | undefined {
  if (typeof target === 'string') return target;
  const node = nodeOf(target);
  return node.kind === 'element' ? addressIn(node) : node.text;
}

function argumentsFor(page: DataPage, { handler, data }: CrawlRequest): HandlerArguments {
  return {
    page,
    data,
    follow(target, options) {
      const urls = [target ?? []].flat().flatMap((one) => page.resolve(addressOf(one)) ?? []);
      return new Follow(urls.filter((url) => /^https?:/.test(url)).map((url) => ({ handler, ...options, url })));
    },
    submit(form, values = {}, options = {}) {
      const request = formRequest(page, form, values);
      return new Follow([{ handler, ...request, ...options, headers: { ...request.headers, ...options.headers } }]);
    },
  };
}

/** The requests that the spider's `onRequest` lets through, as it leaves them. */
export async function screened<Item>(
  requests: CrawlRequest[],
  { onRequest, handlers }: SpiderCode<Item>,
): Promise<CrawlRequest[]> {
  const passed: CrawlRequest[] = [];
  for (const request of requests) {
    const changed = await onRequest?.(request);
    if (changed !== null) passed.push(changed ?? request);
  }
  const unknown = passed.find(({ handler }) => handler !== undefined && !Object.hasOwn(handlers, handler));
  if (unknown)
    throw new SitesiftError(
      'USAGE',
      `The spider has no handler named "${unknown.handler}". It has ${Object.keys(handlers).join(', ')}.`,
    );
  return passed;
}

/** Runs the handler that a page's request names. It needs nothing but the definition, so it can run on any machine. */
export async function runHandler<Item>(
  definition: SpiderCode<Item>,
  crawled: CrawledPage,
): Promise<HandlerOutput<Item[]>> {
  const { url, request, response } = crawled;
  const { status, headers, attempts } = response;
  const page = pageOf(crawled, { status, headers, attempts, adaptive: definition.adaptive });
  const items: Item[] = [];
  const follows: Follow[] = [];
  try {
    await definition.onPage?.(page);
    for await (const yielded of definition.handlers[request.handler ?? '']?.(argumentsFor(page, request)) ?? []) {
      if (yielded instanceof Follow) follows.push(yielded);
      else items.push(yielded);
    }
    return {
      result: items,
      requests: await screened(
        follows.flatMap(({ requests }) => requests),
        definition,
      ),
    };
  } catch (cause) {
    throw new SitesiftError(
      'HANDLER_FAILED',
      `The handler "${request.handler}" failed on ${url}: ${messageOf(cause)}`,
      { url, cause },
    );
  }
}

/** `fingerprints` takes the place of this machine's own store. */
export function toHandlerSpecs<Item>(
  definition: SpiderCode<Item>,
  fingerprints?: RedisFingerprints,
): Record<string, HandlerSpec<Item[]>> {
  const shared = definition.adaptive === true ? fingerprints : undefined;
  const handle = async (page: CrawledPage): Promise<HandlerOutput<Item[]>> => {
    await shared?.refresh();
    return runHandler(shared ? { ...definition, adaptive: shared } : definition, page);
  };
  const spec = { handle, spider: definition.name, runsOnce: true };
  return Object.fromEntries(Object.keys(definition.handlers).map((name) => [name, spec]));
}

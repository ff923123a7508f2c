import { messageOf, SitesiftError } from '../core/index.js';
import {
  type CrawledPage,
  type CrawlRequest,
  type HandlerOutput,
  type HandlerSpec,
  type RedisFingerprints,
  statusAmong,
} from '../crawl/index.js';
import { addressIn, type DataPage, pageOf } from '../extract/index.js';
import { unaskedLogin } from '../read/index.js';
import { adaptiveFor, type Element, nodeOf } from '../select/index.js';
import { Follow, type HandlerArguments, type SpiderCode, type SpiderHandler } from './definition.js';
import { formRequest } from './forms.js';
import { placeOf } from './stack.js';

function addressOf(target: string | Element): string | undefined {
  if (typeof target === 'string') return target;
  const node = nodeOf(target);
  return node.kind === 'element' ? addressIn(node) : node.text;
}

/** `made` gathers every request that the handler makes, whether it hands it on or not. */
function argumentsFor(page: DataPage, { handler, data }: CrawlRequest, made: Follow[]): HandlerArguments {
  function make(requests: CrawlRequest[]): Follow {
    const follow = new Follow(requests);
    made.push(follow);
    return follow;
  }
  return {
    page,
    data,
    follow(target, options) {
      const urls = [target ?? []].flat().flatMap((one) => page.resolve(addressOf(one)) ?? []);
      return make(urls.filter((url) => /^https?:/.test(url)).map((url) => ({ handler, ...options, url })));
    },
    submit(form, values = {}, options = {}) {
      const request = formRequest(page, form, values);
      return make([{ handler, ...request, ...options, headers: { ...request.headers, ...options.headers } }]);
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

const isIterable = (value: unknown): value is Iterable<unknown> | AsyncIterable<unknown> =>
  typeof value === 'object' && value !== null && (Symbol.iterator in value || Symbol.asyncIterator in value);

/** Calls a handler, and sorts what it yields or returns. */
async function call<Item>(handler: SpiderHandler<Item, string>, page: DataPage, request: CrawlRequest) {
  const [items, handedOn, made]: [Item[], Follow[], Follow[]] = [[], [], []];
  const returned = handler(argumentsFor(page, request, made));
  const value: unknown = await returned;
  for await (const one of isIterable(value) ? value : value === undefined || value === null ? [] : [value]) {
    if (one instanceof Follow) handedOn.push(one);
    else items.push(one as Item);
  }
  // A plain function returns its items, and has no natural place for its requests.
  const follows = isIterable(returned) ? handedOn : made;
  return { items, requests: follows.flatMap(({ requests }) => requests) };
}

/** A handler that fills in a login form, or does nothing there but go on, knows what page it has. */
const signsIn = ({ items, requests }: { items: unknown[]; requests: CrawlRequest[] }): boolean =>
  requests.some(({ body }) => body !== undefined || items.length === 0);

/** Runs the handler that a page's request names. It needs nothing but the definition, so it can run on any machine. */
async function runHandler<Item>(definition: SpiderCode<Item>, crawled: CrawledPage): Promise<HandlerOutput<Item[]>> {
  const { url, request, response } = crawled;
  const { status, headers, attempts } = response;
  const page = pageOf(crawled, { status, headers, attempts, adaptive: await adaptiveFor(definition.adaptive, url) });
  const errorName = statusAmong(status, Object.keys(definition.onStatus ?? {}));
  const name = errorName ?? request.handler ?? '';
  const handlers: Record<string, SpiderHandler<Item, string> | undefined> = errorName
    ? { ...definition.onStatus }
    : definition.handlers;
  // A handler that was written for another page makes nonsense of a login form, as when a session has run out.
  const wall = errorName ? undefined : unaskedLogin(request, response);
  try {
    await definition.onPage?.(page);
    const given = await call(handlers[name]?.bind(handlers) ?? (() => []), page, request);
    if (!wall || signsIn(given)) return { result: given.items, requests: await screened(given.requests, definition) };
  } catch (cause) {
    const place = placeOf(cause);
    const message = `The handler "${name}" failed on ${url}${wall ? ', which is a login form' : ''}: ${messageOf(cause)}${place ? ` (at ${place})` : ''}`;
    throw new SitesiftError(wall ? 'LOGIN_REQUIRED' : 'HANDLER_FAILED', message, { url, cause });
  }
  const what =
    request.body === undefined
      ? `The handler "${name}" did not sign in.`
      : 'The form was sent, so its values may be wrong.';
  throw new SitesiftError('LOGIN_REQUIRED', `${what} ${messageOf(wall)}`, { url, status });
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
  const spec = {
    handle,
    spider: definition.name,
    runsOnce: true,
    takes: { login: true, statuses: Object.keys(definition.onStatus ?? {}) },
  };
  return Object.fromEntries(Object.keys(definition.handlers).map((name) => [name, spec]));
}

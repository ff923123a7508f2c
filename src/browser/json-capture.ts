import type { Page, Request } from 'playwright-core';
import { formatBytes, option, redactUrl, tryParseJson } from '../core/index.js';
import type { JsonExchange } from './messages.js';

const NEVER_JSON = /^(image|audio|video|font)\/|wasm|event-stream/;
/** Some sites put this before their JSON, so that it cannot be loaded as a script. */
const ANTI_HIJACK = /^\s*(\)\]\}',?|for ?\(;;\);|while ?\(1\);)/;

/** Keeps the JSON that a page's scripts fetch, whatever type it is served as, up to `maxBytes` in all. */
export function captureJson(
  page: Page,
  maxBytes: number,
  warn: (message: string) => void,
): () => Promise<JsonExchange[]> {
  const found = new Map<Request, Promise<JsonExchange | undefined> | undefined>();
  let bytes = 0;
  let dropped = 0;

  async function read(request: Request): Promise<JsonExchange | undefined> {
    const reply = await request.response();
    if (!reply || NEVER_JSON.test(reply.headers()['content-type'] ?? '')) return undefined;
    const text = await reply.text();
    const response = tryParseJson(text.replace(ANTI_HIJACK, ''));
    if (typeof response !== 'object' || response === null) return undefined;
    if (bytes + text.length > maxBytes) return void dropped++;
    bytes += text.length;
    const body = request.postData();
    return {
      method: request.method(),
      url: redactUrl(request.url()),
      ...(body !== null && { body, contentType: request.headers()['content-type'] }),
      status: reply.status(),
      response,
    };
  }

  // Entered when they begin, so that their order does not depend on which is answered first.
  page.on('request', (request) => /^(xhr|fetch)$/.test(request.resourceType()) && found.set(request, undefined));
  page.on(
    'requestfinished',
    (request) =>
      found.has(request) &&
      found.set(
        request,
        read(request).catch(() => undefined),
      ),
  );
  return async () => {
    const exchanges = await Promise.all(found.values());
    if (dropped > 0)
      warn(
        `${page.url()} fetched more than ${formatBytes(maxBytes)} of JSON. Raise ${option('maxBytes')} to keep it all.`,
      );
    return exchanges.filter((exchange) => exchange !== undefined);
  };
}

import { Hono, type MiddlewareHandler } from 'hono';
import { SitesiftError, toSitesiftError, VERSION } from '../core/index.js';
import { createMcpEndpoint } from '../mcp/index.js';
import { answerError, statusFor } from './errors.js';
import { isOlderClient, tellToUseV2 } from './firecrawl/older-clients.js';
import { firecrawlRoutes } from './firecrawl/routes.js';
import { refuseForeigners, requireToken } from './guard.js';
import { jinaRoutes } from './jina/routes.js';
import { openApiDocument } from './openapi.js';
import { pageRoutes } from './page.js';
import { readBody } from './request.js';
import type { Server } from './server.js';
import { v1Routes } from './v1.js';

/** The path, less any password of the URL in it. A query may hold a key, so it is left out. */
const loggedPath = (url: string): string =>
  new URL(url).pathname
    .replace(/(:|%3A)(\/|%2F)+[^/]*(@|%40)/i, '://')
    .replace(/(%3F).*/i, '')
    .slice(0, 300);

const logRequests =
  (log: Server['log']): MiddlewareHandler =>
  async (c, next) => {
    const started = performance.now();
    await next();
    const ms = Math.round(performance.now() - started);
    const { code = '', message = '' } = c.error ? toSitesiftError(c.error) : {};
    // Other messages are the caller's business, and may quote a URL's query.
    const fault = statusFor(code) === 500 ? `${code}: ${message}` : code;
    const line = `${c.req.method} ${loggedPath(c.req.url)} ${c.res.status} ${ms} ms ${fault}`;
    if (c.req.path !== '/health') log(line.trim());
  };

/** Whatever a fetched page holds, a browser takes no answer of ours for a live page. */
const inertAnswers: MiddlewareHandler = async (c, next) => {
  await next();
  const { headers } = c.res;
  headers.set('x-content-type-options', 'nosniff');
  headers.set('referrer-policy', 'no-referrer');
  if (!headers.has('content-security-policy')) headers.set('content-security-policy', "default-src 'none'; sandbox");
  if (!headers.has('cache-control')) headers.set('cache-control', 'no-store');
};

export async function createApp(server: Server): Promise<Hono> {
  const { service, jobs, input, log } = server;
  const mcp = await createMcpEndpoint(service, input.maxBody);
  let openApi: object | undefined;
  return new Hono({ strict: false })
    .use(logRequests(log), inertAnswers, refuseForeigners(input))
    .get('/health', (c) => c.json({ status: 'ok', version: VERSION, requests: service.active, jobs: jobs.counts }))
    .on('GET', ['/openapi.json', '/v1/openapi.json'], (c) => {
      openApi ??= openApiDocument(service, input);
      return c.json(openApi);
    })
    .route('/', pageRoutes())
    .use(requireToken(input))
    .all('/mcp', async (c) => {
      const body = c.req.method === 'POST' ? await readBody(c, input.maxBody) : undefined;
      return mcp(c.req.raw, body);
    })
    .use((c, next) => (isOlderClient(c) ? Promise.resolve(tellToUseV2(c)) : next()))
    .route('/v1', v1Routes(server))
    .route('/v2', firecrawlRoutes(server))
    .route('/', jinaRoutes(server))
    .notFound((c) => {
      const message = `There is no ${c.req.method} ${c.req.path}. /openapi.json lists what there is.`;
      return answerError(new SitesiftError('NOT_FOUND', message), c);
    })
    .onError(answerError);
}

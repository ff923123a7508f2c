import { STATUS_CODES } from 'node:http';
import { type Context, Hono } from 'hono';
import * as z from 'zod';
import { type JsonObject, redactUrl, SitesiftError, toSitesiftError } from '../../core/index.js';
import { shortHash } from '../../store/index.js';
import { siteStatusOf } from '../errors.js';
import { answerWithResults, cancelJob, findJob } from '../job-pages.js';
import { ownUrl, readJson } from '../request.js';
import type { Server } from '../server.js';
import { planBatch, planCrawl } from './jobs.js';
import { map } from './map.js';
import { parseOptions } from './options.js';
import { scrape, trackingFor } from './scrape.js';
import { type Scraping, scrapeSchema, toScraping } from './scrape-options.js';
import { search } from './search.js';
import { toHook, type Webhook } from './webhook.js';

const PATHS = { crawl: '/crawl', batch: '/batch/scrape' };
/** Nothing is billed, but clients test a key by asking, and some stop at zero. */
const PLENTY = 1_000_000_000;
const NO_PERIOD = { billingPeriodStart: null, billingPeriodEnd: null };
const requestSchema = scrapeSchema.extend({ url: z.string() });

/** To Firecrawl, a site's error status is a result. Its callers look at `metadata.statusCode`. */
async function errorPage(url: string, scraping: Scraping, thrown: unknown) {
  const error = toSitesiftError(thrown);
  const statusCode = siteStatusOf(error);
  if (statusCode === undefined) throw error;
  const metadata = { sourceURL: url, url, statusCode, error: STATUS_CODES[statusCode] ?? error.message };
  const removal = (statusCode === 404 || statusCode === 410) && (await trackingFor(scraping))(url, undefined);
  return { markdown: '', warning: error.message, metadata, ...removal };
}

/** A job's status, errors and cancellation. */
function jobRoutes({ jobs }: Server, kind: string): Hono {
  return new Hono()
    .get('/:id', (c) => {
      const job = findJob(c, jobs, kind);
      const { id, completed, expected, error, summary } = job;
      const isUnfinished = job.status === 'queued' || job.status === 'running';
      // A dead link is a finding about the site, and no page that the crawl owed.
      const failed = jobs.store.remarks(id, 'failure').filter((one) => one.error.code !== 'DEAD_LINK').length;
      const fields = {
        ...{ success: true, status: isUnfinished ? 'scraping' : job.status, completed, failed },
        total: Math.max(completed + failed, isUnfinished ? expected : 0),
        ...{ creditsUsed: 0, expiresAt: new Date(job.expiresAt).toISOString(), summary, error: error?.message },
        warning: jobs.store.remarks(id, 'warning').join(' ') || undefined,
      };
      return answerWithResults(c, jobs, job, fields, 'data');
    })
    .get('/:id/errors', (c) => {
      const { id, error: cause } = findJob(c, jobs, kind);
      const failures = jobs.store.remarks(id, 'failure');
      const errors = failures.map(({ url, error: { code, message }, at }) => {
        return { id: shortHash(url), timestamp: new Date(at).toISOString(), url, code, error: message };
      });
      // The SDK does not show why a job failed, except here.
      const isTold =
        !cause || cause.code === 'NO_CONTENT' ? errors.length > 0 : errors.some(({ code }) => code === cause.code);
      const own = cause && !isTold ? [{ id, url: '', code: cause.code, error: cause.message }] : [];
      return c.json({ errors: [...errors, ...own], robotsBlocked: jobs.store.remarks(id, 'forbidden') });
    })
    .delete('/:id', (c) => {
      cancelJob(jobs, findJob(c, jobs, kind));
      return c.json({ success: true, status: 'cancelled' });
    });
}

/** Firecrawl's v2 API. Its SDK takes no status but 200 for success. */
export function firecrawlRoutes(server: Server): Hono {
  const { service, jobs, input } = server;

  async function start(
    c: Context,
    kind: keyof typeof PATHS,
    body: JsonObject,
    { scraping, webhook }: { scraping: Scraping; webhook?: Webhook },
    expected: number,
  ) {
    const isPublicOnly = !input.allowPrivate;
    if (webhook) await service.refusePrivate(webhook.url);
    const id = jobs.submit({ kind, body, isPublicOnly, hook: webhook && toHook(webhook, isPublicOnly) }, expected);
    const warning = scraping.warnings.join(' ') || undefined;
    return { success: true, id, url: ownUrl(c, `/v2${PATHS[kind]}/${id}`), warning };
  }

  return new Hono()
    .post('/scrape', async (c) => {
      const warnings: string[] = [];
      const { url, ...options } = parseOptions(requestSchema, await readJson(c, input.maxBody), warnings);
      const scraping = toScraping(options, warnings);
      const data = await scrape(url, scraping, service, c.req.raw.signal).catch((error) =>
        errorPage(url, scraping, error),
      );
      return c.json({ success: true, data });
    })
    .post('/map', async (c) => {
      return c.json({ success: true, ...(await map(await readJson(c, input.maxBody), service, c.req.raw.signal)) });
    })
    .post('/search', async (c) => {
      return c.json({ success: true, ...(await search(await readJson(c, input.maxBody), service, c.req.raw.signal)) });
    })
    .get('/team/credit-usage', (c) =>
      c.json({ success: true, data: { remainingCredits: PLENTY, planCredits: PLENTY, ...NO_PERIOD } }),
    )
    .get('/concurrency-check', (c) =>
      c.json({ success: true, concurrency: service.active, maxConcurrency: input.maxRequests }),
    )
    .post(PATHS.crawl, async (c) => {
      const body = await readJson(c, input.maxBody);
      const plan = planCrawl(body, service);
      await service.refusePrivate(String(body.url));
      return c.json(await start(c, 'crawl', body, plan, 1));
    })
    .post(PATHS.batch, async (c) => {
      const body = await readJson(c, input.maxBody);
      const { urls, invalidURLs, ...plan } = planBatch(body, service);
      return c.json({ ...(await start(c, 'batch', body, plan, urls.length)), invalidURLs });
    })
    .on('GET', ['/crawl/active', '/crawl/ongoing'], (c) => {
      const crawls = jobs.activeIds.flatMap((id) => {
        const { kind, body } = jobs.store.requestOf(id) ?? {};
        // These two may hold another caller's cookies and keys.
        const { url, scrapeOptions: _page, webhook: _hook, ...options } = body ?? {};
        return kind === 'crawl' ? { id, teamId: 'sitesift', url: redactUrl(String(url)), options } : [];
      });
      return c.json({ success: true, crawls });
    })
    .route(PATHS.crawl, jobRoutes(server, 'crawl'))
    .route(PATHS.batch, jobRoutes(server, 'batch'))
    .all('/*', (c) => {
      const message = `${c.req.method} ${c.req.path} is not supported by sitesift, which has scrape, map, search, crawl and batch scrape.`;
      throw new SitesiftError('NOT_FOUND', message);
    });
}

import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod';
import {
  type Document,
  type JsonObject,
  mapInOrder,
  parseWebUrl,
  redactUrl,
  throwIfAborted,
  toFailure,
  usageError,
} from '../../core/index.js';
import { type FoundUrl, SKIP } from '../../crawl/index.js';
import type { Call, Service } from '../../service/index.js';
import type { Ending, JobWork } from '../job-work.js';
import { sitemapSchema } from './map.js';
import { limitOf, listOf, parseOptions, withoutQuery } from './options.js';
import { readCall, scrape, toFirecrawl, trackingFor } from './scrape.js';
import { needsOwnCall, type Scraping, scrapeSchema, toScraping } from './scrape-options.js';
import { webhookSchema } from './webhook.js';

const flag = z.boolean().optional();
const maxConcurrency = z.int().min(1).default(Infinity);

const crawlSchema = z.object({
  url: z.string(),
  limit: z.int().min(1).optional(),
  includePaths: listOf(z.string()),
  excludePaths: listOf(z.string()),
  regexOnFullURL: flag,
  maxDiscoveryDepth: z.int().min(0).optional(),
  sitemap: sitemapSchema,
  ignoreQueryParameters: flag,
  deduplicateSimilarURLs: flag,
  crawlEntireDomain: flag,
  allowSubdomains: flag,
  ignoreRobotsTxt: flag,
  delay: z.number().min(0).optional(),
  maxConcurrency,
  scrapeOptions: z.looseObject({}).optional(),
  webhook: webhookSchema.optional(),
});
const batchSchema = scrapeSchema.extend({
  urls: z.array(z.string()).min(1),
  ignoreInvalidURLs: z.boolean().default(true),
  maxConcurrency,
  webhook: webhookSchema.optional(),
});

const DEFAULT_LIMIT = 10_000;

/** The whole site, under whichever of its two names the start URL lands on. */
function wholeSite({ protocol, host, hostname }: URL): string[] {
  const isName = /\.[a-z][^.]*$/i.test(hostname);
  const twin = host.startsWith('www.') ? host.slice('www.'.length) : `www.${host}`;
  return [host, ...(isName ? [twin] : [])].map((name) => `${protocol}//${name}/`);
}

/** Reads and checks a crawl's request. */
export function planCrawl(body: JsonObject, service: Service) {
  const warnings: string[] = [];
  const options = parseOptions(crawlSchema, body, warnings);
  const scraping = toScraping(parseOptions(scrapeSchema, options.scrapeOptions, warnings), warnings);
  const start = parseWebUrl(options.url);
  const limit = limitOf(options.limit, DEFAULT_LIMIT, service.operator.maxPages, warnings);
  const concurrency = options.delay ? 1 : Math.min(options.maxConcurrency, service.operator.concurrency);
  if (scraping.fetching.offline)
    throw usageError('`lockdown` is not supported by sitesift in a crawl, which must fetch.');
  const rules = {
    url: start.href,
    limit,
    depth: options.maxDiscoveryDepth,
    regexes: { include: options.includePaths, exclude: options.excludePaths, onFullUrl: options.regexOnFullURL },
    scope: options.crawlEntireDomain ? wholeSite(start) : undefined,
    subdomains: options.allowSubdomains,
    pdfs: scraping.readsPdfs,
    ignoreRobots: options.ignoreRobotsTxt || undefined,
    delay: options.delay,
  };
  const { steps: _steps, ...requesting } = scraping.fetching;
  // A map that checks its URLs obeys robots.txt, as a crawl does.
  const call: Call =
    options.sitemap === 'only'
      ? { operation: 'map', args: { ...rules, ...requesting, sources: ['sitemap'], check: true } }
      : {
          operation: 'crawl',
          args: { ...rules, ...scraping.fetching, ...scraping.converting, sitemaps: options.sitemap === 'include' },
        };
  call.fixed = { concurrency };
  service.prepare(call);
  const keyOf = (url: string): string => (options.ignoreQueryParameters ? withoutQuery(url) : url);
  return { call, scraping, limit, concurrency, keyOf, webhook: options.webhook, delayMs: (options.delay ?? 0) * 1000 };
}

/** Reads and checks a batch's request. */
export function planBatch(body: JsonObject, service: Service) {
  const warnings: string[] = [];
  const options = parseOptions(batchSchema, body, warnings);
  const scraping = toScraping(options, warnings);
  const urls: string[] = [];
  const invalidURLs: string[] = [];
  for (const url of new Set(options.urls)) {
    try {
      parseWebUrl(url);
      urls.push(url);
    } catch (error) {
      if (!options.ignoreInvalidURLs) throw error;
      invalidURLs.push(url);
    }
  }
  if (urls[0] === undefined) throw usageError('`urls` holds no http or https URL.');
  const call = readCall(urls[0], scraping);
  service.prepare({ ...call, args: { ...call.args, sources: urls } });
  const concurrency = Math.min(options.maxConcurrency, service.operator.concurrency);
  return { urls, invalidURLs, scraping, concurrency, webhook: options.webhook };
}

interface Pace {
  scraping: Scraping;
  concurrency: number;
  delayMs?: number;
}

async function scrapeAll(urls: string[], { scraping, concurrency, delayMs }: Pace, work: JobWork): Promise<Ending> {
  const { service, recorder, signal, terms } = work;
  async function scrapeOne(url: string): Promise<void> {
    if (recorder.has(url)) return;
    if (delayMs) await sleep(delayMs, undefined, { signal });
    try {
      recorder.add(await scrape(url, scraping, service, signal, terms), url);
    } catch (error) {
      throwIfAborted(signal);
      recorder.fail(toFailure(redactUrl(url), error));
    }
  }
  recorder.expect(urls.length);
  for await (const _ of mapInOrder(urls, concurrency, scrapeOne));
  if (recorder.count > 0) return { status: 'completed' };
  return {
    status: 'failed',
    error: { code: 'NO_CONTENT', message: "No page could be read. The job's errors say why." },
  };
}

export function runBatch(body: JsonObject, work: JobWork): Promise<Ending> {
  const plan = planBatch(body, work.service);
  return scrapeAll(plan.urls, plan, work);
}

export async function runCrawl(body: JsonObject, work: JobWork): Promise<Ending> {
  const plan = planCrawl(body, work.service);
  const { call, scraping, limit, keyOf } = plan;
  const { recorder } = work;
  if (call.operation === 'crawl' && !needsOwnCall(scraping)) {
    const track = await trackingFor(scraping);
    // After a restart the crawl begins again, and the pages that it already gave stay as they are.
    return work.run(call, (item) => {
      const page = item as Document;
      if (recorder.count >= limit || recorder.has(keyOf(page.url))) return;
      recorder.add({ ...toFirecrawl(page, page.url, scraping), ...track(page.url, page.markdown) }, keyOf(page.url));
    });
  }
  // What a crawl cannot do is done by finding the pages first.
  const urls = new Map<string, string>();
  const listing = await work.run(call, (item) => {
    const { url, skipped } = item as FoundUrl;
    if (skipped === SKIP.robots) recorder.forbid(url);
    if (!skipped) urls.set(keyOf(url), url);
  });
  return listing.status === 'completed' ? scrapeAll([...urls.values()], plan, work) : listing;
}

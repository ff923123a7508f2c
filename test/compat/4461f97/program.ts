// A program written against release 4461f97, with each of its exports and options. It must compile and run for good.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import {
  type AdaptiveStore,
  type Attempt,
  type Chunk,
  type ConvertOptions,
  type CrawlOptions,
  convert,
  crawl,
  type Document,
  type DroppedBlock,
  type Element,
  extractPlaces,
  type Failure,
  type FetchOptions,
  type FetchPageOptions,
  type Fingerprint,
  type FoundUrl,
  fetchPage,
  type Link,
  type MapOptions,
  type Metadata,
  map,
  type Page,
  type Place,
  parse,
  type Quality,
  type ReadOptions,
  read,
  type Selection,
  type SiteReader,
  SitesiftError,
  Spider,
  type SpiderDefinition,
  type SpiderStats,
  type Tier,
} from 'sitesift';
import { convert as convertAlone } from 'sitesift/convert';

const site = process.argv[2] as string;
process.on('warning', (warning) => assert.fail(warning));
async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const list: T[] = [];
  for await (const item of items) list.push(item);
  return list;
}
const pathsOf = (found: { url: string }[]): string[] => found.map(({ url }) => url.slice(site.length)).sort();
writeFileSync('cookies.txt', '127.0.0.1\tFALSE\t/\tFALSE\t0\tjar\t1\n');
writeFileSync('proxies.txt', `${site}\n`);
writeFileSync('access.log', '1.2.3.4 - - [01/May/2024:10:00:00 +0000] "GET /docs/old HTTP/1.1" 200 5\n');

const fetching: FetchOptions = {
  headers: { 'X-Crew': 'ada' },
  cookie: 'a=1; b=2',
  userAgent: 'compat',
  proxy: [site],
  timeoutMs: 20_000,
  maxBytes: Infinity,
  maxRedirects: 3,
  retries: 0,
  maxRetryAfterMs: 1000,
  requestsPerHost: 2,
  allowPrivate: true,
  publicOnly: false,
  signal: new AbortController().signal,
};
const tier: Tier = 'http';
const access: FetchPageOptions = {
  tier,
  siteTiers: { 'harbour.example': 'auto' },
  minQuality: 0,
  session: undefined,
  cookieFile: 'cookies.txt',
  proxyFile: 'proxies.txt',
  browserPath: 'chromium',
  cdp: undefined,
  waitFor: undefined,
  actions: [],
  js: undefined,
  scroll: false,
  screenshot: false,
  pdf: false,
  snapshot: false,
  captureJson: true,
  wait: false,
  cache: 'refresh',
  maxCacheBytes: 1e6,
  onWait: async () => undefined,
  onWarning: () => undefined,
};
const { adaptive: _adaptive, method: _method, body: _body, ...rest } = access;
const common = { ...fetching, ...rest };
const content = { remove: 'aside', full: false, keep: 'more', explain: true, images: false, links: true } as const;

const html = '<main><h1>Tides</h1><p>The <a href="/moon">moon</a> pulls.</p><aside>Buy</aside></main>';
const converting: ConvertOptions = { ...content, url: site, select: 'main', formats: ['text', 'html', 'raw'] };
for (const one of [convert, convertAlone]) {
  const document: Document = one(html, { ...converting, query: 'moon', maxTokens: 99, chunks: true, chunkTokens: 50 });
  const parts: [Metadata, Quality, Link[], Chunk[]?, DroppedBlock[]?] = [
    document.metadata,
    document.quality,
    document.links,
    document.chunks,
    document.dropped,
  ];
  assert(parts.every(Boolean));
  assert.equal(document.markdown, `# Tides\n\nThe [moon](${site}/moon) pulls.`);
  assert.equal(document.raw, html);
}

const judged: string[] = [];
const reading: ReadOptions = {
  ...common,
  ...content,
  select: 'main',
  formats: ['text'],
  readers: false,
  replies: false,
  language: 'de',
  preferMarkdown: true,
  judge: ({ url }, { status }) => void judged.push(`${status} ${url}`),
};
const tides = await read(`${site}/docs/tides`, { ...reading, query: 'tides', maxTokens: 500, chunks: true });
const attempts: Attempt[] = tides.attempts;
assert.deepEqual([tides.status, attempts[0]?.tier, judged], [200, 'http', [`200 ${site}/docs/tides`]]);
assert(tides.text && tides.chunks && tides.dropped && !tides.screenshot && !tides.pdf && !tides.snapshot && !tides.json);

const own: SiteReader = { name: 'own', url: /knots/, readUrl: () => ({ title: 'My knots', markdown: 'Mine' }) };
assert.equal((await read(`${site}/docs/knots`, { readers: [own] })).metadata.title, 'My knots');
assert.equal((await read(`${site}/docs/buoys`)).attempts[0]?.tier, 'http');
assert.equal((await read(`${site}/docs/buoys`, { cache: 'offline' })).attempts[0]?.tier, 'cache');

const errorOf = (work: Promise<unknown>) => work.then(assert.fail as () => never, (error: unknown) => error);
const missing = await errorOf(read(`${site}/gone`));
assert(missing instanceof SitesiftError && missing.code === 'HTTP_ERROR');
assert.deepEqual([missing.status, missing.url], [404, `${site}/gone`]);
for (const [code, work] of Object.entries({
  INVALID_URL: () => read('not a url'),
  PRIVATE_ADDRESS: () => read(site, { publicOnly: true }),
  USAGE: () => read(site, { timeoutMs: -1 }),
  ABORTED: () => read(site, { signal: AbortSignal.abort() }),
  TIMEOUT: () => read(`${site}/stalled`, { timeoutMs: 50 }),
  DEAD_LINK: () => all(map(`${site}/gone`)),
}))
  assert.equal(((await errorOf(work())) as SitesiftError).code, code);
class CrewError extends SitesiftError {}
assert.equal(new CrewError('NO_CREW', 'Nobody is aboard.', { status: 503 }).code, 'NO_CREW');

const rules = {
  limit: 10,
  depth: 1,
  include: ['/docs/'],
  exclude: ['anchors', 'charts', 'buoys'],
  scope: [`${site}/docs/`],
  subdomains: false,
  pdfs: true,
  concurrency: 2,
  ignoreRobots: false,
  redis: undefined,
};
const expected = ['/docs/', '/docs/knots', '/docs/tides'];
const crawling: CrawlOptions = { ...common, ...content, ...rules, delayMs: [0, 1], sitemaps: false, order: 'best', query: 'tides' };
const pages: (Document | Failure)[] = await all(crawl([new URL(`${site}/docs/`)], { ...crawling, stateFile: 'crawl.db' }));
assert.deepEqual(pathsOf(pages), expected);
assert.deepEqual(await all(crawl(`${site}/docs/`, { ...crawling, stateFile: 'crawl.db' })), []);
const refused = await all(crawl(`${site}/private/`));
assert.deepEqual(refused.map((one) => 'error' in one && one.error.code), ['SKIPPED']);

const mapping: MapOptions = {
  ...common,
  ...rules,
  delayMs: 1,
  sources: ['links'],
  logs: ['access.log'],
  check: true,
  search: 'knots',
  waybackEndpoint: site,
  maxListBytes: 1e6,
};
const found: FoundUrl[] = await all(map(`${site}/docs/`, mapping));
assert.deepEqual(pathsOf(found), [...expected, '/docs/old'].sort());
assert.deepEqual((await all(map([`${site}/gone`, new URL(`${site}/shop`)]))).map(({ status }) => status), [404, 200]);

const kept = new Map<string, string>();
const adaptive: AdaptiveStore = { get: (_site, key) => kept.get(key), set: (_site, key, value) => void kept.set(key, value) };
const shop: Page = await fetchPage(`${site}/shop`, { ...common, adaptive, method: 'post', body: 'a=1' });
const prices: Selection = shop.css('.item-price');
assert.deepEqual([shop.status, prices.length, kept.size > 0], [200, 3, true]);
const fingerprint: Fingerprint = (prices[0] as Element).fingerprint();
assert.equal(parse(shop.body, { url: shop.url, adaptive: false }).relocate(fingerprint)?.element.text, '$5.00');
assert.equal((await fetchPage(`${site}/gone`)).status, 404);

const store = '<h1>Harbour Chandlery</h1><address>12 Oak Lane, Salem, OR 97301<br>(503) 555-0142</address>';
const places: Place[] = extractPlaces(store, { url: `${site}/stores/salem` });
assert.equal(places[0]?.postalCode, '97301');

const hooks = new Set<string>();
const definition: SpiderDefinition<string, 'home' | 'topic'> = {
  ...common,
  ...rules,
  name: 'crew',
  start: [{ url: `${site}/docs/`, handler: 'home', data: 1 }],
  order: 'depth',
  delayMs: 1,
  adaptive: false,
  stateFile: 'spider.db',
  handlers: {
    *home({ page, follow }) {
      yield follow(page.css('a'), { handler: 'topic', priority: 1 });
    },
    async *topic({ page }) {
      yield page.css('h1::text').get() as string;
    },
  },
  onRequest: () => void hooks.add('request'),
  onPage: () => hooks.add('page'),
  onItem: (item) => item.toUpperCase(),
  onFailure: () => hooks.add('failure'),
  onEnd: () => hooks.add('end'),
};
const spider = new Spider(definition);
assert.deepEqual((await all(spider)).sort(), ['KNOTS', 'TIDES']);
const stats: SpiderStats = spider.stats;
assert.deepEqual([stats.pages, stats.items, [...hooks]], [3, 2, ['request', 'page', 'end']]);
console.log('All held.');

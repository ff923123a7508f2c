import { expect, test } from 'vitest';
import { lines, pdf } from '../support/pdf.js';
import { searxng } from '../support/searxng.js';
import { page, reply } from '../support/server.js';
import { gate, prose, sharedServer, smallSite, startServer, until } from './support.js';

const server = sharedServer();
const pathsOf = (documents) => documents.map(({ metadata }) => new URL(metadata.sourceURL).pathname).sort();
async function ended(read) {
  await until(async () => (await read()).status).not.toBe('scraping');
  return read();
}

test('scrape gives the formats asked for, and is never silent about an option that it lacks', async () => {
  const site = await smallSite();
  const { firecrawl, ask } = server;
  const url = `${site.url}/docs/tides`;
  const plain = await firecrawl.scrape(url);
  expect(Object.keys(plain)).toEqual(['markdown', 'metadata']);
  expect(plain.markdown).not.toContain('shop');
  expect(plain.metadata).toMatchObject({ title: 'Tides', language: 'en', sourceURL: url, url, statusCode: 200 });

  const formats = ['markdown', 'html', { type: 'rawHtml' }, 'links', 'images', 'summary'];
  const rich = await firecrawl.scrape(url, {
    formats,
    onlyMainContent: false,
    excludeTags: ['.aside'],
    headers: { 'X-Key': 'k' },
    mobile: true,
    blockAds: false,
  });
  expect(rich.markdown).toContain('Visit our shop');
  expect(rich.html).not.toContain('Spring tides');
  expect(rich.rawHtml).toMatch(/^<!doctype html>.*Spring tides/);
  expect(rich).toMatchObject({
    links: [`${site.url}/shop`, `${site.url}/docs/knots`],
    images: [`${site.url}/moon.png`],
  });
  expect(rich.warning.match(/`mobile`|"summary"|blockAds/g)).toEqual(['`mobile`', '"summary"']);
  expect(site.requests.at(-1).headers['x-key']).toBe('k');
  expect((await firecrawl.scrape(url, { includeTags: ['.aside'] })).markdown).toBe('Spring tides run high.');

  expect((await firecrawl.scrape(`${site.url}/docs/gone`)).metadata).toMatchObject({
    statusCode: 404,
    error: 'Not Found',
  });
  await expect(firecrawl.scrape(`${site.url}/stall`, { timeout: 300 })).rejects.toMatchObject({
    status: 408,
    code: 'SCRAPE_TIMEOUT',
  });
  await expect(firecrawl.scrape(url, { redactPII: true })).rejects.toMatchObject({ status: 400 });
  await expect(firecrawl.scrape(url, { proxy: site.url })).rejects.toMatchObject({ status: 403 });
  await expect(firecrawl.scrape('/etc/hostname')).rejects.toMatchObject({ status: 400, code: 'INVALID_URL' });
  await expect(firecrawl.search('tides')).rejects.toThrow(/SITESIFT_SEARCH_URL/);
  expect((await ask('/v2/scrape', { body: { url, waitFor: 'long' } })).json.error).toMatch(/`waitFor` is not valid/);
});

test('scrape takes actions and a screenshot in a browser, and asks the model for JSON', {
  tags: 'browser',
}, async () => {
  const form = '<input id="q"><button onclick="out.textContent = `You typed ` + q.value">Go</button><p id="out"></p>';
  const choices = [{ message: { role: 'assistant', content: '{"knot":"bowline"}' }, finish_reason: 'stop' }];
  const site = await smallSite({
    '/form': page('Form', prose('forms') + form),
    '/model/chat/completions': reply(JSON.stringify({ choices }), { 'content-type': 'application/json' }),
  });
  const { firecrawl } = await startServer([
    '--allow-private',
    '--model',
    'openai/mock',
    '--model-url',
    `${site.url}/model`,
  ]);
  const actions = [
    { type: 'click', selector: '#q' },
    { type: 'write', text: 'ahoy' },
    { type: 'click', selector: 'button' },
  ];
  const { markdown, screenshot } = await firecrawl.scrape(`${site.url}/form`, {
    actions,
    formats: ['markdown', 'screenshot'],
  });
  expect(markdown).toContain('You typed ahoy');
  expect(screenshot).toMatch(/^data:image\/png;base64,iVBOR/);
  const schema = { type: 'object', properties: { knot: { type: 'string' } } };
  expect((await firecrawl.scrape(`${site.url}/docs/knots`, { formats: [{ type: 'json', schema }] })).json).toEqual({
    knot: 'bowline',
  });
});

test('map and crawl, with their rules, paging and errors', async () => {
  const sitemap = (request, response) => {
    const urls = ['knots', 'private'].map(
      (name) => `<url><loc>http://${request.headers.host}/docs/${name}</loc></url>`,
    );
    reply(`<urlset>${urls.join('')}</urlset>`, { 'content-type': 'application/xml' })(request, response);
  };
  const site = await smallSite({
    '/sitemap.xml': sitemap,
    '/slow/': page('Slow', '<a href="/slow/on">On</a>'),
    '/slow/on': () => undefined,
    '/papers/': page('Papers', `${prose('papers')}<a href="/papers/tides.pdf">Tides</a>`),
    '/papers/tides.pdf': reply(pdf([lines(72, 72, Array(9).fill('The tide turns twice a day, as the moon wills.'))]), {
      'content-type': 'application/pdf',
    }),
  });
  const { firecrawl, ask } = server;
  const url = `${site.url}/docs/`;
  // Two at once, so that the hurried map below waits for no worker to start.
  const [all, best] = await Promise.all([firecrawl.map(url), firecrawl.map(url, { search: 'knots', limit: 1 })]);
  expect(all.links).toContainEqual({ url: `${url}tides`, title: 'Tides' });
  expect(best.links).toMatchObject([{ url: `${url}knots` }]);
  const hurried = await firecrawl.map(`${site.url}/slow/`, { timeout: 500 });
  expect(hurried.links.map((link) => link.url)).toEqual([`${site.url}/slow/`]);
  expect(hurried.agent_hints[0]).toMatch(/took too long/);

  const job = await firecrawl.crawl(url, {
    pollInterval: 1,
    allowExternalLinks: true,
    scrapeOptions: { formats: ['markdown', 'links'] },
  });
  expect(job).toMatchObject({ status: 'completed', completed: 3, total: 3 });
  expect(pathsOf(job.data)).toEqual(['/docs/', '/docs/knots', '/docs/tides']);
  expect(job.data[0]).toMatchObject({
    links: expect.any(Array),
    warning: expect.stringContaining('allowExternalLinks'),
  });
  expect(await firecrawl.getCrawlErrors(job.id)).toMatchObject({
    errors: [{ url: `${url}gone`, code: 'DEAD_LINK' }],
    robotsBlocked: [`${url}private`],
  });
  const first = (await ask(`/v2/crawl/${job.id}?limit=2`)).json;
  const rest = await (await fetch(first.next)).json();
  expect([[...first.data, ...rest.data], rest.next]).toEqual([job.data, undefined]);
  expect(await firecrawl.cancelCrawl(job.id)).toBe(false);
  await expect(firecrawl.getBatchScrapeStatus(job.id)).rejects.toMatchObject({ status: 404 });

  async function crawled(options, start = url) {
    const { id } = await firecrawl.startCrawl(start, options);
    return pathsOf((await ended(() => firecrawl.getCrawlStatus(id))).data);
  }
  expect(await crawled({ limit: 2 })).toHaveLength(2);
  expect(await crawled({ excludePaths: ['^/docs/t.d'] })).toEqual(['/docs/', '/docs/knots']);
  expect(await crawled({ maxDiscoveryDepth: 0, sitemap: 'skip' })).toEqual(['/docs/']);
  expect(await crawled({ sitemap: 'only' })).toEqual(['/docs/knots']);
  expect(await crawled({ sitemap: 'skip' }, `${site.url}/papers/`)).toEqual(['/papers/', '/papers/tides.pdf']);
  expect(site.requests.map((request) => request.url)).not.toContain('/docs/private');
  await expect(firecrawl.startCrawl(url, { includePaths: ['('] })).rejects.toMatchObject({ status: 400 });
});

test('a batch accounts for every URL, pages large results, and can be cancelled', async () => {
  const held = gate();
  const site = await smallSite({
    '/held': held.route(page('Held')),
    '/big': page('Big', `${prose('size')}<!--${'x'.repeat(4e6)}-->`),
  });
  const { firecrawl } = server;
  const urls = [1, 2, 3].map((n) => `${site.url}/big?${n}`);
  const { id, invalidURLs } = await firecrawl.startBatchScrape([...urls, `${site.url}/docs/gone`, 'no url'], {
    options: { formats: ['rawHtml'] },
  });
  expect(invalidURLs).toEqual(['no url']);
  const first = await ended(() => firecrawl.getBatchScrapeStatus(id, { autoPaginate: false }));
  expect(first).toMatchObject({
    status: 'completed',
    completed: 3,
    total: 4,
    next: expect.stringMatching(/\?skip=2$/),
  });
  expect((await firecrawl.getBatchScrapeStatus(id)).data.map(({ metadata }) => metadata.sourceURL).sort()).toEqual(
    urls,
  );
  expect((await firecrawl.getBatchScrapeErrors(id)).errors).toMatchObject([
    { url: `${site.url}/docs/gone`, code: 'HTTP_ERROR' },
  ]);

  const [batch, crawl] = [
    await firecrawl.startBatchScrape([`${site.url}/held`]),
    await firecrawl.startCrawl(`${site.url}/held`),
  ];
  await until(() => held.waiting).toBe(2);
  expect((await firecrawl.getActiveCrawls()).crawls).toMatchObject([{ id: crawl.id, url: `${site.url}/held` }]);
  expect([await firecrawl.cancelBatchScrape(batch.id), await firecrawl.cancelCrawl(crawl.id)]).toEqual([true, true]);
  await until(() => held.closed).toBe(2);
  expect((await firecrawl.getCrawlStatus(crawl.id)).status).toBe('cancelled');
});

test('changeTracking compares a page with its last reading under the same tag', async () => {
  let height = '4 m';
  const site = await smallSite({
    '/tide': (request, response) =>
      height
        ? reply(page('Tide', `${prose('tides')}<p>Today: ${height}</p>`))(request, response)
        : response.writeHead(404).end(),
  });
  const track = async (tag = undefined) => {
    const formats = ['markdown', { type: 'changeTracking', modes: ['git-diff'], tag }];
    return (await server.firecrawl.scrape(`${site.url}/tide`, { formats })).changeTracking;
  };
  expect(await track()).toEqual({ changeStatus: 'new', previousScrapeAt: null, visibility: 'visible' });
  expect(await track()).toMatchObject({ changeStatus: 'same', previousScrapeAt: expect.stringMatching(/Z$/) });
  height = '5 m';
  expect(await track('other')).toMatchObject({ changeStatus: 'new' });
  expect(await track()).toMatchObject({
    changeStatus: 'changed',
    diff: { text: expect.stringMatching(/^-Today: 4 m\n\+Today: 5 m$/m) },
  });
  height = '';
  expect(await track()).toMatchObject({ changeStatus: 'removed' });
});

test('a credential can be tested, and a v1 client is told to use v2', async () => {
  const { firecrawl, ask } = server;
  expect((await firecrawl.getCreditUsage()).remainingCredits).toBeGreaterThan(0);
  const url = `${(await smallSite()).url}/docs/`;
  for (const call of ['scrapeUrl', 'asyncCrawlUrl', 'search'])
    await expect(firecrawl.v1[call](url), call).rejects.toThrow(/v2 API, not its v1/);
  expect(await firecrawl.v1.mapUrl(url)).toMatchObject({ success: false, error: expect.stringContaining('v2 API') });
  expect((await ask('/v1/map', { body: { url } })).json.status).toBe('done');
});

test("search asks the operator's SearXNG, and reads the results", async () => {
  const site = await smallSite();
  const engine = await searxng([`${site.url}/docs/tides`, `${site.url}/stall`, 'http://localhost:9/excluded']);
  const { firecrawl } = await startServer(['--allow-private'], { env: { SITESIFT_SEARCH_URL: engine.url } });
  const options = { excludeDomains: ['localhost'], tbs: 'qdr:w' };
  expect((await firecrawl.search('tides', options)).web).toMatchObject([
    { url: `${site.url}/docs/tides`, title: 'Result 1', description: 'About result 1' },
    { url: `${site.url}/stall` },
  ]);
  expect(engine.requests[0].url).toBe('/search?q=tides+-site%3Alocalhost&format=json&time_range=week&pageno=1');
  const { web } = await firecrawl.search('tides', { limit: 1, scrapeOptions: { formats: ['markdown'] } });
  expect(web).toMatchObject([{ markdown: expect.stringMatching(/^# Tides/) }]);
});

import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { Crawl, crawlDocuments, describeCrawl } from '../../src/crawl/index.js';
import { crawl, map } from '../../src/index.js';
import { folder } from '../support/cli.js';
import { page, redirect, reply, serve } from '../support/server.js';
import { collect, crawledPaths, linking, linksTo, timesFetched, tree } from './site.js';

const text = (body) => reply(body, { 'content-type': 'text/plain' });

/** Answers each page after a wait that differs from request to request. */
const jittered = (pages) => ({
  '*': async (request, response) => {
    await sleep(Math.random() * 15);
    reply(pages[request.url] ?? '', {}, pages[request.url] ? 200 : 404)(request, response);
  },
});

async function reportOf(site, options = {}) {
  const run = crawlDocuments({ start: [`${site.url}/`], tier: 'http', ...options });
  await collect(run);
  return run.report;
}

describe('scope', () => {
  test('is the folder in which the start URL lands, whatever sitemaps, canonicals and redirects say', async () => {
    const site = await serve({
      '/start': redirect('/docs/intro'),
      '/docs/intro': linking('intro', 'setup', '/docs-old/a', '/start-here', 'away', 'logo.png', 'mailto:a@b.c'),
      '/docs/setup': linking('setup').replace('<head>', '<head><link rel="canonical" href="/elsewhere">'),
      '/docs/away': redirect('/blog/post'),
      '/docs/orphan': linking('orphan'),
      '/sitemap.xml': (request, response) =>
        response.end(['/docs/orphan', '/shop'].map((path) => `http://${request.headers.host}${path}\n`).join('')),
    });
    expect(await crawledPaths(site, '/start')).toEqual(['/docs/intro', '/docs/setup', '/docs/orphan']);
    const outside = ['/docs-old/a', '/start-here', '/elsewhere', '/blog/post', '/shop', '/docs/logo.png'];
    expect(outside.filter((path) => timesFetched(site, path))).toEqual([]);
  });

  test('takes /docs for a folder when it links below itself', async () => {
    const site = await serve({ '/docs': linking('docs', '/docs/a', '/blog'), '*': linking('other') });
    expect(await crawledPaths(site, '/docs', { sitemaps: false })).toEqual(['/docs', '/docs/a']);
  });

  test('joins the folders of several starts, and resolves links against <base>', async () => {
    const site = await serve({
      '/a/': linking('a', 'two').replace('<head>', '<head><base href="/b/">'),
      '/b/': linking('b', '/c/'),
      '/b/two': linking('two'),
    });
    expect((await crawledPaths(site, ['/a/', '/b/'])).sort()).toEqual(['/a/', '/b/', '/b/two']);
  });

  test('goes on from a stub that refreshes to another page', async () => {
    const site = await serve({
      '/': '<meta http-equiv="Refresh" content="0; URL=en/"><p>Moved.</p>',
      '/en/': linking('en'),
    });
    expect(await crawledPaths(site, '/')).toContain('/en/');
  });

  test('follows <link>s to pages, and the frame of a page that is little else', async () => {
    const head =
      '<link rel="index" href="all"><link rel="search" type="application/opensearchdescription+xml" href="osd">';
    const site = await serve({
      '/': linking('home').replace('</head>', `${head}<link rel="stylesheet" href="style"></head>`),
      '/all': '<title>All</title><iframe src="framed"></iframe>',
      '/framed': page(
        'framed',
        `<p>${'Many words. '.repeat(60)}${linksTo('/', '/all', '/framed')}</p><iframe src="demo"></iframe>`,
      ),
    });
    expect(await crawledPaths(site, '/')).toEqual(['/', '/all', '/framed']);
    const found = await collect(map(site.url, { tier: 'http' }));
    expect(found.map(({ url }) => url.slice(site.url.length))).toEqual(['/', '/all', '/framed']);
    expect(site.requests.filter(({ url }) => /osd|style|demo/.test(url))).toEqual([]);
  });

  test('obeys include, exclude and depth', async () => {
    const site = await serve(jittered(tree(20)));
    expect((await crawledPaths(site, '/', { include: ['/p/1'], exclude: ['/p/10$'] })).sort()).toEqual(['/', '/p/1']);
    expect(await crawledPaths(site, '/', { depth: 0 })).toEqual(['/']);
    expect(await crawledPaths(site, '/', { depth: 2 })).toHaveLength(13);
  });

  test('sends credentials only to the origin that was named', async () => {
    const other = await serve({ '/': linking('other', '/a'), '/a': linking('a') });
    const site = await serve({ '/': linking('home', '/b', `${other.url}/`), '/b': linking('b') });
    const options = { headers: { 'x-key': 'k' }, scope: [site.url, other.url] };
    const results = await collect(crawl(site.url.replace('//', '//me:secret@'), options));
    expect(results).toHaveLength(4);
    expect(JSON.stringify(results)).not.toContain('secret');
    expect(site.requests.every(({ headers }) => headers['x-key'] && headers.authorization)).toBe(true);
    expect(other.requests.some(({ headers }) => headers['x-key'] || headers.authorization)).toBe(false);
  });
});

describe('order and limit', () => {
  test('a limit gives exactly that many pages, the same ones each time, despite dead links and copies', async () => {
    const pages = { ...tree(40), '/': linking('home', '/gone', '/copy', '/p/1', '/lost', '/p/2', '/p/3') };
    const site = await serve(jittered({ ...pages, '/copy': pages['/'] }));
    const expected = ['/', ...Array.from({ length: 10 }, (_, index) => `/p/${index + 1}`)];
    for (const concurrency of [1, 4, 32])
      expect(await crawledPaths(site, '/', { limit: 11, concurrency })).toEqual(expected);
    expect(timesFetched(site, '/p/11')).toBe(0);
  });

  test('depth-first finishes a branch before the next', async () => {
    const site = await serve(tree(7, 2));
    const paths = await crawledPaths(site, '/', { order: 'depth', concurrency: 1 });
    expect(paths).toEqual(['/', '/p/1', '/p/3', '/p/4', '/p/2', '/p/5', '/p/6']);
  });

  test('a query goes to the matching links first, and stops once pages add nothing', async () => {
    const others = Array.from({ length: 60 }, (_, index) => `/other/${index}`);
    const site = await serve({
      '/': linking('home', ...others, '/caching'),
      '/caching': page('Caches', `<p>A cache keeps answers until their invalidation.</p>${linksTo('/invalidation')}`),
      '/invalidation': page('Purging', '<p>Cache invalidation removes stale entries by tag or by age.</p>'),
      '*': (request, response) => reply(linking(request.url))(request, response),
    });
    const options = { query: 'cache invalidation', concurrency: 1, sitemaps: false };
    expect((await crawledPaths(site, '/', options)).slice(0, 3)).toEqual(['/', '/caching', '/invalidation']);
    expect(await reportOf(site, options)).toMatchObject({ pages: 9, waiting: 54, stoppedBy: 'query', confidence: 1 });
    expect(await reportOf(site, { ...options, query: 'zebra' })).toMatchObject({ stoppedBy: 'query', confidence: 0 });
  });

  test('a query that the limit cuts short is not said to be followed to the end', async () => {
    const report = await reportOf(await serve(tree(9)), { query: 'topic', limit: 2 });
    expect(describeCrawl(report)).toMatch(/The limit came before the query was settled/);
  });

  test('a consumer that stops pulling stops the fetching', async () => {
    const site = await serve(tree(200, 199));
    const results = crawl(site.url, { concurrency: 4 })[Symbol.asyncIterator]();
    await results.next();
    await results.next();
    await sleep(200);
    expect(site.requests.filter(({ url }) => url.startsWith('/p/')).length).toBeLessThanOrEqual(4);
    await results.return();
  });
});

describe('duplicates and traps', () => {
  const canonical = (href, html) => html.replace('<head>', `<head><link rel="canonical" href="${href}">`);

  test('one page comes once, however it is spelled, redirected to, copied or named as canonical', async () => {
    const site = await serve({
      '/': linking('home', '/a', '/a#top', '/a?utm_source=mail', '/old', '/copy', '/print'),
      '/a': linking('a'),
      '/old': redirect('/a', 301),
      '/copy': linking('a'),
      '/print': canonical('/a', linking('a for printing')),
    });
    expect(await crawledPaths(site, '/', { concurrency: 1 })).toEqual(['/', '/a']);
    expect(await reportOf(site)).toMatchObject({ pages: 2, duplicates: 3 });
  });

  test('a site that names its front page as canonical everywhere keeps its pages', async () => {
    const site = await serve(
      Object.fromEntries(Object.entries(tree(4)).map(([path, html]) => [path, canonical('/', html)])),
    );
    expect(await crawledPaths(site, '/')).toHaveLength(4);
  });

  const numberIn = (request) => Number(/\d+$/.exec(request.url)?.[0] ?? 0);
  test.each([
    ['an endless query', '/list?page=1', (n) => linking(`page ${n}`, `?page=${n + 1}`)],
    [
      'a calendar',
      '/events/2024/1',
      (n, url) => {
        const at = Number(url.split('/')[2]) * 12 + n - 1;
        const month = (index) => `/events/${Math.floor(index / 12)}/${(index % 12) + 1}`;
        return linking(['May', 'June', 'July'][at % 3], month(at - 1), month(at + 1));
      },
    ],
    ['a growing path', '/a/', (_, url) => linking(url, 'a/')],
    [
      'a fresh token in each link',
      '/x?s=1',
      () => linking('x', `/x?s=${crypto.randomUUID()}`, `/y?s=${crypto.randomUUID()}`),
    ],
  ])('%s is cut and reported', async (_name, entry, pageFor) => {
    const site = await serve({
      '/': linking('home', entry),
      '*': (request, response) => reply(pageFor(numberIn(request), request.url))(request, response),
    });
    const report = await reportOf(site, { sitemaps: false });
    expect(report.skipped['in a trap']).toBeGreaterThan(0);
    expect(site.requests.length).toBeLessThan(300);
  });

  test('long pagination that leads to real pages is no trap', async () => {
    const site = await serve({
      '/': linking('home', '/list?page=1'),
      '/list': (request, response) => {
        const n = numberIn(request);
        reply(linking(`page ${n}`, `/item?id=${n}`, `?page=${Math.min(n + 1, 70)}`))(request, response);
      },
      '/item': (request, response) => reply(linking(`item ${numberIn(request)}`, '/'))(request, response),
    });
    expect(await reportOf(site, { sitemaps: false })).toMatchObject({ pages: 141, skipped: {} });
  });
});

describe('politeness', () => {
  test('robots.txt is fetched once and holds for links and redirects, unless it is ignored', async () => {
    const site = await serve({
      '/robots.txt': text('User-agent: *\nDisallow: /private'),
      '/': linking('home', '/private/a', '/via'),
      '/via': redirect('/private/b'),
      '/private/a': linking('a'),
      '/private/b': linking('b'),
    });
    expect(await reportOf(site)).toMatchObject({ pages: 1, skipped: { 'forbidden by robots.txt': 2 } });
    expect(site.requests.filter(({ url }) => /robots|private/.test(url))).toHaveLength(1);
    expect(await crawledPaths(site, '/', { ignoreRobots: true })).toHaveLength(3);
  });

  test('a robots.txt that fails forbids everything, and says so', async () => {
    const site = await serve({ '/robots.txt': reply('', {}, 500), '/': linking('home') });
    const [failure, ...rest] = await collect(crawl(site.url, { retries: 0 }));
    expect([failure.error.code, rest, timesFetched(site, '/')]).toEqual(['ROBOTS_UNREACHABLE', [], 0]);
  });

  test('a host that answers 429 to parallel requests gets fewer, and loses no page', async () => {
    const pages = tree(30, 29);
    let [busy, refused] = [0, 0];
    const site = await serve({
      '*': async (request, response) => {
        if (busy >= 2) return reply('', { 'retry-after': '0.05' }, 429)(request, response, refused++);
        busy++;
        await sleep(10);
        busy--;
        reply(pages[request.url] ?? '', {}, pages[request.url] ? 200 : 404)(request, response);
      },
    });
    expect(await reportOf(site, { sitemaps: false })).toMatchObject({ pages: 30, failed: 0 });
    expect(refused).toBeLessThan(15);
  });

  // Workers take their turns from Redis, not from a pacer that is given here.
  test.skipIf(globalThis.isOnWorkers)(
    'each request waits for the longer of Crawl-delay and a delay drawn from the range',
    async () => {
      const gapsWith = async (robots) => {
        const gaps = [];
        const pacer = { turn: async (_host, gapMs) => ({ done: () => void gaps.push(gapMs) }) };
        await reportOf(await serve({ ...tree(5), '/robots.txt': text(robots) }), { delay: [2, 3], pacer });
        return gaps;
      };
      const drawn = await gapsWith('');
      expect(drawn.every((gap) => gap >= 2000 && gap <= 3000) && new Set(drawn).size > 4).toBe(true);
      expect(new Set(await gapsWith('User-agent: *\nCrawl-delay: 4'))).toEqual(new Set([4000]));
    },
  );
});

describe('handlers', () => {
  test('requests carry a method, body, handler and data', async () => {
    const site = await serve({
      '/': linking('home'),
      '/search': (request, response) => request.pipe(response),
    });
    const post = (body) => ({ url: 'search', method: 'POST', body, handler: 'answer', data: { body } });
    const handlers = {
      form: { handle: () => ({ requests: [post('a'), post('b'), post('a')] }) },
      answer: { handle: ({ text, request }) => ({ result: [text, request.data.body] }) },
    };
    const events = await collect(new Crawl({ start: [site.url], handlers, sitemaps: false, concurrency: 1 }));
    expect(events.map(({ result }) => result)).toEqual([undefined, ['a', 'a'], ['b', 'b']]);
  });

  test('a crawl that is given the same state goes on where the last one stopped', async () => {
    const site = await serve(tree(12));
    const options = { start: [site.url], stateFile: join(folder(), 'state.db'), concurrency: 1 };
    const seen = [];
    for await (const { url } of crawlDocuments(options)) if (seen.push(url) === 5) break;
    const rest = crawlDocuments(options);
    const urls = (await collect(rest)).map(({ url }) => url);
    // The page in hand at the break was not done with, so it comes again.
    expect([urls[0], new Set([...seen, ...urls]).size, urls.length, rest.report.pages]).toEqual([seen[4], 12, 8, 12]);
  });

  test('a signal ends a crawl that is waiting on a page', async () => {
    const controller = new AbortController();
    const site = await serve({ '/': linking('home', '/stall'), '/stall': () => controller.abort() });
    await expect(collect(crawl(site.url, { signal: controller.signal }))).rejects.toMatchObject({ code: 'ABORTED' });
  });

  test.each([crawl, map])('$name takes a URL object, and refuses what is no URL', async (run) => {
    const site = await serve({ '/': linking('home') });
    expect(await collect(run(new URL(site.url), { tier: 'http' }))).toMatchObject([{ url: `${site.url}/` }]);
    await expect(collect(run(undefined))).rejects.toMatchObject({ code: 'USAGE' });
  });

  test.each([{ limit: 0 }, { depth: 1.5 }, { order: 'best' }, { delayMs: [5, 2] }, { concurrency: 'many' }])(
    '%j is refused',
    async (options) => expect(collect(crawl((await serve({})).url, options))).rejects.toMatchObject({ code: 'USAGE' }),
  );
});

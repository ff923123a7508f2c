// @module-tag redis
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect } from 'vitest';
import { Crawl } from '../../src/crawl/index.js';
import { crawl } from '../../src/index.js';
import { collect, linking, timesFetched, tree } from '../crawl/site.js';
import { jsonLines } from '../support/cli.js';
import { redirect, reply } from '../support/server.js';
import { gate, pathsIn, test, until } from './cluster.js';

const urlsOf = async (results) => (await collect(results)).map(({ url }) => url);
const optionsFor = ({ url }, more) => ({ redis: url, tier: 'http', sitemaps: false, ...more });

describe.concurrent('across workers', { timeout: 120_000 }, () => {
  test('limits, pace, robots.txt and cookies hold as for one', async ({ cluster }) => {
    await cluster.redis();
    const workers = await cluster.workers(3, '--concurrency', '2');
    const run = (site, more) => urlsOf(crawl(site.url, optionsFor(cluster, more)));

    const wide = await cluster.site({ ...tree(60, 59), '/robots.txt': 'User-agent: *\nDisallow: /p/2' }, () =>
      sleep(60),
    );
    const limited = await run(wide, { limit: 25, concurrency: 4 });
    expect([limited.length, wide.requests.length, wide.peak <= 4, timesFetched(wide, '/p/2')]).toEqual([
      25,
      26,
      true,
      0,
    ]);
    expect(limited).toEqual(await run(wide, { limit: 25, concurrency: 4, redis: undefined }));

    const asked = { count: 0 };
    const guarded = Object.fromEntries(
      Object.entries(tree(20, 19)).map(([path, html]) => [
        path,
        (request, response) => {
          if (path === '/') return reply(html, { 'set-cookie': 'pass=1' })(request, response);
          if (request.headers.cookie === 'pass=1') asked.count++;
          reply(html)(request, response);
        },
      ]),
    );
    await run(await cluster.site(guarded, () => sleep(60)));
    expect([asked.count, workers.filter((worker) => worker.pages() > 0).length]).toEqual([19, 3]);

    // These pages all get their turn while no worker can take them, and must not then go at once.
    const paced = await cluster.site(tree(5, 4));
    const pages = crawl(paced.url, optionsFor(cluster, { delayMs: 300 }))[Symbol.asyncIterator]();
    await pages.next();
    for (const { child } of workers) child.kill('SIGSTOP');
    const rest = collect(pages);
    await sleep(1500);
    const woken = performance.now();
    for (const { child } of workers) child.kill('SIGCONT');
    expect(await rest).toHaveLength(4);
    expect(paced.requests.slice(2).map(({ at }, index) => at - woken >= index * 300)).toEqual([true, true, true, true]);

    // Two crawls of one host share its pace, its requests at once and its robots.txt.
    const [spaced, narrow] = await Promise.all([cluster.site(tree(3)), cluster.site(tree(9, 8), () => sleep(40))]);
    const began = performance.now();
    await Promise.all([0, 1].flatMap(() => [run(spaced, { delayMs: 200 }), run(narrow, { concurrency: 2 })]));
    const times = spaced.requests.filter(({ url }) => url !== '/robots.txt').map(({ at }) => at - began);
    expect(times.map((ms, index) => ms >= index * 200)).toEqual(Array(6).fill(true));
    // The copy goes with the crawl that fetched it, and neither can end before the third page.
    const early = spaced.requests.filter(({ at }) => at - began <= times[2]);
    expect([narrow.peak, timesFetched({ requests: early }, '/robots.txt')]).toEqual([2, 1]);
  });

  test('a host that hangs does not hold up another, and crawls do not mix', async ({ cluster }) => {
    await cluster.redis();
    await cluster.workers(1, '--concurrency', '4');
    const { open, passed } = gate();
    const slow = await cluster.site(tree(20, 19), (path) => path !== '/' && passed);
    const quick = await cluster.site(tree(20, 2), (path) => path === '/' && until(() => slow.open > 1));
    const seen = [];
    for await (const { url } of crawl([slow.url, quick.url], optionsFor(cluster, { limit: 1000 })))
      if (seen.push(url) === 21) open();
    expect([seen.length, seen.slice(0, 21).filter((url) => url.startsWith(quick.url)).length]).toEqual([40, 20]);

    const again = await cluster.site(tree(20, 2), () => sleep(50));
    const runs = await Promise.all([again, again, slow].map(({ url }) => cluster.start('crawl', url).ended));
    const hosts = runs.map(({ stdout }) => [...new Set(jsonLines(stdout).map(({ url }) => new URL(url).origin))]);
    expect(hosts).toEqual([[again.url], [again.url], [slow.url]]);
    for (const run of runs) expect(pathsIn(run)).toEqual(Object.keys(tree(20)).sort());
    expect(await cluster.keys()).toEqual([]);
  });

  test('a crawl gets nothing from a worker that its operator did not allow', async ({ cluster }) => {
    await cluster.redis();
    const site = await cluster.site({ '/': linking('home') });
    await cluster.worker([], { SITESIFT_ALLOW_PRIVATE: '1' });
    const options = optionsFor(cluster, { allowPrivate: true, ignoreRobots: true });
    expect(await collect(crawl(site.url, options))).toMatchObject([{ error: { code: 'PRIVATE_ADDRESS' } }]);
    await expect(collect(crawl(site.url, { ...options, proxy: site.url }))).rejects.toThrow(/proxy .* is a private/);
    expect(site.requests).toEqual([]);

    const module = join(cluster.folder, 'handler.mjs');
    writeFileSync(
      module,
      "import fs from 'node:fs'; fs.writeFileSync('was-loaded', ''); export const handle = () => ({});",
    );
    const run = new Crawl({ ...options, start: [site.url], handlers: { own: { module } } });
    await expect(collect(run)).rejects.toThrow(/loads no module that a crawl names/);
    expect(readdirSync(cluster.folder)).not.toContain('was-loaded');
  });

  test("credentials reach the site, and neither a log nor Redis's files", async ({ cluster }) => {
    await cluster.redis({ password: 'secret/r#1', args: ['--appendonly', 'yes', '--appendfsync', 'always'] });
    const [worker] = await cluster.workers(1);
    const home = reply(linking('home', '/a', '/moved'), { 'set-cookie': 'given=secret-j' });
    const site = await cluster.site({ '/': home, '/a': linking('a'), '/moved': redirect('/b'), '/b': linking('b') });
    const named = site.url.replace('//', '//ada:secret-p@');
    const run = await cluster.start('crawl', named, '-v', '-H', 'X-Key: secret-h', '--cookie', 'own=secret-c').ended;
    expect(pathsIn(run)).toEqual(['/', '/a', '/b']);
    expect(site.requests.find(({ url }) => url === '/b').headers).toMatchObject({
      authorization: `Basic ${btoa('ada:secret-p')}`,
      'x-key': 'secret-h',
      cookie: expect.stringMatching(/^(?=.*own=secret-c)(?=.*given=secret-j)/),
    });

    const wrong = ['redis://:secret-w@', 'redis://u:1/secret-w@', 'http://:secret-w@'].map(
      (start) => cluster.sitesift(['crawl', site.url, '-v', '--redis', `${start}127.0.0.1:${cluster.port}`]).ended,
    );
    const refused = await Promise.all(wrong);
    expect(refused.map(({ code }) => code)).toEqual([1, 2, 2]);
    expect(refused[0].stderr).toMatch(/WRONGPASS/);
    const folder = join(cluster.folder, 'appendonlydir');
    const stored = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'latin1'));
    expect(stored.join()).toMatch(/pages:page-/);
    expect([run.stdout, ...[run, worker, ...refused].map(({ stderr }) => stderr), ...stored].join()).not.toMatch(
      /secret/,
    );
  });

  test("a crawl does not get the worker's saved session of the same name", async ({ cluster }) => {
    await cluster.redis();
    const site = await cluster.site({ '/': linking('home') });
    const cookie = { name: 'login', value: 'operator', domain: '127.0.0.1', path: '/', expires: -1 };
    mkdirSync(join(cluster.folder, 'home/sessions'), { recursive: true });
    const saved = { version: 1, cookies: [{ ...cookie, httpOnly: false, secure: false }], origins: [] };
    writeFileSync(join(cluster.folder, 'home/sessions/shop.json'), JSON.stringify(saved));
    await cluster.workers(1);
    const start = [{ url: site.url, session: 'shop' }];
    await collect(
      new Crawl(optionsFor(cluster, { start, ignoreRobots: true, handlers: { map: { module: 'markdown' } } })),
    );
    // Whoever starts a crawl does share their own.
    await cluster.start('crawl', site.url, '--session', 'shop', '--ignore-robots', '--no-sitemaps').ended;
    expect(site.requests.map(({ headers }) => headers.cookie)).toEqual([undefined, 'login=operator']);
  });
});

import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { JobQueue } from '../../src/jobs/index.js';
import { test as testWithRedis } from '../remote/cluster.js';
import { folder } from '../support/cli.js';
import { page } from '../support/server.js';
import { childrenOf, gate, prose, smallSite, startServer, until } from './support.js';

const ASYNC = { prefer: 'respond-async' };
test.for(['SIGKILL', 'SIGTERM'])('jobs outlive a %s, and give each page once', async (signal) => {
  const held = gate();
  const site = await smallSite({ '/docs/knots': held.route(page('Knots', prose('knots'))) });
  const before = await startServer(['--allow-private', '--max-jobs', '2']);
  const urls = [`${site.url}/docs/tides?once`, `${site.url}/docs/knots`];
  const crawl = await before.firecrawl.startCrawl(`${site.url}/docs/`);
  const batch = await before.firecrawl.startBatchScrape(urls);
  const queued = await before.ask('/v1/read', { body: { url: urls[1] }, headers: ASYNC });
  await until(() => before.firecrawl.getCrawlStatus(crawl.id)).toMatchObject({ completed: 2, status: 'scraping' });
  await until(() => before.firecrawl.getBatchScrapeStatus(batch.id)).toMatchObject({ completed: 1, total: 2 });
  before.child.kill(signal);
  expect((await before.exited)[0]).toBe(signal === 'SIGTERM' ? 0 : null);
  // No worker goes on without its server.
  await until(() => held.closed).toBe(held.waiting);
  held.open();

  const { firecrawl, ask } = await startServer(['--allow-private'], { home: before.home });
  await until(() => firecrawl.getCrawlStatus(crawl.id)).toMatchObject({
    status: 'completed',
    total: 3,
    data: { length: 3 },
  });
  await until(() => firecrawl.getBatchScrapeStatus(batch.id)).toMatchObject({
    status: 'completed',
    data: { length: 2 },
  });
  await until(async () => (await ask(`/v1/jobs/${queued.json.id}`)).json).toMatchObject({
    status: 'completed',
    results: [{ url: urls[1] }],
  });
  expect(site.requests.filter(({ url }) => url.endsWith('once'))).toHaveLength(1);
});

test('full limits answer at once, a dead worker fails its work, and a shutdown lets requests finish', async () => {
  const held = gate();
  const site = await smallSite({ '/held': held.route(page('Held', prose('patience'))) });
  const server = await startServer([
    '--allow-private',
    '--max-requests',
    '1',
    '--max-jobs',
    '1',
    '--max-queue',
    '1',
    '--max-body',
    '200',
  ]);
  const { ask, firecrawl } = server;
  const url = `${site.url}/held`;
  const body = { url, padding: 'x'.repeat(200) };
  for (const path of ['/v1/read', '/v2/scrape', '/mcp', '/']) expect((await ask(path, { body })).status).toBe(413);
  expect((await ask('/v1/read', { body, headers: { 'transfer-encoding': 'chunked' } })).status).toBe(413);
  await expect(firecrawl.scrape(url, { headers: { big: 'x'.repeat(8e6) } })).rejects.toMatchObject({ status: 413 });

  const doomed = ask(`/${url}`);
  const [running, waiting] = [await firecrawl.startBatchScrape([url]), await firecrawl.startBatchScrape([url])];
  await until(() => held.waiting).toBe(2);
  expect((await ask('/health')).json).toMatchObject({ status: 'ok', requests: 1, jobs: { running: 1, queued: 1 } });
  expect(await ask(`/${url}`)).toMatchObject({ status: 429, headers: { 'retry-after': '1' } });
  await expect(firecrawl.startCrawl(url)).rejects.toMatchObject({ status: 429 });
  await firecrawl.cancelBatchScrape(waiting.id);

  for (const pid of childrenOf(server.child)) process.kill(pid, 'SIGKILL');
  expect(await doomed).toMatchObject({ status: 500, text: expect.stringMatching(/^WORKER_FAILED/) });
  await until(() => firecrawl.getBatchScrapeStatus(running.id)).toMatchObject({
    status: 'failed',
    completed: 0,
    total: 1,
  });

  const last = ask(`/${url}`);
  await until(() => held.waiting).toBe(3);
  server.child.kill('SIGTERM');
  await until(() => ask('/health').catch(({ code }) => code)).toBe('ECONNREFUSED');
  held.open();
  expect((await last).text).toContain('patience');
  expect((await server.exited)[0]).toBe(0);
});

test('a job whose pattern never returns holds up nobody, and cancelling it ends its process', async () => {
  const site = await smallSite({
    '/trap/': page('Trap', `${prose('traps')}<a href="/trap/${'a'.repeat(60)}!">On</a>`),
  });
  const { firecrawl, child } = await startServer(['--allow-private']);
  const [spare] = childrenOf(child);
  const { id } = await firecrawl.startCrawl(`${site.url}/trap/`, { excludePaths: ['(a+)+$'] });
  const stuck = childrenOf(child).find((pid) => pid !== spare);
  await until(() => String(execFileSync('ps', ['-o', 'time=', '-p', String(stuck)]))).not.toMatch(/:0[01]\s*$/);
  expect((await firecrawl.scrape(`${site.url}/docs/knots`)).markdown).toContain('bowline');
  expect(await firecrawl.cancelCrawl(id)).toBe(true);
  await until(() => childrenOf(child)).toEqual([spare]);
});

testWithRedis("--redis gives a job's pages to workers", { tags: 'redis' }, async ({ cluster }) => {
  await cluster.redis();
  const flags = ['--allow-private', '--redis', cluster.url];
  const [site, worker, { firecrawl }] = await Promise.all([smallSite(), cluster.worker(), startServer(flags)]);
  const { id } = await firecrawl.startCrawl(`${site.url}/docs/`);
  await until(() => firecrawl.getCrawlStatus(id)).toMatchObject({ status: 'completed', completed: 3 });
  await until(worker.pages).toBe(3);
});

const REQUEST = { kind: 'test', body: { cookie: 'secret' }, isPublicOnly: true };
async function openQueue(options) {
  const queue = await JobQueue.open({
    maxRunning: 1,
    maxWaiting: 9,
    timeoutMs: 60_000,
    keptMs: 60_000,
    log() {},
    ...options,
  });
  onTestFinished(() => queue.stop());
  return queue;
}

test('a job fails at its time limit, and keeps its results', async () => {
  async function run(_request, recorder, signal) {
    recorder.add('early');
    await once(signal, 'abort');
    return { status: 'completed' };
  }
  const queue = await openQueue({ folder: folder(), timeoutMs: 20, run });
  const id = queue.submit(REQUEST);
  await until(() => queue.store.get(id)).toMatchObject({ status: 'failed', completed: 1, error: { code: 'DEADLINE' } });
});

test('an ended job forgets its request, and expires with its results', async () => {
  async function run(_request, recorder) {
    for (let n = 0; n < 450; n++) recorder.add({ n });
    return { status: 'completed' };
  }
  const queue = await openQueue({ folder: join(folder(), 'jobs'), keptMs: 0, run });
  const id = queue.submit(REQUEST);
  await until(() => queue.store.get(id)).toBeUndefined();
  const left = () => [0, 449].flatMap((skip) => queue.store.results(id, skip, { count: 1, bytes: 99 }));
  expect([queue.store.requestOf(id), left()]).toEqual([undefined, ['{"n":0}', '{"n":449}']]);
  queue.start();
  await until(left).toEqual([]);
});

test('a job that its server dies of three times is failed, and keeps the rules that it was accepted under', async () => {
  const seen = [];
  const options = { folder: folder(), run: (request) => new Promise(() => seen.push(request)) };
  // A queue that is never started renews nothing, and shares this process's id, as after a container's restart.
  const id = (await openQueue(options)).submit(REQUEST);
  let queue;
  for (let restarts = 0; restarts < 3; restarts++) {
    queue = await openQueue(options);
    queue.start();
  }
  expect(seen).toEqual([REQUEST, REQUEST, REQUEST]);
  expect(queue.store.get(id)).toMatchObject({ status: 'failed', error: { code: 'INTERRUPTED' } });
});

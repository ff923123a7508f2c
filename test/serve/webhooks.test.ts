import { createHmac } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { webhookSender } from '../../src/http/firecrawl/webhook.js';
import { JobQueue } from '../../src/jobs/index.js';
import { folder } from '../support/cli.js';
import { serve } from '../support/server.js';
import { smallSite, startServer, until } from './support.js';

/** Takes events while `isUp`, and answers 500 otherwise. */
async function receiver() {
  const state = { isUp: true, taken: [], refused: [] };
  const { url } = await serve({
    '/hook': async (request, response) => {
      const body = await text(request);
      (state.isUp ? state.taken : state.refused).push({ ...JSON.parse(body), body, headers: request.headers });
      response.writeHead(state.isUp ? 200 : 500).end();
    },
  });
  return Object.assign(state, { url: `${url}/hook` });
}

test('events are signed, come in order, and outlive a refusal and a restart', async () => {
  const [site, hook] = await Promise.all([smallSite(), receiver()]);
  const env = { SITESIFT_WEBHOOK_SECRET: 'hush' };
  const before = await startServer(['--allow-private'], { env });
  hook.isUp = false;
  const webhook = { url: hook.url, headers: { authorization: 'Bearer k' }, metadata: { run: '7' } };
  const { id } = await before.firecrawl.startCrawl(`${site.url}/docs/`, { webhook });
  await until(() => hook.refused.length).toBeGreaterThan(0);
  await until(() => before.firecrawl.getCrawlStatus(id)).toMatchObject({ status: 'completed' });
  before.child.kill();
  await before.exited;

  hook.isUp = true;
  const { firecrawl } = await startServer(['--allow-private'], { env, home: before.home });
  await until(() => hook.taken.at(-1)?.type).toBe('crawl.completed');
  expect(hook.taken.map(({ type, success, data }) => `${type} ${success} ${data.length}`)).toEqual([
    ...['crawl.started true 0', 'crawl.page true 1', 'crawl.page true 1', 'crawl.page true 1'],
    ...['crawl.page false 0', 'crawl.completed true 0'],
  ]);
  expect(hook.taken[0].webhookId).toBe(hook.refused[0].webhookId);
  expect(hook.taken[1].data[0].markdown).toMatch(/^# Harbour/);
  for (const event of hook.taken) {
    const signature = `sha256=${createHmac('sha256', 'hush').update(event.body).digest('hex')}`;
    const headers = { ...webhook.headers, 'x-firecrawl-signature': signature };
    expect(event).toMatchObject({ id, metadata: { run: '7' }, headers });
  }

  hook.taken.length = 0;
  await firecrawl.startBatchScrape([`${site.url}/gone`], { webhook: { url: hook.url, events: ['failed'] } });
  await until(() => hook.taken).toMatchObject([
    { type: 'batch_scrape.failed', error: expect.stringMatching(/No page/) },
  ]);
});

test('a private webhook is refused when it is named, and again when it is called', async () => {
  const [hook, { firecrawl }] = await Promise.all([receiver(), startServer()]);
  await expect(firecrawl.startBatchScrape([hook.url], { webhook: hook.url })).rejects.toMatchObject({ status: 403 });
  const notice = { job: { id: '1', kind: 'crawl' }, step: 0, kind: 'started' };
  for (const allowPrivate of [true, false])
    await expect(
      webhookSender({ allowPrivate })({ url: hook.url, isPublicOnly: allowPrivate }, notice),
    ).rejects.toMatchObject({ code: 'PRIVATE_ADDRESS' });
  expect(hook.taken).toEqual([]);
});

test('a hook that stays down is given up, without every page waiting out every retry', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const tried = [];
  const jobs = await JobQueue.open({
    ...{ folder: folder(), maxRunning: 1, maxWaiting: 0, timeoutMs: 1000, keptMs: 9e7, log: () => undefined },
    async run(_request, recorder) {
      for (const key of 'abc') recorder.add(key, key);
      return { status: 'completed' };
    },
    async notify(_target, { kind }) {
      tried.push(kind);
      throw new Error('It answered 500.');
    },
  });
  jobs.start();
  const id = jobs.submit({ kind: 'crawl', body: {}, isPublicOnly: true, hook: {} });
  for (let turn = 0; turn < 15; turn++) {
    vi.setSystemTime(Date.now() + 3_600_000);
    await vi.advanceTimersByTimeAsync(1000);
  }
  jobs.stop();
  expect(tried).toEqual([...Array(6).fill('started'), ...Array(3).fill('result'), ...Array(6).fill('ended')]);
  expect(jobs.store.remarks(id, 'warning')).toEqual(['The webhook missed one or more events. It answered 500.']);
  jobs.store.close();
});

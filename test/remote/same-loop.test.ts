// @module-tag redis
// Runs the tests of the crawl loop and of spiders once more, with every page loaded by one of two workers.
import { afterAll, beforeAll, expect, vi } from 'vitest';
import { Cluster, until } from './cluster.js';

const shared = vi.hoisted(() => ({ redis: undefined }));
vi.mock('../../src/crawl/plan.js', async (load) => {
  const actual = await load();
  return { ...actual, settlePlan: (plan) => actual.settlePlan({ ...plan, redis: shared.redis }) };
});

const cluster = new Cluster();
let workers;
beforeAll(async () => {
  await cluster.redis();
  workers = await cluster.workers(2);
  shared.redis = cluster.url;
});
afterAll(async () => {
  try {
    expect(workers.map((worker) => worker.pages() > 50)).toEqual([true, true]);
    await until(async () => (await cluster.keys()).length === 0);
  } finally {
    await cluster.close();
  }
});

globalThis.isOnWorkers = true;
await import('../crawl/crawl.test.js');
await import('../spider/spider.test.js');

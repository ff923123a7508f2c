// @module-tag redis
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect } from 'vitest';
import { snapshot, timesFetched, tree } from '../crawl/site.js';
import { freePort, gate, pathsIn, test, until } from './cluster.js';

const PAGES = tree(30);
const ALL = Object.keys(PAGES).sort();
const SHORT_LEASE = ['--lease', '2'];

/** A site whose deeper pages hang until they are let go. */
async function heldSite(cluster) {
  const { open, passed } = gate();
  const site = await cluster.site(PAGES, (path) => Number(path.slice(3)) >= 13 && passed);
  return Object.assign(site, { release: open });
}

const untilHeld = (site) => until(() => site.open >= 4 && site.requests.length > 18);

async function expectWhole(cluster, crawl) {
  const { code, stderr } = await crawl.ended;
  expect([code, pathsIn(crawl)], stderr).toEqual([0, ALL]);
  await until(async () => (await cluster.keys()).length === 0);
}

describe.concurrent('no page is lost or comes twice', { timeout: 120_000 }, () => {
  test('when the only worker is killed, and another comes later', async ({ cluster }) => {
    await cluster.redis();
    const [site, [first]] = await Promise.all([heldSite(cluster), cluster.workers(1, ...SHORT_LEASE)]);
    const crawl = cluster.start('crawl', site.url);
    await untilHeld(site);
    await first.kill();
    site.release();
    await until(() => /No worker is at/.test(crawl.stderr));
    await cluster.workers(1, ...SHORT_LEASE);
    await expectWhole(cluster, crawl);
  });

  test('when a worker freezes past its lease, and then wakes with its results', async ({ cluster }) => {
    await cluster.redis();
    const [site, [frozen]] = await Promise.all([heldSite(cluster), cluster.workers(1, ...SHORT_LEASE)]);
    const crawl = cluster.start('crawl', site.url);
    await untilHeld(site);
    frozen.child.kill('SIGSTOP');
    await cluster.workers(1, ...SHORT_LEASE);
    await until(() => ALL.some((path) => timesFetched(site, path) > 1));
    frozen.child.kill('SIGCONT');
    site.release();
    await expectWhole(cluster, crawl);
  });

  test('when a worker gets SIGTERM, which finishes its pages', async ({ cluster }) => {
    await cluster.redis();
    const [site, [leaver]] = await Promise.all([heldSite(cluster), cluster.workers(1)]);
    const crawl = cluster.start('crawl', site.url);
    await untilHeld(site);
    const ended = leaver.kill('SIGTERM');
    await cluster.workers(1);
    expect(leaver.code).toBeUndefined();
    site.release();
    expect((await ended).code).toBe(0);
    await expectWhole(cluster, crawl);
    expect(ALL.filter((path) => timesFetched(site, path) !== 1)).toEqual([]);
  });

  test.for([
    ['with', ['--appendonly', 'yes']],
    ['without', []],
  ])('when Redis is killed, and restarts %s its data', async ([, args], { cluster }) => {
    const redis = await cluster.redis({ args });
    const [site] = await Promise.all([heldSite(cluster), cluster.workers(1, ...SHORT_LEASE)]);
    const crawl = cluster.start('crawl', site.url);
    await untilHeld(site);
    await redis.kill();
    site.release();
    await until(() => /connection to Redis .* is lost/.test(crawl.stderr));
    await cluster.redis({ args });
    await expectWhole(cluster, crawl);
  });

  test('when the starter is killed, and the same command goes on', async ({ cluster }) => {
    await cluster.redis();
    const [site] = await Promise.all([heldSite(cluster), cluster.workers(1, '--lease', '100')]);
    const first = cluster.start('crawl', site.url);
    await untilHeld(site);
    await first.kill();
    site.release();
    const second = await cluster.start('crawl', site.url).ended;
    const paths = [...pathsIn(first), ...pathsIn(second)];
    expect([second.code, [...new Set(paths)].sort()]).toEqual([0, ALL]);
    expect(paths.length).toBeLessThanOrEqual(ALL.length + 1);
    expect(second.stderr).toMatch(/cut off after \d+ pages/);
    expect(readdirSync(join(cluster.folder, 'home/crawls'))).toEqual([]);
    await until(async () => (await cluster.keys()).length === 0);
  });

  test('in a mirror whose starter is killed, which ends as a local one does', async ({ cluster }) => {
    await cluster.redis();
    const [site] = await Promise.all([heldSite(cluster), cluster.workers(1, ...SHORT_LEASE)]);
    const first = cluster.start('crawl', site.url, '-o', 'shared');
    await untilHeld(site);
    await first.kill();
    site.release();
    const second = await cluster.start('crawl', site.url, '-o', 'shared').ended;
    expect([second.code, timesFetched(site, '/p/1')], second.stderr).toEqual([0, 1]);
    await cluster.sitesift(['crawl', site.url, '-o', 'local']).ended;
    const [shared, local] = ['shared', 'local'].map((name) => snapshot(join(cluster.folder, name)));
    expect([Object.keys(local).length, shared]).toEqual([ALL.length + 2, local]);
    expect(existsSync(join(cluster.folder, 'home/crawls'))).toBe(false);
  });

  test('while nobody reads the output, which stops the fetching', async ({ cluster }) => {
    await cluster.redis();
    const filler = `<p>${'Words that fill the pipe, one after another. '.repeat(2000)}</p></main>`;
    const pages = Object.fromEntries(
      Object.entries(tree(60)).map(([path, html]) => [path, html.replace('</main>', filler)]),
    );
    const [site] = await Promise.all([cluster.site(pages), cluster.workers(1)]);
    const crawl = cluster.start('crawl', site.url);
    crawl.child.stdout.pause();
    await until(() => site.requests.length > 4);
    await sleep(2500);
    expect(site.requests.length).toBeLessThan(20);
    expect((await cluster.keys()).filter((key) => /page-[\da-f]+$/.test(key)).length).toBeLessThan(9);
    crawl.child.stdout.resume();
    expect(pathsIn(await crawl.ended)).toEqual(Object.keys(pages).sort());
  });
});

describe.concurrent('what is missing is said', { timeout: 120_000 }, () => {
  test('no Redis, to a crawl and to a worker', async ({ cluster }) => {
    const [site, port] = await Promise.all([cluster.site(PAGES), freePort()]);
    cluster.url = `redis://ada:hunter2@127.0.0.1:${port}`;
    for (const run of [
      cluster.start('crawl', site.url),
      cluster.sitesift(['worker'], { SITESIFT_REDIS: cluster.url }),
    ]) {
      const { code, stderr } = await run.ended;
      const message = `Cannot reach Redis at redis://127.0.0.1:${port}: the connection was refused. Check that it runs.`;
      expect([code, stderr]).toEqual([1, `sitesift: ${message}\n`]);
    }
    expect(site.requests).toEqual([]);
  });

  test('no worker in that database, and then a Redis that is full', async ({ cluster }) => {
    await cluster.redis();
    const [site] = await Promise.all([cluster.site(PAGES), cluster.workers(1)]);
    const lonely = await cluster.sitesift(['crawl', site.url, '--redis', `${cluster.url}/1`]).ended;
    expect([lonely.code, lonely.stderr]).toEqual([
      1,
      expect.stringMatching(/^sitesift: No worker is at redis:.*\/1\./),
    ]);
    expect(await cluster.command('INFO', 'keyspace')).not.toMatch(/keys=/);

    await cluster.command('CONFIG', 'SET', 'maxmemory', '1');
    const full = await cluster.start('crawl', site.url).ended;
    expect([full.code, full.stderr]).toEqual([1, expect.stringMatching(/^sitesift: Redis at .* OOM /)]);
    expect(site.requests).toEqual([]);
  });
});

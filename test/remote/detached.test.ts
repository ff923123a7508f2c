// @module-tag redis
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect } from 'vitest';
import { crawl, jobs, mirror } from '../../src/index.js';
import { collect, linking, snapshot, timesFetched, tree } from '../crawl/site.js';
import { jsonLines } from '../support/cli.js';
import { reply } from '../support/server.js';
import { gate, pathsIn, test, until } from './cluster.js';

const KEPT = ['--appendonly', 'yes'];
const comparable = (results) =>
  results.map(({ attempts: _, ...result }) => result).sort((a, b) => a.url.localeCompare(b.url));

describe.concurrent('a detached crawl', { timeout: 180_000 }, () => {
  test('pauses until it is collected, and gives the lines and the mirror of a local run', async ({ cluster }) => {
    // A cluster of one node refuses keys of two slots in one command, as a larger one does.
    await cluster.redis({ args: ['--cluster-enabled', 'yes', '--cluster-announce-ip', '127.0.0.1'] });
    await cluster.command('CLUSTER', 'ADDSLOTS', ...Array(16_384).keys());
    await until(async () => /cluster_state:ok/.test(await cluster.command('CLUSTER', 'INFO')));
    const sitemap = (request, response) => response.end(`http://${request.headers.host}/orphan\n`);
    const pages = { ...tree(20), '/p/19': linking('last', '/gone'), '/orphan': linking('o'), '/sitemap.xml': sitemap };
    const [site] = await Promise.all([cluster.site(pages), cluster.workers(1)]);
    const redis = { redis: cluster.url, onWarning() {} };
    const start = (more) => jobs.start(site.url, { ...redis, tier: 'http', ...more });

    const id = await start({ maxUncollectedBytes: 1 });
    await until(async () => (await jobs.list(redis))[0].status === 'paused');
    await sleep(300);
    expect(await jobs.list(redis)).toMatchObject([{ id, url: `${site.url}/`, pages: 1, waiting: 3, collected: 0 }]);
    expect(comparable(await collect(jobs.collect(id, redis)))).toEqual(
      comparable(await collect(crawl(site.url, { tier: 'http' }))),
    );
    await expect(collect(jobs.collect(id, redis))).rejects.toMatchObject({ code: 'NO_CRAWL' });

    const [second, local, shared] = [await start(), ...['local', 'shared'].map((name) => join(cluster.folder, name))];
    const stop = new AbortController();
    const onProgress = ({ done }) => done > 1 && timesFetched(site, '/p/1') && setImmediate(() => stop.abort());
    await expect(jobs.mirror(second, { ...redis, output: shared, signal: stop.signal, onProgress })).rejects.toThrow();
    await expect(jobs.mirror(second, { ...redis, output: local })).rejects.toThrow(/went elsewhere/);
    await jobs.mirror(second, { ...redis, output: shared });
    await mirror(site.url, { tier: 'http', output: local, onWarning() {} });
    expect(snapshot(shared)).toEqual(snapshot(local));

    await jobs.cancel(await start({ maxUncollectedBytes: 1 }), redis);
    await start({ maxUncollectedBytes: 1 });
    const [{ id: abandoned, expiresAt }] = await jobs.list(redis);
    expect(Math.round((Date.parse(expiresAt) - Date.now()) / 3_600_000)).toBe(7 * 24);
    await cluster.command('ZADD', 'sitesift:crawls:1', Date.now() - 1000, abandoned);
    await until(async () => (await cluster.keys()).length === 0);
  });

  test('loses nothing while workers, the collector and Redis are killed at random', async ({ cluster }) => {
    const seed = Number(process.env.FUZZ_SEED ?? 1);
    const kill = fc.record({ victim: fc.constantFrom('worker', 'collector', 'redis'), after: fc.nat(12) });
    const kills = fc.sample(kill, { seed, numRuns: 3, unbiased: true });
    kills.push(
      ...['worker', 'collector', 'redis']
        .filter((one) => !kills.some(({ victim }) => victim === one))
        .map((victim) => ({ victim, after: 5 })),
    );
    const pages = tree(150);
    let [allowed, asked] = [0, 0];
    const site = await cluster.site(pages, () => {
      const mine = ++asked;
      return until(() => mine <= allowed);
    });
    const running = { redis: await cluster.redis({ args: KEPT }) };
    const started = { worker: () => cluster.worker(['--allow-private', '--lease', '2']) };
    running.worker = await started.worker();
    const detached = await cluster.start('crawl', site.url, '--detach', '--limit', '100', '-H', 'X-Key: secret').ended;
    expect([detached.code, detached.stdout], detached.stderr).toEqual([0, expect.stringMatching(/^\w{16}\n$/)]);
    const collectors = [];
    started.collector = () => {
      collectors.push(cluster.sitesift(['jobs', 'collect', detached.stdout.trim(), '--redis', cluster.url]));
      return collectors.at(-1);
    };
    started.redis = () => cluster.redis({ args: KEPT });
    running.collector = started.collector();
    for (const { victim, after } of kills) {
      allowed = asked + 4 + after;
      await until(() => asked >= allowed && running.collector.stdout);
      await running[victim].kill();
      running[victim] = await started[victim]();
    }
    allowed = Infinity;
    expect((await running.collector.ended).code, running.collector.stderr).toBe(0);
    const paths = collectors.flatMap(pathsIn);
    expect([...new Set(paths)].sort(), `seed ${seed}`).toEqual(Object.keys(pages).slice(0, 100).sort());
    // The line that a collector had just written when it was killed may come again.
    expect(paths.length).toBeLessThan(100 + collectors.length);
    await until(async () => (await cluster.keys()).length === 0);
  });

  test('keeps its credentials encrypted until it ends, and says when Redis has lost it', async ({ cluster }) => {
    const server = await cluster.redis({ args: KEPT });
    await cluster.workers(1);
    const { open, passed } = gate();
    const home = reply(linking('home', '/a'), { 'set-cookie': 'given=secret-j' });
    const site = await cluster.site({ '/': home, '/a': linking('a') }, (path) => path === '/a' && passed);
    const redis = { redis: cluster.url };
    const id = await jobs.start(site.url.replace('//', '//ada:secret-p@'), {
      ...redis,
      headers: { 'x-key': 'secret-h' },
    });
    await until(() => site.open > 0 && timesFetched(site, '/a'));
    const held = async () => (await cluster.keys()).filter((key) => /access|cookie/.test(key));
    expect([await held(), await cluster.command('HEXISTS', `sitesift:{${id}}:keys`, 'anyone')]).toEqual([
      expect.objectContaining({ length: 3 }),
      0,
    ]);
    open();
    await until(async () => (await jobs.list(redis))[0].status === 'ended');
    const folder = join(cluster.folder, 'appendonlydir');
    const stored = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'latin1'));
    expect([await held(), stored.join().match(/secret-/)]).toEqual([[], null]);
    expect(site.requests.find(({ url }) => url === '/a').headers).toMatchObject({
      authorization: `Basic ${btoa('ada:secret-p')}`,
      'x-key': 'secret-h',
      cookie: 'given=secret-j',
    });

    // A machine that has had no part in it gets the key from the worker.
    const elsewhere = { SITESIFT_HOME: join(cluster.folder, 'elsewhere'), SITESIFT_REDIS: cluster.url };
    expect(jsonLines((await cluster.sitesift(['jobs', 'collect', id], elsewhere).ended).stdout)).toHaveLength(2);

    const hanging = await cluster.site(tree(2), (path) => path !== '/' && gate().passed);
    const results = jobs.collect(await jobs.start(hanging.url, redis), { ...redis, onWarning() {} });
    const pages = results[Symbol.asyncIterator]();
    await pages.next();
    await server.kill();
    await cluster.redis();
    await expect(collect(pages)).rejects.toThrow(/Redis restarted without its data/);
  });
});

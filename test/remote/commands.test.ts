// @module-tag redis
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Spider } from '../../src/index.js';
import { collect, linking, timesFetched, tree } from '../crawl/site.js';
import { sitemap, storePage, stores } from '../places/chain.js';
import { jsonLines } from '../support/cli.js';
import { reply } from '../support/server.js';
import { Cluster } from './cluster.js';

const LIBRARY = new URL('../../dist/index.js', import.meta.url);
const SPIDER = `import { Spider } from '${LIBRARY}';
export const definition = {
  name: 'shop', start: 'http://shop.invalid/', adaptive: true,
  handlers: {
    *list({ page, follow }) { yield follow(page.css('a'), { handler: 'item' }); },
    *item({ page }) { yield { price: page.css('.price::text').get(), seen: new Date(0), by: process.pid }; },
  },
  onStatus: { 404: () => ({ gone: true, by: process.pid }) },
};
export default new Spider(definition);`;
const SHELL = `<!doctype html><title>App</title><div id="root"></div><script>
  document.getElementById('root').innerHTML = '<main><h1>Made by a script</h1><p>' + 'Words in a row. '.repeat(40) + '</p></main>';
</script>`;

const cluster = new Cluster();
const file = join(cluster.folder, 'shop.mjs');
let worker;
beforeAll(async () => {
  writeFileSync(file, SPIDER);
  await cluster.redis();
  [worker] = await cluster.workers(1, '--spider', file);
});
afterAll(() => cluster.close());

/** Runs a command here and on the worker, which must have loaded pages of the site. */
async function bothWays(site, ...args) {
  const [local, shared] = await Promise.all(
    [[], ['--redis', cluster.url]].map((more) => cluster.sitesift([...args, ...more]).ended),
  );
  expect([shared.code, local.code], shared.stderr).toEqual([0, 0]);
  expect(shared.stdout.split('\n').sort()).toEqual(local.stdout.split('\n').sort());
  expect(worker.stderr).toContain(`${site.url}/`);
  return shared.stdout;
}

describe.concurrent('the output is that of a local run', { timeout: 120_000 }, () => {
  test('for map', async () => {
    const site = await cluster.site({ ...tree(8), '/p/7': linking('last', '/gone') });
    const found = jsonLines(await bothWays(site, 'map', site.url, '--check', '--json'));
    expect(found.map(({ status }) => status).sort()).toEqual([...Array(8).fill(200), 404]);
  });

  test('for extract, over a site, a list of URLs and a page that needs a browser', { tags: 'browser' }, async () => {
    const site = await cluster.site({ ...tree(5), '/app': SHELL });
    const whole = await bothWays(site, 'extract', site.url, '--crawl', '--css', 'h1', '--json');
    expect(jsonLines(whole)).toHaveLength(5);
    const named = await bothWays(site, 'extract', `${site.url}/p/1`, `${site.url}/app`, '--css', 'h1', '--json');
    expect(named).toMatch(/topic 1[\s\S]*Made by a script/);
    expect([worker.stderr.split(`${site.url}/p/1:`).length - 1, timesFetched(site, '/p/1')]).toEqual([2, 4]);
    // Each of the two runs asks for it once as it comes, and once in a browser.
    expect(timesFetched(site, '/app')).toBe(4);

    const fields = Object.entries({ title: 'h1', price: '.price' }).map(([name, selector]) => ({ name, selector }));
    const schema = JSON.stringify({ fields });
    const filled = await cluster.start('extract', site.url, '--crawl', '--schema', schema, '--json').ended;
    expect([jsonLines(filled.stdout).length, filled.stderr]).toEqual([
      5,
      expect.stringMatching(/title 5\/5, price 0\/5/),
    ]);
  });

  test('for places', async () => {
    const pages = Object.fromEntries(stores(3).map((store, n) => [`/stores/${n}`, storePage(store)]));
    const site = await cluster.site({
      '/': '<h1>Tarnwick</h1>',
      '/sitemap.xml': sitemap(Object.keys(pages)),
      ...pages,
    });
    expect(jsonLines(await bothWays(site, 'places', site.url, '--json', '--tier', 'http'))).toHaveLength(3);
  });

  test('for sync, which asks with validators', async () => {
    const front = (request, response) =>
      request.headers['if-none-match']
        ? reply('', {}, 304)(request, response)
        : reply(linking('home', '/a'), { etag: '"1"' })(request, response);
    const pages = { '/': front, '/a': linking('a') };
    const site = await cluster.site(pages);
    await cluster.sitesift(['crawl', site.url, '-o', 'mirror']).ended;
    pages['/a'] = linking('another');
    expect((await cluster.start('sync', 'mirror').ended).stdout).toMatch(/^changed a\.md$/m);
    expect(worker.stderr).toContain(`${site.url}/: 304`);
  });
});

test("a spider's handlers run on the worker, and its fingerprints serve other machines", async () => {
  const pages = {
    '/': linking('shop', '/stool'),
    '/stool': '<title>Stool</title><main><h1>Oak stool</h1><p>Costs <span class="price">£20</span> today.</p></main>',
  };
  const site = await cluster.site(pages);
  const { definition } = await import(pathToFileURL(file).href);
  const run = (more) =>
    collect(new Spider({ ...definition, start: site.url, redis: cluster.url, tier: 'http', ...more }));
  expect(await run()).toEqual([{ price: '£20', seen: new Date(0), by: worker.child.pid }]);
  await expect(run({ name: 'other' })).rejects.toThrow(/no spider named "other". Start it with --spider/);

  pages['/stool'] = pages['/stool'].replace('"price"', '"cost"').replace('£20', '£21');
  expect(await run({ name: undefined })).toMatchObject([{ price: '£21', by: process.pid }]);
  const healed = await cluster.start('extract', `${site.url}/stool`, '--css', '.price::text', '--adaptive').ended;
  expect(JSON.parse(healed.stdout)).toEqual(['£21']);
  expect(await cluster.keys()).toEqual(['sitesift:fingerprints']);

  const start = `${site.url}/gone`;
  expect([...(await run({ start })), ...(await run({ start, name: undefined }))]).toEqual([
    { gone: true, by: worker.child.pid },
    { gone: true, by: process.pid },
  ]);
});

test('a worker refuses a module that holds no spider', async () => {
  writeFileSync(join(cluster.folder, 'empty.mjs'), 'export default {};');
  await expect(cluster.worker(['--spider', 'empty.mjs'])).rejects.toThrow(/empty.mjs exports no spider/);
});

test('BullMQ and its client are loaded only for --redis', async () => {
  const site = await cluster.site(tree(1));
  const loads = async (...more) => {
    const { stderr } = await cluster.sitesift(['crawl', site.url, ...more], { NODE_DEBUG: 'module,esm' }).ended;
    return /node_modules.(bullmq|ioredis)/.test(stderr);
  };
  expect(await Promise.all([loads(), loads('--redis', cluster.url)])).toEqual([false, true]);
});

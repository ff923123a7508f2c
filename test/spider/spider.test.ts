import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { Spider } from '../../src/index.js';
import { PRODUCTS, shop } from '../extract/shop.js';
import { folder } from '../support/cli.js';
import { reply, serve } from '../support/server.js';

const NAMES = PRODUCTS.map(({ name }) => name).sort();

const shopSpider = (start, options = {}) =>
  new Spider({
    start,
    tier: 'http',
    handlers: {
      *list({ page, follow }) {
        for (const card of page.css('.card'))
          yield follow(card.css('a'), { handler: 'product', data: card.css('.price::text').get() });
        yield follow(page.css('[rel=next]::attr(href)'));
      },
      async *product({ page, data }) {
        yield { name: page.css('h1::text').get(), price: data };
      },
    },
    ...options,
  });

async function itemsOf(spider) {
  const items = [];
  for await (const item of spider) items.push(item);
  return items;
}

test('follows links to named handlers, each page once', async () => {
  const spider = shopSpider((await shop()).url);
  const items = await itemsOf(spider);
  expect(items.map(({ name }) => name).sort()).toEqual(NAMES);
  expect(items).toContainEqual({ name: 'Pine bench', price: '£27.50' });
  expect(spider.stats).toEqual({ pages: 8, items: 6, dropped: 0, failures: [], skipped: {}, waiting: 0 });
});

test('hooks change and drop, and nothing is lost silently', async () => {
  const { url } = await shop({ '/robots.txt': 'User-agent: *\nDisallow: /p/yew', '/p/ash-table': reply('', {}, 404) });
  const seen = [];
  const spider = shopSpider(url, {
    onRequest: (request) => (request.url.includes('elm') ? null : undefined),
    onPage(page) {
      if (page.url.includes('birch')) throw new Error('No birch');
    },
    onItem: ({ name }) => (name === 'Oak stool' ? null : { name: name.toUpperCase() }),
    onFailure: ({ error }) => seen.push(error.code),
    onEnd: () => seen.push('end'),
  });
  expect(await itemsOf(spider)).toEqual([{ name: 'PINE BENCH' }]);
  expect(seen.sort()).toEqual(['DEAD_LINK', 'HANDLER_FAILED', 'end']);
  expect(spider.stats).toMatchObject({ items: 1, dropped: 1, skipped: { 'forbidden by robots.txt': 1 } });
});

test('posts a form with its defaults, and keeps sessions apart', async () => {
  const { url } = await serve({
    '/': `<form method="post" action="in"><input type="hidden" name="token" value="t 1"><input name="user"><input name="off" disabled>
      <input type="checkbox" name="no"><select name="size"><option>S<option selected value="m">M</select><button name="go" value="1">Go</button></form>`,
    '/in': async (request, response) =>
      reply('<a href="/me">Me</a>', { 'set-cookie': `sent=${await text(request)}` })(request, response),
    '/me': (request, response) => reply(`<p>${request.headers.cookie}`)(request, response),
  });
  const handlers = {
    *form({ submit }) {
      for (const user of ['ada', 'bo']) yield submit('form', { user }, { handler: 'welcome', session: user });
    },
    *welcome({ page, follow }) {
      yield follow(page.css('a'), { handler: 'me' });
    },
    *me({ page }) {
      yield page.text;
    },
  };
  expect((await itemsOf(new Spider({ start: url, tier: 'http', handlers }))).sort()).toEqual([
    'sent=token=t+1&size=m&go=1&user=ada',
    'sent=token=t+1&size=m&go=1&user=bo',
  ]);
});

test('makes no request while paused', async () => {
  const { url, requests } = await shop();
  const spider = shopSpider(url, { concurrency: 1, onItem: () => void (spider.stats.items === 0 && spider.pause()) });
  const running = itemsOf(spider);
  await expect.poll(() => spider.stats.items, { timeout: 10_000 }).toBe(1);
  const count = requests.length;
  await sleep(150);
  expect(requests).toHaveLength(count);
  spider.resume();
  expect(await running).toHaveLength(6);
});

test('a stopped spider goes on from its state file, with each item once', async () => {
  const [{ url }, stateFile] = [await shop(), join(folder(), 'state.sqlite')];
  const first = shopSpider(url, { stateFile, onItem: () => first.stop() });
  const early = await itemsOf(first);
  expect([early.length, first.stats.waiting > 0]).toEqual([1, true]);
  expect([...early, ...(await itemsOf(shopSpider(url, { stateFile })))].map(({ name }) => name).sort()).toEqual(NAMES);
});

const EXAMPLES = {
  'adaptive.js': /Healed \.price::text to .*\n.*£21/s,
  'select.js': /Oak stool.*£20\.00/,
  'spider.js': /SKU yew-chest.*6 items from 8 pages/s,
};

test.each(readdirSync('examples').filter((name) => name.endsWith('.js')))('the example %s runs', async (name) => {
  const { stdout } = await promisify(execFile)(process.execPath, [`examples/${name}`, (await shop()).url]);
  expect(stdout).toMatch(EXAMPLES[name]);
});

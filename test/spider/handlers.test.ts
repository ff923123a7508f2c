import { execFile } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { fetchPage, parse, Spider } from '../../src/index.js';
import { readTable } from '../../src/tabular/index.js';
import { folder } from '../support/cli.js';
import { reply, serve } from '../support/server.js';

async function run(definition) {
  const [items, warnings] = [[], []];
  const spider = new Spider({ retries: 0, onWarning: (message) => warnings.push(message), ...definition });
  for await (const item of spider) items.push(item);
  return { items, warnings, codes: spider.stats.failures.map(({ error }) => error.code) };
}

const PAGES = {
  '/': '<h1>Home</h1><a href="/a">A</a> <a href="/b">B</a>',
  '/a': '<h1>Ash</h1>',
  '/b': '<h1>Birch</h1>',
};
const titleOf = (page) => page.css('h1::text').get();
const TITLES = {
  async page({ page, follow }) {
    follow(page.css('a'));
    return { title: titleOf(page), size: { letters: titleOf(page).length } };
  },
};

test.each([
  ['returns a list', async ({ page, follow }) => [titleOf(page), follow(page.css('a'))]],
  ['returns one item, and only calls follow', async ({ page, follow }) => follow(page.css('a')) && titleOf(page)],
  ['is not async', ({ page, follow }) => [follow(page.css('a')), titleOf(page)]],
])('a plain handler that %s', async (_, page) => {
  const { items } = await run({ start: (await serve(PAGES)).url, handlers: { page } });
  expect(items.sort()).toEqual(['Ash', 'Birch', 'Home']);
});

const FORM = `<title>Sign in</title><h1>Sign in</h1><p>Please sign in to continue.</p>
  <form method="post" action="/login"><input type="hidden" name="token" value="t1"><input name="user"><input type="password" name="password"><button>Sign in</button></form>`;

function members() {
  const guarded = (html) => (request, response) =>
    (request.headers.cookie === 'id=ada' ? reply(html) : reply('', { location: '/login' }, 302))(request, response);
  return serve({
    '/login': async (request, response) =>
      ((await text(request)) === 'token=t1&user=ada&password=right'
        ? reply('', { location: '/account', 'set-cookie': 'id=ada' }, 303)
        : reply(FORM, { 'cache-control': 'no-store' }))(request, response),
    '/account': guarded('<h1>Ada</h1><a href="/orders">Orders</a>'),
    '/orders': guarded('<h1>Orders</h1>'),
  });
}

const signingIn = (password, account = ({ page }) => titleOf(page)) => ({
  login: ({ submit }) => submit('form', { user: 'ada', password }, { handler: 'account' }),
  account,
});

describe('a login form', () => {
  test.each(['/login', '/account'])('reaches the handler that signs in, from %s', async (path) => {
    const { items, codes } = await run({ start: (await members()).url + path, handlers: signingIn('right') });
    expect([items, codes]).toEqual([['Ada'], []]);
  });

  test('gives no items in place of the page behind it', async () => {
    const { url } = await members();
    expect(await run({ start: `${url}/orders`, handlers: TITLES })).toMatchObject({
      items: [],
      codes: ['LOGIN_REQUIRED'],
    });
    expect(await run({ start: `${url}/login`, handlers: signingIn('wrong') })).toEqual({
      items: [],
      codes: ['LOGIN_REQUIRED'],
      warnings: [expect.stringContaining('its values may be wrong')],
    });
  });

  test('is a page for fetchPage, which warns if another was asked for', async () => {
    const [{ url }, warnings] = [await members(), []];
    for (const path of ['/login', '/orders']) {
      const page = await fetchPage(url + path, { onWarning: (message) => warnings.push(message) });
      expect(page.css('[name=token]::attr(value)').get()).toBe('t1');
    }
    expect(warnings).toEqual([expect.stringContaining('/orders is behind a login wall')]);
  });
});

test('error statuses go to their handlers', async () => {
  const { url } = await serve({ ...PAGES, '/a': reply('', {}, 404), '/b': reply('<h1>Down</h1>', {}, 500) });
  const onStatus = {
    404: ({ page }) => `gone ${page.url.slice(-1)}`,
    '5xx': ({ page }) => `${page.status} ${titleOf(page)}`,
  };
  const page = ({ page, follow }) => follow(page.css('a'));
  const { items, codes } = await run({ start: url, handlers: { page }, onStatus });
  expect([items.sort(), codes]).toEqual([['500 Down', 'gone a'], []]);
});

test('a run that reads nothing says why', async () => {
  const closed = await serve({ '/robots.txt': 'User-agent: *\nDisallow: /' });
  expect((await run({ start: closed.url, handlers: TITLES })).warnings).toEqual([
    expect.stringContaining('robots.txt forbids'),
  ]);
  const start = (await serve({ '/': reply('', {}, 500) })).url;
  expect((await run({ start, handlers: TITLES })).warnings).toEqual([expect.stringContaining('500')]);
  await expect(new Spider({ start, handlers: TITLES, retries: 0, onFailure() {} }).run()).rejects.toMatchObject({
    code: 'HTTP_ERROR',
  });
});

test("a handler's error names the line of the user's code, and the log sums up", async () => {
  const cwd = folder({
    'shop.mjs': `import { Spider } from '${pathToFileURL(resolve('dist/index.js'))}';
      await new Spider({ start: '${(await serve(PAGES)).url}', log: true, handlers: { list: ({ page, follow }) => follow(page.css('a'), { handler: 'item' }),
        item: ({ page }) => page.css(page.url.endsWith('a') ? 'h1[' : 'h1').get() } }).run();`,
  });
  const { stderr } = await promisify(execFile)(process.execPath, ['shop.mjs'], { cwd });
  expect(stderr).toMatch(
    /^HANDLER_FAILED: The handler "item" failed on .*\/a: .* \(at shop\.mjs:3:\d+\)\n1 item\. 2 pages read, 1 failed\.\n$/,
  );
});

describe('output', () => {
  const titlesIn = async (path) => (await readTable(path)).rows.map(({ title }) => title).sort();

  test.each([
    ['csv', 'size.letters'],
    ['xlsx', 'size.letters'],
    ['ndjson', 'size'],
  ])('is written as %s', async (ending, column) => {
    const output = join(folder(), `items.${ending}`);
    await new Spider({ start: (await serve(PAGES)).url, handlers: TITLES, output }).run();
    expect([await titlesIn(output), (await readTable(output)).columns]).toEqual([
      ['Ash', 'Birch', 'Home'],
      ['title', column],
    ]);
  });

  test('of a run with a failed page goes beside the old file', async () => {
    const output = join(folder(), 'items.csv');
    writeFileSync(output, 'old');
    const { url } = await serve({ ...PAGES, '/b': reply('', {}, 503) });
    const { warnings } = await run({ start: url, handlers: TITLES, output });
    expect(readFileSync(output, 'utf8')).toBe('old');
    expect(await titlesIn(output.replace('.csv', '.partial.csv'))).toEqual(['Ash', 'Home']);
    expect(warnings.at(-1)).toContain('items.partial.csv');
  });

  test('of a resumed run holds the items of every run, once', async () => {
    const cwd = folder();
    const definition = {
      start: (await serve(PAGES)).url,
      handlers: TITLES,
      output: join(cwd, 'a.csv'),
      stateFile: join(cwd, 'state'),
    };
    for await (const { title } of new Spider(definition)) if (title !== 'Home') break;
    expect(await titlesIn(definition.output)).toEqual(['Home']);
    await new Spider(definition).run();
    expect([await titlesIn(definition.output), existsSync(join(cwd, 'a.partial.csv'))]).toEqual([
      ['Ash', 'Birch', 'Home'],
      false,
    ]);
  });
});

test('a replay asks only for what is new, as the user who signed in', async () => {
  const [{ url, requests }, replay] = [await members(), join(folder(), 'replay')];
  const runWith = (account) => run({ start: `${url}/login`, replay, handlers: signingIn('right', account) });
  expect((await runWith(({ page }) => page.nothing.here)).codes).toEqual(['HANDLER_FAILED']);
  const count = requests.length;
  expect([(await runWith(undefined)).items, requests.length]).toEqual([['Ada'], count]);
  const { items } = await runWith(({ page, follow }) => [titleOf(page), follow(page.css('a'))]);
  expect([items, requests.slice(count).map((request) => request.url)]).toEqual([
    ['Ada', 'Orders'],
    ['/robots.txt', '/orders'],
  ]);
});

test('fingerprints can live in an asynchronous store', async () => {
  const rows = new Map();
  const connect = () => ({
    get: (site, key) => sleep(1, rows.get(`${site} ${key}`) ?? null),
    set: (site, key, value) => sleep(5).then(() => rows.set(`${site} ${key}`, value)),
  });
  let name = 'price';
  const { url } = await serve({
    '/': (request, response) =>
      reply(`<main><h1>Oak stool</h1><p>Solid oak.</p><span class="${name}">£20.00</span></main>`)(request, response),
  });
  const price = ({ page }) => page.css('.price::text').get();
  await run({ start: url, adaptive: connect(), handlers: { price } });
  name = 'cost';
  expect((await run({ start: url, adaptive: connect(), handlers: { price } })).items).toEqual(['£20.00']);
  expect(price({ page: await fetchPage(url, { adaptive: connect() }) })).toBe('£20.00');
  expect(() => parse('<p>', { adaptive: connect() }).css('.price')).toThrow('asynchronous store');
});

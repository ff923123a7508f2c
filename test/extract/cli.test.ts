import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { readTable } from '../../src/tabular/index.js';
import { folder, jsonLines, sitesift } from '../support/cli.js';
import { reply, serve } from '../support/server.js';
import { list, PRODUCTS, SCHEMA, shop } from './shop.js';

const NAMES = PRODUCTS.map(({ name }) => name);
const schema = (value = SCHEMA) => ['--schema', JSON.stringify(value)];
const json = (value) => reply(JSON.stringify(value), { 'content-type': 'application/json' });

async function extract(args, options?) {
  const result = await sitesift(['extract', ...args], options);
  return {
    ...result,
    get data() {
      return JSON.parse(result.stdout);
    },
  };
}

describe('selectors', () => {
  test('give a JSON list from standard input', async () => {
    const { data, code } = await extract(['-', '--css', 'h2'], { stdin: list(PRODUCTS) });
    expect([data, code]).toEqual([NAMES, 0]);
  });

  test('name their page when there are several, and a failed page makes the run partial', async () => {
    const { url } = await shop();
    const { stdout, code } = await extract([`${url}/more`, `${url}/none`, '--xpath', '(//h2)[1]/a/@href', '--json']);
    expect([jsonLines(stdout), code]).toEqual([[{ value: '/p/elm-chair', _url: `${url}/more` }], 3]);
  });

  test.each([
    [['--css', 'h2['], 2, /position 4/],
    [[], 2, /Say what to extract/],
    [['--css', 'a', '--tables'], 2, /cannot be used together/],
    [['--schema', '{"fields": [{"name": "a", "type": "txt"}]}'], 2, /the field "a" has the type "txt"/],
    [['--css', '.absent'], 1, /Nothing matches \.absent/],
  ])('%j exits with %i', async (args, code, message) => {
    expect(await extract(['-', ...args], { stdin: '<p>Text' })).toMatchObject({
      code,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});

describe('schemas', () => {
  const following = {
    ...SCHEMA,
    fields: [
      ...SCHEMA.fields,
      { name: 'detail', selector: 'a', follow: { fields: [{ name: 'sku', selector: '.sku' }] } },
    ],
  };

  test('follow pages and links, stop at a loop, and report what was filled', async () => {
    const { url } = await shop({
      '/p/ash-table': reply('', {}, 500),
      '/robots.txt': 'User-agent: *\nDisallow: /p/yew',
    });
    const { data, code, stderr } = await extract([
      url,
      ...schema(following),
      '--next',
      'a[rel=next]',
      '--retries',
      '0',
    ]);
    expect(data.map(({ name }) => name)).toEqual(NAMES);
    expect(data[1]).toEqual({
      name: 'Pine bench',
      price: { amount: 27.5, currency: 'GBP' },
      detail: { sku: 'SKU pine-bench', _url: `${url}/p/pine-bench` },
    });
    expect(stderr).toContain(
      'Extracted 6 items from 2 pages; 1 forbidden by robots.txt; 1 failed.\nFilled: name 6/6, price 6/6, detail 6/6, detail.sku 4/4.',
    );
    expect(code).toBe(3);
  });

  test('stop at --limit and say where to go on', async () => {
    const { url } = await shop();
    const { data, stderr } = await extract([url, ...schema(), '--next', '//a[@rel="next"]/@href', '--limit', '1']);
    expect(data).toHaveLength(3);
    expect(stderr).toContain(`The next page is ${url}/more`);
  });

  test('fail when a required field is never filled, and leave the old file alone', async () => {
    const cwd = folder({ 'out.csv': 'old', 'page.html': list(PRODUCTS).replaceAll('"name"', '"label"') });
    const { code, stderr } = await extract(['page.html', ...schema(), '-o', 'out.csv', '-q'], { cwd });
    expect([code, readFileSync(join(cwd, 'out.csv'), 'utf8')]).toEqual([1, 'old']);
    expect(stderr).toContain('1 required field was never filled: name');
  });

  test.each(['csv', 'xlsx'])('write %s, with a column for each part of a value', async (extension) => {
    const cwd = folder({ 'page.html': list(PRODUCTS) });
    await extract(['page.html', ...schema(), '-o', `out.${extension}`], { cwd });
    const { columns, rows } = await readTable(join(cwd, `out.${extension}`));
    expect([columns, rows.length, String(rows[1]['price.amount'])]).toEqual([
      ['name', 'price.amount', 'price.currency'],
      6,
      '27.5',
    ]);
  });

  test('read a whole crawl', async () => {
    const { url } = await shop();
    const { data, code } = await extract([
      url,
      '--crawl',
      '--tier',
      'http',
      ...schema({ baseSelector: '.product', fields: [{ name: 'name', selector: 'h1' }] }),
    ]);
    expect(data.map(({ name }) => name).sort()).toEqual(NAMES.toSorted());
    expect([data.find(({ name }) => name === 'Elm chair')._url, code]).toEqual([`${url}/p/elm-chair`, 0]);
  });

  test('heal with --adaptive, and name the new selectors', async () => {
    const tile = ({ name, slug, price }) =>
      `<article class="tile"><a href="/item/${slug}"><h3>${name}</h3></a><footer><b class="cost">£${price + 1}</b></footer></article>`;
    const cwd = folder({ 'old.html': list(PRODUCTS), 'new.html': list(PRODUCTS.toReversed(), undefined, tile) });
    const run = (file) => extract([file, '--url', 'https://shop.example/', ...schema(), '--adaptive'], { cwd });
    await run('old.html');
    const { data, stderr } = await run('new.html');
    expect([data.length, data[5]]).toEqual([6, { name: 'Oak stool', price: { amount: 21, currency: 'GBP' } }]);
    expect(stderr).toMatch(/"\.card" no longer matches .* Healed to "article\.tile"/);
  });
});

test('--records saves a schema that gives the same items', async () => {
  const cwd = folder({ 'page.html': list(PRODUCTS) });
  const base = ['page.html', '--url', 'https://shop.example/'];
  const { data } = await extract([...base, '--records', '--save-schema', 'schema.json'], { cwd });
  expect(data[0]).toEqual({
    title: 'Oak stool',
    price: { amount: 20, currency: 'GBP' },
    url: 'https://shop.example/p/oak-stool',
    image: 'https://shop.example/i/oak-stool.jpg',
  });
  expect((await extract([...base, '--schema', 'schema.json'], { cwd })).data).toEqual(data);
});

test('--tables prints CSV, and a formula stays text', async () => {
  const { stdout } = await extract(['-', '--tables', '-f', 'csv'], {
    stdin: '<table><tr><th>Town<th>Note<tr><td>Ely<td>=1+1</table>',
  });
  expect(stdout).toBe("Town,Note,_table\nEly,'=1+1,1\n");
});

test('--structured gives one object, or the part at --path', async () => {
  const stdin = '<script>window.state = {shops: [{id: 1}, {id: 2}]}</script>';
  expect((await extract(['-', '--structured'], { stdin })).data).toMatchObject({
    jsonLd: [],
    embedded: [{ name: 'state' }],
  });
  expect((await extract(['-', '--structured', '--path', '$..shops[*].id'], { stdin })).data).toEqual([1, 2]);
});

test('--brand reads linked style sheets', async () => {
  const { url } = await serve({
    '/': `<title>Home | Fernway</title><link rel="stylesheet" href="/s.css"><header><a href="/"><img src="/logo.svg"></a></header>
      <img src="/partner-logo.png"><a class="btn" href="/join">Start free trial</a><button>Close</button>
      <footer><a href="https://twitter.com/intent/tweet">Share</a><a href="https://www.instagram.com/fernway">Us</a></footer>`,
    '/s.css':
      ':root{--brand:hsl(120,100%,25%);--body:"Work Sans",serif}a{color:#F60}b{color:#f60;background:#eee}body{font-family:var(--body)}',
  });
  expect((await extract([url, '--brand', '--tier', 'http'])).data).toEqual({
    name: 'Fernway',
    logo: `${url}/logo.svg`,
    colors: ['#008000', '#ff6600'],
    fonts: ['Work Sans'],
    social: { instagram: 'https://www.instagram.com/fernway' },
    callsToAction: [{ text: 'Start free trial', url: `${url}/join` }],
  });
});

describe('JSON endpoints', () => {
  const echo = async (request, response) =>
    json({ rows: [{ method: request.method, type: request.headers['content-type'], body: await text(request) }] })(
      request,
      response,
    );

  test('are filled from a list, in which a value stays one value', async () => {
    const { url, requests } = await serve({ '/api': echo });
    const cwd = folder({ 'towns.txt': '\ufefftown\r\nEly\r\n\r\na&b="c"\r\n' });
    const { data } = await extract(
      [`${url}/api?t={town}`, '--each', 'town=towns.txt', '--data', '{"q":"{town}"}', '--path', 'rows'],
      { cwd },
    );
    expect(data.map(({ method, type, body, _town }) => [method, type, JSON.parse(body).q, _town])).toEqual([
      ['POST', 'application/json', 'Ely', 'Ely'],
      ['POST', 'application/json', 'a&b="c"', 'a&b="c"'],
    ]);
    expect(requests.map((request) => request.url).sort()).toEqual(['/api?t=Ely', '/api?t=a%26b%3D%22c%22']);
  });

  test('are paged by a path', async () => {
    const { url } = await serve({
      '/api': json({ rows: [1], next: '/api?p=2' }),
      '/api?p=2': json({ rows: [2], next: null }),
    });
    expect((await extract([`${url}/api`, '--path', 'rows[*]', '--next', 'next'])).data).toEqual([1, 2]);
  });

  test('--apis lists what a page requests, with a command that replays it', { tags: 'browser' }, async () => {
    const script = `fetch('/api', {method: 'POST', headers: {'content-type': 'application/json'}, body: '{"q":"it\\'s $HOME"}'})`;
    const { url } = await serve({ '/': `<h1>Shops</h1><script>${script}</script>`, '/api': echo });
    const [api] = (await extract([url, '--apis'])).data;
    expect(api).toMatchObject({
      method: 'POST',
      url: `${url}/api`,
      items: 1,
      sample: { rows: [{ body: `{"q":"it's $HOME"}` }] },
    });
    expect(api.replay).toBe(
      `sitesift extract ${url}/api --data '{"q":"it'\\''s $HOME"}' -H 'Content-Type: application/json' --path '$.rows[*]'`,
    );
  });
});

test('the shell runs piped lines in order', async () => {
  const { url } = await shop();
  const stdin = 'css("h2").length\nawait go("/p/oak-stool")\nnope()\npage.css("h1::text").get()\n';
  const { stdout, code } = await sitesift(['shell', url, '--tier', 'http'], { stdin });
  expect(stdout).toMatch(/^3\n200\n.*nope is not defined.*'Oak stool'\n$/s);
  expect(code).toBe(0);
});

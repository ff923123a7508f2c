// A page is fetched and read in one way, whichever command asks for it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { escapeHtml } from '../../src/core/index.js';
import { crawl, extract, fetchPage, mirror, read, refs } from '../../src/index.js';
import { prose } from '../serve/support.js';
import { folder, sitesift } from '../support/cli.js';
import { page, reply, serve } from '../support/server.js';

async function first(items) {
  for await (const item of items) return item;
}
/** The text of one page, by each way to get it. */
async function textsOf(url, options = {}) {
  const output = folder();
  const [{ file }] = (await mirror(url, { ...options, output, limit: 1 })).changes;
  return [
    (await read(url, options)).markdown,
    (await first(crawl(url, { ...options, limit: 1 }))).markdown,
    readFileSync(join(output, file), 'utf8'),
  ];
}
const bodiesOf = async (url, options = {}) => [
  ...(await textsOf(url, options)),
  (await fetchPage(url, options)).css('body').get(),
  (await extract(url, { ...options, css: 'body' })).join(),
];

test.each([
  ['a meta stub', '<meta http-equiv="refresh" content="0; url=/new"><p>Redirecting...</p>'],
  ['a Refresh header', reply('<p>Redirecting...</p>', { refresh: '3;url=/new' })],
])('%s is followed', async (_name, stub) => {
  const site = await serve({ '/old': stub, '/new': page('Moved', prose('the new place')) });
  for (const text of await bodiesOf(`${site.url}/old`)) expect(text).toContain('the new place');
});

test('a refresh keeps to the rules for redirects, and a page that is meant to be read stays', async () => {
  const other = await serve({ '/': page('Other', prose('elsewhere')) });
  const stub = (content) => `<meta http-equiv="refresh" content="${content}">`;
  const site = await serve({
    '/away': stub(`0;url=${other.url}/`),
    '/a': stub('0;url=/b'),
    '/b': stub('0;url=/a'),
    '/timed': stub('900;url=/a') + page('Report', prose('the report')),
  });
  await read(`${site.url}/away`, { headers: { 'X-Key': 'secret' } });
  expect(other.requests[0].headers['x-key']).toBeUndefined();
  await expect(read(`${site.url}/a`)).rejects.toMatchObject({ code: 'TOO_MANY_REDIRECTS' });
  expect((await read(`${site.url}/timed`)).markdown).toContain('the report');
});

/** Encodes text by finding the bytes that decode to each character. */
function encode(text, encoding) {
  const decoder = new TextDecoder(encoding);
  const codes = new Map();
  for (let code = 0xfefe; code > 0; code--) {
    const bytes = code > 255 ? [code >> 8, code & 255] : [code];
    codes.set(decoder.decode(Uint8Array.from(bytes)), bytes);
  }
  return Buffer.from([...text].flatMap((character) => codes.get(character)));
}

test.each([
  [
    'shift_jis',
    '潮の満ち引きは、月と太陽の引力によって起こります。港では一日に二回、海面が上がったり下がったりします。',
  ],
  [
    'windows-1251',
    'Приливы и отливы вызываются притяжением Луны и Солнца. В гавани вода поднимается два раза в сутки.',
  ],
])('undeclared %s is read', async (encoding, sentence) => {
  const site = await serve({ '/': reply(encode(`<h1>1</h1>${`<p>${sentence}</p>`.repeat(5)}`, encoding)) });
  for (const text of await bodiesOf(`${site.url}/`)) expect(text).toContain(sentence);
});

test('the encoding that the user names outranks the page, and serves a list too', async () => {
  const html = page('Мир', prose('мир'));
  const site = await serve({
    '*': reply(encode(html, 'koi8-r'), { 'content-type': 'text/html; charset=windows-1252' }),
  });
  for (const text of await bodiesOf(`${site.url}/`, { encoding: 'koi8-r' })) expect(text).toContain('about мир');
  const cwd = folder({ 'urls.txt': encode(`${site.url}/мир\n`, 'koi8-r') });
  expect((await sitesift(['-i', 'urls.txt', '--encoding', 'koi8-r'], { cwd })).stdout).toContain('# Мир');
  expect(site.requests.at(-1).url).toBe(encodeURI('/мир'));
});

test("a link's query is in the encoding of its page", async () => {
  const html = `<meta charset="gb2312">${page('Find', `${prose('floods')}<a href="/洪?q=洪">Floods</a>`)}`;
  const site = await serve({ '/': reply(encode(html, 'gbk')), '*': page('Floods') });
  expect((await read(site.url)).links[0].url).toBe(`${site.url}/%E6%B4%AA?q=%BA%E9`);
  for await (const _page of crawl(site.url, { sitemaps: false }));
  expect(site.requests.at(-1).url).toBe('/%E6%B4%AA?q=%BA%E9');
});

test('a site reader that needs only the page applies in a crawl and a mirror', async () => {
  const posts = ['ebb', 'flood', 'slack'].map((word, index) => ({
    id: index,
    post_number: index + 1,
    username: word,
    cooked: prose(word),
  }));
  const topic = JSON.stringify({ id: 9, title: 'Tides', post_stream: { posts, stream: [0, 1, 2] } });
  const html = `<meta name="generator" content="Discourse 3.5.0"><div id="data-preloaded" data-preloaded="${escapeHtml(JSON.stringify({ topic_9: topic }))}"></div>${prose('ebb')}`;
  const site = await serve({ '/t/tides/9': html });
  for (const text of await textsOf(`${site.url}/t/tides/9`))
    expect(text).toMatch(/about ebb.*about flood.*about slack/s);
});

test('a challenge is asked for as often by a crawl as by a read', async () => {
  const site = await serve({ '/': reply('<title>Just a moment...</title>', { 'cf-mitigated': 'challenge' }, 503) });
  const asked = () => site.requests.splice(0).filter(({ url }) => url === '/').length;
  await expect(read(site.url, { tier: 'http' })).rejects.toMatchObject({ code: 'CHALLENGE' });
  const byRead = asked();
  expect((await first(crawl(site.url, { tier: 'http', sitemaps: false }))).error.code).toBe('CHALLENGE');
  expect([byRead, asked()]).toEqual([1, 1]);
});

test("fetching a reference's links keeps to robots.txt and its Crawl-delay", async () => {
  const times = [];
  const linked = (request, response) => {
    times.push(performance.now());
    reply(page(request.url, prose(request.url)))(request, response);
  };
  const links = ['/a', '/b', '/c', '/private'].map((path) => `<a href="${path}">Read ${path}</a>`).join(' and ');
  const site = await serve({
    '/robots.txt': reply('User-agent: *\nCrawl-delay: 0.3\nDisallow: /private', { 'content-type': 'text/plain' }),
    '/': page('Start', `${prose('starting')}<p>See ${links} for more.</p>`),
    '*': linked,
  });
  const warnings = [];
  const options = { refsDir: folder(), onWarning: (message) => warnings.push(message) };
  const [{ id }] = await refs.save(site.url, options);
  expect(await refs.fetchLinks(id, options)).toHaveLength(3);
  expect(warnings).toEqual([expect.stringContaining('robots.txt forbids')]);
  // A lower bound only: a busy machine can delay the first request, but hardly by a whole gap.
  expect(times[2] - times[0]).toBeGreaterThan(300);
});

test('a word that only has subcommands has help', async () => {
  expect(await sitesift(['refs', '--help'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('refs fetch-links'),
  });
});

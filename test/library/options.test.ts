import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import {
  convert,
  crawl,
  extract,
  fetchPage,
  map,
  mirror,
  read,
  refs,
  SitesiftError,
  Spider,
  search,
} from '../../src/index.js';
import { prose, smallSite } from '../serve/support.js';
import { folder } from '../support/cli.js';
import { page, reply, serve } from '../support/server.js';

let warnings = [];
beforeEach(() => {
  warnings = [];
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation((message) => void warnings.push(message));
  return () => spy.mockRestore();
});
async function all(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}
const HTML = '<main><h1>Tides</h1><p class="a">One.</p><p class="b">Two.</p><p>Three.</p></main>';

test('takes the natural forms of an option', async () => {
  const site = await smallSite({ '/p': HTML });
  const url = new URL(`${site.url}/p`);
  expect((await read(url, { select: ['.a', '.b'], minQuality: 0 })).markdown).toBe('One.\n\nTwo.');
  expect(convert(HTML, { select: ['.a', '.b'], url }).markdown).toBe('One.\n\nTwo.');
  for (const headers of [['X-A: 1'], 'X-A: 1', { 'X-A': 1 }, new Headers({ 'X-A': '1' })]) {
    await fetchPage(url, { headers, cookies: { id: '7' } });
    expect(site.requests.at(-1).headers).toMatchObject({ 'x-a': '1', cookie: 'id=7' });
  }
  const pages = await all(crawl(`${site.url}/docs/`, { exclude: '/docs/knots' }));
  expect(pages.map((one) => one.url)).not.toContain(`${site.url}/docs/knots`);
  await expect(read(`${site.url}/stall`, { timeout: 0.05 })).rejects.toMatchObject({ code: 'TIMEOUT' });
  expect(warnings).toEqual([]);
});

test.each([
  ['timeout', () => read('http://127.0.0.1:9/', { timeout: 'soon' })],
  ['headers', () => fetchPage('http://127.0.0.1:9/', { headers: ['no colon'] })],
  ['exclude', () => all(crawl('http://127.0.0.1:9/', { exclude: /blog/ }))],
  ['delay', () => all(map('http://127.0.0.1:9/', { delay: [5, 2] }))],
  ['encoding', () => read(Buffer.from(HTML), { encoding: 'klingon' })],
  ['output', () => mirror('http://127.0.0.1:9/', {})],
  ['keep', async () => convert(HTML, { keep: 'all' })],
  ['limit', () => all(new Spider({ start: 'http://127.0.0.1:9/', limit: 0, handlers: { *page() {} } }))],
])('refuses a wrong %s by its name', async (option, call) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SitesiftError);
  expect(error).toMatchObject({ code: 'USAGE', option, message: expect.stringContaining(`\`${option}\``) });
  expect(error.message).not.toMatch(/--|\u2063/);
});

test('warns of an unknown option, names the nearest, and goes on', async () => {
  const site = await smallSite();
  await read(`${site.url}/docs/`, { timout: 5, user_agent: 'x' });
  expect(await all(crawl(`${site.url}/docs/`, { output: 'docs', limit: 1 }))).toHaveLength(1);
  convert(HTML, { selct: 'p' });
  expect(warnings).toEqual(
    ['`timeout`?', '`userAgent`?', 'use mirror().', '`select`?'].map((end) => expect.stringContaining(end)),
  );
});

test('reads a file and bytes, but no file for a stranger', async () => {
  const path = join(folder({ 'a.html': HTML }), 'a.html');
  const { markdown } = convert(HTML);
  expect(await read(path)).toMatchObject({ markdown, url: expect.stringMatching(/^file:/) });
  expect(await read(Buffer.from(HTML), { url: 'https://sea.example/a' })).toMatchObject({
    markdown,
    url: 'https://sea.example/a',
  });
  await expect(read(path, { publicOnly: true })).rejects.toMatchObject({ code: 'LOCAL_FILE' });
});

test('extract gives its rows beside a file, tells of a failed page, and throws when nothing came', async () => {
  const site = await serve({ '/a': HTML, '/b': reply('Down', {}, 500) });
  const [output, failures] = [join(folder(), 'rows.csv'), []];
  const schema = { fields: [{ name: 'title', selector: 'h1' }] };
  const urls = [`${site.url}/a`, `${site.url}/b`];
  expect(await extract(urls, { schema, output, retries: 0 })).toEqual([{ title: 'Tides', _url: urls[0] }]);
  expect(readFileSync(output, 'utf8')).toContain('Tides');
  expect(warnings).toEqual([expect.stringContaining('500')]);
  await extract(urls, { schema, retries: 0, onFailure: (failure) => failures.push(failure.url) });
  expect(failures).toEqual([urls[1]]);
  await expect(all(extract(urls[1], { schema, retries: 0 }))).rejects.toMatchObject({
    code: 'HTTP_ERROR',
    status: 500,
  });
  await expect(all(extract(urls[0], { css: 'table' }))).rejects.toMatchObject({ code: 'NO_MATCH' });
});

test('a spider runs a saved schema', async () => {
  const site = await serve({ '/': HTML });
  const schema = JSON.stringify({ baseSelector: 'p[class]', fields: [{ name: 'text' }] });
  const spider = new Spider({ start: site.url, handlers: { page: ({ page }) => page.extract(schema) } });
  expect(await all(spider)).toEqual([{ text: 'One.' }, { text: 'Two.' }]);
});

test('leaving a crawl stops its requests', async () => {
  const site = await serve({
    '*': (request, response) =>
      reply(page(request.url, `${prose(request.url)}<a href="${request.url}x">On</a>`))(request, response),
  });
  for await (const _page of crawl(`${site.url}/`, { sitemaps: false })) break;
  const count = site.requests.length;
  await read(`${site.url}/last`, { cache: 'off' });
  expect(site.requests.slice(count).map(({ url }) => url)).toEqual(['/last']);
});

test('references are saved, searched and deleted', async () => {
  const site = await smallSite();
  const options = { refsDir: folder(), docsDir: folder() };
  const [{ id }] = await refs.save(`${site.url}/docs/knots`, options);
  expect((await refs.show(id, options)).markdown).toContain('bowline');
  expect(await search('bowline', options)).toMatchObject([{ url: expect.stringContaining('/docs/knots') }]);
  expect(await search('zeppelin', options)).toEqual([]);
  await refs.delete(id, options);
  expect(await refs.list(options)).toEqual([]);
});

test("read() takes a response's ArrayBuffer, and sends HTML in a string to convert()", async () => {
  const html = '<h1>Tides</h1><p>Twice a day.</p>';
  expect((await read(await new Response(html).arrayBuffer())).markdown).toContain('Twice a day.');
  await expect(read(html)).rejects.toThrow('use convert()');
});

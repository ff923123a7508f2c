import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { HttpClient } from '../../src/net/index.js';
import { PageCache } from '../../src/read/cache/index.js';
import { folder } from '../support/cli.js';
import { redirect, reply, serve } from '../support/server.js';

const FRESH = { 'cache-control': 'max-age=600' };
const inSeconds = (seconds) => new Date(Date.now() + seconds * 1000).toUTCString();

let home = '';
beforeEach(() => {
  home = folder();
  vi.stubEnv('SITESIFT_HOME', home);
});
const storedFiles = () =>
  readdirSync(home, { recursive: true })
    .map((path) => join(home, String(path)))
    .filter((path) => statSync(path).isFile() && !path.endsWith('tally'));

/** Gives the body and where it came from. */
async function get(url, { headers = {}, isPersonal = false, ...options } = {}) {
  const request = { url, method: 'GET', headers, variant: 'http', isPersonal };
  const send = (conditions) => new HttpClient({ retries: 0 }).fetch({ url, headers: { ...headers, ...conditions } });
  const response = await new PageCache({ cacheSize: 256, ...options }).through(request, send);
  return `${Buffer.from(response.body)} ${'cached' in response ? response.cached : 'fetched'}`;
}

/** Answers 1, then 2, and so on. */
function counter(headers = {}) {
  let count = 0;
  return (request, response) => reply(String(++count), headers)(request, response);
}

const tagged = (body, etag) => (request, response) =>
  (request.headers['if-none-match'] === etag ? reply('', { etag }, 304) : reply(body, { etag }))(request, response);

test.each([
  [FRESH, '1 fresh'],
  [{ expires: inSeconds(600) }, '1 fresh'],
  [{}, '2 fetched'],
  [{ 'last-modified': inSeconds(-9e6) }, '2 fetched'],
  [{ expires: '3000' }, '2 fetched'],
  [{ 'cache-control': 'max-age=0', expires: inSeconds(600) }, '2 fetched'],
  [{ 'cache-control': 's-maxage=600' }, '2 fetched'],
  [{ 'cache-control': 'max-age=600, No-Cache' }, '2 fetched'],
  [{ 'cache-control': 'max-age=600, no-store' }, '2 fetched'],
  [{ ...FRESH, age: '600' }, '2 fetched'],
  [{ ...FRESH, date: inSeconds(-700) }, '2 fetched'],
  [{ ...FRESH, vary: '*' }, '2 fetched'],
])('serves only what the server declared fresh: %#', async (headers, second) => {
  const { url } = await serve({ '/': counter(headers) });
  expect([await get(url), await get(url)]).toEqual(['1 fetched', second]);
});

test('freshness runs out', async () => {
  const { url } = await serve({ '/': counter(FRESH) });
  await get(url);
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 601_000);
  onTestFinished(() => clock.mockRestore());
  expect(await get(url)).toBe('2 fetched');
});

test('asks with a validator, and takes a changed page', async () => {
  const routes = { '/': tagged('one', '"1"') };
  const { url } = await serve(routes);
  expect([await get(url), await get(url)]).toEqual(['one fetched', 'one revalidated']);
  routes['/'] = tagged('two', '"2"');
  expect([await get(url), await get(url)]).toEqual(['two fetched', 'two revalidated']);
});

test('a redirect that changes is never answered with the old page', async () => {
  const routes = { '/': redirect('/a'), '/a': reply('a', { ...FRESH, etag: '"1"' }), '/b': tagged('b', '"1"') };
  const { url } = await serve(routes);
  await get(url);
  routes['/'] = redirect('/b');
  expect(await get(url)).toBe('b fetched');
});

test.each([
  ['accept', { vary: 'Accept-Encoding, Accept' }],
  ['accept', { 'content-type': 'text/markdown' }],
  ['accept-language', {}],
])('keeps answers apart by %s', async (name, headers) => {
  const { url } = await serve({ '/': counter({ ...FRESH, ...headers }) });
  const [one, other] = [{ headers: { [name]: 'a' } }, { headers: { [name]: 'b' } }];
  expect([await get(url, one), await get(url, one), await get(url, other)]).toEqual([
    '1 fetched',
    '1 fresh',
    '2 fetched',
  ]);
});

test('refresh fetches and stores; offline takes what there is, and never fetches', async () => {
  const site = await serve({ '/': counter(FRESH), '/plain': counter() });
  await Promise.all([get(site.url), get(`${site.url}/plain`)]);
  expect(await get(site.url, { cache: 'refresh' })).toBe('2 fetched');
  const offline = (path) => get(site.url + path, { cache: 'offline' });
  expect([await offline(''), await offline('/plain#part')]).toEqual(['2 fresh', '1 stale']);
  await expect(offline('/other')).rejects.toMatchObject({ code: 'NOT_CACHED' });
  expect(site.requests).toHaveLength(3);
});

test('keeps a page through an outage, and forgets one that is gone', async () => {
  const routes = { '/': reply('page') };
  const { url } = await serve(routes);
  await get(url);
  routes['/'] = reply('down', {}, 503);
  expect([await get(url), await get(url, { cache: 'offline' })]).toEqual(['down fetched', 'page stale']);
  routes['/'] = reply('gone', {}, 404);
  await get(url);
  expect(storedFiles()).toEqual([]);
});

test.each([
  ['/', { headers: { authorization: 'Bearer hush' } }],
  ['/', { headers: { 'x-anything': 'hush' } }],
  ['/', { isPersonal: true }],
  ['/?access_token=hush', {}],
])('shares nothing with a request that has credentials: %s %j', async (path, options) => {
  const { url } = await serve({ '/': counter(FRESH) });
  expect(await get(url + path, options)).toBe('1 fetched');
  expect(storedFiles()).toEqual([]);
  expect([await get(`${url}/`), await get(url + path, options)]).toEqual(['2 fetched', '3 fetched']);
});

test('stores no cookie or signed link', async () => {
  const { url } = await serve({
    '/': counter({ 'set-cookie': 'id=hush', 'x-csrf-token': 'hush' }),
    '/signed': redirect('/?X-Signature=hush'),
  });
  await Promise.all([get(url), get(`${url}/signed`)]);
  expect(storedFiles().map((path) => readFileSync(path).includes('hush'))).toEqual([false]);
});

test("a server's callers do not get what the user read from a private address", async () => {
  const { url } = await serve({ '/': counter(FRESH) });
  await get(url);
  await expect(get(url, { cache: 'offline', publicOnly: true })).rejects.toMatchObject({ code: 'NOT_CACHED' });
});

test('stays within its size, dropping the least recently used', async () => {
  const { url } = await serve({ '*': reply('x'.repeat(20_000), FRESH) });
  const options = { maxCacheBytes: 200_000 };
  for (let index = 0; index < 25; index++) {
    await get(`${url}/${index}`, options);
    expect(await get(`${url}/0`, options)).toMatch(/fresh$/);
    expect(storedFiles().reduce((sum, path) => sum + statSync(path).size, 0)).toBeLessThan(200_000);
  }
  expect(await get(`${url}/1`, options)).toMatch(/fetched$/);
});

test('a damaged or unwritable cache costs only a request', async () => {
  const { url } = await serve({ '/': counter(FRESH) });
  await get(url);
  for (const path of storedFiles()) writeFileSync(path, `${readFileSync(path, 'latin1').slice(0, -1)}9`);
  expect([await get(url), await get(url)]).toEqual(['2 fetched', '2 fresh']);

  vi.stubEnv('SITESIFT_HOME', join(folder({ file: '' }), 'file'));
  const onWarning = vi.fn();
  expect(await get(url, { onWarning })).toBe('3 fetched');
  expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('cannot be written'));
});

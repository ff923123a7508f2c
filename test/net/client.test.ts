import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { HttpClient, retryAfterMs } from '../../src/net/index.js';
import { redirect, reply, serve } from '../support/server.js';

const get = async (url, options = {}, request = {}) => {
  const response = await new HttpClient(options).fetch({ url, ...request });
  return { ...response, text: Buffer.from(response.body).toString() };
};

/** Answers with each of the routes in turn, and with the last from then on. */
const inTurn =
  (...routes) =>
  (request, response) =>
    (routes.length > 1 ? routes.shift() : routes[0])(request, response);

test('requests name sitesift, and reuse their connection', async () => {
  const site = await serve({ '*': 'ok' });
  for (const path of ['/a', '/b', '/c', '/d', '/e', '/f']) await get(site.url + path);
  expect(site.requests[0].headers['user-agent']).toContain('sitesift/');
  expect(site.connections).toBeLessThanOrEqual(2);
});

test.each([
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['br', brotliCompressSync],
  ['gzip, br', (text) => brotliCompressSync(gzipSync(text))],
  ['gzip', (text) => text],
])('a body declared as %s is decoded (%#)', async (encoding, compress) => {
  const site = await serve({ '/': reply(compress('hello'), { 'content-encoding': encoding }) });
  expect((await get(site.url)).text).toBe('hello');
});

describe('redirects', () => {
  const credentials = {
    headers: { Authorization: 'Bearer t', 'X-Api-Key': 'k', 'Accept-Language': 'de' },
    cookies: 'id=1',
  };

  test('credentials follow within their origin, and no further', async () => {
    const other = await serve({ '*': 'ok' });
    const site = await serve({ '/a': redirect('/b'), '/b': redirect(`${other.url}/c`) });
    const response = await get(`${site.url}/a`, credentials);
    expect(response).toMatchObject({
      url: `${other.url}/c`,
      redirects: [{ url: `${site.url}/a` }, { url: `${site.url}/b` }],
    });
    expect(site.requests[1].headers).toMatchObject({ authorization: 'Bearer t', 'x-api-key': 'k', cookie: 'id=1' });
    expect(other.requests[0].headers['accept-language']).toBe('de');
    expect(JSON.stringify(other.requests)).not.toMatch(/Bearer|api-key|id=1/);
  });

  test('a password in the URL is sent as a header and left out of the result', async () => {
    const site = await serve({ '/': 'ok' });
    expect((await get(site.url.replace('//', '//me:p%40ss@'))).url).toBe(`${site.url}/`);
    expect(site.requests[0].headers.authorization).toBe(`Basic ${btoa('me:p@ss')}`);
  });

  test('a cookie set on the way is sent back', async () => {
    const site = await serve({ '/a': redirect('/b', 302, { 'set-cookie': 'seen=yes' }), '/b': 'ok' });
    await get(`${site.url}/a`);
    expect(site.requests[1].headers.cookie).toBe('seen=yes');
  });

  test.each([
    [303, 'GET'],
    [307, 'POST'],
  ])('after %i a POST goes on as %s', async (status, method) => {
    const site = await serve({ '/a': redirect('/b', status), '/b': 'ok' });
    await get(`${site.url}/a`, {}, { method: 'POST', body: 'x' });
    expect(site.requests[1].method).toBe(method);
  });

  test('raw UTF-8 in a Location is understood', async () => {
    const site = await serve({ '/a': redirect(Buffer.from('/é').toString('latin1')), '/%C3%A9': 'found' });
    expect((await get(`${site.url}/a`)).text).toBe('found');
  });

  test.each([
    ['/', 'TOO_MANY_REDIRECTS'],
    ['file:///no/such/file', 'BAD_REDIRECT'],
  ])('one to %s fails', async (location, code) => {
    const site = await serve({ '/': redirect(location) });
    await expect(get(site.url)).rejects.toMatchObject({ code });
  });
});

describe('retries', () => {
  test('a server fault and a dropped connection are tried again', async () => {
    const site = await serve({ '/': inTurn(reply('', {}, 503), (request) => request.socket.destroy(), reply('ok')) });
    expect((await get(site.url)).text).toBe('ok');
  });

  test.each([
    [404, {}, 1],
    [500, {}, 3],
    [429, { 'retry-after': '3600' }, 1],
  ])('%i with %j takes %i requests', async (status, headers, count) => {
    const site = await serve({ '/': reply('', headers, status) });
    expect((await get(site.url)).status).toBe(status);
    expect(site.requests).toHaveLength(count);
  });

  test('Retry-After holds back the whole host', async () => {
    let allowedFrom = 0;
    const site = await serve({
      '/first': (request, response) => {
        allowedFrom = Date.now() + 950;
        reply('', { 'retry-after': '1' }, 429)(request, response);
      },
      '/second': (request, response) => reply('', {}, Date.now() < allowedFrom ? 429 : 200)(request, response),
    });
    const client = new HttpClient({ retries: 0 });
    await client.fetch({ url: `${site.url}/first` });
    expect((await client.fetch({ url: `${site.url}/second` })).status).toBe(200);
  });

  test('Retry-After is read as seconds or as a date', () => {
    const now = Date.UTC(2030, 0, 1);
    expect(['7', 'Tue, 01 Jan 2030 00:00:09 GMT', 'soon'].map((value) => retryAfterMs(value, now))).toEqual([
      7000,
      9000,
      undefined,
    ]);
  });
});

describe('limits', () => {
  test.each([
    ['no answer', () => undefined],
    ['a stalled body', (_request, response) => response.write('<p>start')],
  ])('%s times out', async (_name, route) => {
    const site = await serve({ '/': route });
    await expect(get(site.url, { timeout: 0.2 })).rejects.toMatchObject({ code: 'TIMEOUT' });
  });

  test('size is counted after decompression', async () => {
    const site = await serve({ '/': reply(gzipSync(Buffer.alloc(5_000_000)), { 'content-encoding': 'gzip' }) });
    await expect(get(site.url, { maxBytes: 100_000 })).rejects.toMatchObject({ code: 'BODY_TOO_LARGE' });
  });

  test('a body that breaks off is an error, not a short page', async () => {
    const site = await serve({
      '/': (request, response) =>
        response.writeHead(200, { 'content-length': 99 }).write('part', () => request.socket.destroy()),
    });
    await expect(get(site.url, { retries: 0 })).rejects.toMatchObject({ code: 'CONNECTION_LOST' });
  });

  test('no more requests are open at a host than allowed', async () => {
    const open = { now: 0, most: 0 };
    const site = await serve({
      '*': (_request, response) => {
        open.most = Math.max(open.most, ++open.now);
        setTimeout(() => response.end(String(open.now--)), 20);
      },
    });
    const client = new HttpClient({ requestsPerHost: 2 });
    await Promise.all(Array.from({ length: 8 }, (_, index) => client.fetch({ url: `${site.url}/${index}` })));
    expect(open.most).toBeLessThanOrEqual(2);
  });

  test('a signal cancels a request', async () => {
    const controller = new AbortController();
    const site = await serve({ '/': () => controller.abort() });
    await expect(get(site.url, { signal: controller.signal })).rejects.toMatchObject({ code: 'ABORTED' });
  });

  test.each([{ headers: { 'x-a': 'b\r\nx-c: d' } }, { proxy: 'ftp://127.0.0.1' }])('%j is refused', (options) => {
    expect(() => new HttpClient(options)).toThrow(expect.objectContaining({ code: 'USAGE' }));
  });
});

describe('proxies and private addresses', () => {
  test('a request goes through the proxy, with its password', async () => {
    const proxy = await serve({ 'http://site.invalid/page': 'proxied' });
    expect((await get('http://site.invalid/page', { proxy: proxy.url.replace('//', '//me:secret@') })).text).toBe(
      'proxied',
    );
    expect(proxy.requests[0].headers['proxy-authorization']).toBe(`Basic ${btoa('me:secret')}`);
  });

  test('a public page cannot redirect to a private address, unless that is allowed', async () => {
    const local = await serve({ '*': 'private' });
    const proxy = await serve({ 'http://site.invalid/': redirect(`${local.url}/admin`), '*': 'relayed' });
    await expect(get('http://site.invalid/', { proxy: proxy.url })).rejects.toMatchObject({ code: 'PRIVATE_ADDRESS' });
    expect(proxy.requests).toHaveLength(1);
    expect((await get('http://site.invalid/', { proxy: proxy.url, allowPrivate: true })).text).toBe('relayed');
  });

  test.each(['127.0.0.1', 'localhost', '2130706433', '[::ffff:127.0.0.1]'])('publicOnly refuses %s', async (host) => {
    const site = await serve({ '*': 'private' });
    await expect(get(site.url.replace('127.0.0.1', host), { publicOnly: true })).rejects.toMatchObject({
      code: 'PRIVATE_ADDRESS',
    });
    expect(site.connections).toBe(0);
  });
});

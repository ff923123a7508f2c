import { expect, test } from 'vitest';
import { folder, sitesift } from '../support/cli.js';
import { page } from '../support/server.js';
import { prose, smallSite, startServer, until } from './support.js';

test('GET /<url> answers as Jina Reader does, and honours its headers', async () => {
  const [site, server] = await Promise.all([smallSite(), startServer(['--allow-private'])]);
  const url = `${site.url}/docs/tides`;
  const get = (headers, path = `/${url}`) => server.ask(path, { headers });
  const plain = await get({ authorization: 'Bearer ignored' }, `/${url}?key=hush`);
  expect(plain.text).toMatch(/^Title: Tides\n\nURL Source: http\S+\?key=hush\n\nMarkdown Content:\n# Tides\n/);
  for (const path of [
    encodeURIComponent(url),
    url.replace('//', '/'),
    url.replace('http://', ''),
    url.replace('//', '//me:hush@'),
  ])
    expect((await get({}, `/${path}`)).text).toContain(`URL Source: ${url}\n`);
  expect((await get({}, `/${site.url}/docs/`)).text).toContain('Title: Harbour');
  expect((await server.ask('/', { body: `url=${encodeURIComponent(url)}` })).text).toContain('Title: Tides');

  expect(
    (await get({ accept: 'application/json', 'x-target-selector': '.aside', 'x-with-links-summary': 'true' })).json,
  ).toMatchObject({
    code: 200,
    data: { title: 'Tides', url, content: 'Spring tides run high.', links: { 'Visit our shop': `${site.url}/shop` } },
  });
  expect((await get({ accept: 'application/json', 'x-with-links-summary': 'all' })).json.data.links).toEqual([
    ['Visit our shop', `${site.url}/shop`],
    ['Read /docs/knots', `${site.url}/docs/knots`],
  ]);
  expect((await get({ 'x-respond-with': 'markdown' })).text).toMatch(/^\[Visit our shop\]/);
  expect((await get({ 'x-with-images-summary': 'true' })).text).toContain(`Images:\n- ![Moon](${site.url}/moon.png)`);
  const trimmed = await get({
    'x-remove-selector': '.aside',
    'x-retain-images': 'none',
    'x-with-iframe': 'true',
    'x-set-cookie': 'a=1; Path=/, b=2',
  });
  expect(trimmed.text).not.toMatch(/Spring|moon\.png/);
  expect(trimmed.text).toContain('Warning: x-with-iframe is not supported');
  expect(site.requests.at(-1).headers.cookie).toBe('a=1; b=2');

  const html = await get({ 'x-return-format': 'html', accept: 'text/html' });
  expect(html.text).toMatch(/^<!doctype html>/);
  expect(html.headers).toMatchObject({
    'content-type': expect.stringMatching(/^text\/plain/),
    'x-content-type-options': 'nosniff',
    'content-security-policy': expect.stringContaining('sandbox'),
  });
  const answers = [
    get({ 'x-token-budget': '5' }),
    get({ 'x-timeout': '0.2' }, `/${site.url}/stall`),
    get({}, `/${site.url}/gone`),
    get({ 'x-timeout': 'soon' }),
    get({}, '/favicon.ico'),
  ];
  expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([422, 504, 404, 400, 404]);
  expect(server.log).toMatch(/^\S+Z GET \/http:\S+\/docs\/tides 200 \d+ ms$/m);
  expect(server.log).not.toContain('hush');
});

test('X-Timeout waits for late content, and gives what there is when the time is up', { tags: 'browser' }, async () => {
  const fetching = (path) =>
    `<script>fetch('${path}').then((r) => r.text()).then((t) => { late.textContent = t })</script>`;
  const site = await smallSite({
    '/late': page('Late', `${prose('waiting')}<p id="late"></p>${fetching('/slow')}`),
    '/never': page('Never', prose('waiting') + fetching('/stall')),
    '/slow': (_request, response) => setTimeout(() => response.end('The ferry came at last.'), 5500),
  });
  const { ask } = await startServer(['--allow-private']);
  const get = async (path, headers) => (await ask(`/${site.url}${path}`, { headers })).text;
  expect(await get('/late', { 'x-timeout': '600', 'x-engine': 'direct' })).not.toContain('ferry');
  const [late, never] = await Promise.all([get('/late', { 'x-timeout': '600' }), get('/never', { 'x-timeout': '6' })]);
  expect(late).toContain('The ferry came at last.');
  expect(never).toContain('Fact 0 about waiting');
});

test('/v1 runs operations, and its OpenAPI document describes just what callers may do', async () => {
  const site = await smallSite();
  const { ask } = await startServer(['--allow-private', '--max-pages', '50', '--allow', 'ignore-robots'], {
    env: { SITESIFT_USER_AGENT: 'Operator' },
  });
  const url = `${site.url}/docs/`;
  const post = (name, body, headers = undefined) => ask(`/v1/${name}`, { body, headers });
  expect((await post('read', { urls: [url, `${url}gone`], max_tokens: '500', query: null })).json).toMatchObject({
    status: 'partial',
    results: [{ url, metadata: { title: 'Harbour' } }],
    failures: [{ url: `${url}gone`, error: { code: 'HTTP_ERROR' } }],
  });
  expect(site.requests[0].headers['user-agent']).toBe('Operator');
  expect((await post('read', { url }, { accept: 'text/markdown' })).text).toMatch(/^# Harbour/);
  expect((await post('extract', { url, css: 'h1' })).json.results).toEqual(['Harbour']);
  expect((await post('crawl', { url, ignoreRobots: true })).json).toMatchObject({
    status: 'done',
    results: { length: 4 },
    failures: { length: 1 },
  });
  expect((await post('refs/list', {})).json.results).toEqual([]);
  const refused = [
    post('crawl', { url, limit: 51 }),
    post('crawl', {}),
    post('read', '{'),
    post('read', '[]'),
    post('shell', {}),
    post('config', {}),
    post('read', { url: `${url}gone` }),
  ];
  expect((await Promise.all(refused)).map(({ status, json }) => `${status} ${json.error.code}`)).toEqual([
    ...Array(4).fill('400 USAGE'),
    '404 NOT_FOUND',
    '404 NOT_FOUND',
    '502 HTTP_ERROR',
  ]);

  const { json: api, text } = await ask('/openapi.json');
  expect(Object.keys(api.paths)).toEqual(expect.arrayContaining(['/v1/read', '/v1/places', '/v1/refs/fetch-links']));
  const { properties } = api.components.schemas.crawlInput;
  expect(properties).toMatchObject({ limit: { type: 'integer', minimum: 1 }, ignoreRobots: { type: 'boolean' } });
  expect(properties).not.toHaveProperty('proxy');
  for (const [, pointer] of text.matchAll(/"\$ref":"#\/(.*?)"/g)) expect(api).toHaveProperty(pointer.split('/'));
});

test('without --allow-private, no spelling, tier or route reaches a private address or a file', async () => {
  const site = await smallSite();
  const cwd = folder({ 'page.html': page('Local'), 'sitesift.config.json': '{ "allowPrivate": true }' });
  const { ask, firecrawl, url: own } = await startServer([], { cwd });
  const { port } = new URL(site.url);
  const codeOf = async (name, body) => (await ask(`/v1/${name}`, { body })).json.error.code;
  for (const host of [
    '127.0.0.1',
    'localhost',
    'LOCALHOST.',
    '127.1',
    '2130706433',
    '0x7f.0.0.1',
    '0177.0.0.1',
    '[::ffff:127.0.0.1]',
  ])
    expect(await ask(`/http://${host}:${port}/docs/`), host).toMatchObject({
      status: 403,
      text: expect.stringMatching(/^PRIVATE_ADDRESS/),
    });
  const url = `${site.url}/docs/`;
  for (const tier of ['http', 'impersonate', 'browser', 'stealth'])
    expect(await codeOf('read', { url, tier })).toBe('PRIVATE_ADDRESS');
  for (const asking of [() => firecrawl.scrape(url), () => firecrawl.map(url), () => firecrawl.startCrawl(url)])
    await expect(asking()).rejects.toMatchObject({ status: 403, code: 'PRIVATE_ADDRESS' });
  const { id } = await firecrawl.startBatchScrape([url]);
  await until(() => firecrawl.getBatchScrapeErrors(id)).toMatchObject({ errors: [{ code: 'PRIVATE_ADDRESS' }] });

  for (const body of [
    { url: 'page.html', css: 'h1' },
    { url, schema: 'page.html' },
    { url, data: '@page.html' },
    { url: `${url}{n}`, each: 'n=page.html' },
  ])
    expect(await codeOf('extract', body)).toBe('LOCAL_FILE');
  expect(await codeOf('places', { url, compare: 'page.html' })).toBe('LOCAL_FILE');
  for (const name of [
    'proxy',
    'browser-path',
    'cdp',
    'modelUrl',
    'session',
    'cookieFile',
    'js',
    'input',
    'screenshot',
    'allow_private',
  ])
    expect(await codeOf('read', { url, [name]: site.url }), name).toBe('FORBIDDEN');
  expect(site.connections).toBe(0);

  const upload = (query) =>
    ask(`/v1/convert?${query}`, { body: page('Sent', prose('files')), headers: { accept: 'text/markdown' } });
  expect((await upload('name=page.html&select=h1')).text).toBe('# Sent\n');
  expect((await upload('input=page.html')).status).toBe(403);

  const foreign = [
    { host: 'rebound.example' },
    { origin: 'https://other.example' },
    { origin: 'null' },
    { origin: site.url },
    { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'image' },
  ];
  for (const headers of foreign)
    for (const path of ['/', '/health', '/mcp', '/v2/crawl/active'])
      expect((await ask(path, { headers })).status).toBe(403);
  for (const headers of [{ origin: own }, { host: 'localhost' }])
    expect((await ask('/health', { headers })).status).toBe(200);
});

test('refuses to start without a token beyond loopback, on a taken port, or with a wrong option', async () => {
  const { port } = new URL((await smallSite()).url);
  expect(await sitesift(['serve', '--host', '0.0.0.0'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--token'),
  });
  expect(await sitesift(['serve', '--port', port])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('port is in use'),
  });
  expect(await sitesift(['mcp', '--allow', 'everything'])).toMatchObject({ code: 2 });
});

test('a token guards all work', async () => {
  const site = await smallSite();
  const flags = ['--allow-private', '--allow-host', 'sift.example', '--allow-origin', 'https://app.example'];
  const { ask } = await startServer(flags, { env: { SITESIFT_TOKEN: 'open sesame' } });
  for (const path of [`/${site.url}/docs/`, '/mcp', '/v1/jobs/1', '/v2/crawl/active'])
    for (const headers of [{}, { authorization: 'Bearer wrong' }])
      expect((await ask(path, { headers })).status).toBe(401);
  expect((await ask('/health', { headers: { host: 'sift.example' } })).status).toBe(200);
  expect(await ask('/v1/read', { method: 'OPTIONS', headers: { origin: 'https://app.example' } })).toMatchObject({
    status: 204,
    headers: { 'access-control-allow-origin': 'https://app.example' },
  });
});

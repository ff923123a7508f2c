// @module-tag browser
import { describe, expect, test } from 'vitest';
import { read } from '../../src/index.js';
import { decide } from '../../src/read/tiers/decide.js';
import { pinnedTier } from '../../src/read/tiers/options.js';
import { app, CHALLENGE, LOGIN_FORM, openReader, PROSE, shareBrowser, trail } from '../browser/support.js';
import { page, reply, serve } from '../support/server.js';

shareBrowser();
const SCRIPT = '<script>window.count = 1</script>';
const NO_BROWSER = { browserPath: '/no/such/browser' };

test.each([
  ['http', 200, 'app-shell', {}, 'browser'],
  ['impersonate', 200, 'app-shell', {}, 'stealth'],
  ['browser', 200, 'app-shell', {}, undefined],
  ['http', 200, 'empty', { hasScripts: false }, undefined],
  ['http', 403, undefined, {}, 'impersonate'],
  ['impersonate', 403, undefined, { hasScripts: false }, undefined],
  ['impersonate', 503, 'bot-challenge', {}, 'stealth'],
  ['browser', 200, 'bot-challenge', {}, 'stealth'],
  ['stealth', 403, 'bot-challenge', {}, undefined],
  ['http', 429, 'bot-challenge', {}, undefined],
  ['http', 404, 'app-shell', {}, undefined],
  ['http', 401, undefined, {}, undefined],
  ['http', 200, 'soft-404', {}, undefined],
  ['http', 200, 'paywall', {}, undefined],
  ['http', 200, 'login-wall', {}, undefined],
  ['http', 200, 'login-wall', { hasStorage: true }, 'browser'],
  ['http', 200, undefined, { isRoute: true }, 'browser'],
])('after %s gives %i and %s with %j, the next tier is %s', (tier, status, issue, more, next) => {
  const quality = issue && { score: 10, issues: [issue] };
  expect(decide({ tier, status, quality, hasScripts: true, ...more }).next).toBe(next);
});

test('a short page, a 404, a 401, a 429 and a POST each take one request', async () => {
  const site = await serve({
    '/short': page('Closed', `<p>We are closed today.</p>${SCRIPT}`),
    '*': (request, response) => reply(app(''), {}, Number(request.url.slice(1)))(request, response),
  });
  const reader = openReader({ retries: 0 });
  expect(trail(await reader.read(`${site.url}/short`))).toEqual(['http: ok']);
  for (const status of [404, 401, 429])
    await expect(reader.read(`${site.url}/${status}`)).rejects.toMatchObject({ code: 'HTTP_ERROR', status });
  expect((await reader.fetch({ url: `${site.url}/403`, method: 'POST', body: 'a' })).status).toBe(403);
  expect(site.requests).toHaveLength(5);
});

describe('a refusal', () => {
  test('goes to impersonation, which the host then gets at once', async () => {
    const site = await serve({
      '*': (request, response) =>
        (request.headers['sec-ch-ua'] ? reply(page('Tides', PROSE)) : reply('No', {}, 403))(request, response),
    });
    const reader = openReader({ preferMarkdown: true });
    expect(trail(await reader.read(`${site.url}/a`))).toEqual(['http: status 403', 'impersonate: ok']);
    expect(trail(await reader.read(`${site.url}/b`))).toEqual(['impersonate: ok']);
    expect((await reader.client.fetch({ url: `${site.url}/robots.txt` })).status).toBe(200);
    expect(JSON.stringify(site.requests.slice(1))).not.toMatch(/sitesift|markdown/);
  });

  test('that is plain fails in one line, with no browser', async () => {
    const site = await serve({ '/': reply('<h1>Forbidden</h1>', {}, 403) });
    await expect(read(site.url)).rejects.toThrow(`${site.url}/ answered 403 Forbidden. The site refused the request.`);
    expect(site.requests).toHaveLength(2);
  });

  test('that only asks to run its script is passed, and its cookie serves HTTP too', async () => {
    const check = `${CHALLENGE}<script>setTimeout(() => { document.cookie = 'pass=1'; location.reload(); }, 1500)</script>`;
    const site = await serve({
      '*': (request, response) =>
        (request.headers.cookie === 'pass=1' ? reply(page('Tides', PROSE)) : reply(check, {}, 403))(request, response),
    });
    const reader = openReader();
    const document = await reader.read(site.url);
    expect(trail(document)).toEqual(['http: bot-challenge', 'impersonate: bot-challenge', 'stealth: ok']);
    expect(document.status).toBe(200);
    expect((await reader.fetch({ url: site.url, tier: 'http' })).status).toBe(200);
  });
});

test.each([
  [
    'CHALLENGE',
    reply(CHALLENGE + SCRIPT, { 'cf-mitigated': 'challenge' }, 503),
    /a bot challenge \(status 503; tried http, impersonate, stealth\)\. Add `wait`/,
  ],
  ['LOGIN_REQUIRED', app(`show(${JSON.stringify(LOGIN_FORM)})`), /a login wall.*sitesift login/],
  ['PAYWALL', page('Tides', `${PROSE}<p>Subscribe to continue reading this article.</p>`), /a paywall/],
  ['LOW_QUALITY', page('Page not found', '<p>Sorry, this page does not exist.</p>'), /soft-404/],
])('what remains is %s, never content', async (code, route, message) => {
  const site = await serve({ '/': route });
  await expect(read(site.url, { timeoutMs: 4000 })).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test('minQuality sets what counts as failure', async () => {
  const site = await serve({ '/': page('Tides', PROSE), '/wall': LOGIN_FORM });
  await expect(read(site.url, { minQuality: 90 })).rejects.toThrow(/scores 75, below 90 \(thin\)/);
  expect((await read(`${site.url}/wall`, { minQuality: 0 })).quality.issues).toContain('login-wall');
});

test('a host of shells is learnt once, and unlearnt when its pages turn out to be static', async () => {
  const site = await serve({ '/app': app('show(PROSE)'), '*': page('Static', PROSE) });
  const reader = openReader();
  const tiers = [];
  for (const path of ['/app?1', '/app?2', '/a', '/b', '/c'])
    tiers.push((await reader.read(site.url + path)).attempts.map(({ tier }) => tier));
  expect(tiers).toEqual([['http', 'browser'], ['browser'], ['browser'], ['browser'], ['http']]);
});

test('a selector that only the rendered page matches, and a judge, both lead to the browser', async () => {
  const site = await serve({
    '/': app(`show('<p class="late">' + PROSE.slice(3))`),
    '/partial': page('Tides', `${PROSE}<script>document.write('<p>High water is at noon.</p>')</script>${PROSE}`),
  });
  expect((await read(site.url, { select: '.late' })).markdown).toContain('Tides rise');
  const judge = ({ markdown }) => (markdown.includes('noon') ? undefined : 'no time');
  expect(trail(await read(`${site.url}/partial`, { judge }))).toEqual(['http: rejected: no time', 'browser: ok']);
});

test('without a browser, a shell says how to get one, and a usable page is still given', async () => {
  const site = await serve({ '/': app('show(PROSE)'), '/static': page('Tides', PROSE + SCRIPT) });
  const reader = openReader(NO_BROWSER);
  await expect(reader.read(site.url)).rejects.toThrow(/needs a browser.*Install Chrome, Chromium or Edge/);
  expect(trail(await reader.read(`${site.url}/static#/route`))).toEqual(['http: hash-route', 'browser: NO_BROWSER']);
  expect(reader.warnings).toEqual([expect.stringContaining('Install Chrome')]);
});

test('a rendered page is in the cache for offline use, where nothing is sent', async () => {
  const site = await serve({ '/': app('show(PROSE)') });
  const { markdown } = await read(site.url);
  const offline = openReader({ cache: 'offline', ...NO_BROWSER });
  expect(await offline.read(site.url)).toMatchObject({ markdown, attempts: [{ tier: 'cache' }, { tier: 'cache' }] });
  await expect(offline.client.fetch({ url: site.url })).rejects.toMatchObject({ code: 'NOT_CACHED' });
  expect(site.requests).toHaveLength(2);
});

test('the most exact site pins the tier, unless one is given outright', () => {
  const siteTiers = { 'example.com': 'browser', 'docs.example.com': 'http' };
  const tiers = ['www.example.com', 'a.docs.example.com', 'notexample.com'].map((host) =>
    pinnedTier(new URL(`https://${host}`), { siteTiers }),
  );
  expect(tiers).toEqual(['browser', 'http', undefined]);
  expect(pinnedTier(new URL('https://example.com'), { siteTiers, tier: 'stealth' })).toBe('stealth');
});

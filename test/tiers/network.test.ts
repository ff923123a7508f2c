// @module-tag browser
import { execSync } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { createServer } from 'node:https';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { dial } from '../../src/net/dial.js';
import { startGuard } from '../../src/net/index.js';
import { parseProxies } from '../../src/net/proxy.js';
import { app, debuggableBrowser, openReader, PROSE, shareBrowser } from '../browser/support.js';
import { page, redirect, reply, serve } from '../support/server.js';
import { httpProxy, socksProxy } from './proxies.js';

// Here 127.0.0.1 stands for a public address and `localhost` for a private one, so no test leaves this machine.
vi.mock('ipaddr.js', async (original) => {
  const { default: ipaddr } = await original();
  const standIn = { kind: () => 'ipv4', range: () => 'unicast' };
  return {
    default: { ...ipaddr, process: (address) => (address === '127.0.0.1' ? standIn : ipaddr.process(address)) },
  };
});

shareBrowser();
const TIERS = ['http', 'impersonate', 'browser'];
const privately = ({ url }) => url.replace('127.0.0.1', 'localhost');

/** A public page that asks for `target` in every way that a page can. */
const nosyPage = (target) =>
  app(
    `const tries = [fetch('${target}/fetch'), fetch('/bounce'), import('${target}/script.js'),
      new Promise((done) => { new WebSocket('${target.replace('http', 'ws')}/socket').onclose = done; }),
      new Promise((done) => { new Worker('/worker.js').onmessage = done; })];
    Promise.allSettled(tries).then(() => show(PROSE));`,
    `<iframe src="${target}/frame"></iframe><link rel="stylesheet" href="${target}/sheet.css">`,
  );

async function nosySites() {
  const inside = await serve({ '*': page('Inside') });
  const target = privately(inside);
  const outside = await serve({
    '/': nosyPage(target),
    '/bounce': redirect(`${target}/bounced`),
    '/leave': app(`location = '${target}/left'`),
    '/worker.js': (_request, response) =>
      response
        .writeHead(200, { 'content-type': 'text/javascript' })
        .end(`fetch('${target}/worker').finally(() => postMessage(1))`),
  });
  return { inside, outside };
}

describe('private addresses', () => {
  test.each([...TIERS, 'stealth'])('%s follows no redirect to one, and under publicOnly takes none', async (tier) => {
    const { inside, outside } = await nosySites();
    const refused = { code: 'PRIVATE_ADDRESS' };
    await expect(openReader({ tier }).read(`${outside.url}/bounce`)).rejects.toMatchObject(refused);
    await expect(openReader({ tier, publicOnly: true }).read(privately(inside))).rejects.toMatchObject(refused);
    expect(inside.connections).toBe(0);
  });

  test.each(['our own', 'a local', 'a remote'])('no part of a public page reaches one in %s browser', async (kind) => {
    const { inside, outside } = await nosySites();
    const url = kind === 'our own' ? undefined : await debuggableBrowser();
    const reader = openReader({
      tier: 'browser',
      publicOnly: true,
      cdp: kind === 'a local' ? privately({ url }) : url,
    });
    expect((await reader.read(outside.url)).markdown).toContain('Tides rise');
    await expect(reader.read(`${outside.url}/leave`)).rejects.toMatchObject({ code: 'PRIVATE_ADDRESS' });
    expect(inside.requests).toEqual([]);
    expect(reader.warnings).toContainEqual(expect.stringContaining('`allowPrivate`'));
  });

  test('a private page does not lend its reach to a public one, but allowPrivate does', async () => {
    const { inside, outside } = await nosySites();
    const home = await serve({ '/': redirect(outside.url) });
    expect((await openReader({ tier: 'browser' }).read(privately(home))).url).toBe(`${outside.url}/`);
    expect(inside.connections).toBe(0);
    await openReader({ tier: 'browser', allowPrivate: true }).read(outside.url);
    expect(inside.requests.map(({ url }) => url).sort()).toEqual([
      '/bounced',
      '/fetch',
      '/frame',
      '/script.js',
      '/sheet.css',
      '/socket',
      '/worker',
    ]);
  });

  test('a guard that holds credentials serves only those who have its key', async () => {
    const site = await serve({ '/': 'Hello' });
    const guard = await startGuard(async () => ({ mayBePrivate: true }), true);
    onTestFinished(() => guard.close());
    const status = await new Promise((resolve) =>
      request(guard.url.origin, { path: site.url }, (reply) => resolve(reply.statusCode)).end(),
    );
    expect([status, site.connections]).toEqual([407, 0]);
    (await dial(new URL(site.url), { proxy: guard.url, mayBePrivate: true })).destroy();
    await vi.waitFor(() => expect(site.connections).toBe(1));
  });
});

test.each(TIERS)('%s keeps credentials on their origin, and sends them to no other', async (tier) => {
  const other = await serve({ '*': page('Other', PROSE) });
  const site = await serve({
    '/': redirect('/next'),
    '/next': page('Next', `${PROSE}<script src="/own.js"></script><script src="${other.url}/theirs.js"></script>`),
    '/away': redirect(`${other.url}/landing`),
  });
  const reader = openReader({ tier, headers: { 'X-Key': 'k' }, cookies: 'c=1' });
  for (const path of ['/', '/away']) await reader.read(site.url.replace('//', '//ann:pw@') + path);
  for (const { headers } of site.requests)
    expect(headers).toMatchObject({ 'x-key': 'k', cookie: 'c=1', authorization: `Basic ${btoa('ann:pw')}` });
  expect(other.requests.map(({ url }) => url)).toContain('/landing');
  expect(JSON.stringify(other.requests)).not.toMatch(/x-key|cookie|authorization|ann:pw/);
});

test('impersonation decompresses, within the size limit', async () => {
  const site = await serve({ '/': reply(gzipSync('a'.repeat(5_000_000)), { 'content-encoding': 'gzip' }) });
  const reader = openReader({ tier: 'impersonate' });
  expect((await reader.fetch({ url: site.url })).body).toHaveLength(5_000_000);
  await expect(reader.fetch({ url: site.url, maxBytes: 100_000 })).rejects.toMatchObject({ code: 'BODY_TOO_LARGE' });
});

describe('proxies', () => {
  test.each(
    TIERS.flatMap((tier) => [
      [tier, 'HTTP'],
      [tier, 'SOCKS5'],
    ]),
  )('%s goes through an %s proxy with a password', async (tier, kind) => {
    const site = await serve({ '/': page('Tides', PROSE) });
    const proxy = await (kind === 'HTTP' ? httpProxy() : socksProxy());
    expect((await openReader({ tier, proxy: proxy.url }).read(site.url)).markdown).toContain('Tides rise');
    expect(proxy.seen).not.toEqual([]);
    expect(JSON.stringify(site.requests)).not.toContain('proxy-authorization');

    const error = await openReader({ tier, proxy: proxy.url.replace('p%40ss', 'hunter2') })
      .read(site.url)
      .catch((thrown) => thrown);
    expect(error.message).toMatch(/^[^\n]*proxy[^\n]*$/i);
    expect(error.message).not.toContain('hunter2');
  });

  test.each(TIERS)('%s tunnels to an https site, and verifies its certificate', async (tier) => {
    const pem = execSync(
      'openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -subj /CN=test',
      { stdio: 'pipe' },
    );
    const server = createServer({ key: pem, cert: pem }, (_request, response) => response.end(PROSE));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const proxy = await (tier === 'http' ? socksProxy() : httpProxy());
    const reading = openReader({ tier, proxy: proxy.url }).read(`https://127.0.0.1:${server.address().port}`);
    await expect(reading).rejects.toMatchObject({ code: 'TLS_ERROR' });
    expect(proxy.seen).not.toEqual([]);
  });

  test('a list rotates, a session keeps to one, and one that fails is rested', async () => {
    const site = await serve({ '*': page('Tides', PROSE) });
    const proxies = await Promise.all([httpProxy(), httpProxy(), httpProxy()]);
    const reader = openReader({ proxy: proxies.map(({ url }) => url), retries: 0 });
    const share = async (count, session) => {
      for (let index = 0; index < count; index++) await reader.fetch({ url: site.url, session });
      return proxies.map(({ seen }) => seen.splice(0).length);
    };
    expect(await share(6)).toEqual([2, 2, 2]);
    expect((await share(4, 'ann')).sort()).toEqual([0, 0, 4]);
    proxies[1].close();
    const lenient = openReader({ proxy: proxies.map(({ url }) => url).join(',') });
    for (let index = 0; index < 6; index++) await lenient.fetch({ url: site.url });
    expect(proxies.map(({ seen }) => seen.length)).toEqual([3, 0, 3]);
  });

  test('are read in the forms that vendors give', () => {
    const hrefs = parseProxies(['a:1, b:2', 'http://u:p,q@c:3,socks5h://d:4', 'e:5:user:p@ss']).map(({ href }) => href);
    expect(hrefs).toEqual([
      'http://a:1/',
      'http://b:2/',
      'http://u:p,q@c:3/',
      'socks5://d:4',
      'http://user:p%40ss@e:5/',
    ]);
  });
});

import { Firecrawl } from '@mendable/firecrawl-js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { expect, onTestFinished, test, vi } from 'vitest';
import { operation } from '../../src/http/index.js';
import { freePort } from '../remote/cluster.js';
import { page, redirect, serve } from '../support/server.js';
import { connect, prose, until } from './support.js';

// Here 127.0.0.1 stands for a public address and `localhost` for a private one, so no test leaves this machine.
vi.mock('ipaddr.js', async (original) => {
  const { default: ipaddr } = await original();
  const standIn = { kind: () => 'ipv4', range: () => 'unicast' };
  return {
    default: { ...ipaddr, process: (address) => (address === '127.0.0.1' ? standIn : ipaddr.process(address)) },
  };
});
// That holds only in this process, so the server's tasks run here too.
vi.mock('../../src/service/lanes.js', async () => {
  const { execute } = await import('../../src/service/execute.js');
  class Lanes {
    run = (task, _isJob, signal, listen) => execute(task, signal, listen);
    warm() {}
    close() {}
  }
  return { Lanes };
});

test('no door follows a public page to a private address, by a redirect or for its media', {
  timeout: 120_000,
}, async () => {
  const inside = await serve({ '*': page('Inside') });
  const target = inside.url.replace('127.0.0.1', 'localhost');
  const site = await serve({
    '/open': page('Open', `${prose('the open sea')}<img src="${target}/chart.png" alt="Chart">`),
    '/bounce': redirect(`${target}/bounced`),
  });
  const [port, stop] = [await freePort(), new AbortController()];
  const context = { signal: stop.signal, note() {}, warn() {} };
  const running = (await operation.load()).run(operation.input.parse({ port }), context);
  onTestFinished(async () => {
    stop.abort();
    await running;
  });
  const apiUrl = `http://127.0.0.1:${port}`;
  const statusOf = async (url) => (await fetch(`${apiUrl}/${url}`)).status;
  await until(() => statusOf(`${site.url}/open`)).toBe(200);

  const url = `${site.url}/bounce`;
  const post = async (name, body) =>
    (await fetch(`${apiUrl}/v1/${name}`, { method: 'POST', body: JSON.stringify(body) })).text();
  expect(await statusOf(url)).toBe(403);
  for (const name of ['read', 'crawl', 'map']) expect(await post(name, { url }), name).toMatch(/private/i);
  expect(await post('extract', { url, css: 'h1' })).toContain('PRIVATE_ADDRESS');
  expect(await post('read', { url: `${site.url}/open`, media: true })).toMatch(/chart\.png.*private/i);

  const firecrawl = new Firecrawl({ apiKey: 'any', apiUrl });
  await expect(firecrawl.scrape(url)).rejects.toMatchObject({ status: 403, code: 'PRIVATE_ADDRESS' });
  const { id } = await firecrawl.startBatchScrape([url]);
  await until(() => firecrawl.getBatchScrapeErrors(id)).toMatchObject({ errors: [{ code: 'PRIVATE_ADDRESS' }] });
  const { call } = await connect(new StreamableHTTPClientTransport(new URL(`${apiUrl}/mcp`)));
  expect((await call('read', { url })).text).toMatch(/^PRIVATE_ADDRESS/);
  expect(inside.connections).toBe(0);
});

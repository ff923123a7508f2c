import { expect, test } from 'vitest';
import { map, search } from '../../src/index.js';
import { sitesift } from '../support/cli.js';
import { searxng } from '../support/searxng.js';
import { page, reply, serve } from '../support/server.js';
import { prose, smallSite, startMcp } from './support.js';

test('search --web pages through the results, and --read gives the pages', async () => {
  const sections = ['knots', 'tides', 'sails'].map((topic) => `<h2>On ${topic}</h2>${prose(topic, 20)}`);
  const site = await smallSite({ '/long': page('Long', sections.join('')) });
  const urls = ['/docs/knots', '/long', '/gone', '/docs/'].map((path) => site.url + path);
  const { url: searchUrl } = await searxng(['magnet:?xt=1', ...urls]);
  const hits = await search('tides', { web: true, searchUrl, limit: 3 });
  expect(hits.map(({ url }) => url)).toEqual(urls.slice(0, 3));
  expect(hits[0]).toMatchObject({ heading: 'Result 2', text: 'About result 2', score: 2 });

  const args = ['search', '--web', 'tides', '--read', '--limit', '3', '--max-tokens', '400', '--json'];
  const env = { SITESIFT_SEARCH_URL: searchUrl };
  expect((await sitesift(args, { env })).stderr).toContain('private');
  expect(site.requests).toEqual([]);
  const { stdout, stderr, code } = await sitesift([...args, '--allow-private'], { env });
  const [short, long, gone] = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).text);
  expect(short).toMatch(/^# Knots.*bowline/s);
  expect(long).toMatch(/## On tides.*The page has more/s);
  expect(long).not.toContain('sails');
  expect([gone, code, stderr]).toEqual(['About result 4', 3, expect.stringContaining('404')]);
});

test('a search that failed is not one that found nothing', async () => {
  const from = async (server) => search('tides', { web: true, searchUrl: (await server)?.url });
  expect(await from(searxng([]))).toEqual([]);
  await expect(from(searxng([], [['google', 'CAPTCHA']]))).rejects.toThrow(/no answer from google \(CAPTCHA\)/);
  await expect(from(serve({ '*': reply('Forbidden', {}, 403) }))).rejects.toThrow(/Add json to search.formats/);
  await expect(from(serve({ '*': page('SearXNG') }))).rejects.toMatchObject({ code: 'SEARCH_FAILED' });
  await expect(from(undefined)).rejects.toMatchObject({ code: 'USAGE' });
});

test('map adds the pages of the site that a site: search finds', async () => {
  const site = await smallSite();
  const engine = await searxng([`${site.url}/docs/orphan`, `${site.url}/shop`]);
  const found = [];
  for await (const one of map(`${site.url}/docs/`, { sources: ['search'], searchUrl: engine.url })) found.push(one);
  expect(found.filter(({ sources }) => sources.includes('search'))).toMatchObject([{ url: `${site.url}/docs/orphan` }]);
  expect(decodeURIComponent(engine.requests[0].url)).toContain(`q=site:${new URL(site.url).host}/docs&`);
});

test('MCP has web_search once a server is set', async () => {
  const site = await smallSite();
  const engine = await searxng([`${site.url}/docs/knots`]);
  const { call } = await startMcp(['--search-url', engine.url, '--allow-private']);
  expect((await call('web_search', { query: 'knots', read: true })).text).toContain('the bowline');
});

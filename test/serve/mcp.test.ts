import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { expect, test } from 'vitest';
import { estimateTokens } from '../../src/content/index.js';
import { folder, sitesift } from '../support/cli.js';
import { page, serve } from '../support/server.js';
import { connect, gate, prose, sharedServer, smallSite, startMcp, until } from './support.js';

const server = sharedServer();
const TOOLS = ['read', 'map', 'crawl', 'sync', 'extract', 'places', 'docs', 'search', 'skill', 'refs', 'screenshot'];
const chapters = Array.from(
  { length: 40 },
  (_, n) => `<h2>Chapter ${n}</h2>${prose(n === 37 ? 'narwhals' : `topic${n}`, 40)}`,
);
const LONG = page('Almanac', chapters.join(''));

test('lists few, cheap and truly annotated tools, and refuses what is private or local', async () => {
  const site = await smallSite();
  const cwd = folder({ 'notes/secret.md': '# Secret\n\nThe combination.', 'page.html': page('Local') });
  const { client, call } = await startMcp([], cwd);
  const { tools } = await client.listTools();
  expect(tools.map(({ name }) => name)).toEqual(TOOLS);
  expect(estimateTokens(JSON.stringify(tools))).toBeLessThan(3500);
  const where = (hint) => tools.filter(({ annotations }) => annotations[hint]).map(({ name }) => name);
  expect(where('readOnlyHint')).toEqual(['read', 'map', 'extract', 'docs', 'search']);
  expect(where('destructiveHint')).toEqual(['refs']);
  for (const { inputSchema } of tools)
    for (const property of Object.values(inputSchema.properties)) expect(property.type).toBeDefined();

  const url = `${site.url}/docs/`;
  const refusals = [
    ...['read', 'map', 'crawl', 'places', 'skill', 'screenshot'].map((tool) => [tool, { url }, /--allow-private/]),
    ['extract', { url, css: 'h1' }, /--allow-private/],
    ['refs', { action: 'save', url }, /--allow-private/],
    ['read', { url: 'page.html' }, /^LOCAL_FILE/],
    ['read', { url: `file://${cwd}/page.html` }, /^LOCAL_FILE/],
    ['skill', { url: 'notes' }, /^LOCAL_FILE/],
    ['skill', { url: `${site.url}/project.git` }, /^LOCAL_FILE/],
    ['search', { query: 'combination', dir: 'notes' }, /^LOCAL_FILE/],
    ['read', { url, allowPrivate: true }, /^FORBIDDEN/],
    ['read', {}, /Pass `url`/],
    ['read', { uri: url }, /"uri" is not an option/],
    ['read', { url, media: false, output: 'page.md' }, /only reads/],
    // The first two would open the notes to search, and the third would choose the next start's settings.
    ['crawl', { url, output: 'notes' }, /holds other files/],
    ['places', { url, output: 'notes/sitesift.json' }, /sitesift's own/],
    ['places', { url, output: 'Sitesift.config.json' }, /sitesift's own/],
    ['map', { url, limit: 'many' }, /`limit` must be a/],
  ];
  for (const [tool, args, message] of refusals)
    expect(await call(tool, args), tool).toMatchObject({ isError: true, text: expect.stringMatching(message) });
  expect(site.connections).toBe(0);
});

test('a long page is cut, and is continued or narrowed without another fetch', async () => {
  const site = await smallSite({ '/long': LONG });
  const { call } = await connect(new StreamableHTTPClientTransport(new URL(`${server.url}/mcp`)));
  const url = `${site.url}/long`;
  let { text } = await call('read', { url });
  expect(text).toMatch(/^Title: Almanac\nURL: http/);
  expect(text).toMatch(/Outline:\n- Almanac\n {2}- Chapter 0\n.*Chapter 39/s);
  let whole = '';
  for (;;) {
    expect(estimateTokens(text)).toBeLessThan(8200);
    const [, part, offset] = /^.*?\n\n(.*?)(?:\n\n\[Cut:.*offset=(\d+).*)?$/s.exec(text);
    whole += part;
    if (!offset) break;
    ({ text } = await call('read', { url, offset }));
  }
  const section = (await call('read', { url, section: 'chapter 3' })).text;
  expect(section.match(/^## .*/gm)).toEqual(['## Chapter 3']);
  expect((await call('read', { url, query: 'narwhals' })).text.match(/^## .*/gm)).toEqual(['## Chapter 37']);
  expect(await call('read', { url, section: 'Index' })).toMatchObject({
    isError: true,
    text: expect.stringContaining('- Chapter 9'),
  });
  expect(site.requests).toHaveLength(1);
  expect(`${whole}\n`).toBe((await sitesift([url])).stdout);

  const several = await call('read', { urls: [url, `${site.url}/docs/gone`, `${site.url}/docs/knots`], url: '' });
  expect(several.isError).toBe(false);
  expect(several.text).toMatch(/Almanac.*offset=.*Failed: HTTP_ERROR.*404.*map finds it.*bowline/s);
  expect(estimateTokens(several.text)).toBeLessThan(8200);
});

test('maps, crawls, searches, extracts, keeps references and makes a skill, all inside the working folder', {
  tags: 'browser',
}, async () => {
  const rows = Array.from({ length: 2000 }, (_, n) => `<li class="row"><b>Item number ${n}</b></li>`).join('');
  const store = {
    '@type': 'Store',
    name: 'Quay',
    telephone: '+1 206 555 0142',
    address: { streetAddress: '1 Quay St', addressLocality: 'Seattle', addressRegion: 'WA', postalCode: '98101' },
  };
  const site = await smallSite({
    '/rows': page('Rows', `<ul>${rows}</ul>`),
    '/store': page('Quay', `<script type="application/ld+json">${JSON.stringify(store)}</script>${prose('the quay')}`),
  });
  const [cwd, outside] = [folder({ 'mine.csv': 'mine', 'knots.zip': 'mine' }), folder()];
  symlinkSync(outside, join(cwd, 'door'));
  const { call } = await startMcp(['--allow-private'], cwd);
  const url = `${site.url}/docs/`;

  expect((await call('map', { url, search: 'knots', limit: 1 })).text).toMatch(/^http\S+\/docs\/knots/);
  const progress = [];
  const crawled = await call('crawl', { url }, { onprogress: (notice) => progress.push(notice.progress) });
  expect(progress.length).toBeGreaterThan(0);
  const dir = /^Folder: (.+)/.exec(crawled.text)[1];
  expect(dir.startsWith(join(cwd, 'sitesift-output'))).toBe(true);
  expect(readFileSync(join(dir, 'knots.md'), 'utf8')).toContain('bowline');
  expect((await call('search', { query: 'bowline', dir })).text).toContain('knots.md');

  const extracted = await call('extract', {
    url: `${site.url}/rows`,
    schema: { baseSelector: '.row', fields: [{ name: 'name', selector: 'b' }] },
  });
  expect(estimateTokens(extracted.text)).toBeLessThan(8000);
  const saved = JSON.parse(readFileSync(/are in (\S+)/.exec(extracted.text)[1], 'utf8'));
  expect([saved.length, saved[1999]]).toEqual([2000, { name: 'Item number 1999' }]);
  expect((await call('extract', { url })).text).toContain('one of `css`, `xpath`');
  expect((await call('places', { url: `${site.url}/store`, limit: 1 })).text).toContain('1 Quay St');

  const { id } = JSON.parse(
    (await call('refs', { action: 'save', url: `${url}knots`, note: 'sailing' })).text.split('\n')[0],
  );
  expect((await call('refs', { action: 'list' })).text).toContain('sailing');
  expect((await call('refs', { action: 'show', id })).text).toContain('bowline');
  expect((await call('refs', { action: 'delete', id })).text).toContain('Deleted 1');
  await call('skill', { url, output: '.agents/skills/harbour' });
  expect(existsSync(join(cwd, '.agents/skills/harbour/SKILL.md'))).toBe(true);

  for (const output of [outside, '../up', 'door/in', '.git/hooks', '.', 'mine.csv'])
    for (const tool of ['crawl', 'skill', 'places'])
      expect((await call(tool, { url, output })).text, `${tool} ${output}`).toMatch(/^FORBIDDEN/);
  expect((await call('skill', { url, page: true, output: 'knots', zip: true })).text).toMatch(/overwrite no file/);
  expect(readdirSync(outside)).toEqual([]);

  const shot = await call('screenshot', { url });
  expect(readFileSync(/Saved to (.+)/.exec(shot.text)[1]).toString('base64')).toBe(shot.content[1].data);
});

test.for(['stdio', 'legacy', 'auto'])('cancelling a call over %s stops its request', async (mode) => {
  const held = gate();
  const site = await serve({ '/slow': held.route(page('Slow')), '/': page('Quick', prose('speed')) });
  const overHttp = () =>
    connect(new StreamableHTTPClientTransport(new URL(`${server.url}/mcp`)), { versionNegotiation: { mode } });
  const { client, call } = await (mode === 'stdio' ? startMcp(['--allow-private']) : overHttp());
  expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(TOOLS);
  const stop = new AbortController();
  const calling = call('read', { url: `${site.url}/slow`, timeout: 300 }, { signal: stop.signal });
  await until(() => held.waiting).toBe(1);
  stop.abort();
  await expect(calling).rejects.toThrow();
  await until(() => held.closed).toBe(1);
  expect((await call('read', { url: site.url })).text).toContain('about speed');
});

test('ends with its input, having printed nothing', async () => {
  expect(await sitesift(['mcp'])).toEqual({ code: 0, stdout: '', stderr: '' });
});

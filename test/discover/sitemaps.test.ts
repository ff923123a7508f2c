import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { escapeHtml } from '../../src/core/index.js';
import { parseSitemap } from '../../src/discover/sitemaps/parse.js';
import { page, reply } from '../support/server.js';
import { discoverOn, file, sitemapIndex, urlset } from './support.js';

test.each([
  [
    'entities, CDATA and a bare &',
    urlset('/a?x=1&amp;y=2', '<![CDATA[/b]]>', '/c?x&y', '\n /d \n'),
    ['/a?x=1&y=2', '/b', '/c?x&y', '/d'],
  ],
  ['a prefix', '<s:urlset><s:url><s:loc>/a</s:loc></s:url></s:urlset>', ['/a']],
  [
    'extensions',
    '<urlset><url><image:image><image:loc>/i.png</image:loc></image:image><loc>/a</loc><xhtml:link rel="alternate" hreflang="de" href="/de/a"/></url></urlset>',
    ['/a', '/de/a'],
  ],
  ['unclosed entries', '<urlset><url><loc>/a</loc><url><loc>/b</loc></urlset>', ['/a', '/b']],
  ['other schemes', urlset('javascript:go()', '/a'), ['/a']],
  [
    'RSS',
    '<rss><channel><link>/</link><image><url>/i.png</url></image><item><link>/a</link></item></channel></rss>',
    ['/a'],
  ],
  ['Atom', '<feed><link href="/"/><entry><link rel="edit" href="/e"/><link href="/a"/></entry></feed>', ['/a']],
  ['text', '\ufeff@/a\r\n\r\nno URL\r\n@/b', ['/a', '/b']],
])('reads %s', async (_, body, urls) => {
  expect(await discoverOn({ '/sitemap.xml': file(body) })).toMatchObject({ urls, warnings: [] });
});

test.each([
  ['gzip', gzipSync(urlset('/é'))],
  ['UTF-16', Buffer.from(`\ufeff${urlset('/é')}`, 'utf16le')],
  ['Latin-1', Buffer.from(urlset('/é').replace('?>', ' encoding="ISO-8859-1"?>'), 'latin1')],
])('tells %s by the bytes', async (_, body) => {
  expect((await discoverOn({ '/sitemap.xml': reply(body) })).urls).toEqual(['/%C3%A9']);
});

test('finds sitemaps through robots.txt, the page and the usual paths', async () => {
  const routes = {
    '/docs/': '<link rel="sitemap" href="linked.xml">',
    '/robots.txt': file('Sitemap: @/named.xml'),
    '/named.xml': urlset('/1'),
    '/docs/linked.xml': urlset('/2'),
    '/docs/sitemap.xml': urlset('/3'),
    '/sitemap.xml': urlset('/4'),
  };
  expect((await discoverOn(routes, { start: '/docs/' })).urls).toEqual(['/1', '/2', '/3', '/4']);
  expect((await discoverOn({ '/sitemap_index.xml': sitemapIndex('/s'), '/s': urlset('/5') })).urls).toEqual(['/5']);
});

test('reads each sitemap of a cycle once, and reports a missing one', async () => {
  const found = await discoverOn({
    '/sitemap.xml': sitemapIndex('/b.xml', '/gone.xml', '/pages.xml'),
    '/b.xml': sitemapIndex('/sitemap.xml', '/pages.xml'),
    '/pages.xml': urlset('/a'),
  });
  expect(found.listings).toEqual([{ url: '/a', source: 'sitemap', sitemap: '/pages.xml' }]);
  expect(found.warnings).toEqual([expect.stringContaining('/gone.xml answered 404')]);
});

test('stops in indexes that never end', async () => {
  const deeper = (request, response) => response.end(sitemapIndex(`${request.url}x`));
  const { warnings } = await discoverOn({ '/sitemap.xml': sitemapIndex('/x'), '*': deeper }, { sources: ['sitemap'] });
  expect(warnings).toEqual(['/xxxxx leads past 5 levels of indexes, so the rest were not read.']);
});

test.each([Buffer.from, gzipSync])('keeps the start of a sitemap that is too large', async (pack) => {
  const body = pack(urlset('/a', `/${'b'.repeat(100_000)}`));
  const { urls, warnings } = await discoverOn({ '/sitemap.xml': reply(body) }, { maxListBytes: 2048 });
  expect(urls).toEqual(['/a']);
  expect(warnings).toEqual([expect.stringContaining('larger than 2 KiB')]);
});

test('keeps what came before a broken connection, but not half a URL', async () => {
  const broken = (_, response) =>
    response.write('https://example.com/a\nhttps://example.com/hal', () => response.destroy());
  const { urls, warnings } = await discoverOn({ '/sitemap.xml': broken });
  expect([urls, warnings.length]).toEqual([['https://example.com/a'], 1]);
});

test('takes nothing from a site that answers every path with its page', async () => {
  const found = await discoverOn({ '*': page('App', '[a](/a)\nhttps://example.com/b\n') });
  expect(found).toMatchObject({ urls: [], warnings: [] });
});

test('reports a sitemap.xml that fails, but no other guess', async () => {
  const { warnings } = await discoverOn({ '/robots.txt': '', '*': reply('', {}, 500) });
  expect(warnings).toEqual([expect.stringContaining('/sitemap.xml answered 500')]);
});

test('stops guessing on a site that leaves requests hanging', async () => {
  const routes = { '/robots.txt': '', '/sitemap.xml': urlset('/a'), '*': () => undefined };
  const options = { start: '/a/b/', html: '', timeout: 2 };
  expect(await discoverOn(routes, options)).toMatchObject({
    urls: ['/a'],
    requested: ['/robots.txt', '/a/b/llms.txt', '/sitemap.xml'],
  });
});

test('does not probe what robots.txt forbids', async () => {
  const routes = { '/robots.txt': 'User-agent: *\nDisallow: /', '/sitemap.xml': urlset('/a') };
  expect((await discoverOn(routes)).requested).toEqual(['/robots.txt']);
  expect((await discoverOn(routes, { ignoreRobots: true })).urls).toEqual(['/a']);
});

test('gives the same entries however the bytes are split', async () => {
  const path = fc.string({ unit: fc.constantFrom('a', '&', '<', 'é', '😀', '"'), minLength: 1 });
  await fc.assert(
    fc.asyncProperty(
      fc.array(path, { maxLength: 40, size: 'max' }),
      fc.integer({ min: 1, max: 99 }),
      fc.boolean(),
      async (paths, size, isZipped) => {
        const bytes = (isZipped ? gzipSync : Buffer.from)(urlset(...paths.map(escapeHtml)));
        const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
          bytes.subarray(at * size, (at + 1) * size),
        );
        const found = [];
        for await (const entries of parseSitemap(chunks, { url: 'x', maxBytes: Infinity })) found.push(...entries);
        expect(found.map(({ location }) => location)).toEqual(paths);
      },
    ),
  );
});

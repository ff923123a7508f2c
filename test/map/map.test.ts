import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { map } from '../../src/index.js';
import { file, sitemapIndex, urlset } from '../discover/support.js';
import { folder, jsonLines, sitesift } from '../support/cli.js';
import { page, redirect, reply, serve } from '../support/server.js';

const linking = (title, ...targets) =>
  page(title, targets.map((target) => `<a href="${target}">${target}</a>`).join(''));

const SITE = {
  '/robots.txt': file('User-agent: *\nDisallow: /docs/private\nSitemap: @/maps/all.xml'),
  '/maps/all.xml': urlset(
    '/docs/index.html',
    '/docs/refunds',
    '/docs/orphan?utm_source=x',
    '/docs/stale',
    '/blog/post',
  ),
  '/docs/llms.txt': file('# Shop\n- [Refund policy](refunds)'),
  '/docs': redirect('/docs/', 301),
  '/docs/': linking(
    'Home',
    'refunds#top',
    'old',
    'gone',
    'private',
    'hidden',
    'copy',
    'terms.pdf',
    'lost.pdf',
    '/blog/',
  ),
  '/docs/index.html': linking('Home', 'refunds'),
  '/docs/refunds': linking('Refunds', 'gone', './'),
  '/docs/old': redirect('/docs/older', 301),
  '/docs/older': redirect('/docs/new'),
  '/docs/new': page('New'),
  '/docs/hidden': reply(page('Hidden'), { 'x-robots-tag': 'noindex' }),
  '/docs/copy': '<link rel="canonical" href="refunds"><meta name="robots" content="max-image-preview: none"><p>Copy',
  '/docs/terms.pdf': reply('%PDF-', { 'content-type': 'application/pdf' }),
  '/docs/orphan': linking('Orphan', 'orphan#self', 'behind-orphan'),
  '/docs/behind-orphan': page('Behind'),
};

/** The map of a site of these routes, by path. */
async function mapOf(routes, options = {}, start = '/docs') {
  const site = await serve(routes);
  const found = [];
  for await (const one of map(site.url + start, { tier: 'http', retries: 0, ...options })) found.push(one);
  const rows = JSON.parse(JSON.stringify(found).replaceAll(site.url, ''));
  return { site, paths: rows.map(({ url }) => url), byPath: Object.fromEntries(rows.map((row) => [row.url, row])) };
}

describe('the library', () => {
  test('lists each URL once, with every source that named it', async () => {
    const { site, byPath } = await mapOf(SITE);
    expect(Object.values(byPath).map(({ url, sources }) => `${url} ${sources}`)).toEqual([
      '/docs/ links',
      '/docs/refunds sitemap,llms.txt,links',
      '/docs/index.html sitemap',
      '/docs/orphan sitemap',
      '/docs/stale sitemap',
      '/docs/behind-orphan links',
      '/docs/copy links',
      '/docs/hidden links',
      '/docs/new links',
      '/docs/private links',
    ]);
    const requested = site.requests.map(({ url }) => url);
    expect(requested.filter((url) => /blog|private|pdf/.test(url))).toEqual([]);
    expect(new Set(requested).size).toBe(requested.length);
  });

  test('with only the sitemap as source, fetches no page but the first', async () => {
    const { site, paths } = await mapOf(SITE, { sources: ['sitemap'] });
    expect(paths).toEqual(['/docs/index.html', '/docs/refunds', '/docs/orphan', '/docs/stale']);
    expect(site.requests.filter(({ url }) => !/\.(xml|txt)$/.test(url)).map(({ url }) => url)).toEqual([
      '/docs',
      '/docs/',
    ]);
  });

  test('checks every URL', async () => {
    const { byPath } = await mapOf(SITE, { check: true });
    const having = (issue) => Object.keys(byPath).filter((path) => byPath[path].issues.includes(issue));
    expect(having('dead')).toEqual(['/docs/stale', '/docs/gone', '/docs/lost.pdf']);
    expect(having('orphan')).toEqual(['/docs/orphan']);
    expect(having('not-in-sitemap')).toEqual(['/docs/behind-orphan', '/docs/new']);
    expect(byPath).toMatchObject({
      '/docs/gone': { status: 404, linkedFrom: ['/docs/', '/docs/refunds'] },
      '/docs/old': {
        status: 200,
        finalUrl: '/docs/new',
        redirects: [
          { url: '/docs/old', status: 301 },
          { url: '/docs/older', status: 302 },
        ],
      },
      '/docs/hidden': { noindex: true },
      '/docs/copy': { canonical: '/docs/refunds', noindex: false },
      '/docs/terms.pdf': { status: 200 },
      '/docs/private': { skipped: 'forbidden by robots.txt' },
    });
  });

  test('checks only what the chosen sources name', async () => {
    const { byPath } = await mapOf(SITE, { check: true, sources: ['sitemap'] });
    expect(Object.values(byPath).map(({ url, status, issues }) => `${url} ${status} ${issues}`)).toEqual([
      '/docs/index.html 200 ',
      '/docs/refunds 200 ',
      '/docs/orphan 200 ',
      '/docs/stale 404 dead',
    ]);
  });

  test('claims no orphan or gap in the sitemap from a part of the evidence', async () => {
    const routes = {
      ...SITE,
      '/sitemap.xml': sitemapIndex('/busy.xml'),
      '/busy.xml': reply('', {}, 500),
      '/docs/hidden': reply('', {}, 500),
    };
    const { byPath } = await mapOf(routes, { check: true });
    expect(new Set(Object.values(byPath).flatMap(({ issues }) => issues))).toEqual(new Set(['dead']));
  });

  test.each([[{ limit: 2 }], [{ limit: 7 }], [{ limit: 3, check: true }]])(
    'gives exactly the limit: %j',
    async (options) => {
      expect((await mapOf(SITE, options)).paths).toHaveLength(options.limit);
    },
  );

  test('keeps to depth and patterns', async () => {
    expect((await mapOf(SITE, { depth: 0 })).paths).toEqual(['/docs/']);
    expect((await mapOf(SITE, { include: ['refund'] })).paths).toEqual(['/docs/', '/docs/refunds']);
  });

  test('ranks by path and title, and then cuts', async () => {
    const routes = {
      '/sitemap.xml': urlset('/policy/privacy', '/about', '/help/refunds-and-returns-explained', '/refund-policy'),
    };
    const { paths } = await mapOf(routes, { sources: ['sitemap'], search: 'the refund policy' }, '/');
    expect([paths[0], paths.at(-1), paths.length]).toEqual(['/refund-policy', '/about', 4]);
    expect((await mapOf(SITE, { search: 'policy', limit: 1 })).paths).toEqual(['/docs/refunds']);
  });

  test("finds a generator's list on a site whose theme hides its marks", async () => {
    const routes = { '/': page('Home'), '/docs.json': '{"navigation":{"pages":["start"]}}' };
    expect((await mapOf(routes, {}, '/')).byPath['/start'].sources).toEqual(['mintlify']);
  });

  test('starts from a sitemap', async () => {
    expect((await mapOf(SITE, { sources: ['sitemap'] }, '/maps/all.xml')).paths).toContain('/blog/post');
  });

  test('does not read a long sitemap page by page, and says so', async () => {
    const warnings = [];
    const routes = {
      '/': page('Home'),
      '/sitemap.xml': urlset(...Array.from({ length: 2500 }, (_, index) => `/p/${index}`)),
    };
    const { site, paths } = await mapOf(routes, { onWarning: (message) => warnings.push(message) }, '/');
    expect([paths.length, paths.at(-1)]).toEqual([2501, '/p/2499']);
    expect(site.requests.filter(({ url }) => url.startsWith('/p/'))).toEqual([]);
    expect(warnings).toEqual([expect.stringContaining('2500 pages')]);
  });

  test('throws for a site that gives nothing, and when cancelled', async () => {
    await expect(mapOf({})).rejects.toThrow('404');
    await expect(mapOf(SITE, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'ABORTED' });
  });
});

describe('the command', () => {
  const run = (args, options) => sitesift(['map', '--tier', 'http', '--retries', '0', ...args], options);

  test('adds the Wayback index and a log', async () => {
    const site = await serve({ '/': page('Home'), '/cdx': file('[["original"],["@/old"],["@/both"]]') });
    const cwd = folder({ 'access.log': '::1 - - [10/Oct/2026:13:55:36 -0700] "GET /both HTTP/1.1" 200 5\n' });
    const args = [
      site.url,
      '--json',
      '--sources',
      'wayback',
      '--wayback-endpoint',
      `${site.url}/cdx`,
      '--log',
      'access.log',
    ];
    const { stdout, code } = await run(args, { cwd });
    expect([code, jsonLines(stdout)]).toEqual([
      0,
      [
        { url: `${site.url}/old`, sources: ['wayback'] },
        { url: `${site.url}/both`, sources: ['wayback', 'log'] },
      ],
    ]);
  });

  test('checks a list as written, across hosts, and exits 3 when a page fails', async () => {
    const moved = await serve({ '/new': linking('New', '/never') });
    const site = await serve({ '/old?b=1&a=2': redirect(`${moved.url}/new`, 301), '/broken': reply('', {}, 500) });
    const cwd = folder({ 'old.txt': `${site.url}/old?b=1&a=2\n${site.url}/gone\n${site.url}/broken\n` });
    const { stdout, code } = await run(['--input', 'old.txt'], { cwd });
    expect(stdout.replaceAll(site.url, '')).toBe(
      `/old?b=1&a=2\t200\t301 to ${moved.url}/new\n/gone\t404\tdead\n/broken\t500\tHTTP_ERROR\n`,
    );
    expect([code, moved.requests.map(({ url }) => url)]).toEqual([3, ['/robots.txt', '/new']]);
  });

  test.each([
    ['lines', '@/\n@/a/b?x=1&y=2\n@/a-z\n'],
    [
      'csv',
      `url,sources,title,lastmod\n@/,links,'=1+[1],\n@/a/b?x=1&y=2,"sitemap; links",B,2026-01-02\n@/a-z,links,Z,\n`,
    ],
    [
      'tree',
      '- [HOST](@/): =1+\\[1\\]\n  - a/\n    - b/\n      - [?x=1\\&y=2](@/a/b?x=1&y=2): B\n  - [a-z](@/a-z): Z\n',
    ],
    [
      'xml',
      '<?xml version="1.0" encoding="UTF-8"?>\n<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n<url><loc>@/</loc></url>\n<url><loc>@/a/b?x=1&amp;y=2</loc><lastmod>2026-01-02</lastmod></url>\n<url><loc>@/a-z</loc></url>\n</urlset>\n',
    ],
  ])('writes %s', async (format, expected) => {
    const site = await serve({
      '/': linking('=1+[1]', '/a-z', '/a/b?x=1&y=2'),
      '/a/b': page('B'),
      '/a-z': page('Z'),
      '/sitemap.xml': '<urlset><url><loc>/a/b?x=1&amp;y=2</loc><lastmod>2026-01-02</lastmod></url></urlset>',
    });
    const { stdout, code } = await run([site.url, '--format', format]);
    expect([code, stdout.replaceAll(site.url, '@').replace(new URL(site.url).host, 'HOST')]).toEqual([0, expected]);
  });

  test('splits a sitemap of more than 50,000 URLs, which diff still reads', async () => {
    const paths = Array.from({ length: 50_001 }, (_, index) => `@/${index}`);
    const site = await serve({ '/sitemap.xml': file(paths.join('\n')) });
    const cwd = folder({ 'old.txt': paths.slice(0, -1).join('\n').replaceAll('@', site.url) });
    await run([site.url, '-o', 'map.xml'], { cwd });
    expect(readdirSync(cwd).sort()).toEqual(['map-1.xml', 'map-2.xml', 'map.xml', 'old.txt']);
    expect(readFileSync(join(cwd, 'map.xml'), 'utf8')).toContain(`<sitemap><loc>${site.url}/map-2.xml</loc></sitemap>`);
    expect((await sitesift(['diff', 'old.txt', 'map.xml'], { cwd })).stdout).toBe(`+ ${site.url}/50000\n`);
  });

  test('exits 1 and keeps an earlier file when nothing is found', async () => {
    const site = await serve({ '/robots.txt': 'User-agent: *\nDisallow: /' });
    const cwd = folder({ 'map.txt': 'earlier' });
    const { code, stderr } = await run([site.url, '-o', 'map.txt'], { cwd });
    expect([code, readFileSync(join(cwd, 'map.txt'), 'utf8')]).toEqual([1, 'earlier']);
    expect(stderr).toContain('robots.txt forbids the start URL');
  });

  test.each([
    [['--sources', 'sitemap,banana'], 2, '"banana" is not a source'],
    [['--json', '--format', 'csv'], 2, 'ask for different things'],
    [['--log', 'missing.log'], 1, 'no such file'],
  ])('refuses %j before any request', async (args, exit, message) => {
    const site = await serve({});
    const { code, stderr } = await run([site.url, ...args]);
    expect([code, stderr, site.requests]).toEqual([exit, expect.stringContaining(message), []]);
  });
});

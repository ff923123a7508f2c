import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseRobots, RobotsCache } from '../../src/fetch/index.js';
import { HttpClient } from '../../src/net/index.js';
import { redirect, reply, serve } from '../support/server.js';

const forAll = (...rules) => `User-agent: *\n${rules.join('\n')}\n`;

describe('rules', () => {
  test.each([
    ['a prefix matches', forAll('Disallow: /shop'), '/shopping', false],
    ['paths keep their case', forAll('Disallow: /shop'), '/Shop', true],
    ['the longest rule wins', forAll('Allow: /shop/open', 'Disallow: /shop'), '/shop/open/1', true],
    ['the longest rule wins in any order', forAll('Allow: /', 'Disallow: /shop'), '/shop', false],
    ['Allow wins a tie', forAll('Disallow: /shop', 'Allow: /shop'), '/shop', true],
    ['an empty rule does nothing', forAll('Disallow:'), '/', true],
    ['* spans folders', forAll('Disallow: /*/edit'), '/a/b/edit/c', false],
    ['$ anchors', forAll('Disallow: /*.pdf$'), '/a.pdf?page=2', true],
    ['$ finds the last occurrence', forAll('Disallow: /*.pdf$'), '/a.pdf/b.pdf', false],
    ['$ is literal elsewhere', forAll('Disallow: /a$b'), '/a$b', false],
    ['an escaped * is literal', forAll('Disallow: /a%2Ab'), '/a*b', false],
    ['an escaped * is no wildcard', forAll('Disallow: /a%2Ab'), '/axb', true],
    ['the query counts', forAll('Disallow: /*?sort='), '/list?sort=price', false],
    ['a bare ? counts', forAll('Disallow: /*?'), '/list?', false],
    ['the fragment does not count', forAll('Disallow: /*?'), '/list#a?b', true],
    ['UTF-8 matches its escapes', forAll('Disallow: /café'), '/caf%c3%a9', false],
    ['escaped letters match plain ones', forAll('Disallow: /%73hop'), '/shop', false],
    ['an escaped slash is no slash', forAll('Disallow: /a%2Fb'), '/a/b', true],
    ['a space matches its escape', forAll('Disallow: /my files'), '/my files/1', false],
    ['robots.txt itself is open', forAll('Disallow: /'), '/robots.txt', true],
    ['comments end a rule', forAll('Disallow: /shop # closed'), '/shop', false],
    ['rules before a group do nothing', 'Disallow: /\n', '/', true],
    ['our group replaces *', `${forAll('Disallow: /')}User-agent: SiteSift/2.0\nDisallow: /x`, '/', true],
    ['our empty group replaces *', `${forAll('Disallow: /')}User-agent: sitesift\n`, '/', true],
    ['a longer name is not ours', 'User-agent: sitesift-news\nDisallow: /', '/', true],
    [
      'groups merge',
      'User-agent: sitesift\nDisallow: /a\nUser-agent: x\nAllow: /\nUser-agent: sitesift\nDisallow: /b',
      '/b',
      false,
    ],
    ['Sitemap does not split a group', 'User-agent: sitesift\nSitemap: /s.xml\nUser-agent: x\nDisallow: /', '/', false],
    ['a byte-order mark and CR line ends', '\ufeffUSER-AGENT : *\rDISALLOW : /', '/', false],
  ])('%s', (_, file, path, allowed) => {
    expect(parseRobots(file).allows(`https://example.com${path}`)).toBe(allowed);
  });

  test('Crawl-delay belongs to the agents above it', () => {
    const file = 'User-agent: *\nCrawl-delay: 0.5\n\nUser-agent: slowbot\nCrawl-delay: 30\nDisallow: /x';
    expect(parseRobots(file).crawlDelayMs).toBe(500);
    expect(parseRobots(file, 'slowbot').crawlDelayMs).toBe(30_000);
    expect(parseRobots(forAll('Crawl-delay: soon')).crawlDelayMs).toBeUndefined();
  });

  test('patterns match as the same regular expression does', () => {
    const text = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });
    fc.assert(
      fc.property(text('a', 'b', '*'), fc.constantFrom('', '$'), text('a', 'b'), (pattern, end, path) => {
        const isMatch = new RegExp(`^${pattern.replaceAll('*', '.*')}${end}`).test(path);
        expect(parseRobots(forAll(`Disallow: /${pattern}${end}`)).allows(`https://example.com/${path}`)).toBe(!isMatch);
      }),
    );
  });
});

describe('fetching', () => {
  const robotsOf = (site) => new RobotsCache(new HttpClient({ retries: 0 })).of(`${site.url}/page`);

  test.each([
    [404, true],
    [403, true],
    [429, false],
    [503, false],
  ])('status %i', async (status, allowed) => {
    const robots = await robotsOf(await serve({ '/robots.txt': reply(forAll('Disallow: /page'), {}, status) }));
    expect(robots.allows('/page')).toBe(allowed);
    expect(robots.unreachable?.status).toBe(allowed ? undefined : status);
  });

  test('follows redirects, resolves sitemaps, and asks once', async () => {
    const site = await serve({
      '/robots.txt': redirect('/r/rules'),
      '/r/rules': `${forAll('Disallow: /a')}Sitemap: map.xml`,
    });
    const cache = new RobotsCache(new HttpClient());
    const [robots] = await Promise.all([cache.of(`${site.url}/a`), cache.of(`${site.url}/b`)]);
    expect([robots.allows('/a'), robots.sitemaps, site.requests.length]).toEqual([false, [`${site.url}/r/map.xml`], 2]);
  });

  test('a redirect loop counts as no file', async () => {
    expect((await robotsOf(await serve({ '/robots.txt': redirect('/robots.txt') }))).allows('/a')).toBe(true);
  });

  test('obeys the start of a huge file', async () => {
    const file = forAll(`# ${'x'.repeat(510_000)}`, 'Disallow: /a', `Disallow: /${'b'.repeat(2_000_000)}`);
    const robots = await robotsOf(await serve({ '/robots.txt': file }));
    expect([robots.allows('/a'), robots.allows('/b')]).toEqual([false, true]);
  });
});

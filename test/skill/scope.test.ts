import { expect, test } from 'vitest';
import { docsRootOf } from '../../src/skill/sources/docs-root.js';
import { createLeaveOut } from '../../src/skill/sources/leave-out.js';

test.each([
  ['https://a.test/docs/guide/intro', ['/', '/pricing'], '/docs/'],
  ['https://a.test/docs', ['/', '/pricing'], '/docs/'],
  ['https://a.test/docs/en/2.0/guide/intro', [], '/docs/en/2.0/'],
  ['https://docs.a.test/guide/intro', ['/guide/more'], '/'],
  [
    'https://a.test/tool/guide/intro.html',
    ['/tool/', '/tool/guide/more.html', '/tool/guide/last.html', '/tool/guide/x.html'],
    '/tool/',
  ],
  ['https://a.test/learn/a/intro', ['/', '/learn/a/x', '/learn/b/y', '/learn/c/z', '/learn/d'], '/learn/'],
  ['https://a.test/guide/intro.html', ['/index.html', '/api.html', '/guide/more.html'], '/'],
])('the docs of %s', (url, links, root) => {
  expect(
    docsRootOf(
      url,
      links.map((link) => new URL(link, url).href),
    ),
  ).toBe(new URL(root, url).href);
});

test.each([
  ['blog/2024/hello', 'blog'],
  ['privacy.html', 'legal'],
  ['print.html', 'all-in-one pages'],
  ['about/license/', 'legal'],
  ['fr/guide', 'other languages'],
  ['docs/v1/guide', 'other versions'],
  ['_modules/acme/auth.html', 'generated lists'],
  ['guide/cookies', undefined],
  ['recipes/blog', undefined],
  ['api/v1/users', undefined],
  ['dev/contributing.html', undefined],
  ['id.html', undefined],
])('%s is left out as %s', (path, reason) => {
  expect(createLeaveOut('', ['guide/a', 'guide/b', 'fr/', 'v1/'])(path)).toBe(reason);
});

test('the edition that is kept is that of the start page, or of most of its links', () => {
  expect(['de/a', 'en/a'].map(createLeaveOut('de/', ['en/a', 'en/b']))).toEqual([undefined, 'other languages']);
  expect(['v2/a', 'v1/a'].map(createLeaveOut('', ['v2/a', 'v2/b', 'v1/']))).toEqual([undefined, 'other versions']);
});

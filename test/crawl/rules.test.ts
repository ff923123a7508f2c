import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { matchesAny, normaliseUrl, Scope, splitFragment } from '../../src/crawl/index.js';
import { isEndlessPath } from '../../src/crawl/rules/traps.js';

describe('normaliseUrl', () => {
  test.each([
    ['HTTP://Example.COM:80/a/../b#part', 'http://example.com/b'],
    ['https://me:secret@example.com/%7eme/%c3%a9?', 'https://example.com/~me/%C3%A9'],
    ['https://example.com/?b=2&utm_source=x&a=1&a=0&fbclid=y', 'https://example.com/?a=1&a=0&b=2'],
    ['https://example.com/a;jsessionid=12AB?ref=main', 'https://example.com/a?ref=main'],
    ['https://example.com/a%2Fb', 'https://example.com/a%2Fb'],
    ['https://example.com/#/guide?id=setup', 'https://example.com/#/guide'],
    ['https://example.com/#!guide', 'https://example.com/#!guide'],
    ['https://example.com/#/', 'https://example.com/'],
    ['mailto:someone@example.com', undefined],
  ])('%s', (url, expected) => expect(normaliseUrl(url)).toBe(expected));

  test('changes nothing the second time', () => {
    fc.assert(
      fc.property(fc.webUrl({ withFragments: true, withQueryParameters: true }), (url) => {
        const once = normaliseUrl(url);
        expect(normaliseUrl(once)).toBe(once);
      }),
    );
  });

  test('a route keeps its own fragment apart', () => {
    expect(splitFragment('https://example.com/#/guide#setup')).toEqual(['https://example.com/#/guide', 'setup']);
  });
});

test('a scope holds its folder by either scheme, and subdomains only when asked', () => {
  const urls = [
    'https://www.example.com/docs',
    'http://www.example.com/docs/a?b=/c',
    'https://api.example.com/x',
    'https://www.example.com/docs-old/a',
    'https://example.com/blog',
    'https://notexample.com/docs/',
    'https://example.com.evil.test/docs/',
  ];
  const held = (subdomains) => {
    const scope = new Scope(subdomains);
    scope.add('https://www.example.com/docs/');
    return urls.filter((url) => scope.folderFor(url));
  };
  expect(held(false)).toEqual(urls.slice(0, 2));
  expect(held(true)).toEqual(urls.slice(0, 3));
});

test.each([
  ['/blog/', true],
  ['/blog/*', true],
  ['**/blog/**', true],
  ['/docs/**/blog/*.html', true],
  ['^/blog/', false],
  ['^/docs/', true],
  ['*.html$', true],
  ['*.htm$', false],
  ['café', true],
  ['example', false],
  ['https://example.com/docs/*', true],
])('the pattern %s', (pattern, expected) => {
  expect(matchesAny('https://example.com/docs/blog/caf%C3%A9.html', [pattern])).toBe(expected);
});

test.each([
  ['/a/b/a/b/a/b/c', true],
  ['/more/more/more/more/', true],
  ['/docs/docs/intro', false],
  ['/api/client/client/client', false],
  ['/2020/01/01/01/01/post', false],
])('whether %s is an endless path', (path, expected) => {
  expect(isEndlessPath(`https://example.com${path}`)).toBe(expected);
});

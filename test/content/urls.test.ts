import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createResolver } from '../../src/content/urls.js';
import { tryParseUrl } from '../../src/core/index.js';

const BASE = 'https://site.example:8443/a/b?c';

test('the shortcut for simple links agrees with the URL parser', () => {
  const start = fc.constantFrom(
    '/',
    '//',
    'https://a.example/',
    'http://A.example/',
    'https://a.example:443/',
    'https://1.2/',
    '',
  );
  const rest = fc.array(fc.constantFrom(...'a/.?#&=:;~ %é\\', '..', '%2e'), { maxLength: 8 });
  fc.assert(
    fc.property(start, rest, (first, others) => {
      const reference = first + others.join('');
      fc.pre(reference !== '' && !/^ *a+[.a]*:/.test(reference));
      expect(createResolver(BASE)(reference)).toBe(tryParseUrl(reference, BASE)?.href);
    }),
    { numRuns: 2000 },
  );
});

test('a place on a page resolves as the standard says, though the page is parsed once', () => {
  const base = 'https://example.com/docs/a.html?x=1#old';
  const resolve = createResolver(base);
  for (const page of ['', '.', '..', 'b.html', '../b/', './c/..', '//other.example', '//other.example/.'])
    for (const place of ['#one', '#two.a:b-c']) expect(resolve(page + place)).toBe(new URL(page + place, base).href);
});

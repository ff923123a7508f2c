import { expect, test } from 'vitest';
import { parse } from '../../src/extract/index.js';
import { compileNext } from '../../src/scrape/next.js';

const nextIn = (html) => compileNext('auto', false)(parse(html, { url: 'https://shop.example/' }));

test.each([
  '<link rel=next href=2><a class=next href=slide>Slide</a>',
  '<a href=post>Next steps for our shop</a><a href=2>Next ›</a>',
  '<a href=#>Next</a><a href=2 aria-label="Go to next page"></a>',
  '<li class=prev><a href=0>«</a><li class=pager-next><a href=2>»</a>',
  '<a href=2>›</a><a href=9>»</a>',
])('--next auto finds the link in %s', (html) => {
  expect(nextIn(html)).toBe('https://shop.example/2');
});

test('--next auto finds none on the last page', () => {
  expect(nextIn('<a href=1>Previous</a><span class=next>Next</span><a href=js>Next.js</a>')).toBeUndefined();
});

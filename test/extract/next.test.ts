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

const nextFrom = (path, html) => compileNext('auto', false)(parse(html, { url: `https://shop.example${path}` }));

test.each([
  ['/toys', '<p><b>1</b> <a href="?p=2">2</a> <a href="?p=3">3</a>', '/toys?p=2'],
  ['/toys?p=2', '<p><a href="?p=1">1</a> 2 <a href="?p=3">3</a>', '/toys?p=3'],
  [
    '/toys/page/2/',
    '<ul><li><a href="/toys/">1</a><li class=active><a href=x>2</a><li><a href="../3/">3</a></ul>',
    '/toys/page/3/',
  ],
  [
    '/s?from=80',
    '<nav class=pagination><a href="?from=70">8</a><a href="?from=80">9</a><a href="?from=90">10</a></nav>',
    '/s?from=90',
  ],
])('--next auto follows bare page numbers from %s', (path, html, next) => {
  expect(nextFrom(path, html)).toBe(`https://shop.example${next}`);
});

test.each([
  ['the last page', '<p class=pager><a href="?p=1">1</a> <a href="?p=2">2</a> <b>3</b>'],
  ['sizes', '<p><b>1</b> <a href="?size=2">2</a> <a href="?size=3">3</a>'],
  ['a calendar', '<table><tr><td>1<td><a href="/toys/2">2</a><td>3<td>4</table>'],
  ['counts of comments', '<p><span>1</span> <a href="/post/comments">2</a>'],
])('--next auto follows no number in %s', (_kind, html) => {
  expect(nextFrom('/toys', html)).toBeUndefined();
});

const SLIDE = '<ul class="promo-carousel"><li class="is-next"><a href="/join">Join the club</a></li></ul>';

test.each([
  [`${SLIDE}<a href="/2"><span>Go to next page</span><span>Next</span></a>`, 'https://shop.example/2'],
  ['<div class="slider"><a href="/photo/2">Next</a></div><a href="/2">Next</a>', 'https://shop.example/2'],
  [SLIDE, undefined],
])("--next auto passes over a slide show's next in %s", (html, next) => {
  expect(nextIn(html)).toBe(next);
});

import { expect, test } from 'vitest';
import { convert } from '../../src/convert.js';

// Sizes at which a quadratic step, or recursion without a bound, would not finish.
const N = 30_000;
const numbered = (make, count = N) => Array.from({ length: count }, (_, index) => make(index)).join('');

const PAGES = {
  ...Object.fromEntries(
    [
      '<div>',
      '<b>',
      '<blockquote>',
      '<ul><li>',
      '<table><tr><td>',
      '<div class="note">',
      '<span class="math">',
      '<pre>',
      '<code>',
      '<h2><span>',
    ].map((tag) => [`nested ${tag}`, `${tag}w `.repeat(N)]),
  ),
  ...Object.fromEntries(
    [
      '<p>w</p>',
      '<li>w',
      '<b>w.</b>x <i>*</i> ',
      '<a href="/a">w</a> ',
      '<pre>w</pre>',
      '<div hidden>x</div>w<br>',
      '<img src="a"><noscript><img src="a"></noscript>w ',
      '<span class="MathJax_Preview"></span>w ',
    ].map((html) => [`siblings ${html}`, html.repeat(N)]),
  ),
  'a wide and long table': `<table><tr>${'<th rowspan="0">w'.repeat(N / 2)}${'<tr><td>w'.repeat(N / 2)}</table>`,
  footnotes: `<p>${numbered((n) => `<sup><a href="#n${n}">1</a></sup>`)}</p><ol>${numbered((n) => `<li id="n${n}">w`)}</ol>`,
  tabs: `<div>${numbered((n) => `<button role="tab" aria-controls="p${n}">t</button>`)}</div>${numbered((n) => `<div id="p${n}" hidden>w</div>`)}`,
};

test.each(Object.keys(PAGES))('%s keeps its text', (name) => {
  const { markdown } = convert(PAGES[name], { full: true });
  expect(markdown.match(/\bw\b/g)).toHaveLength(N);
  expect(markdown.length).toBeLessThan(N * 200);
});

test('a span of a billion is no wider than its neighbours', () => {
  const html = '<table><tr><th>A<th>B<tr><td colspan="1000000000" rowspan="1000000000">wide</table>';
  expect(convert(html, { full: true }).markdown).toBe('| A | B |\n| --- | --- |\n| wide |  |');
});

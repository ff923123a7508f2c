import { expect, test } from 'vitest';
import { choose } from '../../../src/content/main/choose.js';
import { Layout } from '../../../src/content/main/layout.js';
import { outline } from '../../../src/content/main/outline.js';
import { textOf } from '../../../src/content/main/prune.js';
import { preparePage } from '../../../src/content/prepare.js';
import { parseHtml } from '../../../src/dom/index.js';
import { links } from './site.js';

const FILLER = 'and so the tide came in over the flats, as it always does, and went out again.';
const text = (label, score = 99) => `<p>${label}=${score} ${FILLER}</p>`;

/** Runs the rules on scores that the page itself states, as `label=percent`. Gives the labels that stay. */
function kept(body, { keep = 'normal', head = '', url = 'https://harbour.example/a' } = {}) {
  const { root, signals } = preparePage(parseHtml(`${head}<nav>${links(90, 'menu')}</nav>${body}`), { url });
  const layout = new Layout(outline(root), signals);
  const stated = layout.outline.blocks.map((block) => /(\w+)=(\d+)/.exec(textOf(block)));
  const selection = choose(
    layout,
    Float32Array.from(stated, (match) => Number(match?.[2] ?? 0) / 100),
    keep,
  );
  return stated.flatMap((match, index) => (match && selection.has(index) ? match[1] : [])).join(' ');
}

test.each([
  ['table', (a, b) => `<table><tr><th>a=${a}<th>b=${a}<tr><td>c=${a}<td>d=${b}</table>`],
  ['list', (a, b) => `<ul><li>a=${a}<li>b=${a}<ul><li>c=${a}</ul><li>d=${b}</ul>`],
  ['definition list', (a, b) => `<dl><dt>a=${a}<dd>b=${a}<dt>c=${a}<dd>d=${b}</dl>`],
  ['figure', (a, b) => `<figure><p>a=${a}<p>b=${a}<p>c=${a}<figcaption>d=${b}</figcaption></figure>`],
  ['callout', (a, b) => `<div class="admonition note"><p>a=${a}<p>b=${a}<p>c=${a}<p>d=${b}</div>`],
])('a %s stays or goes whole', (_, unit) => {
  expect(kept(`<div>${text('p')}</div>${unit(90, 1)}`)).toBe('p a b c d');
  expect(kept(`<div>${text('p')}</div>${unit(1, 90)}`)).toBe('p');
});

test('a table or list that only lays the page out is not one piece', () => {
  expect(kept(`<table><tr><td><h2>x=1</h2>${text('a', 1)}<td>${text('b')}${text('c')}</table>`)).toBe('b c');
  const item = (a, b) => `<li><div>${a}=99 ${FILLER}</div><div>${b}=1</div></li>`;
  expect(kept(`<ul>${item('a', 'b')}${item('c', 'd')}</ul>`)).toBe('a c');
});

test.each([
  ['<div class="scroll">', 'p q a b c d r'],
  ['<div id="consent-settings">', 'p q r'],
  ['<dialog open>', 'p q r'],
])('a table that interrupts the text in %s gives "%s"', (box, expected) => {
  const table = `${box}<table><tr><th>a=1<th>b=1<tr><td>c=1<td>d=1</table></${/\w+/.exec(box)}>`;
  expect(kept(`<div>${text('p')}${text('q')}${table}${text('r')}</div>`)).toBe(expected);
});

test('a kept section keeps its headings, and an emptied one loses them', () => {
  const body = `<div><h2>a=1</h2><h3>b=1</h3>${text('c')}<h3>d=99</h3>${text('e', 0)}<h2>f=1</h2>${text('g')}</div>`;
  expect(kept(body)).toBe('a b c f g');
});

test("a side box's heading is not taken for that of the text after it", () => {
  expect(kept(`<div><h2>a=1</h2>${text('b', 0)}</div><div>${text('c')}</div>`)).toBe('c');
});

test("the page's h1 stays, and a logo's does not", () => {
  const rest = `${links(5, 'tag')}<div>${text('b')}</div>`;
  expect(kept(`<h1>a=1</h1>${rest}`)).toBe('a b');
  expect(kept(`<h1><a href="/">a=1</a></h1>${rest}`)).toBe('b');
});

test('a second layout of the same text goes, and a quotation of it stays', () => {
  const [wide, narrow] = ['wide', 'narrow'].map((name) => `<div class="${name}">${text('a')}${text('b')}</div>`);
  expect(kept(wide + narrow)).toBe('a b');
  expect(kept(`<blockquote>${text('a')}</blockquote>${wide}`)).toBe('a a b');
});

test('comments under a bare title are the content', () => {
  const comment = (label) =>
    `<div class="comment"><div>reader</div><div>today</div><div>${text(label).repeat(6)}</div></div>`;
  const labels = kept(`<h1>t=99</h1>${comment('a')}${comment('b')}`, {
    head: '<meta property="og:type" content="article">',
  });
  expect(labels).toBe('t a a a a a a b b b b b b');
});

test('when no block is likely, the likeliest stay', () => {
  expect(kept(`<div>${text('a', 20)}${text('b', 15)}</div><div>${text('c', 1)}</div>`)).toBe('a b');
});

test('keep moves the bar', () => {
  const body = [99, 99, 99, 60, 20, 1].map((score, at) => `<div>${text('abcdef'[at], score)}</div>`).join('');
  expect(['less', 'normal', 'more'].map((keep) => kept(body, { keep }))).toEqual(['a b c', 'a b c d', 'a b c d e']);
});

test('comments go from an article and stay in a thread', () => {
  const comment = (label, score) => `<div class="comment"><div>reader</div>${text(label, score)}</div>`;
  const body = `<h1>t=99</h1><div>${text('p').repeat(6)}</div><div class="comments">${comment('a', 90)}${comment('b', 10)}</div>`;
  const head = '<meta property="og:type" content="article">';
  expect(kept(body, { head })).toBe('t p p p p p p');
  expect(kept(body, { head, url: 'https://forum.harbour.example/4' })).toBe('t p p p p p p a b');
});

test('a story that scores far below its comments stays when they go', () => {
  const story = ['a', 'b', 'c', 'd', 'e', 'f'].map((label) => text(label, 10)).join('');
  const comments = ['w', 'x', 'y', 'z'].map((label) => `<div><div>name</div>${text(label)}</div>`).join('');
  const head = '<meta property="og:type" content="article">';
  expect(kept(`<h1>t=99</h1><div>${story}</div><div id="comments">${comments}</div>`, { head })).toBe('t a b c d e f');
});

import { expect, test } from 'vitest';
import { convert } from '../../src/content/index.js';

const TEXT = `<p>${'The ferry left the yard on Tuesday, after four months of repairs. '.repeat(4)}</p>`;
const meta = (name, content) => `<meta property="${name}" content="${content}">`;
const linked = (value) => `<script type="application/ld+json">${JSON.stringify(value)}</script>`;
const metadataOf = (head, body, url = 'https://www.harbourpost.example/ferry') =>
  convert(`<html><head>${head}</head><body>${body}</body></html>`, { url }).metadata;
const underHeading = (lines, head = '') =>
  metadataOf(`<title>Ferry returns</title>${head}`, `<h1>Ferry returns</h1>${lines}${TEXT}`);

test.each([
  ['Ferry returns | Harbour Post', '<h1>Ferry returns</h1>', 'Ferry returns'],
  [
    'Ferry returns to the island in 2025',
    '<h1>The ferry returns to the island</h1>',
    'The ferry returns to the island',
  ],
  ['Models — Toolkit 3.2 documentation', '<h1><a href="/">Toolkit 3.2 documentation</a></h1><h1>Models</h1>', 'Models'],
  ['Ownership - The Toolkit Book', '<h1>The Toolkit Book</h1><h2>Ownership</h2>', 'Ownership'],
  ['Getting started - Toolkit', '<p>Text</p>', 'Getting started'],
  ['Harbour Post | Ferry returns', '<p>Text</p>', 'Ferry returns'],
  ['Ferry returns', '<h1>Subscribe today</h1>', 'Ferry returns'],
  ['フェリーが運航を再開｜港新聞', '<h1>フェリーが運航を再開</h1>', 'フェリーが運航を再開'],
  ['', '<h1>Only a heading</h1>', 'Only a heading'],
])('the title of "%s" over %s', (title, body, expected) => {
  expect(metadataOf(`<title>${title}</title>`, body).title).toBe(expected);
});

test("the site's name is what the title adds to the heading", () => {
  expect(metadataOf('<title>Models — Toolkit 3.2 documentation</title>', '<h1>Models</h1>').site).toBe(
    'Toolkit 3.2 documentation',
  );
  expect(metadataOf('<title>Ferry returns - at last</title>', '<h1>Ferry returns - at last</h1>').site).toBeUndefined();
});

test.each([
  ['<p>By Ada Quill</p>', 'Ada Quill'],
  ['<p>3 May 2024 · by Ada Quill · 4 min read</p>', 'Ada Quill'],
  ['<div>Written by</div><div>Ada Quill</div>', 'Ada Quill'],
  ['<p>By <a href="/a">Ada Quill</a> and <a href="/b">Ben Rope</a></p>', 'Ada Quill, Ben Rope'],
  ['<p>Von Jörg Übel</p>', 'Jörg Übel'],
  ['<p>作者：王小明</p>', '王小明'],
  ['<div class="author"><span>Ada Quill</span> <span>Shipping Editor</span></div>', 'Ada Quill'],
  ['<a href="/members/knots.4/">K</a> <a href="/members/knots.4/">knots</a>', 'knots'],
  ['<p>Reviewed by <a href="/author/ben">Ben Rope</a></p><p>By Ada Quill</p>', 'Ada Quill'],
  ['<p>By the end of the week it was over</p>', undefined],
  ['<p>Photo by Ben Rope</p>', undefined],
])('the author in %s', (lines, expected) => {
  expect(underHeading(lines).author).toBe(expected);
});

test('a declared author wins, unless it is the site itself', () => {
  const site = meta('og:site_name', 'Harbour Post');
  const byline = '<p>By Ada Quill</p>';
  expect(underHeading(byline, site + linked({ '@type': 'NewsArticle', author: { name: 'Ben Rope' } })).author).toBe(
    'Ben Rope',
  );
  expect(underHeading(byline, site + meta('author', 'Harbour Post Ltd')).author).toBe('Ada Quill');
  expect(underHeading('', site + meta('author', 'Harbour Post Ltd')).author).toBe('Harbour Post Ltd');
});

test.each([
  ['<p>May 3, 2024</p>', '2024-05-03'],
  ['<p>3. März 2024</p>', '2024-03-03'],
  ['<p>2024年5月3日</p>', '2024-05-03'],
  ['<time datetime="2024-05-03T08:00:00+02:00">yesterday</time>', '2024-05-03T08:00:00+02:00'],
  ['<p>Updated 9 June 2024</p><p>Published 3 May 2024</p>', '2024-05-03'],
  ['<p>Joined: Jan 4, 2011</p><p>Fri May 03, 2024 8:45 am</p>', '2024-05-03'],
  ['<p>03/05/2024</p>', undefined],
])('the date in %s', (lines, expected) => {
  expect(underHeading(lines).published).toBe(expected);
});

test('a declared date wins over a shown one, and the address is the last resort', () => {
  expect(underHeading('<p>May 3, 2024</p>', meta('article:published_time', '2024-05-01')).published).toBe('2024-05-01');
  expect(metadataOf('', TEXT, 'https://harbourpost.example/2024/05/03/ferry').published).toBe('2024-05-03');
});

test('a title is not taken from one of many sections that each have an h1', () => {
  const sections = ['1. Definitions', '2. Syntax', '3. Uses of tide tables'].map((name) => `<h1>${name}</h1>${TEXT}`);
  expect(metadataOf('<title>Tide tables</title>', sections.join('')).title).toBe('Tide tables');
});

test('the lines of a heading are parted by a space', () => {
  expect(metadataOf('<title>Ferry returns</title>', `<h1>Ferry<br>returns</h1>${TEXT}`).title).toBe('Ferry returns');
});

test('meta tags come on request, as written', () => {
  const html = '<meta charset="utf-8"><meta name="Robots" content="a,  b"><meta property="og:x" content=""><p>Text</p>';
  expect(convert(html).metadata).not.toHaveProperty('metaTags');
  expect(convert(html, { metaTags: true }).metadata.metaTags).toEqual([
    { name: 'Robots', content: 'a,  b' },
    { name: 'og:x', content: '' },
  ]);
});

test("a site's name over a post is not its title, nor is a category or a commenter its author", () => {
  const body = `<h1 class="site-title"><a href="/">Harbour notes</a></h1><h2>Ferry returns</h2>
    <p>Posted in <a class="author-box" rel="category tag" href="/category/boats">Island Boats</a></p>${TEXT}
    <div id="comments"><p class="comment-author">Ann Quill</p><p>Good news.</p></div>`;
  const { title, author } = metadataOf('<title>Harbour notes » Ferry returns</title>', body, 'https://a.example/ferry');
  expect([title, author]).toEqual(['Ferry returns', undefined]);
});

test.each([
  ['<span class="published" title="2024-03-05T10:00:00Z"></span>', '2024-03-05T10:00:00Z'],
  ['<aside><time class="published" datetime="2024-03-05"></time><p>Other</p></aside>', undefined],
])('the date in the markup %s', (markup, expected) => {
  expect(underHeading(markup).published).toBe(expected);
});

test.each([
  ['/user/quill', 'quill'],
  ['/user/install.html', undefined],
  ['/user/install/#steps', undefined],
])('the author that a link to %s names', (href, expected) => {
  expect(underHeading(`<p><a href="${href}">quill</a></p>`).author).toBe(expected);
});

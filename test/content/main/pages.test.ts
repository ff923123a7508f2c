import { describe, expect, test } from 'vitest';
import { convert } from '../../../src/content/index.js';
import { inSite, LANGUAGES, links, newsPage, page, paragraph, paragraphs, repeat } from './site.js';

const { English } = LANGUAGES;
const url = 'https://harbour.example/news/ferry-returns';
const markdownOf = (html, options = {}) => convert(html, { url, ...options }).markdown;

test('a story needs no address', () => {
  expect(convert(newsPage(English)).markdown).toBe(markdownOf(newsPage(English)));
});

test.each([
  [
    'a table',
    '<div class="scroll"><table><tr><th>Year</th><th>Trips</th></tr><tr><td>2023</td><td>410</td></tr></table></div>',
    '| 2023 | 410 |',
  ],
  ['code', '<div class="highlight"><pre>ls -l</pre></div>', '```\nls -l\n```'],
  [
    'a figure',
    '<figure><img src="/a.jpg" alt="Hull"><figcaption>Photo: the yard</figcaption></figure>',
    '![Hull](https://harbour.example/a.jpg)\n\nPhoto: the yard',
  ],
  [
    'an image',
    '<div class="wide"><a href="/b.jpg"><img src="/a.jpg" alt="Hull"></a></div>',
    '![Hull](https://harbour.example/a.jpg)',
  ],
  ['a video', '<div class="player"><iframe src="https://www.youtube.com/embed/abc"></iframe></div>', 'watch?v=abc'],
  ['a callout', '<div class="admonition warning"><p>Book ahead.</p></div>', '> Book ahead.'],
  [
    'a list',
    '<ul><li>Hull</li><li><a href="/engine">Engine</a></li><li>Ramp</li></ul>',
    '- Hull\n- [Engine](https://harbour.example/engine)\n- Ramp',
  ],
  ['a short line', '<p>Nobody minded.</p>', 'Nobody minded.'],
  ['a rule', '<hr>', '---'],
])('%s between paragraphs stays', (_, insert, expected) => {
  expect(markdownOf(newsPage(English, insert))).toContain(expected);
});

test.each([
  ['an advert', '<div class="ad-slot"><a href="https://ads.example/"><img src="/zz.jpg" alt="zz"></a></div>'],
  ['related links', `<div class="related-box"><h4>Read more zz</h4>${links(3, 'zz')}</div>`],
  [
    'share links',
    `<ul class="share">${repeat(3, (n) => `<li><a href="https://s${n}.example/">Share zz</a></li>`)}</ul>`,
  ],
])('%s between paragraphs goes', (_, insert) => {
  expect(markdownOf(newsPage(English, insert))).not.toContain('zz');
});

describe('a short page', () => {
  const top = '<div id="top"><a href="/">Harbour Post</a> <a href="/zz">Weather zz</a></div>';
  const foot = '<div id="footer">Printed on the quay zz. <a href="/terms">Terms</a></div>';
  const story = `<h1>Quay closed</h1><p>The quay is shut today.</p><p>Use the slipway.</p>`;
  const expected = '# Quay closed\n\nThe quay is shut today.\n\nUse the slipway.';
  const notice = repeat(
    3,
    () =>
      '<p>We and our partners store small files zz on your device, and read them later, to measure audiences and choose advertisements.</p>',
  );
  const about = repeat(
    3,
    () =>
      '<p>The harbour trust zz looks after two quays, a slipway and a lighthouse, with the help of many volunteers.</p>',
  );

  test.each([
    ['alone', story],
    ['in a plain box', `${top}<div>${story}</div>${foot}`],
    ['in the body', `<nav><a href="/">zz</a></nav>${story}<footer>Printed on the quay zz.</footer>`],
    ['between plain bars', `${top}${story}${foot}`],
    ['in main, above longer small print', `${top}<main>${story}</main><div>${about}</div>`],
    ['in an article, above longer small print', `${top}<article>${story}</article><div>${about}</div>`],
    ['in a plain box, above a longer footer', `${top}<div>${story}</div><div class="site-footer">${about}</div>`],
    [
      'beside a longer side column',
      `<div id="content">${story}</div><div id="sidebar"><h2>About zz</h2>${about}</div>`,
    ],
    ['under a cookie notice', `<div class="cookie-bar">${notice}</div>${top}<div>${story}</div>`],
    [
      'under a nameless cookie notice',
      `<div class="x1"><h2>Your zz choices</h2>${notice}<p>Accept cookies?</p></div><div>${story}</div>`,
    ],
    ['above a dialog', `<div>${story}</div><div role="dialog"><h2>Join zz</h2>${about}</div>`],
    ['with a cookie notice in main', `<main><div id="consent">${notice}</div>${story}</main>`],
    [
      'with share links and a menu in main',
      `<main><nav>${links(2, 'zz')}</nav>${story}<div class="share">${links(2, 'zz')}</div></main>`,
    ],
    [
      'with comments',
      `<main><article>${story}</article><section id="comments"><h2>Comments zz</h2>${about}</section></main>`,
    ],
    ['in a wrapper with a misleading name', `${top}<div class="has-sidebar no-ads modal-ready">${story}</div>${foot}`],
    ['inside a form', `<form id="page">${top}<div>${story}</div>${foot}</form>`],
    ['in a layout table', `<table><tr><td>${links(4, 'zz')}</td><td>${story}</td></tr></table>`],
    ["under the site's own h1", `<header><h1><a href="/">Harbour zz</a></h1></header><div>${story}</div>${foot}`],
  ])('stays whole %s', (_, body) => {
    expect(markdownOf(page('Quay closed', body))).toBe(expected);
  });

  test.each([
    'share-price',
    'social-history',
    'related-work',
    'menu-of-the-day',
    'cookie-recipe',
    'ad-hoc',
    'comment-piece',
    'footer-notes',
    'sidebar-story',
    'promo-history',
    'newsletter-text',
  ])('keeps text in a box named %s', (name) => {
    const box = `<div class="${name}"><h2>Kept heading</h2><p>Kept words, which stand in the story.</p></div>`;
    const html = page(
      'Quay closed',
      `${top}<div><h1>Quay closed</h1>${paragraphs(English, 1, 1)}${box}${paragraphs(English, 2, 1)}</div>${foot}`,
    );
    expect(markdownOf(html)).toContain('## Kept heading\n\nKept words');
  });

  test('keeps whatever ends its text', () => {
    const end =
      '<h2>Times</h2><table><tr><th>Day<th>Open<tr><td>Mon<td>9</table><ul><li><a href="/map">Map</a></ul><img src="/q.png" alt="Quay"><iframe src="https://player.vimeo.com/video/7"></iframe>';
    const markdown = markdownOf(page('Quay closed', `${top}<div>${story}${end}</div>${foot}`));
    for (const part of ['## Times', '| Mon | 9 |', '- [Map]', '![Quay]', 'vimeo.com/7'])
      expect(markdown).toContain(part);
    expect(markdown).not.toContain('zz');
  });

  test('keeps the questions, answers and names of a thread', () => {
    const reply = (n) =>
      `<li class="comment reply"><header><a href="/u/${n}">member${n}</a></header><div>Answer ${n}.</div></li>`;
    const html = page(
      'Which knot?',
      `${top}<div id="thread"><h1>Which knot?</h1><div class="question"><p>${English.sentences[0]}</p></div><ol class="comments">${repeat(3, reply)}</ol></div>${foot}`,
    );
    const markdown = markdownOf(html, { url: 'https://harbour.example/t/which-knot/4' });
    expect(markdown.match(/member\d|Answer \d/g).join('')).toBe(repeat(3, (n) => `member${n}Answer ${n}`));
  });

  test.each([
    ['a word', 'Hello', 'Hello'],
    ['links', `<a href="/a">First</a>`, '[First](https://harbour.example/a)'],
    ['a menu', `<nav><a href="/a">First</a></nav>`, '[First](https://harbour.example/a)'],
    ['an image', '<img src="/a.png" alt="Map">', '![Map](https://harbour.example/a.png)'],
    ['nothing', '', ''],
  ])('that is only %s stays as it is', (_, body, markdown) => {
    expect(markdownOf(body)).toBe(markdown);
  });
});

test('a long page of nothing but links is not left empty', () => {
  const html = page('Index', `<nav>${links(5, 'zz')}</nav><div><h1>Index</h1>${links(200, 'Entry')}</div>`);
  const markdown = markdownOf(html);
  expect(markdown.match(/- \[Entry/g)).toHaveLength(200);
  expect(markdown).not.toContain('zz');
});

test.each([2, 30, 80, 400])('a paragraph said %i times stays each time', (count) => {
  const said = repeat(count, () => `<p>${English.sentences[0]}</p>`);
  for (const body of [`<main>${said}</main>`, inSite(English, `<h1>${English.title}</h1><div>${said}</div>`)])
    expect(markdownOf(page(English.title, body)).match(/left the yard/g)).toHaveLength(count);
});

test('a refrain stays between its verses', () => {
  const song = repeat(5, (n) => `<p>${paragraph(English, n)}</p><div class="refrain">${English.comment}</div>`);
  const html = page(English.title, inSite(English, `<article><h1>${English.title}</h1>${song}</article>`));
  expect(markdownOf(html).match(/a disgrace/g)).toHaveLength(5);
});

test.each(['Related: ', 'READ MORE | ', '<b>Lesen Sie auch:</b> ', 'Читайте также: '])(
  'a headline after the label %s goes from a story',
  (label) => {
    const insert = `<p>${label}<a href="/bridge">${English.teaser} zz</a></p>`;
    expect(markdownOf(newsPage(English, insert))).toBe(markdownOf(newsPage(English)));
  },
);

test('a linked picture of another story goes from between paragraphs', () => {
  const teaser = `<figure><a href="/bridge"><img src="/zz.jpg"><figcaption>${English.teaser} zz</figcaption></a></figure>`;
  expect(markdownOf(newsPage(English, teaser))).not.toContain('zz');
});

test('a long page written by hand keeps its lists of links and its last line', () => {
  const text = `<h1>${English.title}</h1>${paragraphs(English, 1, 12)}<h2>Friends</h2>${links(8, 'Friend')}<p><a href="/t">Thanks, Tom</a></p>`;
  const markdown = markdownOf(
    page('Notes', `<nav>${links(3, 'zz')}</nav>${text}<footer>Printed on the quay zz.</footer>`),
  );
  expect(markdown.match(/\[Friend \d\]|## Friends|Thanks, Tom|zz/g)).toHaveLength(10);
  expect(markdown).not.toContain('zz');
});

test('a page whose style sheet hides everything until a script runs is read', () => {
  const body = `<div class="part"><h2>Times</h2>${English.sentences[0]}</div><div class="part">${English.sentences[1]}</div>`;
  expect(markdownOf(page('Ferry', body, '<style>.part { visibility: hidden }</style>'))).toBe(
    `## Times\n\n${English.sentences[0]}\n\n${English.sentences[1]}`,
  );
});

test('a post is no callout for its class, and its controls go', () => {
  const post = '<div class="message-cell message-info-block"><p>Ahoy.</p><a role="button">Click to expand</a></div>';
  expect(markdownOf(post)).toBe('Ahoy.');
});

test("a short page is not cut down to the site's name in its footer", () => {
  const body = `<div class="content">${paragraphs(English, 1, 4)}</div><div class="footer"><h4>Harbour Post</h4>${links(3, 'zz')}</div>`;
  expect(markdownOf(page('Harbour Post', body)).match(/P\d\./g)).toHaveLength(4);
});

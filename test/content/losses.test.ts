import { expect, test } from 'vitest';
import { convert } from '../../src/convert.js';
import { decide } from '../../src/read/tiers/decide.js';

const PLACES = ['inner basin', 'north quay', 'fuel berth', 'old slipway', 'ferry ramp', 'fish dock'];
const paragraphs = PLACES.map(
  (place) =>
    `At the ${place}, the harbour board agreed on Tuesday to dredge before winter. Work at the ${place} will take three weeks, and boats must leave the ${place} by then.`,
);
const TEXT = paragraphs.join('\n');
const HTML = paragraphs.map((text) => `<p>${text}</p>`).join('');
const TEASER = `<p>${paragraphs[0]}</p>`;
const json = (attributes, data) => `<script ${attributes}>${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>`;
const linked = (data) => json('type="application/ld+json"', { '@type': 'NewsArticle', ...data });
const next = (post) =>
  json('id="__NEXT_DATA__" type="application/json"', { props: { post: { title: 'Dredging', ...post } } });
const story = (body, rest = '', options = {}) =>
  convert(`<title>Dredging</title><nav><a href="/">Home</a></nav><article><h1>Dredging</h1>${body}</article>${rest}`, {
    url: 'https://news.example/dredging',
    ...options,
  });

test('a page that agrees with its data has no issue', () => {
  expect(story(HTML, linked({ articleBody: TEXT, wordCount: 180 }) + next({ content: HTML })).quality).toEqual({
    score: 100,
    issues: [],
  });
});

test.each([
  ['JSON-LD', linked({ articleBody: TEXT })],
  ['JSON-LD that escapes its markup', linked({ articleBody: HTML.replaceAll('<', '&lt;').replaceAll('>', '&gt;') })],
  ['__NEXT_DATA__', next({ content: HTML })],
  ['other JSON', json('type="application/json"', [{ title: { rendered: 'Dredging' }, content: { rendered: HTML } }])],
])('a text that the page does not show is taken from %s', (_name, data) => {
  const { markdown, quality, metadata } = story(TEASER, data);
  expect(markdown.trim()).toBe(`# Dredging\n\n${paragraphs.join('\n\n')}`);
  expect(quality).toMatchObject({ score: 85, issues: ['from-data'] });
  expect(metadata.wordCount).toBeGreaterThan(170);
});

test.each([
  ['is for paying readers', '', linked({ articleBody: TEXT, isAccessibleForFree: false })],
  ['is behind a wall', '<p>Subscribe to continue reading.</p>', linked({ articleBody: TEXT })],
  ['is locked', '', next({ content: HTML, isPremium: true })],
  ['belongs to another page', '', next({ title: 'Tides', content: HTML })],
])('but not when it %s', (_name, wall, data) => {
  expect(story(TEASER + wall, data).markdown).not.toContain('fish dock');
});

test('nor when the caller has left a part out', () => {
  expect(story(`${TEASER}<div>${HTML}</div>`, linked({ articleBody: TEXT }), { remove: 'div' }).markdown).not.toContain(
    'fish dock',
  );
});

test('blocks that look like furniture are kept when the stated text has them', () => {
  const aside = `<footer class="comments">${paragraphs
    .slice(2)
    .map((text) => `<div class="comment">${text}</div>`)
    .join('')}</footer>`;
  const opening = `${TEASER}<p>${paragraphs[1]}</p>`;
  expect(story(opening, aside).markdown).not.toContain('fish dock');
  const { markdown, quality } = story(opening, aside + linked({ articleBody: TEXT }));
  expect(markdown).toContain('fish dock');
  expect(quality.issues).not.toContain('from-data');
});

test('a folded answer is taken from JSON-LD', () => {
  const question = { '@type': 'Question', name: 'When?', acceptedAnswer: { text: '<p>In <b>October</b>.</p>' } };
  const folded = '<h2><button aria-expanded="false">When?</button></h2><div hidden></div>';
  const { markdown } = story(folded + HTML, linked({ '@type': 'FAQPage', mainEntity: [question] }), { full: true });
  expect(markdown).toContain('## When?\n\nIn **October**.');
});

const tabs = `<div role="tablist"><button role="tab" aria-controls="a">North</button><button role="tab" aria-controls="b">South</button></div>
  <div id="a">${HTML}</div><div id="b"></div>`;

test.each([
  [
    'text-in-scripts',
    TEASER,
    next({ body: paragraphs.map((text) => ({ type: 'paragraph', text })) }),
    /only in the page's scripts/,
  ],
  ['text-missing', HTML, linked({ wordCount: 2400 }), /says that it has 2400 words, and 1\d\d were found/],
  ['text-hidden', TEASER, paragraphs.map((text) => `<div hidden><p>${text}</p></div>`).join(''), /hides 1\d\d words/],
  ['panels-unloaded', tabs, '', /1 panel is not in the page: "South"/],
  ['empty-sections', `<h2>Costs</h2><h2>Dates</h2><h2>Maps</h2><h2>Plan</h2>${HTML}`, '', /3 of 4 headings .*"Costs"/],
  ['garbled', HTML.replaceAll('board', 'bÃ¶ardâ€™s'), '', /12 characters are unreadable/],
])('%s says what is missing', (issue, body, data, note) => {
  const { quality } = story(body, data, { full: issue === 'empty-sections' });
  expect(quality.issues[0]).toBe(issue);
  expect(quality.notes.join(' ')).toMatch(note);
  expect(quality.score).toBeGreaterThanOrEqual(60);
});

test('text in scripts calls for a browser, once', () => {
  const evidence = { status: 200, hasScripts: true, quality: { score: 60, issues: ['text-in-scripts'] } };
  expect(decide({ ...evidence, tier: 'http' })).toEqual({ outcome: 'text-in-scripts', next: 'browser' });
  expect(decide({ ...evidence, tier: 'browser' })).toEqual({ outcome: 'ok' });
});

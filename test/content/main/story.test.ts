import { expect, test } from 'vitest';
import { convert } from '../../../src/convert.js';

const paragraphs = (subject, count) =>
  Array.from(
    { length: count },
    (_, n) =>
      `<p>In week ${n + 1} the ${subject} was looked over by the harbour's own engineers, who found little to mend, and who said that it would last for many more years of winter crossings.</p>`,
  ).join('');
const read = (type, body, options) =>
  convert(`<title>Ferry returns</title><meta property="og:type" content="${type}"><main>${body}</main>`, {
    url: 'https://post.example/ferry',
    ...options,
  }).markdown;

test('a story keeps its lead, and loses a link to another story in any language', () => {
  const lead = 'After four months in the yard, the oldest ferry in the fleet is back on the island route.';
  const body = `<header><h1>Ferry returns</h1><p class="teaser">${lead}</p></header><div>${paragraphs('hull', 8)}
    <p>Lea también: <a href="/faro">El faro del norte vuelve a encenderse</a></p>${paragraphs('engine', 8)}</div>`;
  const markdown = read('article', body);
  expect(markdown).toContain(lead);
  expect(markdown).not.toContain('El faro');
  expect(markdown.match(/In week/g)).toHaveLength(16);
  expect(read('article', body, { keep: 'more' })).toContain('El faro');
});

test('a product keeps its price and description, and loses its reviews', () => {
  const review = (n) => `<div class="review"><b>Buyer ${n}</b>${paragraphs(`parcel ${n}`, 2)}</div>`;
  const markdown = read(
    'product',
    `<h1>Ferry returns</h1><p>£20</p><div class="description">${paragraphs('model', 4)}</div>
    <section class="reviews"><h2>Reviews</h2>${[1, 2, 3, 4, 5, 6].map(review).join('')}</section>`,
  );
  expect(markdown.match(/the model/g)).toHaveLength(4);
  expect(markdown).not.toContain('parcel');
  expect(markdown).toContain('£20');
});

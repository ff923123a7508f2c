import fc from 'fast-check';
import { expect, test } from 'vitest';
import { escapeHtml, squash } from '../../src/core/index.js';
import { read } from '../../src/index.js';
import { parseFeed } from '../../src/read/feed.js';
import { toDocument } from '../../src/read/index.js';
import { reply, serve } from '../support/server.js';

const RSS = `<?xml version="1.0"?><?xml-stylesheet href="a.xsl"?><rss version="2.0"><channel><title>Sea & sky</title>
  <image><title>Logo</title></image><item><title>Vec&lt;T&gt; à</title><link>/one</link><author>a@sea.example (Ada)</author>
  <pubDate>Sat, 01 Mar 2025 09:00:00 GMT</pubDate><description>Short</description>
  <content:encoded><![CDATA[<p>High <b>tide</b></p>]]></content:encoded></item></channel></rss>`;
const ATOM = `<feed xmlns="http://www.w3.org/2005/Atom" xml:base="https://sea.example/"><title>Sea &amp; sky</title><entry>
  <title>Vec&lt;T&gt; à</title><link rel="edit" href="edit"/><link href="one"/><author><name>Ada</name><email>a@b</email></author>
  <updated>2025-03-01T09:00:00Z</updated><content type="xhtml"><div><p>High <b>tide</b></p></div></content></entry></feed>`;
const RDF = `<rdf:RDF xmlns="http://purl.org/rss/1.0/"><channel><title>Sea &amp; sky</title></channel><item><title>Vec&lt;T&gt; à</title>
  <link>https://sea.example/one</link><dc:creator>Ada</dc:creator><dc:date>2025-03-01</dc:date>
  <description>High &lt;b>tide&lt;/b></description></item></rdf:RDF>`;

test.each([
  ['RSS', Buffer.from(RSS)],
  ['Atom', Buffer.from(ATOM)],
  ['RSS 1.0', Buffer.from(RDF)],
  ['RSS in Latin-1', Buffer.from(RSS.replace('"1.0"', '"1.0" encoding="ISO-8859-1"'), 'latin1')],
  ['Atom in UTF-16', Buffer.from(`\ufeff${ATOM}`, 'utf16le')],
])('%s becomes a list of entries', async (_name, bytes) => {
  const { markdown, links } = await toDocument({ bytes, name: 'feed.xml' }, { url: 'https://sea.example/feed' });
  expect(markdown).toBe('# Sea & sky\n\n- [Vec\\<T> à](https://sea.example/one) · Ada · 2025-03-01\n\n  High **tide**');
  expect(links.map(({ url }) => url)).toEqual(['https://sea.example/one']);
});

test('a feed is known whatever its type, and other XML is not one', async () => {
  const site = await serve({
    '/feed': RSS,
    '/empty': '<rss><channel><title>Quiet</title></channel></rss>',
    '/other': reply('<feedback>Good</feedback>', { 'content-type': 'text/xml' }),
  });
  expect((await read(`${site.url}/feed`)).markdown).toContain(`](${site.url}/one)`);
  expect((await read(`${site.url}/empty`)).markdown).toBe('# Quiet\n\nThis feed has no entries.');
  expect((await read(`${site.url}/other`)).markdown).toBe('<feedback>Good</feedback>');
});

test('every title comes back as it was written', () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.string({ minLength: 1 }).map((text) => `a${text}`)), async (titles) => {
      const items = titles.map((title) => `<entry><title type="text">${escapeHtml(title)}</title></entry>`);
      const { entries } = await parseFeed(`<feed>${items.join('')}</feed>`);
      expect(entries.map(({ title }) => title)).toEqual(titles.map(squash));
    }),
  ));

import { expect, test } from 'vitest';
import { markedContent } from '../../src/content/docs/index.js';
import { cleanPage, createResolver, surveyPage } from '../../src/content/index.js';
import { parseHtml } from '../../src/dom/index.js';
import { toMarkdown } from '../../src/markdown/index.js';

function marked(html, url = 'http://localhost/page.html') {
  const survey = surveyPage(parseHtml(html));
  const content = markedContent(cleanPage(survey, { url, resolve: createResolver(url), links: false }), survey, url);
  return content && toMarkdown(content);
}

const MENU = '<ul><li><a href="a">Getting started</a><li><a href="b">Other topics</a></ul>';
// Short, and mostly links: what a classifier would be tempted to drop.
const BODY =
  '<p>Opens a cookie jar for reading.</p><div class="section" id="menus"><h2>See also</h2><ul><li><a href="c">close</a></ul></div>';
const EXPECTED = '# open\n\nOpens a cookie jar for reading.\n\n## See also\n\n- close';
const generator = (name) => `<meta name="generator" content="${name}">`;

test('a hand-made manual loses only the boxes of links around it', () => {
  const html = `<div id="top">${MENU}</div><div id="text"><h1>open</h1>${BODY}<pre>open()</pre></div><div class="footer">Made by us</div>`;
  expect(marked(html)).toBe(`${EXPECTED}\n\n\`\`\`\nopen()\n\`\`\``);
});

test("a site's own masthead above a generator's page is left out", () => {
  const masthead = '<table><tr><td><a href="/">Home</a><td><a href="/faq">FAQ</a></table>';
  expect(marked(`${generator('DocBook XSL')}${masthead}<div class="refentry"><h1>open</h1>${BODY}</div>`)).toBe(
    EXPECTED,
  );
});

test('a box named for the content serves as the landmark, however long the menu beside it', () => {
  const menu = `<aside><ul>${'<li>module <a href="m">Top of the manual page</a>'.repeat(30)}</ul></aside>`;
  expect(marked(`${menu}<div id="content"><h1>open</h1>${BODY}</div>`, 'https://docs.site.example/open')).toBe(
    EXPECTED,
  );
});

test('a page full of code is a reference wherever it is served, unless it is a post', () => {
  const html = `<nav>${MENU}</nav><main><h1>open</h1>${BODY}${'<pre>open()</pre>'.repeat(4)}</main>`;
  expect(marked(html)).toContain(EXPECTED);
  expect(marked(html, 'https://site.example/forum/1')).toBeUndefined();
});

test('a main landmark is trusted on a documentation site only', () => {
  const html = `<nav>${MENU}</nav><main><h1><code>open</code></h1>${BODY}</main>`;
  expect(marked(html, 'https://site.example/docs/open')).toBe(EXPECTED.replace('open', '`open`'));
  expect(marked(html, 'https://site.example/news/open')).toBeUndefined();
});

test('an old forum is no manual for its definition lists', () => {
  const posts =
    '<script src="/a.js"></script><h2>Knots</h2><dl><dt>Ann<dd>A hitch.<dt>Bo<dd>A bend.<dt>Cy<dd>Both.</dl>';
  expect(marked(posts, 'http://localhost/viewtopic.php?t=4')).toBeUndefined();
  expect(marked(posts)).toContain('A hitch.');
});

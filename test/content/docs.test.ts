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

test.each(
  Object.entries({
    Sphinx: `<script src="_static/documentation_options.js"></script><div class="related">${MENU}</div><div class="body" role="main"><h1>open</h1>${BODY}</div>`,
    'Material for MkDocs': `<main><div>${MENU}</div><article class="md-content__inner"><a class="md-content__button" href="e">Edit</a><h1>open</h1>${BODY}<form class="md-feedback">Was this helpful?</form></article></main>`,
    Docusaurus: `<main><nav>${MENU}</nav><div class="theme-doc-markdown markdown"><header><h1>open</h1></header>${BODY}</div><footer>Edit</footer></main>`,
    VitePress: `<aside>${MENU}</aside><main><div class="vp-doc"><h1>open</h1>${BODY}</div></main>`,
    Starlight: `<main><div><h1 id="_top">open</h1></div><div class="sl-markdown-content">${BODY}</div><footer>${MENU}</footer></main>`,
    Mintlify: `${generator('Mintlify')}<div>${MENU}</div><div id="content-area"><h1>open</h1><div>Copy page</div>${BODY}<div id="pagination">${MENU}</div></div>`,
    GitBook: `${generator('GitBook (1)')}<aside>${MENU}</aside><main><header><nav>${MENU}</nav><h1>open</h1></header>${BODY}</main>`,
    mdBook: `<nav>${MENU}</nav><h1 class="menu-title">Book</h1><main><h1>open</h1>${BODY}</main><script src="book.js"></script>`,
    DocBook: `<div class="navheader">Chapter 2</div><div class="refentry"><h1>open</h1>${BODY}</div><div class="navfooter">3. Next</div>`,
    AsciiDoc: `${generator('Asciidoctor 2.0')}<div id="header"><h1>open</h1></div><div id="content">${BODY}</div><div id="footer">Updated</div>`,
    Doxygen: `${generator('Doxygen 1.9')}<div id="top">Project</div><div class="header"><div class="summary">${MENU}</div><div class="headertitle"><div class="title">open</div></div></div><div class="contents">${BODY}</div>`,
    MediaWiki: `<h1 id="firstHeading">open</h1><div id="siteSub">From the wiki</div><div id="mw-content-text">${BODY}<div class="navbox">${MENU}</div></div>`,
  }),
)('%s keeps all of its content and none of its furniture', (_name, html) => expect(marked(html)).toBe(EXPECTED));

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

import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { reply } from '../support/server.js';
import { discoverOn } from './support.js';

async function listed(html, routes, start = '/v1/guide/a.html') {
  const { listings } = await discoverOn({ [start]: html, ...routes }, { start, sources: ['docs'] });
  return listings.map((listing) =>
    ['source', 'url', 'title', 'section', 'markdownUrl'].flatMap((key) => listing[key] ?? []).join(' | '),
  );
}

const INVENTORY_HEADER = Buffer.from('# Sphinx inventory version 2\n# Project: Kiln\n# Version: 1\n# zlib\n');

test('Sphinx: objects.inv', async () => {
  const lines =
    'kiln.fire py:function 1 api.html#$ -\nmy notes std:doc -1 my%20notes.html My notes\napi std:doc -1 $ -\n';
  const routes = { '/v1/objects.inv': reply(Buffer.concat([INVENTORY_HEADER, deflateSync(lines)])) };
  expect(await listed('<html data-content_root="../">', routes)).toEqual([
    'sphinx | /v1/my%20notes.html | My notes',
    'sphinx | /v1/api | api',
  ]);
});

test('Sphinx: an old search index', async () => {
  const routes = {
    '/v1/searchindex.js': 'Search.setIndex({docnames:["index","guide/a"],titles:["Home","<code>A</code> \\"]"]})',
  };
  expect(await listed('<script src="../_static/doctools.js?v=1"></script>', routes)).toEqual([
    'sphinx | /v1/index.html | Home',
    'sphinx | /v1/guide/a.html | A "]',
  ]);
});

test('a damaged list is reported', async () => {
  const routes = { '/': '<html data-content_root="./">', '/objects.inv': `${INVENTORY_HEADER}not zlib` };
  expect((await discoverOn(routes)).warnings).toEqual([
    expect.stringContaining('sphinx page list that cannot be read'),
  ]);
});

test('MkDocs', async () => {
  const docs = [
    { location: '', title: 'Home' },
    { location: 'z/', title: 'Q&amp;A' },
    { location: 'z/#part', title: 'Part' },
    { location: 'b/#top', title: 'B' },
  ];
  const routes = { '/v1/search/search_index.json': JSON.stringify({ docs }) };
  expect(await listed('<html></html><!-- MkDocs version : 1.6 -->', routes)).toEqual([
    'mkdocs | /v1/ | Home',
    'mkdocs | /v1/z/ | Q&A',
    'mkdocs | /v1/b/ | B',
  ]);
});

test('mdBook: the table of contents, or else the search index', async () => {
  const html =
    '<head><!-- Book generated using mdBook --><script>const path_to_root = "../"; window.path_to_searchindex_js = "../s-1f.js"</script>';
  const toc =
    '<ol class="chapter"><li><a href="z.html"><strong>1.</strong> Z</a><li class="part-title">More<li><a href="b.html">B</a></ol>';
  expect(await listed(html, { '/v1/toc.html': toc })).toEqual([
    'mdbook | /v1/z.html | Z',
    'mdbook | /v1/b.html | B | More',
  ]);
  expect(await listed(html, { '/v1/s-1f.js': `JSON.parse('{"doc_urls":["z.html#a","z.html#b"]}')` })).toEqual([
    'mdbook | /v1/z.html',
  ]);
});

test('Mintlify', async () => {
  const groups = [{ group: 'Start', pages: ['index', { group: 'Deep', pages: ['guide/z', 'GET /users'] }, 'b'] }];
  const routes = { '/v1/docs.json': JSON.stringify({ navigation: { tabs: [{ tab: 'Docs', icon: 'book', groups }] } }) };
  expect(await listed('<meta name="generator" content="Mintlify">', routes)).toEqual([
    'mintlify | /v1/ | Start',
    'mintlify | /v1/guide/z | Deep',
    'mintlify | /v1/b | Start',
  ]);
});

test('Docsify', async () => {
  const routes = {
    '/v1/_sidebar.md':
      '- [Home](/)\n- Guides\n  - [Z](guide/z.md "tip")\n  - [API](api/)\n- [Out](https://example.com)',
  };
  expect(await listed('<script>window.$docsify = { loadSidebar: true }</script>', routes, '/v1/')).toEqual([
    'docsify | /v1/ | Home | /v1/README.md',
    'docsify | /v1/#/guide/z | Z | Guides | /v1/guide/z.md',
    'docsify | /v1/#/api/ | API | Guides | /v1/api/README.md',
  ]);
});

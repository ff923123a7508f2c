import { expect, test } from 'vitest';
import { read } from '../../src/index.js';
import { page, redirect, reply, serve } from '../support/server.js';

async function readBody(body, type) {
  const site = await serve({
    '/': (_request, response) => response.writeHead(200, type ? { 'content-type': type } : {}).end(body),
  });
  return read(site.url);
}
const latin1 = (text) => Buffer.from(text, 'latin1');

test('a Document says where it came from', async () => {
  const site = await serve({
    '/old': redirect('/docs/new'),
    '/docs/new': page('Tides', '<p>See <a href="next">more</a>.</p>'),
  });
  expect(await read(`${site.url}/old`)).toMatchObject({
    url: `${site.url}/docs/new`,
    status: 200,
    markdown: `# Tides\n\nSee [more](${site.url}/docs/next).`,
    metadata: { title: 'Tides', language: 'en', wordCount: 3 },
    links: [{ url: `${site.url}/docs/next`, text: 'more' }],
    attempts: [{ tier: 'http', outcome: 'ok' }],
  });
});

test.each([
  ['undeclared UTF-8', Buffer.from('<p>café €</p>'), 'text/html', 'café €'],
  ['undeclared windows-1252', latin1('<p>caf\xe9 \x80</p>'), 'text/html', 'café €'],
  ['Latin-1, which means windows-1252', latin1('<p>\x93a\x94</p>'), 'text/html; charset=ISO-8859-1', '“a”'],
  [
    'the header over the meta tag',
    latin1('<meta charset=utf-8><p>\xe4\xe0</p>'),
    'text/html; charset="windows-1251"',
    'да',
  ],
  ['the mark over the header', Buffer.from('\ufeff<p>é</p>'), 'text/html; charset=latin1', 'é'],
  ['UTF-16', Buffer.from('\ufeff<p>水</p>', 'utf16le'), 'text/html', '水'],
  [
    'http-equiv',
    latin1('<meta http-equiv="Content-Type" content="text/html; charset=Shift_JIS"><p>\x93\xfa\x96\x7b</p>'),
    'text/html',
    '日本',
  ],
  [
    'a late meta tag',
    latin1(`<!-- <meta charset=koi8-r>${' '.repeat(2000)}--><meta charset=gbk><p>\xd6\xd0</p>`),
    'text/html',
    '中',
  ],
  ['an unknown label', Buffer.from('<p>é</p>'), 'text/html; charset=bogus', 'é'],
  ['UTF-8 with a stray byte', Buffer.concat([Buffer.from('<p>ééééé'), latin1('\xff')]), 'text/html', 'ééééé\ufffd'],
])('charset: %s', async (_name, body, type, text) => expect((await readBody(body, type)).markdown).toBe(text));

test.each([
  ['text/plain', 'a <b>  *c*\n    d'],
  ['text/markdown', '# Title\n\n<Tabs>x</Tabs>'],
  ['application/json', '{"a": "<b>"}'],
  [undefined, '{"a": "<b>"}'],
])('%s passes through', async (type, body) => expect((await readBody(body, type)).markdown).toBe(body));

test('HTML without a type is converted', async () => expect((await readBody('<h1>Hi</h1>')).markdown).toBe('# Hi'));

test.each([
  ['an image called HTML', latin1('\x89PNG\r\n\x1a\n...'), 'text/html'],
  ['unknown bytes', Buffer.from([1, 0, 2, 0, 200, 3]), 'application/octet-stream'],
])('%s is refused', async (_name, body, type) => {
  await expect(readBody(body, type)).rejects.toMatchObject({ code: 'UNSUPPORTED_CONTENT' });
});

test("a site's own Markdown is taken only when nothing needs the HTML", async () => {
  const markdown = reply('---\ntitle: Own\n---\n\n[a](/b) `x`', { 'content-type': 'text/markdown' });
  const site = await serve({
    '/': (request, response) =>
      (request.headers.accept.startsWith('text/markdown') ? markdown : reply(page('Converted')))(request, response),
  });
  expect(await read(site.url, { preferMarkdown: true })).toMatchObject({
    metadata: { title: 'Own' },
    links: [{ url: `${site.url}/b` }],
  });
  expect((await read(site.url, { preferMarkdown: true, select: 'h1' })).markdown).toBe('# Converted');
});

test('errors carry a code and the status', async () => {
  const site = await serve({});
  await expect(read(site.url)).rejects.toMatchObject({ name: 'SitesiftError', code: 'HTTP_ERROR', status: 404 });
  await expect(read('file:///no/such/file')).rejects.toMatchObject({ code: 'FILE_NOT_FOUND' });
});

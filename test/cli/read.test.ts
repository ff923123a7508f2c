import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { folder, jsonLines, sitesift, start } from '../support/cli.js';
import { page, redirect, reply, serve } from '../support/server.js';

const HTML = `<title>Kilns: "hot" #1</title><nav><a href="/">Home</a></nav><main><h1>Kilns: "hot" #1</h1>
<p onclick="x()">Fire <a href="slow">slowly</a>.<img src="k.png" alt="Kiln"></p><p class="last">Or not.</p></main>`;
const fromStdin = (...args) => sitesift(['-', '--url', 'https://pots.example/a/', ...args], { stdin: HTML });

test('a URL becomes Markdown on standard output, and nothing else', async () => {
  const site = await serve({ '/': page('Tides') });
  const result = await sitesift([
    site.url,
    '-H',
    'X-Key: a:b',
    '--cookie',
    'c=d',
    '--user-agent',
    'me',
    '--tier',
    'http',
  ]);
  expect(result).toEqual({ code: 0, stdout: '# Tides\n\nThis page is about Tides.\n', stderr: '' });
  expect(site.requests[0].headers).toMatchObject({ 'x-key': 'a:b', cookie: 'c=d', 'user-agent': 'me' });
  expect(site.requests[0].headers.accept).toMatch(/^text\/markdown/);
});

test.each([
  [
    ['--select', 'p', '--remove', '.last'],
    'Fire [slowly](https://pots.example/a/slow).![Kiln](https://pots.example/a/k.png)\n',
  ],
  [['--full', '--no-links', '--no-images'], 'Home\n\n# Kilns: "hot" #1\n\nFire slowly.\n\nOr not.\n'],
  [['--format', 'text'], 'Kilns: "hot" #1\n\nFire slowly.\n\nOr not.\n'],
  [
    ['--format', 'html', '--select', 'p:has(a)', '--no-images'],
    '<p>Fire <a href="https://pots.example/a/slow">slowly</a>.</p>\n',
  ],
  [['--format', 'raw'], HTML],
  [['--property', 'title'], 'Kilns: "hot" #1\n'],
])('%j', async (args, stdout) => expect(await fromStdin(...args)).toMatchObject({ code: 0, stdout }));

test('front matter reads back as YAML', async () => {
  const { stdout } = await fromStdin('--front-matter');
  expect(parseYaml(stdout.split('---\n')[1])).toMatchObject({
    title: 'Kilns: "hot" #1',
    url: 'https://pots.example/a/',
  });
});

test('-o picks the format by extension, and a failure leaves the file as it was', async () => {
  const cwd = folder({ 'in.html': HTML });
  await sitesift(['in.html', '-o', 'out/page.json'], { cwd });
  expect((await sitesift(['gone.html', '-o', 'out/page.json'], { cwd })).code).toBe(1);
  expect(JSON.parse(readFileSync(join(cwd, 'out/page.json'), 'utf8')).metadata.title).toBe('Kilns: "hot" #1');
  expect(readdirSync(join(cwd, 'out'))).toEqual(['page.json']);
});

describe('many pages', () => {
  test('are fetched together and written in order, and one failure does not stop the rest', async () => {
    const second = {};
    second.promise = new Promise((resolve) => Object.assign(second, { resolve }));
    const site = await serve({
      '/a': (request, response) => second.promise.then(() => reply(page('A'))(request, response)),
      '/b': (request, response) => second.resolve(reply(page('B'))(request, response)),
    });
    const result = await sitesift(['--json', `${site.url}/a`, `${site.url}/gone`, `${site.url}/b`]);
    expect(jsonLines(result.stdout).map(({ metadata }) => metadata.title)).toEqual(['A', 'B']);
    expect(result).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/\/gone answered 404.*\nRead 2 pages; 1 failed/),
    });
  });

  test('go to a folder under names that never collide or leave it', async () => {
    const site = await serve({ '*': page('Same') });
    const cwd = folder();
    await sitesift([...['/a/b', '/a-b', '/A/B', '/..%2F..%2Fup'].map((path) => site.url + path), '-o', 'out'], { cwd });
    expect(readdirSync(cwd)).toEqual(['out']);
    expect(new Set(readdirSync(join(cwd, 'out')).map((name) => name.toLowerCase())).size).toBe(4);
  });

  test.each([
    ['comments and Windows line ends', (a, b) => `\ufeff# mine\r\n${a}\r\n\r\n  ${b}  \r\n`],
    ['UTF-16', (a, b) => Buffer.from(`\ufeff${a}\n${b}`, 'utf16le')],
    ['a table with a title', (a, b) => `My pages\nName;URL;Note\nFirst;${a};x\n"Second";"${b}";y\n;;\n`],
    ['a table that starts with the URL', (a, b) => `url,name\n${a},First\n"${b}",Second\n`],
  ])('come from a list with %s', async (_name, list) => {
    const site = await serve({ '/a': page('A'), '/b?ids=1,2': page('B') });
    const cwd = folder({ 'list.txt': list(`${site.url}/a`, `${site.url}/b?ids=1,2`) });
    expect(await sitesift(['--input', 'list.txt', '-p', 'title', '-q'], { cwd })).toEqual({
      code: 0,
      stdout: 'A\nB\n',
      stderr: '',
    });
  });
});

test.each([
  ['/missing', [], /answered 404 Not Found/],
  ['/stall', ['--timeout', '0.3'], /timed out after 0.3 s/],
  ['/big', ['--max-bytes', '1024'], /larger than 1 KiB. Raise --max-bytes/],
  ['/loop', [], /redirects in a loop/],
  ['/big', ['--select', 'table'], /Nothing on the page matches/],
  ['nowhere.html', [], /Cannot read nowhere.html: there is no such file/],
])('%s %j gives one line and exit 1', async (path, args, message) => {
  const site = await serve({
    '/stall': (_request, response) => response.write('<p>'),
    '/big': page('Big', 'word '.repeat(500)),
    '/loop': redirect('/loop'),
  });
  const result = await sitesift([path.startsWith('/') ? site.url + path : path, ...args]);
  expect(result).toEqual({ code: 1, stdout: '', stderr: expect.stringMatching(/^sitesift: [^\n]+\n$/) });
  expect(result.stderr).toMatch(message);
});

test.each([
  [['a.html', '--timeout', 'banana'], '--timeout must be a number, not "banana"'],
  [['a.html', '--select', 'p[['], 'CSS selector'],
  [['a.html', '--front-mater'], 'Did you mean --front-matter?'],
  [['confg'], 'Did you mean "config"?'],
  [['fetch', 'a.html'], '"fetch" is not a command or a file'],
  [['-q', 'sync'], 'For example: sitesift sync'],
  [['search', 'how', 'to', 'retry'], 'in quotes'],
  [['map', './folder'], 'is not a URL'],
  [['a.html', '-o', 'a.xlsx'], 'use `sitesift extract'],
  [['crawl', 'site', '-o', 'site.md'], '--single-file'],
  [['config', 'get', 'timout'], 'Did you mean "timeout"?'],
  [['map', 'site', '-o', 'urls.xls'], 'Cannot write a .xls file'],
  [['read'], 'Name a URL or a file'],
])('%j is wrong usage', async (args, message) => {
  expect(await sitesift(args)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('the proxy variables are honoured', async () => {
  const proxy = await serve({ 'http://site.invalid/': page('Proxied') });
  expect((await sitesift(['http://site.invalid/', '-p', 'title'], { env: { HTTP_PROXY: proxy.url } })).stdout).toBe(
    'Proxied\n',
  );
});

test('a closed pipe ends quietly', async () => {
  const child = start(['-', '--full']);
  child.stdin.end('<p>A line of text.</p>'.repeat(30_000));
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
});

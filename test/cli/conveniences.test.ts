import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { convert } from '../../src/index.js';
import { snapshot } from '../crawl/site.js';
import { prose, startServer } from '../serve/support.js';
import { folder, sitesift } from '../support/cli.js';
import { page, reply, serve } from '../support/server.js';

test('saved defaults send a page and its images to a folder for its host, on the command line only', async () => {
  const site = await serve({
    '/guide/tides': page('Tides', `${prose('tides')}<img src="/a.gif" alt="Moon">`),
    '/a.gif': reply('GIF89a', { 'content-type': 'image/gif' }),
  });
  const [url, clips, cwd] = [`${site.url}/guide/tides`, folder(), folder()];
  const home = folder({ 'config.json': JSON.stringify({ outputDir: clips, layout: 'domain', media: true }) });
  const run = (...args) => sitesift(args, { cwd, env: { SITESIFT_HOME: home } });
  const host = new URL(url).host.replace(':', '-');
  expect(await run(url)).toMatchObject({
    stdout: '',
    stderr: expect.stringContaining(join(clips, host, 'guide-tides.md')),
  });
  const files = snapshot(clips);
  expect(files[`${host}/${/\((media.*)\)/.exec(files[`${host}/guide-tides.md`])[1]}`]).toBe('GIF89a');

  for (const args of [
    [url, '-o', '-'],
    [url, '--json'],
    [url, '-f', 'text'],
    ['crawl', url],
  ])
    expect(await run(...args)).toMatchObject({ code: 0, stdout: expect.stringContaining('Fact 0') });
  const { ask } = await startServer(['--allow-private'], { home, cwd });
  expect((await ask('/v1/read', { body: { url }, headers: { accept: 'text/markdown' } })).text).toContain(
    `${site.url}/a.gif`,
  );
  expect(readdirSync(cwd)).toEqual([]);
  await ask('/v1/read', { body: { url, output: 'pages/' } });
  expect(readdirSync(join(cwd, 'pages'))).toEqual([`${host}-guide-tides.md`]);
});

test('chunks overlap within a section, and keep their size', () => {
  const { chunks } = convert(page('Tides', `${prose('tides', 40)}<h2>Moon</h2>${prose('moons', 2)}`), {
    chunks: true,
    chunkTokens: 100,
    chunkOverlap: 30,
  });
  const facts = chunks.map(({ text }) => text.match(/Fact \d+ about \w+/g));
  expect(new Set(facts.flat()).size).toBe(42);
  expect(Math.max(...chunks.map(({ tokens }) => tokens))).toBeLessThanOrEqual(100);
  for (let index = 1; index < facts.length - 1; index++) expect(facts[index - 1].slice(1)).toContain(facts[index][0]);
  expect(chunks.at(-1).text).toMatch(/^## Moon/);
});

test('reference-style links render as the inline ones do', () => {
  const part = fc.constantFrom(
    ...['/a', '/b_(c)', '/d|e', '/f g'].map((path) => `<a href="${path}">link</a>`),
    ...[
      '<a href="/i"><img src="/i.png" alt="I"></a>',
      '<a href="/a">1</a>',
      '<a href="/t">x [2]</a>',
      '<code>[a](b)</code>',
      '[1]',
      '[3] ',
      ' ',
      ': ',
      '!',
      '(x)',
    ],
  );
  const render = (markdown) => new MarkdownIt().render(markdown);
  fc.assert(
    fc.property(
      fc.array(part, { maxLength: 8 }),
      fc.constantFrom('<p>', '<table><tr><th>A<th>B<tr><td>0<td>'),
      (parts, start) => {
        const [html, options] = [`${start}A ${parts.join('')}`, { url: 'https://sea.example/', full: true }];
        expect(render(convert(html, { ...options, linkStyle: 'reference' }).markdown)).toBe(
          render(convert(html, options).markdown),
        );
      },
    ),
  );
  expect(convert('<a href="/a">A</a> <a href="/a">B</a>', { full: true, linkStyle: 'reference' }).markdown).toBe(
    '[A][1] [B][1]\n\n[1]: /a',
  );
});

test.skipIf(process.platform === 'win32')('bash completes commands, subcommands, flags and choices', async () => {
  const { stdout: script } = await sitesift(['completion', 'bash']);
  const complete = (...words) =>
    execFileSync('bash', {
      input: `${script}\nCOMP_WORDS=(sitesift ${words.map((word) => `'${word}'`).join(' ')}); COMP_CWORD=${words.length}; _sitesift; echo "\${COMPREPLY[*]}"`,
      encoding: 'utf8',
    }).trim();
  expect([
    complete('cr'),
    complete('refs', 'f'),
    complete('crawl', 'x', '--sin'),
    complete('x', '--tier', 'b'),
    complete('crawl', 'x', '--limit', ''),
  ]).toEqual(['crawl', 'fetch-links', '--single-file', 'browser', '']);
});

test("Chromium writes nothing in the user's home", { tags: ['browser'] }, async () => {
  const [site, home] = [await serve({ '/': page('Tides') }), folder()];
  const env = { HOME: home, XDG_CONFIG_HOME: '', XDG_CACHE_HOME: '', XDG_DATA_HOME: '' };
  expect((await sitesift([site.url, '--tier', 'browser'], { env })).stdout).toContain('# Tides');
  expect(readdirSync(home, { recursive: true })).toEqual([]);
});

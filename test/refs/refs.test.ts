import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFrontMatter } from '../../src/read/index.js';
import { folder, jsonLines, sitesift } from '../support/cli.js';
import { page, redirect, reply, serve } from '../support/server.js';

async function setUp(files = {}) {
  const links = ['/walrus', '/walrus#diet', '/secret', '/guide#top', 'mailto:a@example.com'];
  const site = await serve({
    '/old': redirect('/guide'),
    '/guide': page(
      'Quick start: "A/B"',
      `<p>Read ${links.map((href) => `<a href="${href}">this page</a>`).join(', ')}.</p>`,
    ),
    '/walrus': page('Walrus'),
    '/other/walrus': page('Walrus', '<p>Another one, with tusks.</p>'),
    '/robots.txt': reply('User-agent: *\nDisallow: /secret', { 'content-type': 'text/plain' }),
  });
  const [project, home] = [realpathSync(folder(files)), folder()];
  const run = (...args) => sitesift(args, { cwd: project, env: { SITESIFT_HOME: home } });
  const fetches = (path) => site.requests.filter(({ url }) => url === path).length;
  return { site, project, home, run, fetches };
}

test('read --save keeps a page once, under a readable id', async () => {
  const { site, home, run, fetches } = await setUp();
  const path = join(home, 'refs', 'quick-start-a-b.md');
  const note = 'why: "it" matters\n---';
  expect(await run('read', '--save', `${site.url}/old`, '--note', note)).toMatchObject({
    code: 0,
    stdout: `${path}\n`,
  });
  expect((await run('read', '--save', `${site.url}/old`, `${site.url}/guide#top`)).stdout).toBe(`${path}\n${path}\n`);
  expect(fetches('/guide')).toBe(1);
  await run('read', '--save', '--refresh', `${site.url}/guide`);
  expect(fetches('/guide')).toBe(2);
  expect(await readFrontMatter(readFileSync(path, 'utf8'))).toMatchObject({
    title: 'Quick start: "A/B"',
    url: `${site.url}/guide`,
    date: expect.stringMatching(/^\d{4}-\d\d-\d\d$/),
    note,
  });
});

test('a reference is found by its address as people type it', async () => {
  const { site, run } = await setUp();
  const address = `${site.url}/guide`.replace('http://', '');
  await run('read', '--save', address);
  expect((await run('refs', 'show', address)).stdout).toContain('Quick start');
});

test('pages of one title get their own files, and search finds them', async () => {
  const { site, run } = await setUp();
  const saved = await run('read', '--save', `${site.url}/walrus`, `${site.url}/other/walrus`, `${site.url}/none`);
  expect(saved.code).toBe(3);
  const references = jsonLines((await run('refs', 'list', '--json')).stdout);
  expect(references.map(({ id }) => id).sort()).toEqual(['walrus', expect.stringMatching(/^walrus-\w{8}$/)]);
  expect(jsonLines((await run('search', 'tusks', '--json')).stdout)).toMatchObject([
    { url: `${site.url}/other/walrus` },
  ]);
});

test('fetch-links saves what links lists, as far as robots.txt allows', async () => {
  const { site, run, fetches } = await setUp();
  await run('read', '--save', `${site.url}/guide`);
  expect((await run('refs', 'links', 'quick-start-a-b')).stdout).toBe(`${site.url}/walrus\n${site.url}/secret\n`);
  const fetched = await run('refs', 'fetch-links', `${site.url}/guide`);
  expect(fetched).toMatchObject({ code: 0, stderr: expect.stringContaining('robots.txt forbids') });
  expect(fetches('/secret')).toBe(0);
  expect((await run('refs', 'show', 'walrus')).stdout).toContain('This page is about Walrus.');
});

test("promote and delete use the folders that are set, and touch none of the project's own files", async () => {
  const { site, project, run, fetches } = await setUp({
    'sitesift.config.json': '{ "refsDir": "tmp", "docsDir": "docs" }',
    'docs/own.md': '---\nurl: https://example.com/\n---\nOurs.',
  });
  await run('read', '--save', `${site.url}/walrus`);
  const path = join(project, 'docs', 'walrus.md');
  expect((await run('refs', 'promote', 'walrus')).stdout).toBe(`${path}\n`);
  expect(readdirSync(join(project, 'tmp'))).toEqual([]);
  expect((await run('read', '--save', `${site.url}/walrus`)).stdout).toBe(`${path}\n`);
  expect(fetches('/walrus')).toBe(1);
  expect(await run('refs', 'delete', 'walrus', '../docs/own')).toMatchObject({ code: 1, stdout: '' });
  expect((await run('refs', 'delete', 'walrus')).code).toBe(0);
  expect([existsSync(path), existsSync(join(project, 'docs/own.md'))]).toEqual([false, true]);
});

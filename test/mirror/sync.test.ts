import { existsSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { editableSite, linking, linksTo, snapshot, tree } from '../crawl/site.js';
import { folder, sitesift } from '../support/cli.js';
import { page, redirect, reply, serve } from '../support/server.js';
import { mirror } from './support.js';

const pages = () => ({
  '/': linking('home', '/a', '/b#x', '/sub/c'),
  '/a': linking('a', '/b#later', '/sub/c', '/new'),
  '/b': page('b', `<p id="x">First.</p><p id="y">Second, with <code>[a](b.md)</code> and ${linksTo('/a')}.</p>`),
  '/sub/c': linking('c', '/'),
});

async function mirrored(options = {}, root = folder()) {
  const site = await editableSite(pages());
  const { files } = await mirror(site, options, root);
  site.statuses.length = 0;
  return { site, root, files, sync: (more = {}) => mirror(site, { ...options, ...more }, root) };
}

const NONE = { added: [], changed: [], removed: [], edited: [] };

describe('an update', () => {
  test.each([{}, { singleFile: true }, { limit: 3 }, { depth: 1 }, { query: 'second' }])(
    'of an unchanged site gets only 304s and writes nothing, with %j',
    async (options) => {
      const { site, root, files, sync } = await mirrored(options);
      for (const file in files) utimesSync(join(root, file), 1, 1);
      expect((await sync()).changes).toMatchObject(NONE);
      expect(site.statuses.filter((status) => !status.startsWith('304'))).toEqual([]);
      expect(Object.keys(snapshot(root)).filter((file) => statSync(join(root, file)).mtimeMs !== 1000)).toEqual([]);
    },
  );

  test.each([
    ['a page changes', { '/sub/c': linking('c again') }, { changed: ['sub/c.md'] }],
    ['a dead link comes alive', { '/new': linking('new') }, { added: ['new.md'], changed: ['a.md'] }],
    ['a page is gone', { '/sub/c': reply('', {}, 410) }, { removed: ['sub/c.md'], changed: ['index.md', 'a.md'] }],
    [
      'a page moves',
      { '/sub/c': redirect('/d', 301), '/d': linking('c', '/') },
      { added: ['d.md'], removed: ['sub/c.md'], changed: ['index.md', 'a.md'] },
    ],
    ['a link needs another anchor', { '/sub/c': linking('c', '/b#y') }, { changed: ['b.md', 'sub/c.md'] }],
    [
      'a dead fragment comes alive',
      { '/b': page('b', '<p id="x">First.</p><p id="later">New.</p>') },
      { changed: ['a.md', 'b.md'] },
    ],
    ['an anchor is gone', { '/b': page('b', '<p>First.</p>') }, { changed: ['index.md', 'b.md'] }],
  ])('gives the pages of a fresh mirror when %s', async (_name, edits, expected) => {
    const { site, root, sync } = await mirrored();
    Object.assign(site.pages, edits);
    const { changes, files } = await sync();
    expect(changes).toMatchObject({ ...NONE, ...expected });
    expect({ ...files, 'sitesift.json': '' }).toEqual({ ...(await mirror(site)).files, 'sitesift.json': '' });
    expect(existsSync(join(root, 'sub'))).toBe(!expected.removed);
    expect((await sync()).changes).toMatchObject(NONE);
  });

  test('keeps a page that merely failed, or that now leads elsewhere', async () => {
    const { site, files, sync } = await mirrored();
    const elsewhere = await serve({});
    Object.assign(site.pages, { '/a': reply('', {}, 500), '/b': redirect(`${elsewhere.url}/login`) });
    const after = await sync();
    expect({ ...after.files, 'sitesift.json': '' }).toEqual({ ...files, 'sitesift.json': '' });
    expect(JSON.parse(after.files['sitesift.json']).failed).toMatchObject([{ url: `${site.url}/a` }]);
  });

  test.each([
    ['404', reply('', {}, 404)],
    ['500', reply('', {}, 500)],
    ['one notice', reply(linking('maintenance'))],
  ])('leaves the mirror alone when every page answers with %s', async (_name, answer) => {
    const { site, files, sync } = await mirrored();
    for (const path in site.pages) site.pages[path] = answer;
    expect(await sync()).toMatchObject({ changes: undefined, files });
  });

  test('leaves the mirror alone when all but its front page answer with one notice', async () => {
    const { site, files, sync } = await mirrored();
    for (const path of ['/a', '/b', '/sub/c']) site.pages[path] = linking('maintenance');
    expect(await sync()).toMatchObject({ changes: undefined, files });
  });

  test('from another part of the site is refused', async () => {
    const { site, sync } = await mirrored();
    await expect(sync({ start: [`${site.url}/sub/c`] })).rejects.toMatchObject({ code: 'OTHER_MIRROR' });
  });

  test('never touches a file that it did not write, or that a person has edited', async () => {
    const mine = { 'a.md': 'mine', 'llms.txt': 'mine too', 'sub/notes.txt': 'notes' };
    const { site, root, files, sync } = await mirrored({}, folder(mine));
    expect(files['index.md']).toMatch(/\(a-\w{8}\.md\)/);
    for (const file of ['b.md', 'sub/c.md']) writeFileSync(join(root, file), 'edited');
    Object.assign(site.pages, { '/b': linking('b again'), '/sub/c': undefined });
    const after = await sync();
    expect(after.files).toMatchObject({ ...mine, 'b.md': 'edited', 'sub/c.md': 'edited' });
    expect(after.changes.edited.sort()).toEqual(['b.md', 'llms.txt', 'sub/c.md']);
    rmSync(join(root, 'b.md'));
    expect((await sync()).files['b.md']).toContain('b again');
  });

  test('takes other line ends for no edit', async () => {
    const { site, root, files, sync } = await mirrored();
    for (const file in files) writeFileSync(join(root, file), files[file].replaceAll('\n', '\r\n'));
    site.pages['/sub/c'] = linking('c again');
    expect((await sync()).changes).toMatchObject({ ...NONE, changed: ['sub/c.md'] });
  });

  test.each([{ limit: 2 }, { depth: 0 }, { exclude: ['/sub/'] }])(
    'that drops %j finds the pages that it had left out',
    async (options) => {
      const { site, root } = await mirrored(options);
      expect((await mirror(site, {}, root)).files).toEqual((await mirror(site)).files);
    },
  );

  test('with refresh finds what robots.txt no longer forbids', async () => {
    const site = await editableSite({ ...pages(), '/robots.txt': reply('User-agent: *\nDisallow: /sub/') });
    const { root } = await mirror(site);
    site.pages['/robots.txt'] = undefined;
    expect((await mirror(site, { refresh: true }, root)).changes.added).toEqual(['sub/c.md']);
  });

  test('gives up early on a site that is down', async () => {
    const site = await editableSite(tree(40));
    const { root, files } = await mirror(site);
    for (const path in site.pages) site.pages[path] = reply('', {}, 500);
    const after = await mirror(site, {}, root);
    expect(after).toMatchObject({ changes: undefined, files });
    expect(after.failures.length).toBeLessThan(20);
  });

  test('with other options converts anew, and drops what is now excluded', async () => {
    const { sync } = await mirrored();
    const { changes, files } = await sync({ exclude: ['/sub/'], links: false });
    expect(changes.removed).toEqual(['sub/c.md']);
    expect(files['a.md']).not.toContain('](');
  });

  test.each([
    ['NEWER_FORMAT', (text) => text.replace('"version": 1', '"version": 2')],
    ['BAD_MANIFEST', (text) => text.replace('"a.md"', '"../a.md"')],
    ['BAD_MANIFEST', (text) => text.slice(0, 99)],
    ['OTHER_MIRROR', (text) => text.replaceAll('127.0.0.1', 'localhost')],
  ])('refuses with %s', async (code, spoil) => {
    const { site, root, files, sync } = await mirrored();
    writeFileSync(join(root, 'sitesift.json'), spoil(files['sitesift.json']));
    await expect(sync()).rejects.toMatchObject({ code });
    expect([site.statuses, existsSync(join(root, '.sitesift'))]).toEqual([[], false]);
  });
});

test('sitesift sync lists the changes, keeps to the options of the crawl, and stores no secret', async () => {
  const site = await editableSite(pages());
  const root = join(folder(), 'docs');
  expect((await sitesift(['crawl', site.url, '-o', root, '--exclude', '/sub/', '-H', 'X-Key: hush'])).code).toBe(0);
  const before = snapshot(root);
  expect(before['sitesift.json']).not.toContain('hush');
  Object.assign(site.pages, { '/new': linking('new'), '/b': reply('', {}, 500) });
  const stdout = 'added   new.md\nchanged a.md\n';
  expect(await sitesift(['sync', root, '--check', '--retries', '0'])).toMatchObject({ stdout, code: 1 });
  expect(snapshot(root)).toEqual(before);
  expect(await sitesift(['sync', root, '--retries', '0'])).toMatchObject({ stdout, code: 3 });
  expect(readFileSync(join(root, 'new.md'), 'utf8')).toContain('# new');
  site.close();
  expect(await sitesift(['sync', root])).toMatchObject({
    stdout: '',
    code: 1,
    stderr: expect.stringContaining('left as it was'),
  });
  expect(await sitesift(['sync', folder()])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('not a mirror'),
  });
});

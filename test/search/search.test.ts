import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { search } from '../../src/search/index.js';
import { toPassages } from '../../src/search/passages.js';
import { folder, jsonLines, sitesift } from '../support/cli.js';

const page = (title, body) =>
  `---\ntitle: "${title}"\nurl: "https://example.com/${title.length}"\n---\n\n# ${title}\n\n${body}\n`;
const DOCS = {
  'paths.md': page('Paths', 'Use `os.path.join` to build a name.\n\n## Splitting\n\nCall `splitFileName` on it.'),
  'tables.md': page('Tables', 'A join follows a path between tables, on any OS. The join is a path. A path is a join.'),
  'guide/cache.md': page('Storage', '## Caching\n\nAnswers are kept for a day.\n\n## Disks\n\nBuy a large one.'),
  'guide/speed.md': page('Speed', 'Compression helps, and so does a cache in front of the server.'),
  'changes.md': page('Release notes', '## Caching\n\nAnswers are now kept for a day.'),
  'contents.md': page('Contents', '- [Caching](guide/cache.md#caching)\n- [Paths](paths.md)'),
  'zh.md': page('指南', '如何配置数据库连接池。'),
  'ja.md': page('ガイド', 'データベースの接続を設定します。'),
};
const find = async (query, root) => (await search(query, [root], { limit: 9 })).map(({ path }) => relative(root, path));

describe('ranking', () => {
  test.each([
    ['os.path.join', 'paths.md'],
    ['splitFileName', 'paths.md'],
    ['split file name', 'paths.md'],
    ['How long are the answers cached?', 'guide/cache.md'],
    ['cache', 'guide/cache.md'],
    ['caching release notes', 'changes.md'],
    ['连接池', 'zh.md'],
    ['接続', 'ja.md'],
  ])('%s finds %s first', async (query, file) => {
    expect((await find(query, folder(DOCS)))[0]).toBe(file);
  });

  test('of two like pages, the one that others link to comes first', async () => {
    const root = folder({ 'a.md': 'Walruses dive.', 'b.md': 'Walruses dive.', 'more/c.md': 'See [this](../b.md#x).' });
    expect(await find('walrus', root)).toEqual(['b.md', 'a.md']);
  });

  test('a list of links is no result', async () => {
    expect(await find('caching', folder(DOCS))).not.toContain('contents.md');
  });

  test('no query is FTS5 syntax', async () => {
    const root = folder(DOCS);
    const piece = fc.constantFrom(
      '"',
      "'",
      '*',
      '(',
      ')',
      ':',
      '^',
      '-',
      '+',
      '#',
      ' ',
      '\0',
      'NEAR',
      'OR',
      'NOT',
      'body',
    );
    const noise = fc.array(fc.oneof(piece, fc.string({ unit: 'binary', maxLength: 3 })));
    const findsDisks = async (parts) => {
      expect(await find(`disks ${parts.join('')}`, root)).toContain('guide/cache.md');
    };
    await fc.assert(fc.asyncProperty(noise, findsDisks), { numRuns: 100 });
  });
});

test('a long section is cut where an entry starts, and each part knows its line', () => {
  const entry = (name) => `\`${name}(x)\`\n\n${'It does a thing. '.repeat(40)}\n\n`;
  const passages = toPassages(`# API\n\n${entry('open')}${entry('close')}`);
  expect(passages.map(({ names, line }) => [names, line])).toEqual([
    [['open'], 1],
    [['close'], 7],
  ]);
});

test('the index follows added, changed and removed files', async () => {
  const root = folder(DOCS);
  expect(await find('walrus', root)).toEqual([]);
  writeFileSync(join(root, 'new.md'), page('New', 'A walrus.'));
  writeFileSync(join(root, 'paths.md'), page('Paths', 'Another walrus.'));
  rmSync(join(root, 'zh.md'));
  expect((await find('walrus', root)).sort()).toEqual(['new.md', 'paths.md']);
  expect(await find('splitFileName 连', root)).toEqual([]);
});

test('a file saved by Windows reads like any other', async () => {
  const root = folder({ 'a.md': Buffer.from(`\ufeff${DOCS['paths.md'].replaceAll('\n', '\r\n')}`, 'utf16le') });
  const [hit] = await search('splitFileName', [root], { limit: 1 });
  expect(hit).toMatchObject({ url: 'https://example.com/5', heading: 'Splitting', line: 10 });
});

describe('sitesift search', () => {
  test('prints results, leaves the folder as it was, and replaces a damaged index', async () => {
    const [root, home] = [folder(DOCS), folder()];
    const before = readdirSync(root, { recursive: true });
    const run = (...flags) => sitesift(['search', 'large disks', root, ...flags], { env: { SITESIFT_HOME: home } });
    expect(jsonLines((await run('--json')).stdout)).toEqual([
      {
        file: 'guide/cache.md',
        url: 'https://example.com/7',
        heading: 'Disks',
        text: '## Disks\n\nBuy a large one.',
        score: 1,
        line: 12,
      },
    ]);
    expect(readdirSync(root, { recursive: true })).toEqual(before);
    for (const name of readdirSync(join(home, 'search'))) writeFileSync(join(home, 'search', name), 'x'.repeat(9000));
    expect((await run()).stdout).toContain(`${join(root, 'guide/cache.md')}:12 | Disks | https://example.com/7`);
  });

  test('says why it has nothing', async () => {
    const runs = await Promise.all([
      sitesift(['search', 'walrus', folder(DOCS)]),
      sitesift(['search', 'walrus', folder()]),
      sitesift(['search', 'two', 'words']),
    ]);
    expect(runs).toMatchObject([
      { code: 1, stderr: expect.stringContaining('Nothing matches') },
      { code: 1, stderr: expect.stringContaining('no Markdown file') },
      { code: 2, stderr: expect.stringContaining('in quotes') },
    ]);
  });
});

describe('several folders', () => {
  const shelf = () => [
    { dir: folder({ 'retry.md': page('Retries', 'A request is sent again after a timeout.') }), library: 'got' },
    { dir: folder({ 'retry.md': page('Retries', 'A request is sent again after a timeout.') }), library: 'ky' },
    { dir: folder(DOCS), library: 'paths' },
  ];

  test('each hit has its library, and a preferred folder wins a tie', async () => {
    const [got, ky, paths] = shelf();
    const hits = await search('request timeout', [got, { ...ky, preferred: true }, paths], { limit: 5 });
    expect(hits).toMatchObject([
      { library: 'ky', file: 'retry.md', path: join(ky.dir, 'retry.md') },
      { library: 'got', file: 'retry.md' },
    ]);
  });

  test('a folder with a revision is read again only when that changes', async () => {
    const [got] = shelf();
    const count = async (revision) => (await search('walrus', [{ ...got, revision }], { limit: 5 })).length;
    expect(await count('1')).toBe(0);
    writeFileSync(join(got.dir, 'new.md'), 'A walrus.');
    expect([await count('1'), await count('2')]).toEqual([0, 1]);
  });
});

test('on a shelf of many libraries, a small one that answers is found', async () => {
  const chatter = ['A socket is open.', 'We reconnect the printer.', 'A delay is short.'].map(
    (text, at) => `## ${at}\n\n${text}\n\n`,
  );
  const shelf = Array.from({ length: 6 }, (_, at) => ({
    dir: folder({ 'a.md': chatter.join('').repeat(9) }),
    library: `l${at}`,
  }));
  const small = { dir: folder({ 'a.md': 'The socket will reconnect after a delay.' }), library: 'small' };
  expect((await search('socket reconnect delay', [...shelf, small], { limit: 3 }))[0].library).toBe('small');
});

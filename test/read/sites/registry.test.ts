// biome-ignore assist/source/organizeImports: the stand-in for the web must load first
import { blocks, outcomes, saved, web } from './support.js';
import { join } from 'node:path';
import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { afterEach, expect, test, vi } from 'vitest';
import { BUILT_IN } from '../../../src/read/sites/built-in.js';
import { readersFor } from '../../../src/read/sites/registry.js';
import { writeReading } from '../../../src/read/sites/write.js';
import { folder, sitesift } from '../../support/cli.js';
import { page } from '../../support/server.js';

afterEach(() => vi.unstubAllEnvs());

const PAGES = {
  mastodon: ['sea.example/about', '<div id="mastodon"></div>'],
  openapi: ['sea.example/api', '<redoc></redoc>'],
  github: ['github.com/sea/tides/issues/1'],
  gist: ['gist.github.com/ada/abc123'],
  'hacker-news': ['news.ycombinator.com/item?id=1'],
  reddit: ['old.reddit.com/r/sea/comments/abc/'],
  discourse: ['sea.example/t/tides/1', '<meta name="generator" content="Discourse 3">'],
  'stack-exchange': ['sea.example/questions/1', '<div id="question-header"></div>'],
  x: ['x.com/ada/status/1'],
  youtube: ['www.youtube.com/watch?v=abcdefghijk'],
  chatgpt: ['chatgpt.com/share/abc'],
  claude: ['claude.ai/share/abc'],
  gemini: ['gemini.google.com/share/abc'],
  grok: ['grok.com/share/abc'],
};

const STORY =
  '<p class="pw-post-body-paragraph">The sea rises and falls twice in each day, and people have long asked why.</p>';
const TOUCH_UPS = {
  substack: [
    '<div class="paywall" aria-label="Paywall"></div>',
    /why\.\n\n> \[!note\]\n> The rest of this post is for paying subscribers\.$/,
  ],
  medium: [
    '<figure><div role="button"><span>Press enter to zoom</span><div><img src="/a.png" alt="Sea"></div></div></figure>',
    /why\.\n\n!\[Sea\]/,
  ],
};

test.each(Object.keys(TOUCH_UPS))('%s mends what the general path gave, but leaves a wall a wall', async (name) => {
  const [mark, expected] = TOUCH_UPS[name];
  const story = name === 'medium' ? STORY : STORY.replace(/ class="[^"]*"/, '');
  const document = await saved(page('Tides', story.repeat(20) + mark + story.repeat(20)));
  expect(document.markdown).toMatch(expected);
  expect(outcomes(document)).toEqual([`${name}: ok`]);
  const walled = await saved(page('Tides', `${story}<p>Subscribe to continue reading this article.</p>${mark}`));
  expect([walled.quality.issues, outcomes(walled)]).toEqual([['paywall'], [`${name}: nothing found`]]);
});

test.each(BUILT_IN.map(({ name }) => name).filter((name) => !(name in TOUCH_UPS) && name !== 'bluesky'))(
  '%s falls back to the general path, and says so',
  async (name) => {
    vi.stubEnv('GH_TOKEN', 'none');
    const [address, mark = ''] = PAGES[name];
    const site = await web({ [address]: page('Tides') + mark });
    const document = await site.read(`https://${address}`, { minQuality: 0 });
    expect(document.markdown).toBe('# Tides\n\nThis page is about Tides.');
    expect(outcomes(document).slice(-2)).toEqual(['http: ok', `${name}: nothing found`]);
  },
);

test.each([
  'https://github.com/topics/tides',
  'https://github.com/sea/tides/actions',
  'https://github.com.evil.example/sea/tides',
  'https://www.reddit.com/r/sea/',
  'https://www.youtube.com/@sea',
  'https://example.com/?next=https://x.com/ada/status/1',
])('no reader fits %s', (url) => expect(readersFor({ url })).toEqual([]));

test('your own readers come first, and one that throws is passed over', async () => {
  const site = await web({ 'github.com/sea/tides': page('Tides'), 'github.com/feed.json': { name: 'Mine' } });
  const broken = { name: 'broken', url: /github/g, readUrl: () => Promise.reject(new Error('no luck')) };
  const own = {
    name: 'own',
    url: /github/,
    readUrl: async ({ json }) => ({ title: (await json('/feed.json')).name, text: '*plain*' }),
  };
  const document = await site.read('https://github.com/sea/tides', { readers: [broken, own] });
  expect(document.markdown).toBe('# Mine\n\n\\*plain\\*');
  expect(outcomes(document)).toEqual(['broken: failed: no luck', 'own: ok']);
  await expect(site.read('https://sea.example/', { readers: [{ name: 'idle', url: /a/ }] })).rejects.toThrow(
    'needs a readUrl or readPage',
  );
});

test("a reader's requests carry the user's headers only to the named origin", async () => {
  const site = await web({ 'sea.example/a': {}, 'other.example/b': {} });
  const readUrl = async ({ json }) => ({
    text: JSON.stringify([await json('/a'), await json('https://other.example/b')]),
  });
  await site.read('https://sea.example/', {
    headers: { 'x-key': 'secret' },
    readers: [{ name: 'own', url: /sea/, readUrl }],
  });
  expect(site.requests.map(({ headers }) => headers['x-key'])).toEqual(['secret', undefined]);
});

test.each([{ siteReaders: false }, { full: true }, { select: 'p' }])(
  '%o leaves the page to the general path',
  async (options) => {
    expect((await saved('<user-query><p>Why?</p></user-query>', undefined, options)).markdown).toBe('Why?');
  },
);

test('the CLI takes readers from a flag or from settings, and reads standard input with them', async () => {
  const cwd = folder({
    'wiki.mjs': `export default { name: 'wiki', marks: ['data-wiki'], readPage(page) {
      const [first, ...replies] = page.select('[data-wiki]').map(({ html, attributes }) => ({ html, author: attributes['data-wiki'] }));
      return { ...first, title: 'Wiki', replies };
    } };`,
  });
  const home = folder({ 'config.json': JSON.stringify({ readers: [join(cwd, 'wiki.mjs')] }) });
  const stdin = '<p data-wiki="ada"><a href="/b">One</a></p><p data-wiki="bo">Two</p>';
  const run = (args, env) => sitesift(['-', '--url', 'https://sea.example/a', ...args], { cwd, stdin, env });
  const [byFlag, bySetting, absent] = await Promise.all([
    run(['--reader', 'wiki.mjs']),
    run(['--no-replies'], { SITESIFT_HOME: home }),
    run(['--reader', 'gone.mjs']),
  ]);
  const opening = blocks('# Wiki', '**ada**', '[One](https://sea.example/b)');
  expect(byFlag.stdout).toBe(`${blocks(opening, '## bo', 'Two')}\n`);
  expect(bySetting.stdout).toBe(`${opening}\n`);
  expect(absent).toMatchObject({ code: 2, stderr: expect.stringContaining('Cannot load the site reader gone.mjs') });
});

test('whatever posts say, each stays one heading or one list item', () => {
  const text = fc
    .array(fc.constantFrom('# ', '- ', '```', '\n', '\n\n', '> ', '1. ', '    ', '<div>', '---', '*', 'word'), {
      maxLength: 8,
    })
    .map((parts) => parts.join(''));
  const post = fc.record({ author: text.map((name) => `a${name}`), text });
  fc.assert(
    fc.property(fc.array(fc.tuple(post, fc.array(post, { maxLength: 2 })), { maxLength: 3 }), (threads) => {
      const markdown = writeReading({ replies: threads.map(([top, replies]) => ({ ...top, replies })) }, {});
      const types = new MarkdownIt({ html: true }).parse(markdown, {}).map(({ type }) => type);
      expect(types.filter((type) => /^(heading|list_item)_open$/.test(type))).toEqual(
        threads.flatMap(([, replies]) => ['heading_open', ...replies.map(() => 'list_item_open')]),
      );
    }),
  );
});

test("a post's own Markdown runs no script, and swallows no later post", () => {
  const pieces = [
    '<!--',
    '-->',
    '<pre>',
    '</pre>',
    '<script>',
    '<?',
    '<!A',
    '<![CDATA[',
    '```',
    '~~~',
    '\n',
    '\n\n',
    'a',
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 6 }), (parts) => {
      const html = new MarkdownIt({ html: true }).render(
        writeReading({ markdown: parts.join(''), replies: [{ author: 'Next' }] }, {}),
      );
      expect(html).toMatch(/<h2>Next<\/h2>\n$/);
      expect(html).not.toContain('<script');
    }),
    { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 300) },
  );
});

test("a post's underlined headings stay below its writer's, and its code stays as it is", () =>
  expect(writeReading({ replies: [{ author: 'bo', markdown: 'Cause\n===\n\nFix\n---\n`<script>`' }] }, {})).toBe(
    '## bo\n\n### Cause\n\n#### Fix\n`<script>`',
  ));

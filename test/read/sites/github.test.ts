// biome-ignore assist/source/organizeImports: the stand-in for the web must load first
import { blocks, json, outcomes, saved, web } from './support.js';
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { folder } from '../../support/cli.js';
import { page, reply } from '../../support/server.js';

const [API, SITE] = ['api.github.com/repos/sea/tides', 'https://github.com/sea/tides'];
const by = (login, day, body, more = {}) => ({
  user: { login },
  created_at: `2025-03-0${day}T09:00:00Z`,
  body,
  ...more,
});
const issue = by('ada', 1, '# Steps\r\n\r\nIt is late.', {
  title: 'Late tide',
  state: 'open',
  labels: [{ name: 'bug' }],
  comments: 2,
});
const file = (path, text) => ({
  name: path.split('/').at(-1),
  path,
  encoding: 'base64',
  content: Buffer.from(text).toString('base64'),
});

/** Puts a `gh` on the path that is signed in. Gives the file that it leaves when it is run. */
function signedInGh() {
  const bin = folder({ gh: '#!/bin/sh\n: > "$0.ran"\n[ "$1 $2" = "auth token" ] && echo gho_secret\n' });
  chmodSync(join(bin, 'gh'), 0o755);
  vi.stubEnv('PATH', bin);
  return join(bin, 'gh.ran');
}
beforeEach(() => {
  for (const name of ['GH_TOKEN', 'GITHUB_TOKEN']) vi.stubEnv(name, '');
  vi.stubEnv('PATH', folder());
});
afterEach(() => vi.unstubAllEnvs());

test('a repository has its README, with links that work, and its files', async () => {
  const site = await web({
    [API]: {
      full_name: 'sea/tides',
      owner: { login: 'sea' },
      description: 'Tables',
      default_branch: 'main',
      stargazers_count: 3,
    },
    [`${API}/readme`]: file('README.md', '# Tides\n\n[Guide](docs/a.md) ![Chart](/c.png) `[x](y)`'),
    [`${API}/contents/`]: [
      { name: 'a.js', type: 'file', html_url: `${SITE}/blob/main/a.js` },
      { name: 'docs', type: 'dir', html_url: `${SITE}/tree/main/docs` },
    ],
  });
  const document = await site.read(SITE);
  expect(document.markdown).toBe(
    blocks(
      ...['# sea/tides', '**sea** · 3 stars', 'Tables', '## README.md', '### Tides'],
      `[Guide](${SITE}/blob/main/docs/a.md) ![Chart](https://raw.githubusercontent.com/sea/tides/main/c.png) \`[x](y)\``,
      ...['## Files', `- [docs/](${SITE}/tree/main/docs)\n- [a.js](${SITE}/blob/main/a.js)`],
    ),
  );
  expect(outcomes(document)).toEqual(['github: ok']);
  expect((await site.read(SITE, { images: false, links: false })).markdown).toContain('Guide `[x](y)`');
  expect((await site.read(SITE, { formats: ['html'] })).html).toContain('<h3>Tides</h3>');
});

test('a file and a folder, on a branch with a slash in its name', async () => {
  const site = await web({
    [`${API}/contents/src/a.py?ref=fix/late`]: file('src/a.py', 'print("```")\n'),
    [`${API}/contents/src?ref=fix/late`]: [{ name: 'a.py', type: 'file', html_url: `${SITE}/blob/fix/late/src/a.py` }],
  });
  expect((await site.read(`${SITE}/blob/fix/late/src/a.py#L1`)).markdown).toMatch(
    /^# sea\/tides\/src\/a.py\n\nat fix\/late\n\n(`{3,})py\nprint\("```"\)\n\1$/,
  );
  expect((await site.read(`${SITE}/tree/fix/late/src`)).markdown).toContain('## Files\n\n- [a.py](');
});

test('an issue has every page of its comments, and no comment can swallow the next', async () => {
  const site = await web({
    [`${API}/issues/1`]: issue,
    [`${API}/issues/1/comments`]: json([by('bo', 2, '```js\nopen(')], {
      link: '<https://api.github.com/repositories/5/issues/1/comments?page=2>; rel="next"',
    }),
    'api.github.com/repositories/5/issues/1/comments': [by('cy', 3, 'Same')],
  });
  const opening = blocks(
    '# Late tide',
    '**ada** · 2025-03-01 · issue sea/tides#1 · open · labels: bug',
    '## Steps',
    'It is late.',
  );
  expect((await site.read(`${SITE}/issues/1`)).markdown).toBe(
    blocks(opening, '## bo · 2025-03-02', '```js\nopen(\n```', '## cy · 2025-03-03', 'Same'),
  );
  expect((await site.read(`${SITE}/issues/1`, { replies: false })).markdown).toBe(opening);
});

test('a pull request has its diff, and its reviews in order of time', async () => {
  const site = await web({
    [`${API}/issues/2`]: by('ada', 1, 'Fixes it.', {
      title: 'Fix',
      state: 'closed',
      comments: 1,
      pull_request: { merged_at: '2025-03-05T00:00:00Z' },
    }),
    [`${API}/pulls/2`]: (request, response) =>
      (request.headers.accept.endsWith('.diff')
        ? reply('-a\n+b\n')
        : json({ head: { label: 'ada:fix' }, base: { ref: 'main' } }))(request, response),
    [`${API}/issues/2/comments`]: [by('di', 4, 'Merging')],
    [`${API}/pulls/2/reviews`]: [by('bo', 2, '', { state: 'COMMENTED' }), by('bo', 3, 'Good', { state: 'APPROVED' })],
    [`${API}/pulls/2/comments`]: [
      by('bo', 2, 'Why?', { id: 1, path: 'a.js', line: 7, diff_hunk: '+b' }),
      by('ada', 2, 'So.', { id: 2, in_reply_to_id: 1 }),
    ],
  });
  expect((await site.read(`${SITE}/pull/2/files`)).markdown).toBe(
    blocks(
      ...[
        '# Fix',
        '**ada** · 2025-03-01 · pull request sea/tides#2 · merged · ada:fix into main',
        'Fixes it.',
        '## Diff',
        '```diff\n-a\n+b\n```',
      ],
      ...['## bo · 2025-03-02 · on a.js:7', '```diff\n+b\n```', 'Why?', '- **ada** · 2025-03-02', '  So.'],
      ...['## bo · 2025-03-03 · review: approved', 'Good', '## di · 2025-03-04', 'Merging'],
    ),
  );
});

test('a release, the list of them, and a gist', async () => {
  const release = {
    name: 'One',
    tag_name: 'v1',
    author: { login: 'ada' },
    body: 'First',
    assets: [{ name: 't.zip', size: 2048, browser_download_url: `${SITE}/t.zip` }],
  };
  const site = await web({
    [`${API}/releases/tags/v1`]: release,
    [`${API}/releases`]: [release],
    'api.github.com/gists/abc123': {
      description: 'Notes',
      owner: { login: 'ada' },
      comments: 1,
      files: { 'a.sh': { content: 'ls' } },
    },
    'api.github.com/gists/abc123/comments': [by('bo', 2, 'Neat')],
  });
  expect((await site.read(`${SITE}/releases/tag/v1`)).markdown).toBe(
    blocks('# One', '**ada** · tag v1', 'First', '## Assets', `- [t.zip](${SITE}/t.zip) (2 KiB)`),
  );
  expect((await site.read(`${SITE}/releases`)).markdown).toContain(
    blocks('## One', '**ada** · tag v1', 'First', '### Assets'),
  );
  expect((await site.read('https://gist.github.com/ada/abc123')).markdown).toBe(
    blocks('# Notes', '**ada**', '## a.sh', '```sh\nls\n```', '## bo · 2025-03-02', 'Neat'),
  );
});

test("a discussion comes through gh's login, page by page", async () => {
  signedInGh();
  const node = (login, more) => ({ author: { login }, body: `From ${login}`, ...more });
  const pages = [
    {
      pageInfo: { hasNextPage: true, endCursor: 'c' },
      nodes: [node('bo', { isAnswer: true, replies: { totalCount: 1, nodes: [node('cy')] } })],
    },
    { nodes: [node('di')] },
  ];
  const site = await web({
    'api.github.com/graphql': (request, response) =>
      json({
        data: {
          repository: { discussion: node('ada', { title: 'Why', comments: { totalCount: 2, ...pages.shift() } }) },
        },
      })(request, response),
  });
  expect((await site.read(`${SITE}/discussions/3`)).markdown).toBe(
    blocks(
      '# Why',
      '**ada** · discussion sea/tides#3',
      'From ada',
      '## bo · accepted answer',
      'From bo',
      '- **cy**',
      '  From cy',
      '## di',
      'From di',
    ),
  );
  expect(site.requests[0].headers.authorization).toBe('Bearer gho_secret');
});

test("a stranger's URL is read without gh or a token", async () => {
  const trace = signedInGh();
  const site = await web({ [`${API}/issues/1`]: { ...issue, comments: 0 } });
  await site.read(`${SITE}/issues/1`, { publicOnly: true });
  vi.stubEnv('GITHUB_TOKEN', 'ghp_secret');
  await site.read(`${SITE}/issues/1`, { publicOnly: true });
  expect(existsSync(trace)).toBe(false);
  await site.read(`${SITE}/issues/1`);
  expect(site.requests.map(({ headers }) => headers.authorization)).toEqual([
    undefined,
    undefined,
    'Bearer ghp_secret',
  ]);
});

test('the token goes to no other host, and one that has expired is dropped', async () => {
  vi.stubEnv('GH_TOKEN', 'ghp_secret');
  const site = await web({
    [`${API}/issues/1`]: issue,
    [`${API}/issues/1/comments`]: json([], { link: '<https://other.example/next>; rel="next"' }),
    [`${API}/issues/2`]: (request, response) =>
      json({ ...issue, comments: 0 }, {}, request.headers.authorization ? 401 : 200)(request, response),
  });
  await site.read(`${SITE}/issues/1`);
  expect((await site.read(`${SITE}/issues/2`)).metadata.title).toBe('Late tide');
  expect(site.requests.filter(({ url }) => !url.startsWith('/api.github.com/'))).toEqual([]);
});

test('a rate limit is explained, and leaves what was read or else the page', async () => {
  const limited = json(
    { message: 'API rate limit exceeded' },
    { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1740821400' },
    403,
  );
  const site = await web({
    [`${API}/issues/1`]: issue,
    [`${API}/issues/1/comments`]: limited,
    [API]: limited,
    'github.com/sea/tides': page('Tides'),
  });
  expect((await site.read(`${SITE}/issues/1`)).markdown).toContain(
    "> The comments could not be read. GitHub's rate limit is used up until 09:30 UTC.",
  );
  const document = await site.read(SITE);
  expect(document.markdown).toContain('This page is about Tides.');
  expect(outcomes(document)).toEqual([
    expect.stringMatching(/^github: failed: .*gh auth login/),
    'http: ok',
    'github: nothing found',
  ]);
});

test('saved pages: a discussion, an issue and a README', async () => {
  const comment = (
    name,
  ) => `<div class="timeline-comment"><h3><a class="author">${name}</a><relative-time datetime="2025-03-01T09:00:00Z"></relative-time></h3>
    <div><div class="comment-body"><p>From ${name}</p></div></div></div>`;
  const discussion = `<h1><span class="js-issue-title">Why</span></h1>${comment('ada')}${comment('bo')}<div id="child-comments-1">${comment('cy')}</div>`;
  expect((await saved(discussion, `${SITE}/discussions/3`)).markdown).toBe(
    blocks(
      '# Why',
      '**ada** · 2025-03-01',
      'From ada',
      '## bo · 2025-03-01',
      'From bo',
      '- **cy** · 2025-03-01',
      '  From cy',
    ),
  );
  const edges = [
    { node: { __typename: 'IssueComment', author: { login: 'bo' }, body: 'Same' } },
    { node: { __typename: 'LabeledEvent' } },
  ];
  const data = {
    payload: {
      preloadedQueries: [
        {
          result: {
            data: {
              repository: {
                issue: { title: 'Late', body: 'It is.', author: { login: 'ada' }, frontTimelineItems: { edges } },
              },
            },
          },
        },
      ],
    },
  };
  const script = `<script type="application/json" data-target="react-app.embeddedData">${JSON.stringify(data)}</script>`;
  expect((await saved(script, `${SITE}/issues/1`)).markdown).toBe(
    blocks('# Late', '**ada**', 'It is.', '## bo', 'Same'),
  );
  expect((await saved('<nav>Code</nav><article class="markdown-body"><p>Tables</p></article>', SITE)).markdown).toBe(
    blocks('# sea/tides', 'Tables'),
  );
});

test.each(['blob', 'codeViewBlobLayoutRoute.StyledBlob'])("a file's page gives the lines under %s", async (route) => {
  const data = JSON.stringify({ payload: { path: 'a.py', [route]: { rawLines: ['if a:', '  b()'] } } });
  const script = `<script type="application/json" data-target="react-app.embeddedData">${data}</script>`;
  expect((await saved(script, `${SITE}/blob/main/a.py`)).markdown).toBe(
    blocks('# sea/tides/a.py', '```py\nif a:\n  b()\n```'),
  );
});

// biome-ignore assist/source/organizeImports: the stand-in for the web must load first
import { blocks, json, outcomes, web } from './support.js';
import { describe, expect, test } from 'vitest';

describe('Stack Exchange', () => {
  const URL = 'https://math.stackexchange.com/questions/7/tides';
  const API = 'api.stackexchange.com/2.3';
  const items = (...list) => ({ items: list, has_more: false, quota_max: 300, quota_remaining: 290 });
  const by = (display_name, body, more) => ({ owner: { display_name }, creation_date: 1740819600, body, ...more });
  const question = { question_id: 7, title: 'Why &quot;two&quot;?', score: 4, answer_count: 1 };
  const routes = {
    [`${API}/answers/8`]: items({ question_id: 7 }),
    [`${API}/questions/7`]: items(by('Zo&#235;', '<p>Is <span class="math-container">$a_1$</span> it?</p>', question)),
    [`${API}/questions/7/answers`]: items(by('bo', '<p>Moon</p>', { answer_id: 8, score: 9, is_accepted: true })),
    [`${API}/posts/7;8/comments`]: items(
      by('cy', 'Which <i>sea</i>?', { post_id: 7 }),
      by('di', 'Yes', { post_id: 8 }),
    ),
  };

  test.each([URL, 'https://math.stackexchange.com/a/8/123'])('%s is read through the API', async (url) => {
    const site = await web(routes);
    expect((await site.read(url)).markdown).toBe(
      blocks(
        ...['# Why "two"?', '**Zoë** · 2025-03-01 · 4 votes', 'Is $a_1$ it?'],
        ...['## Comments on the question', '- **cy** · 2025-03-01', '  Which *sea*?'],
        ...['## bo · 2025-03-01 · 9 votes · accepted answer', 'Moon', '- **di** · 2025-03-01', '  Yes'],
      ),
    );
    for (const request of site.requests) expect(request.url).toContain('site=math.stackexchange.com&filter=withbody');
  });

  test('a quota that runs out is told, before or after the question', async () => {
    const refusal = json(
      { error_id: 502, error_message: 'too many requests', error_name: 'throttle_violation' },
      {},
      400,
    );
    const late = await web({ ...routes, [`${API}/questions/7/answers`]: refusal });
    expect((await late.read(URL)).markdown).toContain('There may be more answers');
    const page = '<div id="question-header"><h1>Tides</h1></div><div id="question"><p class="s-prose">Why?</p></div>';
    const early = await web({ [`${API}/questions/7`]: refusal, 'math.stackexchange.com/questions/7/tides': page });
    expect(outcomes(await early.read(URL))).toEqual([
      "stack-exchange: failed: Stack Exchange's API says: too many requests",
      'http: ok',
      'stack-exchange: ok',
    ]);
  });
});

describe('Bluesky', () => {
  const URL = 'https://bsky.app/profile/ada.example/post/3k';
  const API = 'public.api.bsky.app/xrpc/app.bsky.feed.getPostThread';
  const record = (text, more) => ({
    $type: 'app.bsky.feed.post',
    text,
    createdAt: '2025-03-01T09:00:00.000Z',
    ...more,
  });
  const node = (handle, text, { replies, parent, facets, labels, ...more } = {}) => ({
    $type: 'app.bsky.feed.defs#threadViewPost',
    post: { author: { handle, labels }, record: record(text, { facets }), replyCount: replies?.length, ...more },
    ...{ replies, parent },
  });
  const forMembers = { labels: [{ val: '!no-unauthenticated' }] };

  test('a thread has its whole links, pictures, quote, context and replies', async () => {
    const facets = [
      {
        index: { byteStart: 5, byteEnd: 17 },
        features: [{ $type: 'app.bsky.richtext.facet#link', uri: 'https://sea.example/tides' }],
      },
    ];
    const embed = {
      $type: 'app.bsky.embed.recordWithMedia#view',
      media: { $type: 'app.bsky.embed.images#view', images: [{ fullsize: 'https://cdn.example/a.jpg', alt: 'Sea' }] },
      record: { record: { author: { handle: 'di.example', displayName: 'Di' }, value: record('Quoted') } },
    };
    const replies = [
      node('cy.example', 'Yes', { replies: [node('ada.example', 'Thanks')] }),
      node('shy.example', 'Secret', forMembers),
      { $type: 'app.bsky.feed.defs#blockedPost', blocked: true },
    ];
    const parent = node('bo.example', 'Why?');
    const site = await web({
      [API]: {
        thread: node('ada.example', '🌊 sea.examp...\n*two*', { facets, embed, likeCount: 2, replies, parent }),
      },
    });
    expect((await site.read(URL)).markdown).toBe(
      blocks(
        ...['# Post by @ada.example', '**@ada.example** · 2025-03-01 · 2 likes'],
        ...['🌊 [sea.examp...](https://sea.example/tides)  \n\\*two\\*', '![Sea](https://cdn.example/a.jpg)'],
        ...['> Di (@di.example)\n>\n> Quoted', '## In reply to @bo.example', 'Why?'],
        ...['## @cy.example · 2025-03-01', 'Yes', '- **@ada.example** · 2025-03-01', '  Thanks'],
        '> [!note]\n> 2 more posts were not read: Bluesky does not show them to everyone.',
      ),
    );
    expect(decodeURIComponent(site.requests[0].url)).toContain('uri=at://ada.example/app.bsky.feed.post/3k');
  });

  test.each([
    [{ thread: node('shy.example', 'Secret', forMembers) }, /signed in to Bluesky/],
    [json({ error: 'NotFound', message: 'Post not found' }, {}, 400), /Bluesky says: Post not found/],
  ])('a post that is not public is not read', async (answer, message) => {
    const site = await web({ [API]: answer });
    await expect(site.read(URL)).rejects.toThrow();
    expect(site.warnings.join()).toMatch(message);
  });
});

describe('Mastodon', () => {
  const status = (id, acct, content, more) => ({
    ...{ id, content, created_at: '2025-03-01T09:00:00.000Z', account: { acct, display_name: '' } },
    ...{ in_reply_to_id: null, spoiler_text: '', replies_count: 0, reblog: null, poll: null, media_attachments: [] },
    ...more,
  });
  const link =
    '<a href="https://moon.example/a"><span class="invisible">https://</span><span class="">moon.example/a</span></a>';
  const routes = {
    'sea.example/@ada/2':
      '<body class="app-body"><div class="app-holder" id="mastodon"></div><script src="a.js"></script>',
    'sea.example/api/v1/statuses/2': status('2', 'ada', `<p>See ${link}</p>`, {
      ...{ in_reply_to_id: '1', replies_count: 3, spoiler_text: 'Waves' },
      poll: { votes_count: 3, options: [{ title: 'Moon', votes_count: null }] },
      media_attachments: [{ type: 'image', url: 'https://sea.example/a.png', description: 'Sea' }],
      quote: { state: 'accepted', quoted_status: status('9', 'di', '<p>Quoted</p>') },
    }),
    'sea.example/api/v1/statuses/2/context': {
      ancestors: [status('1', 'bo@sky.example', '<p>Why?</p>')],
      descendants: [
        status('3', 'cy', '<p>Yes</p>', { in_reply_to_id: '2', replies_count: 1 }),
        status('4', 'ada', '<p>Thanks</p>', { in_reply_to_id: '3' }),
      ],
    },
  };

  test.each(['https://sea.example/@ada/2', 'https://sea.example/@ada@far.example/2'])('%s', async (url) => {
    expect((await (await web(routes)).read(url)).markdown).toBe(
      blocks(
        ...['# Post by @ada', '**@ada** · 2025-03-01', 'Content warning: Waves'],
        ...['See [https://moon.example/a](https://moon.example/a)', 'Poll, 3 votes:', '- Moon'],
        ...['![Sea](https://sea.example/a.png)', '> @di\n>\n> Quoted', '## In reply to @bo@sky.example', 'Why?'],
        ...['## @cy · 2025-03-01', 'Yes', '- **@ada** · 2025-03-01', '  Thanks'],
        '> [!note]\n> 2 more posts were not read: the server does not show them to everyone.',
      ),
    );
  });
});

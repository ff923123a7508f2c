// biome-ignore assist/source/organizeImports: the stand-in for the web must load first
import { blocks, outcomes, saved, web } from './support.js';
import { describe, expect, test } from 'vitest';
import { escapeHtml } from '../../../src/core/index.js';
import { reply } from '../../support/server.js';

describe('Hacker News', () => {
  const URL = 'https://news.ycombinator.com/item?id=7';
  const comment = (
    indent,
    user,
    text,
  ) => `<tr class="athing comtr"><td><table><tr><td class="ind" indent="${indent}"></td>
    <td class="default"><span class="comhead"><a class="hnuser">${user}</a> <span class="age" title="2025-03-02T10:00:00 1740909600">1 day ago</span></span>
    <div class="comment"><div class="commtext c00">${text}</div><div class="reply"><a href="reply?id=1">reply</a></div></div></td></tr></table></td></tr>`;
  const thread = (
    comments,
    more = '',
  ) => `<table class="fatitem"><tr class="athing submission"><td class="title"><span class="titleline">
    <a href="https://tides.example/">Tide tables</a></span></td></tr><tr><td class="subtext"><span class="score">12 points</span>
    <a class="hnuser">ada</a> <span class="age" title="2025-03-01T09:00:00 1740819600">2 days ago</span></td></tr>
    <tr><td><div class="toptext">I made these.</div></td></tr></table><table class="comment-tree">${comments.join('')}</table>${more}`;
  const routes = {
    'news.ycombinator.com/item?id=7': thread(
      [
        comment(0, 'bo', 'Nice.<p>Very nice.'),
        comment(1, 'cy', 'Use<pre><code>a\n\nb</code></pre>'),
        comment(2, 'bo', 'Yes'),
      ],
      '<a class="morelink" href="item?id=7&p=2">More</a>',
    ),
    'news.ycombinator.com/item?id=7&p=2': thread([comment(0, 'di', 'Late')]),
  };
  const opening = blocks(
    '# Tide tables',
    '**ada** · 2025-03-01 · 12 points',
    'I made these.',
    '[https://tides.example/](https://tides.example/)',
  );

  test('keeps authors, dates and nesting, over several pages', async () => {
    const document = await (await web(routes)).read(URL);
    expect(document.markdown).toBe(
      blocks(
        opening,
        ...['## bo · 2025-03-02', 'Nice.', 'Very nice.'],
        ...['- **cy** · 2025-03-02', '  Use', '  ```\n  a\n\n  b\n  ```', '  - **bo** · 2025-03-02', '    Yes'],
        ...['## di · 2025-03-02', 'Late'],
      ),
    );
    expect(document.metadata).toMatchObject({ title: 'Tide tables', author: 'ada', published: '2025-03-01T09:00:00Z' });
    expect(outcomes(document)).toEqual(['http: ok', 'hacker-news: ok']);
  });

  test('without replies, asks for no further page', async () => {
    const site = await web(routes);
    expect((await site.read(URL, { replies: false })).markdown).toBe(opening);
    expect(site.requests).toHaveLength(1);
  });

  test('a saved page says what it lacks', async () => {
    const document = await saved(routes['news.ycombinator.com/item?id=7'], URL);
    expect(document.markdown).toMatch(/> \[!note\]\n> The thread has further pages, which were not read.$/);
    expect(document.quality.issues).toContain('incomplete');
  });

  test('very deep replies are indented no further', async () => {
    const { markdown } = await saved(
      thread(Array.from({ length: 60 }, (_, depth) => comment(depth, 'bo', `Reply ${depth}`))),
    );
    expect(markdown).toMatch(/\n {50}Reply 59$/);
  });
});

describe('Reddit', () => {
  const URL = 'https://www.reddit.com/r/sea/comments/abc/tides/';
  const listing = (...children) => ({ kind: 'Listing', data: { children } });
  const comment = (author, text, replies = '') => ({
    kind: 't1',
    data: {
      author,
      body: text,
      body_html: `<div class="md"><p>${text}</p></div>`,
      score: 1,
      created_utc: 1740909600,
      replies,
    },
  });
  const post = {
    title: 'Tides',
    author: 'ada',
    selftext: 'Why **two**?',
    score: 5,
    created_utc: 1740819600,
    url: URL,
    subreddit_name_prefixed: 'r/sea',
  };
  const opening = blocks('# Tides', '**ada** · 2025-03-01 · r/sea · 5 points', 'Why **two**?');
  const whole = blocks(
    opening,
    '## bo · 2025-03-02 · 1 point',
    'The moon.',
    '- **cy** · 2025-03-02 · 1 point',
    '  And the sun.',
  );
  const newPage = (
    comments,
  ) => `<shreddit-post view-context="CommentsPage" post-title="Tides" author="ada" score="5" comment-count="2"
    subreddit-prefixed-name="r/sea" created-timestamp="2025-03-01T09:00:00.000000+0000" content-href="${URL}">
    <div slot="text-body"><div class="md"><p>Why <b>two</b>?</p></div></div></shreddit-post>${comments}`;

  test('reads the JSON, and counts what it holds back', async () => {
    const replies = listing(comment('cy', 'And the sun.'), { kind: 'more', data: { count: 3 } });
    const site = await web({
      'www.reddit.com/r/sea/comments/abc/tides/.json': [
        listing({ kind: 't3', data: post }),
        listing(comment('bo', 'The moon.', replies)),
      ],
    });
    const document = await site.read(`${URL}?utm_source=share`);
    expect(document.markdown).toBe(
      blocks(whole, '> [!note]\n> 3 more comments were not read: Reddit loads them only on demand.'),
    );
    expect(site.warnings).toEqual([expect.stringContaining('3 more comments')]);
    expect((await site.read(URL, { replies: false })).markdown).toBe(opening);
  });

  test('reads the new and the old markup', async () => {
    const time = '<time datetime="2025-03-02T10:00:00Z"></time>';
    const fresh = (author, text, inner = '') =>
      `<shreddit-comment author="${author}" score="1">${time}<div slot="comment"><p>${text}</p></div>${inner}</shreddit-comment>`;
    expect((await saved(newPage(fresh('bo', 'The moon.', fresh('cy', 'And the sun.'))))).markdown).toBe(whole);

    const body = (text) => `<div class="usertext-body"><div class="md"><p>${text}</p></div></div>`;
    const old = (
      author,
      text,
      inner = '',
    ) => `<div class="thing comment" data-author="${author}"><div class="entry"><p class="tagline">
      <span class="score unvoted" title="1"></span>${time}</p>${body(text)}</div><div class="child">${inner}</div></div>`;
    const oldPage = `<div id="siteTable"><div class="thing link" data-author="ada" data-score="5" data-subreddit-prefixed="r/sea"><div class="entry">
      <a class="title">Tides</a><p class="tagline"><time datetime="2025-03-01T09:00:00Z"></time></p>${body('Why <b>two</b>?')}</div></div></div>
      <div class='commentarea'>${old('bo', 'The moon.', old('cy', 'And the sun.'))}</div>`;
    expect((await saved(oldPage)).markdown).toBe(whole);
  });

  const THREAD = 'www.reddit.com/r/sea/comments/abc/tides/';
  const refusal = { [`${THREAD}.json`]: reply('Blocked', {}, 403) };
  const entry = (
    name,
    title,
    text,
    after = '',
  ) => `<entry><author><name>/u/${name}</name></author><title>${title}</title>
    <content type="html">${escapeHtml(`<!-- SC_OFF --><div class="md"><p>${text}</p></div><!-- SC_ON -->${after}`)}</content></entry>`;
  const credit = ` submitted by <a href="/user/ada">/u/ada</a> <span><a href="https://tides.example/">[link]</a></span> <span><a href="${URL}">[comments]</a></span>`;
  const feed = `<feed>${entry('ada', 'Tides', 'Why?', credit)}${entry('bo', '/u/bo on Tides', 'The moon.')}</feed>`;

  test('when the JSON is refused, takes the feed', async () => {
    const site = await web({ ...refusal, [`${THREAD}.rss`]: feed });
    const first = blocks('# Tides', '**ada**', 'Why?', '[https://tides.example/](https://tides.example/)');
    expect((await site.read(URL)).markdown).toContain(
      blocks(first, '## bo', 'The moon.', '> [!note]\n> The comments come from'),
    );
    expect((await site.read(URL, { replies: false })).markdown).toBe(first);
  });

  test('when the feed is refused too, takes the page', async () => {
    const document = await (await web({ ...refusal, [THREAD]: newPage('') })).read(URL);
    expect(document.markdown).toContain(blocks(opening, '> [!note]\n> 2 more comments'));
    expect(outcomes(document)).toEqual([expect.stringMatching(/^reddit: failed: .*403/), 'http: ok', 'reddit: ok']);
  });

  test.each([
    'https://old.reddit.com/r/sea/comments/abc/tides/',
    'https://www.reddit.com/r/sea/s/Xy12',
    'https://redd.it/abc',
  ])('%s reaches the feed on www', async (url) => {
    const site = await web({
      'www.reddit.com/r/sea/s/Xy12': reply('', { location: `${URL}?share_id=1` }, 301),
      [`${THREAD}.rss`]: feed,
      'www.reddit.com/comments/abc/.rss': feed,
      [THREAD]: reply('Blocked', {}, 403),
    });
    expect((await site.read(url)).markdown).toContain(blocks('## bo', 'The moon.'));
  });

  test("the feed's 429 is told before the JSON's 403", async () => {
    const site = await web({ ...refusal, [`${THREAD}.rss`]: reply('', {}, 429), [THREAD]: newPage('') });
    expect(outcomes(await site.read(URL))[0]).toMatch(/\.rss answered 429.*try again later.*403/);
  });

  test('a crosspost has its original, and a poll its options', async () => {
    const options = [
      { id: '1', text: 'Moon', vote_count: 2 },
      { id: '2', text: 'Sun', vote_count: 0 },
    ];
    const original = { ...post, author: 'bo', title: 'Which?', poll_data: { options, total_vote_count: 2 } };
    const data = { ...post, selftext: '', url: '/r/sky/comments/def/which/', permalink: '/r/sea/comments/abc/tides/' };
    const site = await web({
      [`${THREAD}.json`]: [listing({ kind: 't3', data: { ...data, crosspost_parent_list: [original] } }), listing()],
    });
    expect((await site.read(URL)).markdown).toContain(
      blocks(
        '/r/sky/comments/def/which/)',
        '## Crossposted from bo: Which?',
        'Poll, 2 votes:',
        '- Moon (2 votes)\n- Sun (0 votes)',
      ),
    );
  });

  test("a crosspost's feed leads to the original's, which lacks a poll's options", async () => {
    const toOriginal = credit.replace('https://tides.example/', 'https://www.reddit.com/r/sky/comments/def/which/');
    const site = await web({
      [`${THREAD}.rss`]: `<feed>${entry('ada', 'Tides', '', toOriginal)}</feed>`,
      'www.reddit.com/comments/def/.rss': `<feed>${entry('bo', 'Which?', 'Say. <a href="https://www.reddit.com/poll/def">View Poll</a>')}</feed>`,
    });
    expect((await site.read(URL)).markdown).toMatch(
      /## Crossposted from bo: Which\?\n\nSay\.[\s\S]*options were not read/,
    );
  });

  test('a page without its comments takes those of the feed', async () => {
    const site = await web({ [THREAD]: newPage(''), [`${THREAD}.rss`]: feed });
    expect((await site.read(URL, { formats: ['raw'] })).markdown).toContain(blocks(opening, '## bo', 'The moon.'));
  });
});

describe('Discourse', () => {
  const URL = 'https://sea.example/forum/t/tides/9/3';
  const head =
    '<html><head><meta name="generator" content="Discourse 3.5.0 - https://github.com/discourse/discourse"></head>';
  const post = (number, cooked, more = {}) => ({
    id: number * 10,
    post_number: number,
    username: `u${number}`,
    created_at: '2025-03-01T09:00:00.000Z',
    cooked,
    ...more,
  });
  const first = post(
    1,
    '<h1><a class="anchor" href="#a"></a>Why</h1><p>Two? <img class="emoji" src="/e.png" alt=":ocean:"></p>',
  );
  const topic = (posts) => ({ id: 9, title: 'Tides', post_stream: { posts, stream: [10, 20, 30, 40] } });
  const rest = [
    post(2, '<aside class="onebox" data-onebox-src="https://moon.example/"><h3>The moon</h3><p>Blurb</p></aside>', {
      accepted_answer: true,
    }),
    post(3, '<p>Thanks</p>', { reply_to_post_number: 2, actions_summary: [{ id: 2, count: 2 }] }),
    post(4, '<p>Closed</p>', { post_type: 3 }),
  ];
  const preloaded = (posts) =>
    `${head}<div id="data-preloaded" data-preloaded="${escapeHtml(JSON.stringify({ topic_9: JSON.stringify(topic(posts)) }))}"></div>`;
  const opening = blocks('# Tides', '**u1** · 2025-03-01', '## Why', 'Two? :ocean:');
  const whole = blocks(
    opening,
    '## u2 · 2025-03-01 · solution',
    '[The moon](https://moon.example/)',
    '- **u3** · 2025-03-01 · 2 likes',
    '  Thanks',
  );

  test('fetches the posts that the page does not carry', async () => {
    const site = await web({
      'sea.example/forum/t/tides/9/3': preloaded(rest.slice(0, 2)),
      'sea.example/forum/t/9/posts.json?post_ids[]=10&post_ids[]=40': topic([first, rest[2]]),
    });
    expect((await site.read(URL)).markdown).toBe(whole);
  });

  test('an empty shell needs no browser', async () => {
    const site = await web({
      'sea.example/forum/t/tides/9/3': `${head}<script src="app.js"></script>`,
      'sea.example/forum/t/9.json': topic([first, ...rest]),
    });
    expect((await site.read(URL)).markdown).toBe(whole);
  });

  test('a topic too long to list its ids is read onward, and says where it stops', async () => {
    const run = (after) => Array.from({ length: 20 }, (_, n) => post(after + n + 1, `<p>Post ${after + n + 1}</p>`));
    const mega = (after) => ({
      ...{ id: 9, title: 'Tides', posts_count: 12_000 },
      post_stream: { posts: run(after), isMegaTopic: true, lastId: 120_000 },
    });
    const site = await web({
      'sea.example/forum/t/tides/9/3': `${head}<div id="data-preloaded" data-preloaded="${escapeHtml(JSON.stringify({ topic_9: mega(500) }))}"></div>`,
      'sea.example/forum/t/9.json': mega(0),
      'sea.example/forum/t/9/posts.json?post_number=20&asc=true': { post_stream: { posts: run(20) } },
    });
    expect((await site.read(URL)).markdown).toMatch(
      /Post 1\n[\s\S]*Post 40\n\n> \[!note\]\n> 11,?960 more posts were not read/,
    );
  });

  test('a saved page counts the posts that it lacks', async () => {
    expect((await saved(preloaded([first]), URL)).markdown).toBe(
      blocks(opening, '> [!note]\n> 3 more posts were not read: the saved page does not hold them.'),
    );
    expect((await saved(preloaded([first]), URL, { replies: false })).markdown).toBe(opening);
  });

  test('reads the markup for crawlers', async () => {
    const crawled = (
      name,
    ) => `<div class="topic-body crawler-post"><span class="creator"><span itemprop="name">${name}</span></span>
      <time datetime="2025-03-01T09:00:00Z"></time><div class="post"><p>From ${name}</p></div></div>`;
    const { markdown } = await saved(
      `${head}<div id="topic-title"><h1>Tides</h1></div>${crawled('ada')}${crawled('bo')}`,
    );
    expect(markdown).toBe(blocks('# Tides', '**ada** · 2025-03-01', 'From ada', '## bo · 2025-03-01', 'From bo'));
  });
});

test('Stack Exchange keeps votes, comments and formulas, and names the writer rather than the editor', async () => {
  const signature = (
    name,
    day,
  ) => `<div class="post-signature"><span class="relativetime" title="2025-03-0${day} 09:00:00Z"></span>
    <div class="user-details"><a href="/users/1/x">${name}</a><span class="reputation-score">99</span></div></div>`;
  const comment = `<li class="comment"><span class="comment-copy">Which sea?</span><a class="comment-user">cy</a>
    <span class="comment-date"><span title="2025-03-04 10:00:00Z, License: CC BY-SA 4.0"></span></span></li>`;
  const source = `<div id="question-header"><h1>Tides</h1></div>
    <div id="question" data-score="4"><div class="js-post-body"><p>Why <span class="math-container">$a_1*b$</span>?</p></div>
    ${signature('editor', 5)}${signature('ada', 1)}<ul>${comment}</ul></div>
    <div id="answers"><h2 data-answercount="2"></h2><div class="answer accepted-answer" data-score="9">
    <div class="js-post-body"><h1>Moon</h1></div>${signature('bo', 2)}</div></div>`;
  const opening = blocks('# Tides', '**ada** · 2025-03-01 · 4 votes', 'Why $a_1*b$?');
  expect((await saved(source)).markdown).toBe(
    blocks(
      opening,
      ...['## Comments on the question', '- **cy** · 2025-03-04', '  Which sea?'],
      ...['## bo · 2025-03-02 · 9 votes · accepted answer', '### Moon'],
      '> [!note]\n> 1 more answer was not read: they are on further pages.',
    ),
  );
  expect((await saved(source, undefined, { replies: false })).markdown).toBe(opening);
});

describe('X', () => {
  const URL = 'https://x.com/ada/status/2';
  const name = (handle) => `<div data-testid="User-Name"><div>${handle.toUpperCase()}</div><div>@${handle}</div></div>`;
  const tweet = (
    id,
    handle,
    text,
    extra = '',
  ) => `<div data-testid="cellInnerDiv"><article data-testid="tweet">${name(handle)}
    <a href="/${handle}/status/${id}"><time datetime="2025-03-01T09:00:00.000Z"></time></a><div data-testid="tweetText">${text}</div>${extra}</article></div>`;
  const gap = '<div data-testid="cellInnerDiv"></div>';

  test('a rendered thread keeps its context, quotes and chains', async () => {
    const quote = `<div role="link">${name('di')}<div data-testid="tweetText">Quoted</div></div>`;
    const cells = [
      tweet(1, 'bo', 'Why?'),
      tweet(2, 'ada', 'One\ntwo <img alt="🌊" src="e.svg">', quote),
      gap,
      tweet(3, 'cy', 'Yes'),
      tweet(4, 'ada', 'Thanks'),
    ];
    const more = `${gap}${tweet(5, 'bo', 'No')}<div data-testid="cellInnerDiv"><h2>Discover more</h2></div>${tweet(6, 'ad', 'Buy')}`;
    expect((await saved(`<main>${cells.join('')}${more}</main>`, URL)).markdown).toBe(
      blocks(
        ...['# Post by @ada', '**ADA (@ada)** · 2025-03-01', 'One  \ntwo 🌊', '> DI (@di)\n>\n> Quoted'],
        ...[
          '## In reply to BO (@bo)',
          'Why?',
          '## CY (@cy) · 2025-03-01',
          'Yes',
          '- **ADA (@ada)** · 2025-03-01',
          '  Thanks',
        ],
        ...['## BO (@bo) · 2025-03-01', 'No'],
      ),
    );
  });

  test('so does a thread in the markup that has no test ids', async () => {
    // Ids of posts made on 1 March 2025.
    const id = (number) => `189576000000000000${number}`;
    const post = (
      number,
      handle,
      text,
      extra = '',
    ) => `<article><a href="/${handle}"><img src="/profile_images/a.jpg"></a>
      <a href="/${handle}">${handle.toUpperCase()}</a><a href="/${handle}">@${handle}</a>
      <div dir="auto" lang="en">${text}</div>${extra}<a href="/${handle}/status/${id(number)}">1h</a></article>`;
    const extra = `<img src="https://pbs.example/media/a.jpg" alt="Sea"><div>${post(9, 'di', 'Quoted')}</div>`;
    const items = [post(2, 'ada', 'One', extra), post(3, 'cy', 'Yes') + post(4, 'ada', 'Thanks'), post(5, 'bo', 'No')];
    const page = `<h2>Post</h2><ul><li>${[...items, '<h2>More</h2>', post(6, 'ad', 'Buy')].join('<li>')}</ul>`;
    expect((await saved(page, `https://x.com/ada/status/${id(2)}`)).markdown).toBe(
      blocks(
        ...['# Post by @ada', '**ADA (@ada)** · 2025-03-01', 'One', '![Sea](https://pbs.example/media/a.jpg)'],
        ...['> DI (@di)\n>\n> Quoted', '## CY (@cy) · 2025-03-01', 'Yes', '- **ADA (@ada)** · 2025-03-01', '  Thanks'],
        ...['## BO (@bo) · 2025-03-01', 'No'],
      ),
    );
  });

  test('an article keeps its headings and emphasis', async () => {
    const article = `<article data-testid="tweet">${name('ada')}<div data-testid="twitter-article-title">Tides</div><div data-testid="twitterArticleRichTextView">
      <h2>Moon</h2><div class="public-DraftStyleDefault-block"><span style="font-weight: bold;">Pull</span> and <div><a href="https://a.example/">more</a></div>.</div></div></article>`;
    expect((await saved(article, 'https://x.com/ada/article/2')).markdown).toBe(
      blocks('# Tides', '**ADA (@ada)**', '## Moon', '**Pull** and [more](https://a.example/).'),
    );
  });

  test("without a session, a post comes from X's own embedding service", async () => {
    const html =
      '<blockquote class="twitter-tweet"><p lang="en">High tide</p>&mdash; Ada (@ada) <a href="https://twitter.com/ada/status/2">March 1, 2025</a></blockquote>';
    const site = await web({
      'publish.x.com/oembed': { html, author_name: 'Ada', author_url: 'https://twitter.com/ada' },
    });
    expect((await site.read(`${URL}?s=20`)).markdown).toContain(
      blocks(
        '# Post by @ada',
        '**Ada (@ada)** · 2025-03-01',
        'High tide',
        '> [!note]\n> X shows replies only to those who are signed in',
      ),
    );
  });

  test('with a session, the page itself is read', async () => {
    const site = await web({ 'x.com/ada/status/2': tweet(2, 'ada', 'Mine') });
    expect((await site.read(URL, { cookie: 'auth=1' })).markdown).toMatch(/Mine$/);
    expect(site.requests).toHaveLength(1);
  });
});

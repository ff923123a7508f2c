import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseLlmsFull } from '../../src/discover/llms/full.js';
import { parseLlmsTxt } from '../../src/discover/llms/index-file.js';
import { toDocument } from '../../src/read/index.js';
import { parseCookieFile } from '../../src/read/sessions/cookie-file.js';
import { lines, pdf } from '../support/pdf.js';

const RUNS = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 25) };
const documentOf = (source, url?) => toDocument({ bytes: Buffer.from(source), name: 'saved' }, { url });
const madeOf = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: 'max' }).map((parts) => parts.join(''));

const ODD = fc.constantFrom(null, true, -1, 1e300, '', '__proto__', '\0', '<script>', [], [[]], {});
/** The value, with some of its parts replaced by others of any type. */
function spoiled(value) {
  const parts = typeof value === 'object' && Object.entries(value).map(([key, part]) => [key, spoiled(part)]);
  const kept = !parts
    ? fc.constant(value)
    : Array.isArray(value)
      ? fc.tuple(...parts.map(([, part]) => part))
      : fc.record(Object.fromEntries(parts));
  return fc.oneof({ arbitrary: kept, weight: 12 }, { arbitrary: ODD, weight: 1 });
}

const WRITTEN = { body: 'Text', createdAt: '2025-03-01', author: { login: 'ada' } };
const SITES = [
  [
    'https://github.com/a/b/issues/1',
    (json) => `<script data-target="react-app.embeddedData">${json}</script>`,
    {
      payload: {
        preloadedQueries: [
          {
            result: {
              data: {
                repository: {
                  issue: {
                    ...WRITTEN,
                    title: 'T',
                    frontTimelineItems: {
                      totalCount: 2,
                      edges: [{ node: { ...WRITTEN, __typename: 'IssueComment' } }],
                    },
                  },
                },
              },
            },
          },
        ],
      },
    },
  ],
  [
    'https://forum.example/t/a/1',
    (json) => `<meta name="generator" content="Discourse 3"><script id="data-preloaded">${json}</script>`,
    {
      topic_1: {
        title: 'T',
        post_stream: {
          stream: [1, 2],
          posts: [{ id: 1, post_number: 1, reply_to_post_number: 1, cooked: '<p>a', created_at: 1 }],
        },
      },
    },
  ],
  [
    'https://www.youtube.com/watch?v=abcdefghijk',
    (json) => `<script>ytInitialPlayerResponse = ${json}</script>`,
    { videoDetails: { title: 'T', videoId: 'a', lengthSeconds: '9', shortDescription: '0:00 a\n0:05 b' } },
  ],
  [
    'https://chatgpt.com/c/1',
    (json) => json,
    [
      {
        title: 'T',
        create_time: 1,
        current_node: 'a',
        mapping: { a: { parent: 'a', message: { author: { role: 'user' }, content: { parts: ['a'] } } } },
      },
    ],
  ],
  [
    'https://claude.ai/chat/1',
    (json) => json,
    [{ name: 'T', created_at: 1, chat_messages: [{ sender: 'human', content: [{ type: 'text', text: 'a' }] }] }],
  ],
];

test.each(SITES)('no reader stumbles over spoiled or cut data from %s', async (url, wrap, sample) => {
  const outcomeOf = async (json) => (await documentOf(wrap(json), url)).attempts.at(-1)?.outcome ?? 'nothing found';
  expect(await outcomeOf(JSON.stringify(sample))).toBe('ok');
  await fc.assert(
    fc.asyncProperty(spoiled(sample), fc.nat(2000), async (value, length) => {
      expect(await outcomeOf(JSON.stringify(value).slice(0, length))).toMatch(/^(ok|nothing found)$/);
    }),
    RUNS,
  );
});

test('a faulty feed is read, and gives no script', () =>
  fc.assert(
    fc.asyncProperty(
      madeOf(
        ...['item', 'title', 'link', 'description', 'author', 'pubDate'].flatMap((name) => [`<${name}>`, `</${name}>`]),
        '<![CDATA[',
        ']]>',
        '&lt;script>',
        'javascript:a',
        '&#0;',
        '<',
        'a',
      ),
      async (body) => {
        const { markdown } = await documentOf(`<rss><channel><item>${body}`, 'https://a.example/');
        expect(markdown).not.toMatch(/(?<!\\)<script|\]\(javascript/);
      },
    ),
    RUNS,
  ));

test('a feed whose elements never close is read as far as the limit, and says so', async () => {
  const { markdown } = await documentOf(`<rss><item><title>Tides</title></item>${'<a>'.repeat(5000)}`);
  expect(markdown).toMatch(/^- Tides\n.*read no further/s);
});

test('a damaged PDF is read, or refused as such', async () => {
  const whole = Buffer.from(pdf([lines(72, 100, ['The moon pulls', 'on the sea.'])]));
  const place = fc.integer({ min: 9, max: whole.length });
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(place, fc.nat(255))), fc.option(place), async (faults, end) => {
      const bytes = Buffer.from(whole.subarray(0, end ?? undefined));
      for (const [at, byte] of faults) bytes[at] = byte;
      expect(
        await documentOf(bytes).then(
          () => 'read',
          ({ code }) => code,
        ),
      ).toMatch(/^(read|UNREADABLE_PDF)$/);
    }),
    RUNS,
  );
});

test('a cookie file gives only cookies that can be sent', () =>
  fc.assert(
    fc.property(
      madeOf('a.example\tTRUE\t/\tFALSE\t', '\t', '0\t', '1e99', 'n', ';', ' ', '\r', '\n', '\0', '#HttpOnly_'),
      (text) => {
        for (const { name, value, expires } of parseCookieFile(`a.example\tTRUE\t/\tTRUE\t0\tn\tv\n${text}`, 'file')) {
          expect(name + value).toMatch(/^[^\p{Cc};]+$/u);
          expect(Number.isInteger(expires)).toBe(true);
        }
      },
    ),
    RUNS,
  ));

test('a cookie without a name is skipped, and its value is not taken for one', () => {
  const line = (name) => `a.example\tTRUE\t/\tTRUE\t0\t${name}\tsecret\n`;
  expect(parseCookieFile(['', 'two words', 'id'].map(line).join(''), 'file').map(({ name }) => name)).toEqual(['id']);
});

test('an llms.txt names only web addresses', () =>
  fc.assert(
    fc.property(
      madeOf(
        '[a](',
        ')',
        '<',
        '/a',
        'file:',
        'http://',
        '%',
        '\n',
        '# a\n',
        'Source: ',
        '---\n',
        'url: ',
        '===',
        '```',
      ),
      (text) => {
        for (const parse of [parseLlmsTxt, parseLlmsFull])
          for (const { url } of parse(text, 'https://a.example/').pages)
            if (url) expect(new URL(url).protocol).toMatch(/^https?:$/);
      },
    ),
    RUNS,
  ));

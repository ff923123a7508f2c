import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { map, read, search } from '../../src/index.js';
import { folder, jsonLines, sitesift } from '../support/cli.js';
import { page, reply, serve } from '../support/server.js';

const DOCS = {
  'money.md': '# Refunds\n\nWe repay the price of an order within a week.',
  'post.md': '# Shipping\n\nA courier brings each parcel to the door.',
  'keys.md': '# Accounts\n\nA forgotten password can be reset by email.',
};
const QUESTION = 'getting cash back';
const TOPICS = [/cash|refund/i, /courier|shipping/i, /password|account/i, /bread/, /compiler/];

/** An OpenAI-compatible server whose model knows five topics. It answers in reverse, as the protocol allows. */
async function embeddingServer() {
  const state = { texts: [], failsAfter: Infinity };
  const { url } = await serve({
    async '/v1/embeddings'(request, response) {
      const { input } = await json(request);
      if (state.texts.length >= state.failsAfter)
        return reply('{"error":{"message":"No memory"}}', {}, 400)(request, response);
      state.texts.push(...input);
      const data = input.map((text, index) => ({
        index,
        embedding: TOPICS.map((topic) => (topic.test(text) ? 1 : -0.01)),
      }));
      response.end(JSON.stringify({ data: data.reverse() }));
    },
  });
  return Object.assign(state, { options: { embeddingUrl: `${url}/v1`, embeddingModel: 'topics' } });
}

describe('with an embeddings server', () => {
  test('search finds a page that has no word of the query, and embeds only what changed', async () => {
    const [server, dir] = [await embeddingServer(), folder(DOCS)];
    expect(await search(QUESTION, { dir, ...server.options, semantic: false })).toEqual([]);
    expect((await search(QUESTION, { dir, ...server.options }))[0].file).toBe('money.md');
    writeFileSync(join(dir, 'post.md'), `${DOCS['post.md']}\n\n## Abroad\n\nIt takes a week longer.`);
    server.texts.length = 0;
    await search(QUESTION, { dir, ...server.options });
    expect(server.texts.filter((text) => text.includes(':'))).toEqual(['Shipping - Abroad: It takes a week longer.']);
  });

  test('an index that was cut short goes on where it stopped, and words answer meanwhile', async () => {
    const notes = Array.from({ length: 70 }, (_, at) => `## Note ${at}\n\nIt is about a thing.`).join('\n\n');
    const [server, dir, warnings] = [await embeddingServer(), folder({ ...DOCS, 'notes.md': notes }), []];
    const options = { dir, ...server.options, onWarning: (warning) => warnings.push(warning) };
    server.failsAfter = 1;
    await expect(search(QUESTION, { ...options, semantic: true })).rejects.toMatchObject({ code: 'MODEL_FAILED' });
    expect((await search('parcel', options))[0].file).toBe('post.md');
    expect(warnings).toEqual([expect.stringMatching(/words alone.*No memory/)]);
    server.failsAfter = Infinity;
    expect((await search(QUESTION, options))[0].file).toBe('money.md');
    expect(server.texts).toEqual([...new Set(server.texts)]);
  });

  test("read's query and map's search go by meaning too", async () => {
    const { options } = await embeddingServer();
    const sections = Object.values(DOCS).map((text) => text.replace(/# (.*)\n\n(.*)/, '<h2>$1</h2><p>$2</p>'));
    const links = '<a href="/shipping">Shipping</a> <a href="/refunds">Refunds</a>';
    const site = await serve({
      '/': page('Help', sections.join('') + links),
      '/shipping': page('A'),
      '/refunds': page('B'),
    });
    const { markdown } = await read(site.url, { query: QUESTION, tier: 'http', ...options });
    expect(markdown).toContain('We repay the price');
    expect(markdown).not.toMatch(/courier|password/);
    const found = [];
    for await (const { url } of map(site.url, { search: QUESTION, limit: 1, ...options })) found.push(url);
    expect(found).toEqual([`${site.url}/refunds`]);
  });

  test("a project's settings cannot send text to a server", async () => {
    const server = await embeddingServer();
    const cwd = folder({ ...DOCS, 'sitesift.config.json': JSON.stringify(server.options) });
    const { stderr, code } = await sitesift(['search', 'parcel', '.'], { cwd });
    expect([code, server.texts]).toEqual([0, []]);
    expect(stderr).toContain('reaches outside that project, and was ignored');
  });
});

test('a download with another checksum is refused, and nothing of it is kept', async () => {
  const [hub, home] = [await serve({ '*': reply('{}') }), folder()];
  const env = { HF_ENDPOINT: hub.url, SITESIFT_HOME: home };
  const { code, stderr } = await sitesift(['search', 'parcel', folder(DOCS), '--semantic'], { env });
  expect([code, stderr]).toEqual([1, expect.stringContaining('does not have the expected checksum')]);
  expect(readdirSync(join(home, 'models/Xenova/all-MiniLM-L6-v2'))).toEqual([]);
});

test.each([
  [() => folder(), /holds no embedding model/],
  [() => 'no/such/folder', /is no folder/],
])('a model that is none is refused', async (name, message) => {
  await expect(search('parcel', { dir: folder(DOCS), embeddingModel: name() })).rejects.toThrow(message);
});

// It fetches 130 MB into that folder the first time, and no other test reaches another machine.
test.runIf(process.env.TEST_MODEL_HOME)(
  'the default model finds a meaning, then unasked',
  { timeout: 600_000 },
  async () => {
    const [dir, env] = [folder(DOCS), { SITESIFT_HOME: process.env.TEST_MODEL_HOME }];
    const first = async (...args) =>
      jsonLines((await sitesift(['search', ...args, dir, '--json'], { env })).stdout)[0].file;
    expect(await first(QUESTION, '--semantic')).toBe('money.md');
    expect(await first('package delivery')).toBe('post.md');
  },
);

// biome-ignore assist/source/organizeImports: the stand-in for the web must load first
import { web } from './support.js';
import { expect, test } from 'vitest';
import { checkReaders, SAMPLES } from '../../../src/operations/doctor/readers.js';
import { BUILT_IN } from '../../../src/read/sites/built-in.js';
import { page, redirect, reply } from '../../support/server.js';

const notice = (words) =>
  page('Before you go on', `<p>${'We would like to ask you one thing first. '.repeat(words / 9)}</p>`);
const THREAD = 'www.reddit.com/r/sea/comments/abc/tides/';

test.each([THREAD, 'www.youtube.com/watch?v=abcdefghijk', 'x.com/ada/status/20', 'chatgpt.com/share/abc'])(
  'a notice at %s is no success',
  async (address) => {
    const site = await web({ [address.split('?')[0]]: notice(90) });
    const error = await site.read(`https://${address}`).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'NO_CONTENT', message: expect.stringContaining('not the post') });
    expect(error.attempts).toContainEqual(expect.objectContaining({ tier: 'http', outcome: 'stub' }));
    expect((await site.read(`https://${address}`, { minQuality: 0 })).quality.issues).toEqual(['stub']);
  },
);

test('nor is one that a redirect leads to, but a long page, or one read without readers, stands', async () => {
  const site = await web({
    [THREAD]: redirect('https://www.reddit.com/welcome'),
    'www.reddit.com/welcome': notice(90),
    'videos.example/channel': redirect('https://consent.videos.example/m'),
    'consent.videos.example/m': notice(450),
    'x.com/ada/status/20': notice(450),
  });
  for (const address of [THREAD, 'videos.example/channel'])
    await expect(site.read(`https://${address}`)).rejects.toMatchObject({ code: 'NO_CONTENT' });
  expect((await site.read('https://x.com/ada/status/20')).quality.score).toBe(100);
  expect((await site.read(`https://${THREAD}`, { readers: false })).quality.score).toBe(100);
});

test('doctor --readers says which readers work, and why the others do not', async () => {
  const status = { id: '1', account: { acct: 'ada' }, content: '<p>High tide.</p>' };
  const player = {
    videoDetails: { videoId: 'a', title: 'Zoo', shortDescription: 'Elephants' },
    playabilityStatus: { status: 'OK' },
  };
  await web({
    [`mastodon.social/api/v1/statuses/${SAMPLES.mastodon.split('/').at(-1)}`]: status,
    [SAMPLES.mastodon.replace('https://', '')]: '<div id="mastodon"></div>',
    'www.youtube.com/watch': `<script>var ytInitialPlayerResponse = ${JSON.stringify(player)};</script>`,
    [SAMPLES.discourse.replace('https://', '')]: notice(450),
    'publish.x.com/oembed': reply('', {}, 429),
  });
  const checks = {};
  for await (const { name, status, detail } of checkReaders({ tier: 'http', retries: 0, allowPrivate: true }))
    checks[name] = `${status} ${detail}`;
  expect(Object.keys(checks).sort()).toEqual(BUILT_IN.map(({ name }) => name).sort());
  expect(checks).toMatchObject({
    mastodon: expect.stringMatching(/^ok \d+ words from https/),
    youtube: expect.stringMatching(/^fail .*no transcript/),
    discourse: expect.stringMatching(/^fail .*did not know the page/),
    x: expect.stringMatching(/^fail .*429/),
    grok: expect.stringMatching(/^warn Not tried/),
  });
});

// biome-ignore assist/source/organizeImports: the stand-in for the web must load first
import { blocks, saved, web } from './support.js';
import { describe, expect, test } from 'vitest';
import { parseCues } from '../../../src/read/sites/youtube/captions.js';

const WATCH = 'https://www.youtube.com/watch?v=abcdefghijk';
const track = (languageCode, kind) => ({
  languageCode,
  kind,
  baseUrl: `https://www.youtube.com/api/timedtext?lang=${languageCode}${kind ?? ''}`,
});
const player = (captionTracks) => ({
  playabilityStatus: { status: 'OK' },
  videoDetails: {
    videoId: 'abcdefghijk',
    title: 'Tides',
    author: 'Sea',
    lengthSeconds: '3700',
    shortDescription: 'Why "two" }?\n\n0:00 Moon\n1:01:00 - Sun',
  },
  microformat: { playerMicroformatRenderer: { publishDate: '2025-03-01T09:00:00-08:00' } },
  captions: { playerCaptionsTracklistRenderer: { captionTracks } },
});
const watchPage = (tracks) =>
  `<html><body><script>var ytInitialPlayerResponse = ${JSON.stringify(player(tracks))};var x = {};</script>`;
const routes = (tracks) => ({
  'www.youtube.com/watch': watchPage(tracks),
  'www.youtube.com/api/timedtext?lang=en':
    '<timedtext><body><p t="0" d="9">The moon</p><p t="4000">pulls.</p><p t="65000">Twice.</p><p t="3661000">So does the sun.</p></body></timedtext>',
  'www.youtube.com/api/timedtext?lang=de-DE': '<transcript><text start="1.5" dur="2">Der Mond</text></transcript>',
  'www.youtube.com/api/timedtext?lang=xx': ' ',
});
const TRACKS = [track('de-DE'), track('en', 'asr'), track('en')];

test.each([WATCH, 'https://youtu.be/abcdefghijk?t=3', 'https://m.youtube.com/shorts/abcdefghijk'])(
  '%s has its description, chapters and transcript',
  async (url) => {
    expect((await (await web(routes(TRACKS))).read(url)).markdown).toBe(
      blocks(
        ...['# Tides', '**Sea** · 2025-03-01 · 1:01:40', 'Why "two" }?', '0:00 Moon  \n1:01:00 - Sun'],
        ...['## Chapters', `- [0:00](${WATCH}&t=0s) Moon\n- [1:01:00](${WATCH}&t=3660s) Sun`],
        ...[
          '## Transcript (en)',
          '### Moon',
          '**0:00** The moon pulls.',
          '**1:05** Twice.',
          '### Sun',
          '**1:01:01** So does the sun.',
        ],
      ),
    );
  },
);

test('the language can be chosen, and one that is not there is said so', async () => {
  const site = await web(routes(TRACKS));
  expect((await site.read(WATCH, { language: 'de' })).markdown).toMatch(
    /## Transcript \(de-DE\)\n\n### Moon\n\n\*\*0:01\*\* Der Mond$/,
  );
  expect((await site.read(WATCH, { language: 'fr' })).markdown).toMatch(
    /moon pulls[\s\S]*no transcript in fr, only in: de-DE, en\.$/,
  );
});

test("when the page's captions come back empty, the app's are used", async () => {
  const site = await web({ ...routes([track('xx')]), 'www.youtube.com/youtubei/v1/player': player([track('en')]) });
  expect((await site.read(WATCH)).markdown).toContain('**0:00** The moon pulls.');
});

describe('a video with dubs', () => {
  const dubs = ['ar', 'de-DE', 'en', 'ja'].map((code) => track(code, 'asr'));
  const headingFor = async (list, tracks = dubs) => {
    const answer = player(tracks);
    Object.assign(answer.captions.playerCaptionsTracklistRenderer, list);
    const site = await web({
      'www.youtube.com/watch': `<script>var ytInitialPlayerResponse = ${JSON.stringify(answer)};</script>`,
      'www.youtube.com/api/timedtext': '<transcript><text start="1">Words</text></transcript>',
    });
    return [/## Transcript.*/.exec((await site.read(WATCH)).markdown)[0], ...site.warnings];
  };
  const audio = (id, more) => ({ captionTrackIndices: [0, 1, 2, 3], audioTrackId: id, ...more });

  test("is read in the default audio's default captions", async () => {
    const audioTracks = [audio('ar.10'), audio('de-DE.4', { defaultCaptionTrackIndex: 1 })];
    expect(await headingFor({ audioTracks, defaultAudioTrackIndex: 1 })).toEqual(['## Transcript (de-DE, automatic)']);
  });

  test("or else in that audio's language, as a person wrote it", async () => {
    const list = { audioTracks: [audio('ar.10'), audio('ja.4')], defaultAudioTrackIndex: 1 };
    expect(await headingFor(list, [...dubs, track('ja')])).toEqual(['## Transcript (ja)']);
  });

  test('says when the captions are a translation, or nothing tells', async () => {
    const list = { audioTracks: [audio('ja.4', { defaultCaptionTrackIndex: 0 })] };
    expect(await headingFor(list, [track('en'), ...dubs])).toEqual(['## Transcript (en, spoken in ja)']);
    expect(await headingFor({})).toEqual(['## Transcript (en, automatic)', expect.stringContaining('does not say')]);
  });
});

test('the question about cookies is answered beforehand', async () => {
  const consent = '<form action="https://consent.youtube.com/save"><h1>Before you continue to YouTube</h1></form>';
  const site = await web({
    ...routes(TRACKS),
    'www.youtube.com/watch': ({ headers }, response) =>
      response.end(/SOCS=/.test(headers.cookie) ? watchPage(TRACKS) : consent),
  });
  expect((await site.read(WATCH)).markdown).toContain('The moon pulls.');
});

const REFUSAL = {
  playabilityStatus: {
    status: 'LOGIN_REQUIRED',
    reason: 'Sign in first',
    errorScreen: { playerErrorMessageRenderer: { subreason: { runs: [{ text: 'It helps. ' }, { text: 'More' }] } } },
  },
};

test("the app's reason for refusing the captions is passed on", async () => {
  const site = await web({ ...routes([track('xx')]), 'www.youtube.com/youtubei/v1/player': REFUSAL });
  expect((await site.read(WATCH)).markdown).toMatch(/no transcript\. YouTube says: Sign in first\. It helps\. More\.$/);
});

test('a missing transcript is explained', async () => {
  expect((await (await web(routes([]))).read(WATCH)).markdown).toMatch(/> This video has no transcript\.$/);
  expect((await (await web(routes([track('xx')]))).read(WATCH)).markdown).toMatch(
    /could not be read: YouTube sent an empty one\.$/,
  );
  expect((await saved(watchPage(TRACKS))).markdown).toMatch(/## Chapters[\s\S]*nothing is fetched for a saved page\.$/);
});

test.each([
  '{"events":[{"tStartMs":0},{"tStartMs":1500,"segs":[{"utf8":"It\'s"},{"utf8":" high\\n"}]}]}',
  '<body><p t="1500" d="9"><s>It&#39;s</s><s t="20"> high</s></p><p t="1600" a="1">\n</p></body>',
  '<transcript><text start="1.5" dur="2">It&amp;#39;s &lt;font color="#fff"&gt;high&lt;/font&gt;</text></transcript>',
])('captions are read from %s', (source) => expect(parseCues(source)).toEqual([{ at: 1.5, text: "It's high" }]));

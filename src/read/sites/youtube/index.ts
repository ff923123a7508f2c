import { type Json, messageOf, numberAt, SitesiftError, stringAt, valueAt } from '../../../core/index.js';
import { statusError } from '../../../net/index.js';
import { jsonAfter } from '../data.js';
import type { SitePage } from '../page.js';
import type { Reading } from '../reading.js';
import type { ReaderContext } from '../site-reader.js';
import { escapeText } from '../write.js';
import { type Cue, isAutomatic, languageOf, parseCues, toParagraphs, trackIn } from './captions.js';
import { defaultTrack, refusalOf, spokenLanguage, tracksOf } from './player.js';

/** The web player's caption addresses often need a token that only its scripts make. The app's do not. */
const APP = { clientName: 'ANDROID', clientVersion: '20.10.38' };
/** Says that the question about cookies has been seen. Without it, Europe gets that question in place of any page. */
const CONSENT = { cookie: 'SOCS=CAI' };
const CHAPTER_LINE = /^[ \t([•*-]*((?:\d{1,2}:)?\d{1,2}:\d\d)[ \t)\]:|–—-]+(\S.*)$/gm;

const askPlayer = (videoId: string | undefined, origin: string, context: ReaderContext): Promise<Json> =>
  context.json(`${origin}/youtubei/v1/player?prettyPrint=false`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', 'user-agent': `com.google.android.youtube/${APP.clientVersion}` },
    body: JSON.stringify({ context: { client: APP }, videoId }),
  });

function clock(time: number): string {
  const [hours, minutes, seconds] = [time / 3600, (time / 60) % 60, time % 60].map(Math.floor);
  return (hours ? [hours, minutes, seconds] : [minutes, seconds]).join(':').replace(/:(?=\d\b)/g, ':0');
}

/** The page's own chapters, or those of the description, which by YouTube's rule start at 0:00. */
function chaptersOf(description: string, source: string): Cue[] {
  const marked = source
    .split('"chapterRenderer":')
    .slice(1)
    .map((part) => jsonAfter(part, /^/));
  const cues = marked.map((one) => ({
    at: numberAt(one, 'timeRangeStartMillis') / 1000,
    text: stringAt(one, 'title.simpleText') ?? '',
  }));
  if (cues.length > 0) return [...new Map(cues.map((cue) => [cue.at, cue])).values()];
  const listed = Array.from(description.matchAll(CHAPTER_LINE), ([, time = '', text = '']) => ({
    at: time.split(':').reduce((sum, part) => sum * 60 + Number(part), 0),
    text,
  }));
  return listed.length > 1 && listed[0]?.at === 0 ? listed : [];
}

interface Transcript {
  cues?: Cue[];
  track?: Json;
  spoken?: string;
  missing: string[];
}

async function transcriptOf(player: Json | undefined, context: ReaderContext): Promise<Transcript> {
  const tracks = tracksOf(player);
  if (tracks.length === 0) {
    const refusal = refusalOf(player);
    return { missing: [refusal ? `There is no transcript. ${refusal}` : 'This video has no transcript.'] };
  }
  const asked = context.language ? trackIn(tracks, context.language) : undefined;
  const known = asked ?? defaultTrack(player);
  const track = known ?? trackIn(tracks, 'en') ?? tracks[0];
  const spoken = spokenLanguage(player);
  const offered = [...new Set(tracks.map(languageOf))].join(', ');
  const missing = [
    context.language && !asked && `There is no transcript in ${context.language}, only in: ${offered}.`,
    !known && !spoken && offered.includes(',') && `YouTube does not say which of these is spoken: ${offered}.`,
  ].flatMap((sentence) => sentence || []);
  try {
    const { status, text } = await context.fetch(stringAt(track, 'baseUrl') ?? '');
    const cues = status === 200 ? parseCues(text) : [];
    if (cues.length === 0) throw new Error(status === 200 ? 'YouTube sent an empty one' : `YouTube answered ${status}`);
    return { cues, track, spoken: asked ? undefined : spoken, missing };
  } catch (error) {
    return { missing: [`The transcript could not be read: ${messageOf(error).replace(/\.$/, '')}.`] };
  }
}

function readingOf(player: Json | undefined, source: string, { cues, track, spoken, missing }: Transcript): Reading {
  const [details, facts] = [valueAt(player, 'videoDetails'), valueAt(player, 'microformat.playerMicroformatRenderer')];
  const description = stringAt(details, 'shortDescription') ?? '';
  const chapters = chaptersOf(description, source);
  const watch = `https://www.youtube.com/watch?v=${encodeURIComponent(stringAt(details, 'videoId') ?? '')}`;
  const paragraphs = toParagraphs(cues ?? [], chapters).flatMap(({ at, text, opens }) => [
    ...opens.map((chapter) => `### ${escapeText(chapter.text)}`),
    `**${clock(at)}** ${escapeText(text)}`,
  ]);
  const isTranslated = spoken && track && !trackIn([track], spoken);
  const kind = [languageOf(track), isAutomatic(track) && 'automatic', isTranslated && `spoken in ${spoken}`];
  const sections = [
    {
      title: 'Chapters',
      markdown: chapters
        .map(({ at, text }) => `- [${clock(at)}](${watch}&t=${Math.floor(at)}s) ${escapeText(text)}`)
        .join('\n'),
    },
    { title: `Transcript (${kind.filter(Boolean).join(', ')})`, markdown: paragraphs.join('\n\n') },
  ];
  const seconds = numberAt(details, 'lengthSeconds');
  return {
    title: stringAt(details, 'title'),
    author: stringAt(details, 'author'),
    published: stringAt(facts, 'publishDate') ?? stringAt(facts, 'uploadDate'),
    details: [seconds > 0 && clock(seconds)],
    site: 'YouTube',
    language: languageOf(track),
    canonical: watch,
    text: description,
    sections: sections.filter(({ markdown }) => markdown),
    missing,
  };
}

async function readVideo(source: string, id: string | undefined, origin: string, context: ReaderContext) {
  const inPage = jsonAfter(source, /ytInitialPlayerResponse"?\]?\s*=\s*(?=\{)/);
  const hasVideo = (player: Json | undefined): boolean => stringAt(player, 'videoDetails.title') !== undefined;
  const videoId = stringAt(inPage, 'videoDetails.videoId') ?? id;
  let transcript = await transcriptOf(inPage, context);
  const isSettled =
    transcript.cues || (stringAt(inPage, 'playabilityStatus.status') === 'OK' && tracksOf(inPage).length === 0);
  const fromApp = isSettled || !videoId ? undefined : await askPlayer(videoId, origin, context).catch(() => undefined);
  if (tracksOf(fromApp).length > 0 || !hasVideo(inPage) || (refusalOf(fromApp) && !refusalOf(inPage)))
    transcript = await transcriptOf(fromApp, context);
  const player = [inPage, fromApp].find(hasVideo);
  if (player) return readingOf(player, source, transcript);
  const refusing = [inPage, fromApp].find(refusalOf);
  const needsLogin = stringAt(refusing, 'playabilityStatus.status') === 'LOGIN_REQUIRED';
  if (refusing) throw new SitesiftError(needsLogin ? 'LOGIN_REQUIRED' : 'NO_CONTENT', refusalOf(refusing) ?? '');
  if (source.includes('action="https://consent.youtube.com/'))
    throw new SitesiftError('NO_CONTENT', 'YouTube asks for consent to cookies, and shows no video.');
  return undefined;
}

/** Every form of a video's address leads to its one page, which alone has the date and the chapters. */
export async function readUrl(context: ReaderContext): Promise<Reading | undefined> {
  const { searchParams, pathname } = new URL(context.url);
  const id = searchParams.get('v') ?? /[\w-]{11}/.exec(pathname)?.[0] ?? '';
  const origin = 'https://www.youtube.com';
  const watch = `${origin}/watch?v=${encodeURIComponent(id)}`;
  const { text, status } = await context.fetch(watch, { headers: context.isSignedIn ? {} : CONSENT });
  const reading = await readVideo(text, id, origin, context);
  if (!reading && status >= 300) throw statusError(watch, status);
  return reading;
}

export const readPage = ({ source }: SitePage, context: ReaderContext): Promise<Reading | undefined> =>
  readVideo(source, undefined, '', context);

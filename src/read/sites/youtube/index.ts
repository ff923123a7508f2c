import { type Json, listAt, messageOf, numberAt, stringAt, valueAt } from '../../../core/index.js';
import { jsonAfter } from '../data.js';
import type { SitePage } from '../page.js';
import type { Reading } from '../reading.js';
import type { ReaderContext } from '../site-reader.js';
import { escapeText } from '../write.js';
import { type Cue, isAutomatic, languageOf, parseCues, toParagraphs, trackIn } from './captions.js';

/** The web player's caption addresses often need a token that only its scripts make. The app's do not. */
const APP = { clientName: 'ANDROID', clientVersion: '20.10.38' };
const TRACKS = 'captions.playerCaptionsTracklistRenderer.captionTracks';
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
  missing: string[];
}

async function transcriptOf(player: Json | undefined, context: ReaderContext): Promise<Transcript> {
  const tracks = listAt(player, TRACKS);
  if (tracks.length === 0) {
    const refusal =
      stringAt(player, 'playabilityStatus.status') !== 'OK' && stringAt(player, 'playabilityStatus.reason');
    return {
      missing: [refusal ? `There is no transcript. YouTube says: ${refusal}` : 'This video has no transcript.'],
    };
  }
  const asked = context.language ? trackIn(tracks, context.language) : undefined;
  // The automatic track is in the language that is spoken.
  const track = asked ?? trackIn(tracks, languageOf(tracks.find(isAutomatic) ?? tracks[0]));
  const offered = [...new Set(tracks.map(languageOf))].join(', ');
  try {
    const { status, text } = await context.fetch(stringAt(track, 'baseUrl') ?? '');
    const cues = status === 200 ? parseCues(text) : [];
    if (cues.length === 0) throw new Error(status === 200 ? 'YouTube sent an empty one' : `YouTube answered ${status}`);
    return {
      cues,
      track,
      missing:
        context.language && !asked ? [`There is no transcript in ${context.language}, only in: ${offered}.`] : [],
    };
  } catch (error) {
    return { missing: [`The transcript could not be read: ${messageOf(error).replace(/\.$/, '')}.`] };
  }
}

function readingOf(player: Json | undefined, source: string, { cues, track, missing }: Transcript): Reading {
  const [details, facts] = [valueAt(player, 'videoDetails'), valueAt(player, 'microformat.playerMicroformatRenderer')];
  const description = stringAt(details, 'shortDescription') ?? '';
  const chapters = chaptersOf(description, source);
  const watch = `https://www.youtube.com/watch?v=${encodeURIComponent(stringAt(details, 'videoId') ?? '')}`;
  const paragraphs = toParagraphs(cues ?? [], chapters).flatMap(({ at, text, opens }) => [
    ...opens.map((chapter) => `### ${escapeText(chapter.text)}`),
    `**${clock(at)}** ${escapeText(text)}`,
  ]);
  const sections = [
    {
      title: 'Chapters',
      markdown: chapters
        .map(({ at, text }) => `- [${clock(at)}](${watch}&t=${Math.floor(at)}s) ${escapeText(text)}`)
        .join('\n'),
    },
    {
      title: `Transcript (${languageOf(track)}${isAutomatic(track) ? ', automatic' : ''})`,
      markdown: paragraphs.join('\n\n'),
    },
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
    transcript.cues || (stringAt(inPage, 'playabilityStatus.status') === 'OK' && listAt(inPage, TRACKS).length === 0);
  const fromApp = isSettled || !videoId ? undefined : await askPlayer(videoId, origin, context).catch(() => undefined);
  if (listAt(fromApp, TRACKS).length > 0 || !hasVideo(inPage)) transcript = await transcriptOf(fromApp, context);
  const player = [inPage, fromApp].find(hasVideo);
  if (player) return readingOf(player, source, transcript);
  const reason = stringAt(inPage ?? fromApp, 'playabilityStatus.reason');
  if (reason) throw new Error(`YouTube says: ${reason}`);
  return undefined;
}

/** Every form of a video's address leads to its one page, which alone has the date and the chapters. */
export async function readUrl(context: ReaderContext): Promise<Reading | undefined> {
  const { searchParams, pathname } = new URL(context.url);
  const id = searchParams.get('v') ?? /[\w-]{11}/.exec(pathname)?.[0] ?? '';
  const origin = 'https://www.youtube.com';
  const { text } = await context.fetch(`${origin}/watch?v=${encodeURIComponent(id)}`);
  return readVideo(text, id, origin, context);
}

export const readPage = ({ source }: SitePage, context: ReaderContext): Promise<Reading | undefined> =>
  readVideo(source, undefined, '', context);

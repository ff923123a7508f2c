import { type Json, listAt, numberAt, squash, stringAt, tryParseJson } from '../../../core/index.js';
import { decodeEntities } from '../../../dom/index.js';

/** Some words, and the second at which they start. */
export interface Cue {
  at: number;
  text: string;
}

const [SHORTEST_PARAGRAPH, LONGEST_PARAGRAPH] = [20, 45];

export const languageOf = (track: Json | undefined): string => stringAt(track, 'languageCode') ?? '';
export const isAutomatic = (track: Json | undefined): boolean => stringAt(track, 'kind') === 'asr';

/** The track in a language, or in a variety of it. One that a person wrote comes before an automatic one. */
export function trackIn(tracks: Json[], language: string): Json | undefined {
  const wanted = language.toLowerCase().replace('_', '-');
  const distance = (track: Json): number =>
    Number(isAutomatic(track)) * 2 + Number(languageOf(track).toLowerCase() !== wanted);
  return tracks
    .filter((track) => languageOf(track).toLowerCase().split('-')[0] === wanted.split('-')[0])
    .sort((a, b) => distance(a) - distance(b))[0];
}

/** Reads the three forms that YouTube gives: json3, and XML with times in milliseconds or in seconds. */
export function parseCues(source: string): Cue[] {
  const fromJson = listAt(tryParseJson(source), 'events').map((event) => ({
    at: numberAt(event, 'tStartMs') / 1000,
    text: listAt(event, 'segs')
      .map((segment) => stringAt(segment, 'utf8') ?? '')
      .join(''),
  }));
  const fromXml = source.split(/<(?=(?:p|text)\s)/).flatMap((part) => {
    const [, tag = '', inner = ''] = /^([^>]*)>(.*)/s.exec(part) ?? [];
    const [, unit, time] = /\s(t|start)="([\d.]+)"/.exec(tag) ?? [];
    const text = decodeEntities(inner.replace(/<[^<>]*>/g, ''));
    // The older form is escaped twice.
    return unit
      ? {
          at: Number(time) / (unit === 't' ? 1000 : 1),
          text: unit === 't' ? text : decodeEntities(text).replace(/<\/?(font|[biu])\b[^<>]*>/g, ''),
        }
      : [];
  });
  return [...fromJson, ...fromXml].map(({ at, text }) => ({ at, text: squash(text) })).filter(({ text }) => text);
}

/** Joins cues into paragraphs that end with a sentence where they can, and never reach into the next chapter. */
export function toParagraphs(cues: Cue[], chapters: Cue[]): (Cue & { opens: Cue[] })[] {
  const waiting = chapters.toSorted((a, b) => b.at - a.at);
  const paragraphs: (Cue & { opens: Cue[] })[] = [];
  let isEnded = false;
  for (const cue of cues) {
    const opens: Cue[] = [];
    while ((waiting.at(-1)?.at ?? Infinity) <= cue.at && waiting.length > 0) opens.push(waiting.pop() as Cue);
    const last = paragraphs.at(-1);
    const longest = isEnded ? SHORTEST_PARAGRAPH : LONGEST_PARAGRAPH;
    const isNewSpeaker = /^(>>|- )/.test(cue.text);
    if (last && cue.at - last.at < longest && opens.length === 0 && !isNewSpeaker) last.text += ` ${cue.text}`;
    else paragraphs.push({ ...cue, opens });
    isEnded = /[.?!。？！]["”]?$/.test(cue.text);
  }
  return paragraphs;
}

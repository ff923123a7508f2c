import { type Json, listAt, numberAt, squash, stringAt, valueAt } from '../../../core/index.js';
import { isAutomatic, languageOf, trackIn } from './captions.js';

const CAPTIONS = 'captions.playerCaptionsTracklistRenderer';

export const tracksOf = (player: Json | undefined): Json[] => listAt(player, `${CAPTIONS}.captionTracks`);

const defaultAudio = (player: Json | undefined): Json | undefined =>
  listAt(player, `${CAPTIONS}.audioTracks`)[numberAt(player, `${CAPTIONS}.defaultAudioTrackIndex`)];

/** An audio track's id is like `en-US.4`. Each dub has an automatic track, so only a lone one tells the language. */
export function spokenLanguage(player: Json | undefined): string | undefined {
  const streamed = listAt(player, 'streamingData.adaptiveFormats').find((format) =>
    valueAt(format, 'audioTrack.audioIsDefault'),
  );
  const id = stringAt(defaultAudio(player), 'audioTrackId') ?? stringAt(streamed, 'audioTrack.id');
  const automatic = tracksOf(player).filter(isAutomatic);
  return /^([a-z][\w-]+)\.\d/.exec(id ?? '')?.[1] ?? (automatic.length === 1 ? languageOf(automatic[0]) : undefined);
}

/** The track that the player would show, or else the one in the spoken language. */
export function defaultTrack(player: Json | undefined): Json | undefined {
  const tracks = tracksOf(player);
  const index = valueAt(defaultAudio(player), 'defaultCaptionTrackIndex');
  const shown = typeof index === 'number' ? tracks[index] : undefined;
  if (shown && !isAutomatic(shown)) return shown;
  return trackIn(tracks, languageOf(shown) || (spokenLanguage(player) ?? ''));
}

const textIn = (label: Json | undefined): string =>
  stringAt(label, 'simpleText') ??
  listAt(label, 'runs')
    .map((run) => stringAt(run, 'text') ?? '')
    .join('');

/** Why the player will not play, in its own words. */
export function refusalOf(player: Json | undefined): string | undefined {
  const status = stringAt(player, 'playabilityStatus.status');
  if (!status || status === 'OK') return undefined;
  const screen = valueAt(player, 'playabilityStatus.errorScreen.playerErrorMessageRenderer');
  const reason = stringAt(player, 'playabilityStatus.reason') ?? textIn(valueAt(screen, 'reason'));
  const sentences = [reason || status, textIn(valueAt(screen, 'subreason'))].filter(Boolean);
  return `YouTube says: ${sentences.map((text) => squash(text).replace(/(?<![.!?])$/, '.')).join(' ')}`;
}

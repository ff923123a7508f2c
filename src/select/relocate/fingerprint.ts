import { isJsonObject, SitesiftError, usageError } from '../../core/index.js';
import { identityOf, itemOf, peersOf } from './items.js';
import type { Layout, Spot } from './layout.js';
import { type Profile, toProfile } from './profile.js';
import { scoreAlike, scoreSame } from './score.js';
import { shortlist } from './shortlist.js';
import { describe, type Traits } from './traits.js';

const VERSION = 1;
const MAX_RIVALS = 8;

/** Plain JSON by which an element can be found again. Only `version` is meant to be read. */
export interface Fingerprint {
  version: number;
  element: Traits;
  /** The elements most easily mistaken for it. Whatever looks more like one of them is not the element. */
  rivals: Traits[];
  /** The names of the neighbouring items, when it belongs to a series. */
  otherKeys: string[];
}

function contains(outer: Spot, inner: Spot | undefined): boolean {
  for (let spot = inner; spot; spot = spot.parent) if (spot === outer) return true;
  return false;
}

export const areNested = (a: Spot, b: Spot): boolean => contains(a, b) || contains(b, a);

/** Whether two elements are the same thing shown twice, such as a link above and below a list. */
export function areTwins(a: Profile, b: Profile): boolean {
  const [one, other] = [a.traits, b.traits];
  if (one.kind !== other.kind || a.address !== b.address || `${a.words}` !== `${b.words}` || one.label !== other.label)
    return false;
  if (a.address === '') return one.kind === 'field' && one.attributes.name === other.attributes.name;
  // A link in a sentence is not the menu's link to the same page.
  return one.region === other.region || a.words.includes('next') || a.words.includes('previous');
}

function rivalsOf(layout: Layout, spot: Spot, target: Profile): Traits[] {
  const background = { rarity: () => 0.5, stillUsed: new Set<string>(), otherKeys: [] };
  const ranked = shortlist(layout, target.traits)
    .filter((other) => !areNested(spot, other))
    .map((other) => ({ spot: other, profile: toProfile(describe(layout, other)) }))
    .filter(({ profile }) => !areTwins(target, profile))
    .map((rival) => ({
      ...rival,
      score: Math.max(scoreSame(target, rival.profile, background), scoreAlike(target, rival.profile, background) - 3),
    }))
    .sort((a, b) => b.score - a.score);
  const rivals: typeof ranked = [];
  const lookOf = ({ profile: { traits } }: (typeof ranked)[number]): string =>
    `${traits.tag} ${traits.classes} ${traits.path}`;
  for (const rival of ranked) {
    const isCrowded = rivals.filter((other) => lookOf(other) === lookOf(rival)).length >= 4;
    if (rivals.length < MAX_RIVALS && !isCrowded && !rivals.some((other) => areNested(other.spot, rival.spot)))
      rivals.push(rival);
  }
  return rivals.map(({ profile }) => profile.traits);
}

export function takeFingerprint(layout: Layout, spot: Spot): Fingerprint {
  const element = describe(layout, spot);
  const item = itemOf(spot);
  const otherKeys = (item ? peersOf(item, 10) : []).flatMap((peer) => identityOf(layout, peer, peer)?.key ?? []);
  // Through JSON, so that a fresh fingerprint is equal to a stored one.
  return JSON.parse(
    JSON.stringify({ version: VERSION, element, rivals: rivalsOf(layout, spot, toProfile(element)), otherKeys }),
  );
}

const LISTS = ['classes', 'names', 'outerNames', 'before', 'after', 'path'];
const isTraits = (value: unknown): boolean =>
  isJsonObject(value) &&
  typeof value.text === 'string' &&
  isJsonObject(value.attributes) &&
  LISTS.every((name) => Array.isArray(value[name]));

export function checkFingerprint(value: unknown): void {
  const { version, element, rivals, otherKeys } = isJsonObject(value) ? value : ({} as Record<string, unknown>);
  if (typeof version === 'number' && version > VERSION)
    throw new SitesiftError('NEWER_FORMAT', 'This fingerprint was taken by a newer sitesift. Upgrade to use it.');
  if (
    version !== VERSION ||
    !Array.isArray(rivals) ||
    !Array.isArray(otherKeys) ||
    ![element, ...rivals].every(isTraits)
  )
    throw usageError(
      'That is not a fingerprint. Pass what element.fingerprint() returned, parsed if it was stored as JSON.',
    );
}

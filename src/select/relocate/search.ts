import { areNested, areTwins, checkFingerprint, type Fingerprint } from './fingerprint.js';
import type { Layout, Spot } from './layout.js';
import { type Profile, toProfile } from './profile.js';
import { type Background, scoreAlike, scoreSame, surroundings, withoutNames } from './score.js';
import { shortlist } from './shortlist.js';
import { describe } from './traits.js';

/** Less evidence than this is chance. */
const ENOUGH = 3;
/** On a page that is as it was, the element must keep this share of the evidence that it had. */
const SHARE_KEPT = 0.5;
/** The lead that the best element needs over an unrelated second. */
const CLEAR_LEAD = 0.7;

export interface Found {
  spot: Spot;
  /** From 0.5, barely enough, towards 1. */
  score: number;
}

interface Candidate {
  spot: Spot;
  profile: Profile;
  points: number;
}

function backgroundOf(layout: Layout, saved: Profile[], otherKeys: string[]): Background {
  const uses = new Map<string, number>();
  for (const { purpose } of saved) for (const word of purpose) uses.set(word, (uses.get(word) ?? 0) + 1);
  const classes = new Set<string>();
  for (const { node } of layout.spots) if (node.attributes.class) classes.add(node.attributes.class);
  const stillUsed = new Set([...classes].join(' ').split(/\s+/));
  return { rarity: (word) => (uses.get(word) ?? 1) ** -0.5, stillUsed, otherKeys };
}

/** Whether one only wraps the other. */
const areOne = (a: Spot, b: Spot): boolean => a === b || (a.from === b.from && a.to === b.to && areNested(a, b));

/** Hands out the candidates, surest match first. Returns those that no rival takes, and how far each rival's surroundings are as they were. */
function settleRivals(candidates: Candidate[], rivals: Profile[], background: Background) {
  const plain = { ...background, otherKeys: [] };
  const claims = rivals
    .flatMap((rival) =>
      candidates.map((candidate) => ({ rival, candidate, points: scoreSame(rival, candidate.profile, plain) })),
    )
    .filter(({ points }) => points >= ENOUGH)
    .sort((a, b) => b.points - a.points);
  const shares = new Map<Profile, number>();
  let free = candidates;
  for (const { rival, candidate, points } of claims) {
    const [best] = free;
    const isOutbid = best && areOne(best.spot, candidate.spot) && best.points >= points;
    if (shares.has(rival) || !free.includes(candidate) || isOutbid) continue;
    shares.set(rival, surroundings(rival, candidate.profile) / surroundings(rival, rival));
    free = free.filter(
      (other) =>
        !areOne(other.spot, candidate.spot) && !(areNested(other.spot, candidate.spot) && other.points < points),
    );
  }
  return { free, shares: rivals.map((rival) => shares.get(rival) ?? 0).sort((a, b) => b - a) };
}

function rank(layout: Layout, fingerprint: Fingerprint, score: typeof scoreSame, spots?: Spot[]) {
  checkFingerprint(fingerprint);
  const target = toProfile(fingerprint.element);
  const rivals = fingerprint.rivals.map(toProfile);
  const background = backgroundOf(layout, [target, ...rivals], fingerprint.otherKeys);
  const candidates = shortlist(layout, target.traits, spots)
    .map((spot) => {
      const profile = toProfile(describe(layout, spot));
      return { spot, profile, points: score(target, profile, background) };
    })
    .sort((a, b) => b.points - a.points);
  return { target, rivals, background, candidates };
}

function decide(
  [best, ...others]: Candidate[],
  isAsGood: (best: Candidate, other: Candidate) => boolean,
): Found | undefined {
  if (!best || best.points < ENOUGH) return undefined;
  const second = others.find((other) => !areNested(best.spot, other.spot) && !isAsGood(best, other));
  if (second && best.points - second.points < CLEAR_LEAD) return undefined;
  return { spot: best.spot, score: Number((1 - 0.5 ** (best.points / ENOUGH)).toFixed(2)) };
}

/** Finds the very element. Gives nothing when it is gone, or when two elements fit about as well. */
export function findSame(layout: Layout, fingerprint: Fingerprint): Found | undefined {
  const { target, rivals, background, candidates } = rank(layout, fingerprint, scoreSame);
  const { free, shares } = settleRivals(candidates, rivals, background);
  // Where its look-alikes are found nearly unchanged, a poor match is a neighbour that has moved into its place.
  const intactness = shares[1] ?? shares[0] ?? 0;
  if ((free[0]?.points ?? 0) < SHARE_KEPT * intactness ** 2 * withoutNames(target, background)) return undefined;
  return decide(free, (a, b) => areTwins(a.profile, b.profile));
}

const lookOf = ({ traits }: Profile): string => [traits.tag, traits.classes[0], traits.path, traits.column].join(' ');

/** Finds an element among `spots` that plays the same part, as in a list whose items have all been replaced. */
export function findAlike(layout: Layout, fingerprint: Fingerprint, spots?: Spot[]): Found | undefined {
  const { target, rivals, background, candidates } = rank(layout, fingerprint, scoreAlike, spots);
  const others = rivals.filter((rival) => lookOf(rival) !== lookOf(target));
  const free = candidates.filter(({ profile, points }) =>
    others.every((rival) => scoreAlike(rival, profile, background) < points),
  );
  return decide(free, (a, b) => lookOf(a.profile) === lookOf(b.profile));
}

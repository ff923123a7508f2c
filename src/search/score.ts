import type { Candidate } from './candidates.js';
import { isHistory } from './kinds.js';
import { keysOf } from './names.js';
import type { Query } from './query.js';

/** What each sign of a right answer is worth, by words alone and with a model. docs/benchmarks.md says how they were fitted. */
const BY_WORDS = {
  words: 6,
  coverage: 4,
  pairs: 3,
  opens: 2,
  meaning: 0,
  pageWords: 5,
  labelWords: 3,
  neighbourWords: 6,
  neighbourMeaning: 0,
  cited: 2,
  pageCited: 3,
  place: -2,
};
const BY_MEANING: typeof BY_WORDS = {
  words: 3,
  coverage: 2,
  pairs: 2,
  opens: 1.5,
  meaning: 12,
  pageWords: 4,
  labelWords: 2,
  neighbourWords: 3,
  neighbourMeaning: 12,
  cited: 2,
  pageCited: 2,
  place: -1.5,
};
const PENALTIES = { generated: 8, history: 4, deprecated: 2.5, ordinary: 0 };
/** For the entry that a query names: with nothing but that identifier, among other words, or with plain words. */
const NAMED = { alone: 30, among: 4, plainly: 2 };
/** A page counts for more when several of its passages fit. */
const NEIGHBOURS = 3;
/** The closeness of a passage that is no nearer to the query than the rest of its site. */
const FAR = 0.2;

export interface Scored {
  candidate: Candidate;
  /** For the passage itself. It decides between the passages of a page. */
  own: number;
  /** With what speaks for its page. */
  whole: number;
}

/** A count as a number from 0 to about 1. */
const damped = (count: number): number => Math.log1p(count) / 5;

const meanOfBest = (values: number[], floor: number): number =>
  [...values, ...Array(NEIGHBOURS).fill(floor)]
    .sort((a, b) => b - a)
    .slice(0, NEIGHBOURS)
    .reduce((sum, value) => sum + value / NEIGHBOURS, 0);

/** 1 for a passage that defines a name as the query spells it, and less for another case or only its last parts. */
export function namedShare({ names, opens }: Candidate, query: Query): number {
  const shares = (opens ? names.split('\n') : []).map((name) => {
    const at = keysOf(name).findIndex((key) => query.names.includes(key));
    return at < 0 ? 0 : at > 0 ? 0.6 : query.text.includes(name) ? 1 : 0.8;
  });
  return Math.max(0, ...shares);
}

/** Scores the candidates of one page. */
export function scorePage(candidates: Candidate[], query: Query, hasMeaning: boolean): Scored[] {
  const weights = hasMeaning ? BY_MEANING : BY_WORDS;
  // A passage without a vector is taken to be as close as its words suggest.
  const closeness = ({ meaning, words }: Candidate): number => meaning ?? FAR + words.coverage * 0.3;
  const neighbours =
    weights.neighbourWords *
      meanOfBest(
        candidates.map(({ words }) => words.score),
        0,
      ) +
    weights.neighbourMeaning * meanOfBest(candidates.map(closeness), FAR);
  const wantsHistory = isHistory(query.text) || /\d\.\d/.test(query.text);
  const named = query.isIdentifier ? NAMED.alone : query.names.length > 1 ? NAMED.among : NAMED.plainly;
  return candidates.map((candidate) => {
    const { words, pairs, opens, cited, place, kind, deprecated, pageWords, labelWords, pageCited } = candidate;
    const own =
      weights.words * words.score +
      weights.coverage * words.coverage +
      weights.pairs * pairs.score +
      weights.meaning * closeness(candidate) +
      (weights.opens * opens + weights.cited * damped(cited)) / 2 +
      named * namedShare(candidate, query) -
      (deprecated && kind === 'ordinary' ? PENALTIES.deprecated : 0);
    const page =
      weights.pageWords * pageWords.score +
      weights.labelWords * labelWords.score +
      weights.pageCited * damped(pageCited) +
      (weights.opens * opens + weights.cited * damped(cited)) / 2 +
      weights.place * damped(place) +
      neighbours -
      (kind === 'history' && wantsHistory ? 0 : PENALTIES[kind]);
    return { candidate, own, whole: own + page };
  });
}

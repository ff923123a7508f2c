import type { Candidate } from './candidates.js';
import { isHistory } from './kinds.js';
import { keysOf } from './names.js';
import type { Query } from './query.js';
import { type Signals, signalsOf } from './signals.js';

/**
 * What each signal is worth: by words alone, and with a model. They are those of bench/support/fit-search.js, rounded.
 * It sees only which page is right, so what also chooses a page's passage, or finds it by its links, is kept at 1 or more.
 */
const WEIGHTS: Record<keyof Signals, [byWords: number, byMeaning: number]> = {
  words: [4.5, 1],
  coverage: [6.5, 4.5],
  pairs: [3.5, 1.5],
  meaning: [0, 8],
  opens: [1, 1],
  cited: [1, 1],
  place: [-2, -0.5],
  pageWords: [3.5, 3.5],
  labelWords: [3.5, 1],
  pageCited: [4, 3],
  openingMeaning: [0, 3.5],
  neighbourWords: [7.5, 3],
  neighbourMeaning: [0, 8],
};
/** How much of each signal decides between the passages of one page. A page's start is not its best answer. */
const OWN_SHARES: Partial<Signals> = { words: 1, coverage: 1, pairs: 1, meaning: 1, opens: 0.5, cited: 0.5 };
const PENALTIES = { generated: 8, history: 4, deprecated: 2.5, ordinary: 0 };
/** For the entry that a query names: with nothing but that identifier, among other words, or with plain words. */
const NAMED = { alone: 30, among: 4, plainly: 2 };

export interface Scored {
  candidate: Candidate;
  /** For the passage itself. It decides between the passages of a page. */
  own: number;
  /** With what speaks for its page. */
  whole: number;
}

/** 1 for a passage that defines a name as the query spells it, and less for another case or only its last parts. */
export function namedShare({ names, opens }: Candidate, query: Query): number {
  const shares = (opens ? names.split('\n') : []).map((name) => {
    const at = keysOf(name).findIndex((key) => query.names.includes(key));
    return at < 0 ? 0 : at > 0 ? 0.6 : query.text.includes(name) ? 1 : 0.8;
  });
  return Math.max(0, ...shares);
}

/** What counts against a passage, whatever its words. */
export function penaltyOf({ kind, deprecated }: Candidate, { text }: Query): number {
  if (kind === 'history' && (isHistory(text) || /\d\.\d/.test(text))) return 0;
  return PENALTIES[kind === 'ordinary' && deprecated ? 'deprecated' : kind];
}

/** Scores the candidates of one page. */
export function scorePage(page: Candidate[], query: Query, hasMeaning: boolean): Scored[] {
  const named = query.isIdentifier ? NAMED.alone : query.names.length > 1 ? NAMED.among : NAMED.plainly;
  return signalsOf(page).map((signals, at) => {
    const candidate = page[at] as Candidate;
    let own = named * namedShare(candidate, query) - penaltyOf(candidate, query);
    let whole = own;
    for (const name of Object.keys(signals) as (keyof Signals)[]) {
      const points = WEIGHTS[name][hasMeaning ? 1 : 0] * signals[name];
      own += points * (OWN_SHARES[name] ?? 0);
      whole += points;
    }
    return { candidate, own, whole };
  });
}

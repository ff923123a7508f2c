import type { Candidate } from './candidates.js';

/** A page counts for more when several of its passages fit. */
const NEIGHBOURS = { byWords: 3, byMeaning: 5 };
/** The closeness of a passage that is no nearer to the query than the rest of its site. */
const FAR = 0.2;

/** A count as a number from 0 to about 1. */
const damped = (count: number): number => Math.log1p(count) / 5;

const meanOfBest = (values: number[], count: number, floor: number): number =>
  [...values, ...Array(count).fill(floor)]
    .sort((a, b) => b - a)
    .slice(0, count)
    .reduce((sum, value) => sum + value / count, 0);

/** A passage without a vector is taken to be as close as its words suggest. */
const closeness = ({ meaning, words }: Candidate): number => meaning ?? FAR + words.coverage * 0.3;

/** The signs of a right answer, each from 0 to about 1, for the candidates of one page. */
export function signalsOf(page: Candidate[]) {
  const neighbourWords = meanOfBest(
    page.map(({ words }) => words.score),
    NEIGHBOURS.byWords,
    0,
  );
  const neighbourMeaning = meanOfBest(page.map(closeness), NEIGHBOURS.byMeaning, FAR);
  return page.map((candidate) => ({
    words: candidate.words.score,
    coverage: candidate.words.coverage,
    pairs: candidate.pairs.score,
    meaning: closeness(candidate),
    opens: candidate.opens,
    cited: damped(candidate.cited),
    place: damped(candidate.place),
    pageWords: candidate.pageWords.score,
    labelWords: candidate.labelWords.score,
    pageCited: damped(candidate.pageCited),
    openingMeaning: candidate.openingMeaning ?? FAR,
    neighbourWords,
    neighbourMeaning,
  }));
}

export type Signals = ReturnType<typeof signalsOf>[number];

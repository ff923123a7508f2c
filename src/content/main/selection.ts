import type { Layout } from './layout.js';
import { type Block, type Box, runningTotals, totalOver } from './outline.js';

export const KEEP_LEVELS = ['less', 'normal', 'more'] as const;
export type Keep = (typeof KEEP_LEVELS)[number];

/** What a site's template makes of a block: the page's own reasons drop it, it stays, or the template drops it. */
export const VERDICT = { dropped: 0, kept: 1, chrome: 2 };

/** The score that a block needs, as a share of the best F1 that the page can expect. Half of it is optimal in theory. */
const BARS: Record<Keep, number> = { less: 0.8, normal: 0.45, more: 0.12 };
const BINS = 100;

/** The best F1 that any threshold can expect. It is low when the model is unsure, which makes the choice gentler. */
function expectedF1(blocks: Block[], scores: Float32Array, expectedWords: number): number {
  const words = new Float64Array(BINS + 1);
  const hits = new Float64Array(BINS + 1);
  for (const block of blocks) {
    const score = scores[block.index] as number;
    const bin = Math.floor(score * BINS);
    words[bin] = (words[bin] as number) + block.words;
    hits[bin] = (hits[bin] as number) + block.words * score;
  }
  let [best, keptWords, keptHits] = [0, 0, 0];
  for (let bin = BINS; bin >= 0; bin--) {
    keptWords += words[bin] as number;
    keptHits += hits[bin] as number;
    if (keptWords > 0) best = Math.max(best, (2 * keptHits) / (keptWords + expectedWords));
  }
  return best;
}

/** Which blocks stay. It starts from the model's scores, and the rules of structure then amend it. */
export class Selection {
  readonly blocks: Block[];
  readonly kept: Uint8Array;
  readonly threshold: number;
  readonly #expected: Float64Array;

  constructor(
    readonly layout: Layout,
    readonly scores: Float32Array,
    keep: Keep,
  ) {
    this.blocks = layout.outline.blocks;
    this.#expected = runningTotals(this.blocks, ({ index, words }) => words * (scores[index] as number));
    this.threshold = BARS[keep] * expectedF1(this.blocks, scores, totalOver(this.#expected, 0, scores.length));
    this.kept = new Uint8Array(scores.length);
    this.keepLikely();
  }

  /** Goes by the scores alone. The likeliest block always passes. */
  keepLikely(): void {
    const { scores, threshold } = this;
    for (let index = 0; index < scores.length; index++) this.kept[index] = +((scores[index] as number) >= threshold);
  }

  has(index: number): boolean {
    return index >= 0 && index < this.kept.length && this.kept[index] === 1;
  }

  set({ first, end }: Box, isKept: boolean): void {
    this.kept.fill(+isKept, first, end);
  }

  /** The mean score of a box's words. */
  scoreOf({ first, end, words }: Box): number {
    return totalOver(this.#expected, first, end) / words;
  }

  /** Running totals of the words kept as of now. */
  keptWords(): Float64Array {
    return runningTotals(this.blocks, ({ index, words }) => (this.has(index) ? words : 0));
  }
}

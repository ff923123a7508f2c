import { Context } from './context.js';
import { describeBlock, Row } from './features.js';
import { type Forest, predict, sigmoid } from './forest.js';
import type { Layout } from './layout.js';
import { Reading } from './lexicon.js';

/** A lexicon gives each block a first score. Each forest then revises the scores in the light of those around. */
export interface Model {
  lexicon: Float32Array;
  forests: Forest[];
}

// Each forest revises only the scores in its range. That spares most of a page's menus, and much of its prose.
const DOUBT: [number, number][] = [
  [0.01, 1],
  [0.04, 0.96],
];

/** The scores of one page, from round to round. */
export class Scoring {
  readonly #reading: Reading;
  #round = 0;
  /** For each block, the probability that it is content. */
  scores: Float32Array;

  constructor(
    private readonly layout: Layout,
    lexicon: Float32Array,
  ) {
    this.#reading = new Reading(layout, lexicon);
    this.scores = this.#reading.total.map(sigmoid);
  }

  /** Visits the features of each block that is still in doubt. The row is reused. */
  eachRow(visit: (row: Row, index: number) => void): void {
    const context = new Context(this.layout, this.scores);
    const [floor, ceiling] = DOUBT[this.#round] ?? [0, 1];
    const row = new Row();
    for (const block of this.layout.outline.blocks) {
      const score = this.scores[block.index] as number;
      if (score * Math.max(1, block.words / 4) < floor || score > ceiling) continue;
      describeBlock(row, block, this.layout, this.#reading);
      context.describe(row, block);
      visit(row, block.index);
    }
  }

  revise(forest: Forest): void {
    const revised = this.scores.slice();
    this.eachRow((row, index) => {
      revised[index] = predict(forest, row.values);
    });
    this.scores = revised;
    this.#round++;
  }
}

export function scoreBlocks(layout: Layout, model: Model): Float32Array {
  const scoring = new Scoring(layout, model.lexicon);
  for (const forest of model.forests) scoring.revise(forest);
  return scoring.scores;
}

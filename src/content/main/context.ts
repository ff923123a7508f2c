import { ANCESTORS, distanceFrom, type Row } from './features.js';
import type { Group, Layout, Place } from './layout.js';
import { type Block, type Box, holds, runningTotals, totalOver } from './outline.js';

/** A running mean of the scores on one side of each block, in which a block fades as words pass. */
function fadingMean(blocks: Block[], scores: Float32Array, step: 1 | -1, reach: number): Float32Array {
  const means = new Float32Array(blocks.length);
  let mean = 0;
  for (let index = step > 0 ? 0 : blocks.length - 1; index >= 0 && index < blocks.length; index += step) {
    const words = (blocks[index] as Block).words + 2;
    means[index] = mean;
    mean += (((scores[index] as number) - mean) * words) / (words + reach);
  }
  return means;
}

/** For each block, how many blocks of furniture part it from the middle of the content: in all, and in one run. */
function barriers(scores: Float32Array, middle: number): [Float32Array, Float32Array] {
  const totals = new Float32Array(scores.length);
  const longest = new Float32Array(scores.length);
  for (const step of [1, -1]) {
    let total = 0;
    let run = 0;
    let most = 0;
    for (let index = middle; index >= 0 && index < scores.length; index += step) {
      const doubt = 1 - (scores[index] as number);
      totals[index] = total;
      longest[index] = most;
      total += doubt * doubt;
      run = run * Math.min(1, doubt * 1.25) + doubt;
      most = Math.max(most, run);
    }
  }
  return [totals, longest];
}

/** What one round of scores says about each block's surroundings, for the next round to use. */
export class Context {
  /** Running totals of the words that are expected to be content. */
  readonly #expected: Float64Array;
  readonly #total: number;
  readonly #byKind: Float64Array;
  /** Features that are worked out for all blocks at once. */
  readonly #columns: Float32Array[];
  /** For each block, the end of the run under its heading. */
  readonly #sectionEnds: Int32Array;
  /** The one box that would be the best choice for the content. */
  readonly #best: Box;
  /** The kind of block that holds most of the content, and the kind that the text under the title starts in. */
  readonly #body: Group;
  readonly #lead: Group;

  constructor(
    private readonly layout: Layout,
    private readonly scores: Float32Array,
  ) {
    const { blocks } = layout.outline;
    this.#expected = runningTotals(blocks, ({ index, words }) => words * (scores[index] as number));
    this.#total = totalOver(this.#expected, 0, blocks.length) + 1e-6;
    const middle = this.#expected.findIndex((words) => words > this.#total / 2) - 1;
    this.#columns = [
      ...[10, 80].flatMap((reach) => [fadingMean(blocks, scores, 1, reach), fadingMean(blocks, scores, -1, reach)]),
      ...barriers(scores, middle),
    ];
    this.#byKind = new Float64Array(layout.kindCount);
    this.#sectionEnds = new Int32Array(blocks.length);
    this.#sumUp();
    this.#body = this.#heaviestKind();
    this.#lead = this.#leadingKind() ?? this.#body;
    this.#best = this.#bestBox();
  }

  #sumUp(): void {
    const { places } = this.layout;
    for (let index = places.length - 1, end = places.length; index >= 0; index--) {
      const { kind, heading } = places[index] as Place;
      this.#byKind[kind.index] = this.#weight(kind) + totalOver(this.#expected, index, index + 1);
      this.#sectionEnds[index] = end;
      if (heading?.index === index) end = index;
    }
  }

  #weight({ index }: Group): number {
    return this.#byKind[index] as number;
  }

  #heaviestKind(): Group {
    const { places } = this.layout;
    let most = places[0]?.kind as Group;
    for (let index = 1; index < places.length; index++) {
      const { kind } = places[index] as Place;
      if (this.#weight(kind) > this.#weight(most)) most = kind;
    }
    return most;
  }

  #leadingKind(): Group | undefined {
    const { places, title, outline } = this.layout;
    for (let index = (title?.index ?? 0) + 1; index < places.length; index++) {
      const { kind } = places[index] as Place;
      if ((outline.blocks[index] as Block).prose > 0 && this.#weight(kind) > 80) return kind;
    }
    return undefined;
  }

  #bestBox(): Box {
    const { boxes, root } = this.layout.outline;
    let best = root;
    let bestFit = 0;
    for (let index = 0; index < boxes.length; index++) {
      const box = boxes[index] as Box;
      const fit = this.#fit(box);
      if (fit >= bestFit) {
        bestFit = fit;
        best = box;
      }
    }
    return best;
  }

  /** The expected F1 of keeping just this box. */
  #fit(box: Box): number {
    return (2 * totalOver(this.#expected, box.first, box.end)) / (box.words + this.#total);
  }

  /** The mean score of a run of blocks that holds the given one, without it. */
  #meanAround({ index, words }: Block, first: number, end: number): number {
    const others = totalOver(this.layout.wordsBefore, first, end) - words;
    const expected = totalOver(this.#expected, first, end) - words * (this.scores[index] as number);
    return others > 0.1 ? expected / others : -1;
  }

  describe(row: Row, block: Block): void {
    const { layout, scores } = this;
    const { index, words } = block;
    const { kind, heading, chapter, copies } = layout.places[index] as Place;
    const own = scores[index] as number;
    for (let at = index - 2; at <= index + 2; at++) row.add(at >= 0 && at < scores.length ? (scores[at] as number) : 0);
    for (const column of this.#columns) row.add(column[index] as number);

    const ofKind = this.#byKind[kind.index] as number;
    row.add(kind.count > 1 ? (ofKind - own * words) / (kind.words - words) : -1);
    row.add(ofKind / this.#total);
    row.add(copies.count > 1 ? (scores[copies.first === index ? copies.last : copies.first] as number) - own : -2);
    row.add(heading ? (scores[heading.index] as number) : -1);
    row.add(chapter ? (scores[chapter.index] as number) : -1);
    row.add(this.#meanAround(block, heading?.index ?? 0, this.#sectionEnds[index] as number));

    let { box } = block;
    for (let level = 0; level < ANCESTORS; level++) {
      box = layout.wider[box.index] as Box;
      row.add(this.#meanAround(block, box.first, box.end));
      row.add(totalOver(this.#expected, box.first, box.end) / this.#total);
      row.add(scores[box.first] as number);
    }
    this.#describeKind(row, index, kind, this.#body);
    this.#describeKind(row, index, kind, this.#lead);
    this.#describeWhole(row, block);
  }

  /** Where a block stands to the run of blocks of a leading kind. */
  #describeKind(row: Row, index: number, own: Group, { first, last, index: kind }: Group): void {
    row.add(own.index === kind ? 0 : index < first ? -1 : index > last ? 2 : 1);
    row.add(index - last);
    row.add((this.#byKind[kind] as number) / this.#total);
  }

  #describeWhole(row: Row, block: Block): void {
    const { index } = block;
    const best = this.#best;
    // The widest branch that holds the block and is apart from the best box, or is a child of it.
    let branch = block.box;
    while (branch.parent && !(branch.parent.first <= best.first && branch.parent.end >= best.end))
      branch = branch.parent;
    const inBranch = totalOver(this.#expected, branch.first, branch.end);
    row.add(inBranch / branch.words);
    row.add(inBranch / this.#total);
    row.add(best.depth - branch.depth);
    row.add(distanceFrom(best, index));
    row.add(this.#fit(best));
    row.add(best.ownProse / (best.words + 1));
    row.add(Number(holds(best, this.layout.title?.index ?? -1)));
    row.add(totalOver(this.#expected, 0, index) / this.#total);
    row.add(totalOver(this.#expected, index + 1, this.scores.length));
    row.add(this.#total);
    row.add(this.#total / (this.layout.outline.root.prose + 1));
  }
}

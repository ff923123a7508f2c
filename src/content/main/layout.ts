import { HINT, HINT_NAMES } from './names.js';
import { type Block, type Box, type Outline, runningTotals } from './outline.js';
import type { Signals } from './signals.js';
import { isHeadingTag, TAG, TAG_COUNT } from './tags.js';
import { countText, mix } from './words.js';

/** Blocks that have something in common. */
export class Group {
  count = 0;
  words = 0;
  linked = 0;
  last = 0;

  constructor(
    readonly index: number,
    readonly first: number,
  ) {}
}

/** What the whole page says about one block. */
export interface Place {
  /** The blocks reached by the same path of tags and classes. */
  kind: Group;
  /** The blocks with the same words. */
  copies: Group;
  /** The blocks whose link leads to the same address. */
  sameLink: Group | undefined;
  /** The last heading at or before it. */
  heading: Block | undefined;
  /** The shares of its words that are in the page's title and description. */
  inTitle: number;
  inDescription: number;
}

const NO_SHARES = Array.from({ length: HINT_NAMES.length + TAG_COUNT - TAG.main }, () => 0);
const WIDER = 1.5;
const BULK = 0.7;
const PAGE_HINTS = [HINT.comments, HINT.thread, HINT.product, HINT.card, HINT.article, HINT.reviews, HINT.author];

function join(groups: Map<number | string, Group>, key: number | string, block: Block): Group {
  let group = groups.get(key);
  if (!group) {
    group = new Group(groups.size, block.index);
    groups.set(key, group);
  }
  group.count++;
  group.words += block.words;
  group.linked += block.linked;
  group.last = block.index;
  return group;
}

function shareIn({ tokens }: Block, known: Set<number>): number {
  let found = 0;
  for (const token of tokens) if (known.has(token)) found++;
  return found / tokens.length;
}

/** A size that counts sentences fully and other words a little. */
const weightOf = ({ prose, words }: Box): number => prose + words * 0.2;

/** The facts about an outline that need no model. */
export class Layout {
  readonly places: Place[] = [];
  readonly kindCount: number;
  /** For each box, its nearest ancestor with half as many words again. */
  readonly wider: Box[] = [];
  /** For each box, the share of the page in its nearest ancestor with each hint, then with each tag. */
  readonly surroundings: number[][] = [];
  /** For each box, the hints of its ancestors, except those that wrap most of the page. */
  readonly hints: number[] = [];
  /** How many boxes there are of each kind. */
  readonly boxesOfKind = new Map<number, number>();
  /** For each box, the block-level tag that its text stands in, looking through plain wrappers. */
  readonly textTags: number[] = [];
  readonly wordsBefore: Float64Array;
  readonly proseBefore: Float64Array;
  /** The box with most prose of its own, and the deepest one with most of the page's. */
  densest: Box;
  bulk: Box;
  /** The block that is most likely the page's title. */
  title: Block | undefined;
  readonly pageFeatures: number[];

  constructor(
    readonly outline: Outline,
    readonly signals: Signals,
  ) {
    const { root, boxes, blocks } = outline;
    this.densest = root;
    this.bulk = root;
    this.wordsBefore = runningTotals(blocks, (block) => block.words);
    this.proseBefore = runningTotals(blocks, (block) => block.prose);
    for (const box of boxes) this.#placeBox(box);
    this.kindCount = this.#placeBlocks();
    this.pageFeatures = this.#describePage();
  }

  /** Whether a box wraps most of the page, so that its names describe the page and not itself. */
  isWrapper(box: Box): boolean {
    return weightOf(box) > weightOf(this.outline.root) * 0.6;
  }

  tagOf({ box }: Block): number {
    return this.textTags[box.index] as number;
  }

  #placeBox(box: Box): void {
    const { root } = this.outline;
    const { parent = root, tag, names } = box;
    let wider = parent;
    while (wider.parent && wider.words < box.words * WIDER) wider = wider.parent;
    this.wider.push(wider);
    const outerTag = this.textTags[parent.index] ?? TAG.other;
    this.textTags.push(isHeadingTag(outerTag) && box.words === parent.words ? outerTag : tag);
    this.hints.push((this.hints[parent.index] ?? 0) | (this.isWrapper(box) ? 0 : names.hints));

    let shares = this.surroundings[parent.index] ?? NO_SHARES;
    if (box.words > 0 && (names.hints !== 0 || tag >= TAG.main)) {
      const share = weightOf(box) / weightOf(root);
      shares = shares.slice();
      for (let rest = names.hints; rest !== 0; rest &= rest - 1) shares[31 - Math.clz32(rest & -rest)] = share;
      if (tag >= TAG.main) shares[HINT_NAMES.length + tag - TAG.main] = share;
    }
    this.surroundings.push(shares);
    if (box.words === 0) return;
    this.boxesOfKind.set(box.kind, (this.boxesOfKind.get(box.kind) ?? 0) + 1);
    if (box.ownProse > this.densest.ownProse) this.densest = box;
    if (box.prose > root.prose * BULK) this.bulk = box;
  }

  #placeBlocks(): number {
    const [kinds, texts, links] = [new Map(), new Map(), new Map()];
    const title = new Set(countText(this.signals.title).tokens);
    const description = new Set(countText(this.signals.description).tokens);
    let heading: Block | undefined;
    let bestFit = 0;
    for (const block of this.outline.blocks) {
      const tag = this.tagOf(block);
      const inTitle = shareIn(block, title);
      if (isHeadingTag(tag)) heading = block;
      this.places.push({
        kind: join(kinds, mix(block.box.kind, block.names[0]?.family ?? 0), block),
        copies: join(texts, block.hash, block),
        sameLink: block.href ? join(links, block.href, block) : undefined,
        heading,
        inTitle,
        inDescription: shareIn(block, description),
      });
      const echo = inTitle > 0.7 && block.words < 40 ? Math.min(block.words, 8) * inTitle : 0;
      const fit = tag === TAG.h1 ? 5 + echo * 2 - Number(block.linked > 0) : isHeadingTag(tag) ? echo * 1.5 : 0;
      if (fit > bestFit) [bestFit, this.title] = [fit, block];
    }
    return kinds.size;
  }

  #describePage(): number[] {
    const { root, blocks, boxes } = this.outline;
    const hinted = PAGE_HINTS.map((hint) => {
      let words = 0;
      for (const block of blocks) if ((this.hints[block.box.index] as number) & hint) words += block.words;
      return words / root.words;
    });
    const countOf = (tag: number): number => boxes.reduce((count, box) => count + Number(box.tag === tag), 0);
    return [
      ...this.signals.type,
      ...hinted,
      ...[TAG.main, TAG.article, TAG.h1].map(countOf),
      root.prose,
      root.prose / root.words,
      root.linked / root.words,
      root.prices / blocks.length,
      this.densest.ownProse,
      this.densest.ownProse / (root.prose + 1),
    ];
  }
}

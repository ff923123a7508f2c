import { objectList } from '../../dom/index.js';
import { HINT } from './names.js';
import { Block, type Box, type Outline, runningTotals } from './outline.js';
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
  /** The heading of higher rank that this one stands under. */
  chapter: Block | undefined;
  /** The shares of its words that are in the page's title and description. */
  inTitle: number;
  inDescription: number;
}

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
  for (let at = 0; at < tokens.length; at++) if (known.has(tokens[at] as number)) found++;
  return found / tokens.length;
}

/** A size that counts sentences fully and other words a little. */
export const weightOf = ({ prose, words }: Box): number => prose + words * 0.2;

/** The facts about an outline that need no model. */
export class Layout {
  readonly places = objectList<Place>();
  readonly kindCount: number;
  /** For each box, its nearest ancestor with half as many words again. */
  readonly wider = objectList<Box>();
  /** For each box, itself or its nearest ancestor that is one of several alike, each with a few blocks. */
  readonly entries = objectList<Box | undefined>();
  /** For each box, itself or its nearest ancestor that has a hint or a tag of note. */
  readonly marked = objectList<Box | undefined>();
  /** For each box, the hints of its ancestors, except those that wrap most of the page. */
  readonly hints: Int32Array;
  /** How many boxes there are of each kind. */
  readonly boxesOfKind = new Map<number, number>();
  /** For each box, the block-level tag that its text stands in, looking through plain wrappers. */
  readonly textTags: Uint8Array;
  readonly wordsBefore: Float64Array;
  readonly proseBefore: Float64Array;
  /** The box with most prose of its own, and the deepest one with most of the page's. */
  densest: Box;
  bulk: Box;
  /** The block that is most likely the page's title. */
  title: Block | undefined;
  /** The first block of prose that the page's description repeats. */
  summary: Block | undefined;
  readonly pageFeatures: Float32Array;
  readonly #boxesByTag = new Int32Array(TAG_COUNT);
  /** The words under each of the page's hints. */
  readonly #hintedWords = new Int32Array(PAGE_HINTS.length);

  constructor(
    readonly outline: Outline,
    readonly signals: Signals,
  ) {
    const { root, boxes, blocks } = outline;
    this.densest = root;
    this.bulk = root;
    this.wordsBefore = runningTotals(blocks, (block) => block.words);
    this.proseBefore = runningTotals(blocks, (block) => block.prose);
    this.hints = new Int32Array(boxes.length);
    this.textTags = new Uint8Array(boxes.length);
    boxes.forEach(this.#placeBox, this);
    boxes.forEach(this.#placeInEntry, this);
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
    const outerTag = this.textTags[parent.index] as number;
    this.textTags[box.index] = box.words === parent.words && isHeadingTag(outerTag) ? outerTag : tag;
    const outerHints = this.hints[parent.index] as number;
    const hints = outerHints | (this.isWrapper(box) ? 0 : names.hints);
    this.hints[box.index] = hints;
    for (let at = 0; hints !== outerHints && at < PAGE_HINTS.length; at++) {
      const isNew = hints & ~outerHints & (PAGE_HINTS[at] as number);
      this.#hintedWords[at] = (this.#hintedWords[at] as number) + (isNew ? box.words : 0);
    }
    this.marked.push(names.hints !== 0 || tag >= TAG.main ? box : box.parent && this.marked[parent.index]);
    this.#boxesByTag[tag] = (this.#boxesByTag[tag] as number) + 1;
    if (box.words === 0) return;
    this.boxesOfKind.set(box.kind, (this.boxesOfKind.get(box.kind) ?? 0) + 1);
    if (box.ownProse > this.densest.ownProse) this.densest = box;
    if (box.prose > root.prose * BULK) this.bulk = box;
  }

  #placeInEntry(box: Box): void {
    const isEntry = box.end - box.first > 1 && (this.boxesOfKind.get(box.kind) as number) > 2 && box.tag !== TAG.list;
    this.entries.push(isEntry ? box : box.parent && this.entries[box.parent.index]);
  }

  #placeBlocks(): number {
    const { blocks } = this.outline;
    const kinds = new Map();
    const texts = new Map();
    const links = new Map();
    const title = new Set(countText(this.signals.title, new Block(this.bulk)).tokens);
    const description = new Set(countText(this.signals.description, new Block(this.bulk)).tokens);
    let heading: Block | undefined;
    let chapter: Block | undefined;
    let bestFit = 0;
    for (let at = 0; at < blocks.length; at++) {
      const block = blocks[at] as Block;
      const tag = this.tagOf(block);
      const inTitle = shareIn(block, title);
      const inDescription = shareIn(block, description);
      if (
        !this.summary &&
        block.prose > 0 &&
        inDescription * Math.min(block.tokens.length, 40) > Math.min(description.size, block.tokens.length, 25) * 0.8 &&
        description.size > 7
      )
        this.summary = block;
      if (isHeadingTag(tag)) {
        chapter = heading;
        while (chapter && this.tagOf(chapter) <= tag) chapter = (this.places[chapter.index] as Place).chapter;
        heading = block;
      }
      this.places.push({
        kind: join(kinds, mix(block.box.kind, block.names.at(0)?.family ?? 0), block),
        copies: join(texts, block.hash, block),
        sameLink: block.href ? join(links, block.href, block) : undefined,
        heading,
        chapter,
        inTitle,
        inDescription,
      });
      const echo = inTitle > 0.7 && block.words < 40 ? Math.min(block.words, 8) * inTitle : 0;
      const fit = tag === TAG.h1 ? 5 + echo * 2 - Number(block.linked > 0) : isHeadingTag(tag) ? echo * 1.5 : 0;
      if (fit > bestFit) {
        bestFit = fit;
        this.title = block;
      }
    }
    return kinds.size;
  }

  #describePage(): Float32Array {
    const { root, blocks } = this.outline;
    return Float32Array.from([
      ...this.signals.type,
      ...Array.from(this.#hintedWords, (words) => words / root.words),
      ...[TAG.main, TAG.article, TAG.h1].map((tag) => this.#boxesByTag[tag] as number),
      root.prose,
      root.prose / root.words,
      root.linked / root.words,
      root.prices / blocks.length,
      this.densest.ownProse,
      this.densest.ownProse / (root.prose + 1),
    ]);
  }
}

import { type DomNode, type ElementNode, objectList } from '../../dom/index.js';
import { NameReader, type Names } from './names.js';
import { isHeadingTag, TAG, tagOf } from './tags.js';
import { countText, mix, TextCounts } from './words.js';

/** An element that holds blocks, with totals over them. */
export class Box {
  index = 0;
  readonly depth: number;
  /** Equal for boxes reached by the same path of tags and classes. */
  readonly kind: number;
  /** Its blocks are those from `first` up to `end`. */
  end = 0;
  words = 0;
  linked = 0;
  prose = 0;
  /** The part of `prose` in its own text and its paragraphs, not in deeper boxes. */
  ownProse = 0;
  images = 0;
  headings = 0;
  /** Its blocks that are a link and as long as a headline. */
  headlines = 0;
  prices = 0;
  /** An inline element that may also hold the end of the block before its own. */
  sharesRun = false;

  constructor(
    readonly element: ElementNode,
    readonly parent: Box | undefined,
    readonly tag: number,
    readonly names: Names,
    readonly first: number,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.kind = mix(mix(parent?.kind ?? 0, tag), names.family);
  }
}

/** A run of text and inline elements between two block-level tags. */
export class Block extends TextCounts {
  /** Its place among the blocks. For a run without words, the place of the next block. */
  index = 0;
  /** Its text nodes and childless elements. */
  readonly leaves: DomNode[] = [];
  /** The names of its first inline elements. */
  readonly names: Names[] = [];
  linked = 0;
  /** Its words before its first link. */
  beforeLink = 0;
  emphasised = 0;
  /** Its words when they read as sentences, else 0. */
  prose = 0;
  links = 0;
  href = '';
  images = 0;
  breaks = 0;
  /** The images between the block before and this one. */
  imagesBefore = 0;

  constructor(public box: Box) {
    super();
  }
}

/** A clean tree as a sequence of blocks. Parents come before their children in `boxes`. */
export interface Outline {
  root: Box;
  boxes: Box[];
  blocks: Block[];
  /** Runs with nothing to judge by: images, embeds, rules and stray marks. */
  wordless: Block[];
}

const MAX_INLINE_NAMES = 4;

function proseOf({ words, linked, stops, commas, unspaced }: Block): number {
  const plain = words - linked;
  // Without spaces, the end of a line does the work of a full stop.
  const isMarked = stops + commas > 0 || unspaced > words;
  return plain >= 20 || (plain >= 8 && isMarked) ? plain : 0;
}

class Outliner implements Outline {
  readonly root: Box;
  readonly boxes = objectList<Box>();
  readonly blocks = objectList<Block>();
  readonly wordless = objectList<Block>();
  readonly #names = new NameReader();
  /** The open inline elements. One becomes a box when a block turns up inside it. */
  readonly #inline = objectList<ElementNode>();
  #box: Box;
  #run: Block | undefined;
  #href: string | undefined;
  #emphasis = 0;
  #looseImages = 0;

  constructor(root: ElementNode) {
    this.root = new Box(root, undefined, TAG.other, this.#names.read(root), 0);
    this.#box = this.root;
    this.boxes.push(this.root);
    this.#visitChildren(root);
    this.#close();
  }

  #visitChildren(parent: ElementNode): void {
    const { children } = parent;
    for (let at = 0; at < children.length; at++) {
      const child = children[at] as DomNode;
      if (child.kind === 'text') this.#addText(child, child.text);
      else if (child.kind === 'element') {
        const tag = tagOf(child);
        if (tag === undefined) this.#visitInline(child);
        else this.#visitBlock(child, tag);
      }
    }
  }

  #addText(node: DomNode, text: string): void {
    if (!this.#run && !/\S/.test(text)) return;
    const run = this.#addLeaf(node);
    const before = run.words;
    countText(text, run);
    if (this.#emphasis > 0) run.emphasised += run.words - before;
    if (this.#href === undefined || run.words === before) return;
    if (run.linked === 0) run.beforeLink = before;
    run.linked += run.words - before;
    if (run.href !== this.#href) run.links++;
    run.href = this.#href;
  }

  #addLeaf(node: DomNode): Block {
    if (!this.#run) {
      this.#run = new Block(this.#box);
      for (let at = 0; at < this.#inline.length; at++) this.#addNames(this.#run, this.#inline[at] as ElementNode);
    }
    this.#run.leaves.push(node);
    return this.#run;
  }

  #addNames(run: Block, element: ElementNode): void {
    if (run.names.length >= MAX_INLINE_NAMES) return;
    const names = this.#names.read(element);
    if (names.tokens.length > 0) run.names.push(names);
  }

  #visitInline(element: ElementNode): void {
    const { name } = element;
    if (element.children.length === 0) {
      if (name[0] !== '#' && name !== 'img' && name !== 'br') return;
      const run = this.#addLeaf(element);
      run.images += +(name === 'img');
      run.breaks += +(name === 'br');
      return;
    }
    const outerHref = this.#href;
    const emphasis = name === 'strong' || name === 'b' || name === 'em' || name === 'i' ? 1 : 0;
    if (name === 'a') this.#href = element.attributes.href;
    if (this.#run) this.#addNames(this.#run, element);
    this.#emphasis += emphasis;
    this.#inline.push(element);
    this.#visitChildren(element);
    if (this.#box.element === element) this.#close();
    else this.#inline.pop();
    this.#emphasis -= emphasis;
    this.#href = outerHref;
  }

  #visitBlock(element: ElementNode, tag: number): void {
    const cutsRun = this.#run !== undefined;
    this.#endRun();
    if (this.#inline.length > 0) {
      for (let at = 0; at < this.#inline.length; at++) {
        this.#open(this.#inline[at] as ElementNode, TAG.other);
        this.#box.sharesRun = cutsRun;
      }
      this.#inline.length = 0;
    }
    if (element.name === 'hr' || (tag === TAG.paragraph && element.attributes.class === 'embed')) {
      this.#addLeaf(element).images += tag === TAG.paragraph ? 1 : 0;
      this.#endRun();
    } else if (element.children.length > 0) {
      this.#open(element, tag);
      this.#visitChildren(element);
      this.#close();
    }
  }

  #open(element: ElementNode, tag: number): void {
    this.#box = new Box(element, this.#box, tag, this.#names.read(element), this.blocks.length);
    this.#box.index = this.boxes.push(this.#box) - 1;
  }

  #close(): void {
    this.#endRun();
    const box = this.#box;
    const { parent } = box;
    box.end = this.blocks.length;
    if (!parent) return;
    if (isHeadingTag(box.tag)) box.headings++;
    if (box.end - box.first === 1) parent.ownProse += box.prose;
    parent.words += box.words;
    parent.linked += box.linked;
    parent.prose += box.prose;
    parent.images += box.images;
    parent.headings += box.headings;
    parent.headlines += box.headlines;
    parent.prices += box.prices;
    this.#box = parent;
  }

  #endRun(): void {
    const run = this.#run;
    if (!run) return;
    const { box } = run;
    this.#run = undefined;
    run.index = this.blocks.length;
    run.prose = proseOf(run);
    run.imagesBefore = this.#looseImages;
    this.#looseImages = run.words > 0 ? 0 : this.#looseImages + run.images;
    (run.words > 0 ? this.blocks : this.wordless).push(run);
    box.words += run.words;
    box.linked += run.linked;
    box.prose += run.prose;
    box.ownProse += run.prose;
    box.images += run.images;
    if (run.linked >= 4 && run.linked > run.words * 0.7) box.headlines++;
    if (run.currencies > 0 && run.words < 12) box.prices++;
  }
}

/** Cuts a clean tree into blocks, in one pass. */
export function outline(tree: ElementNode): Outline {
  const { root, boxes, blocks, wordless } = new Outliner(tree);
  return { root, boxes, blocks, wordless };
}

export const holds = (box: Box, index: number): boolean => index >= box.first && index < box.end;

/** The box itself or its nearest ancestor that passes the test. */
export function closestBox(start: Box | undefined, test: (box: Box) => boolean): Box | undefined {
  let box = start;
  while (box && !test(box)) box = box.parent;
  return box;
}

/** Running totals: entry `n` is the sum over the first `n` blocks. */
export function runningTotals(blocks: Block[], amount: (block: Block) => number): Float64Array {
  const totals = new Float64Array(blocks.length + 1);
  for (let index = 0; index < blocks.length; index++)
    totals[index + 1] = (totals[index] as number) + amount(blocks[index] as Block);
  return totals;
}

export const totalOver = (totals: Float64Array, first: number, end: number): number =>
  (totals[end] as number) - (totals[first] as number);

import { isBlank, squash } from '../../core/index.js';
import { type DomNode, type ElementNode, objectList } from '../../dom/index.js';

/** One short text, and the element that it stands in. */
export interface Piece {
  text: string;
  element: ElementNode;
}

const MAX_PIECE_LENGTH = 150;
const ELSEWHERE =
  /(?:^|[\s_-])(?:related|breadcrumbs?|toc|recommended|comments?|commentlist|kommentare?|respond|sidebar|teasers?)(?:[\s_-]|$)/i;
const APART = /(?:^|[\s_-])(?:related|breadcrumbs?|toc|recommended|comment-?list|comments-area)(?:[\s_-]|$)/i;
const WRAPPER = /(?:has|with|no)[-_](?:\w+[-_])?(?:sidebar|comments)|comments-(?:open|closed)/i;

/** Reads short texts from a node on, forwards or backwards, until enough of them or of the long ones have passed. */
class PieceReader {
  readonly pieces = objectList<Piece>();

  constructor(
    private readonly step: 1 | -1,
    private readonly maxPieces: number,
    private paragraphsLeft: number,
    private readonly isElsewhere: (element: ElementNode) => boolean,
  ) {}

  beyond(start: ElementNode): Piece[] {
    for (let node = start; node.parent && !this.#isDone(); node = node.parent)
      this.within(node.parent, node.parent.children.indexOf(node) + this.step);
    return this.pieces;
  }

  within(element: ElementNode, from: number): Piece[] {
    for (let at = from; at >= 0 && at < element.children.length && !this.#isDone(); at += this.step) {
      const node = element.children[at] as DomNode;
      if (node.kind === 'text') {
        if (isBlank(node.text)) continue;
        const text = node.text.length > MAX_PIECE_LENGTH * 4 ? node.text.trim() : squash(node.text);
        if (text.length > MAX_PIECE_LENGTH) this.paragraphsLeft--;
        else if (text) this.pieces.push({ text, element });
      } else if (node.kind === 'element' && !this.isElsewhere(node))
        this.within(node, this.step > 0 ? 0 : node.children.length - 1);
    }
    return this.pieces;
  }

  #isDone(): boolean {
    return this.pieces.length >= this.maxPieces || this.paragraphsLeft <= 0;
  }
}

/** Beside the heading, little is ruled out: a thread's first post may well be called a comment. */
const isApart = ({ name, attributes: { id, class: classes = '' } }: ElementNode): boolean =>
  name === 'nav' || id === 'comments' || APART.test(classes);

export function isElsewhere({ name, attributes: { id, class: classes } }: ElementNode): boolean {
  if (name === 'nav' || name === 'aside' || name === 'figcaption' || name === 'pre' || name === 'code') return true;
  if (name === 'span' || name === 'a' || (!id && !classes)) return false;
  return (ELSEWHERE.test(id ?? '') || ELSEWHERE.test(classes ?? '')) && !WRAPPER.test(classes ?? '');
}

/** The short texts that a page shows, among which its byline and date stand. Each list is read when first needed. */
export class Shown {
  #opening: Piece[] | undefined;
  #rest: Piece[] | undefined;

  constructor(
    private readonly root: ElementNode,
    private readonly heading: ElementNode | undefined,
  ) {}

  /** Those under the page's heading, then those just above it. */
  get opening(): Piece[] {
    const { heading } = this;
    this.#opening ??= heading
      ? [
          ...new PieceReader(1, 40, 2, isApart).beyond(heading),
          ...new PieceReader(-1, 8, 1, isApart).beyond(heading).reverse(),
        ]
      : [];
    return this.#opening;
  }

  /** All from the heading on, then those above it and in it, outside comments, forms and side columns. */
  get rest(): Piece[] {
    if (!this.#rest) {
      const reader = new PieceReader(1, 500, Infinity, isElsewhere);
      const { heading } = this;
      this.#rest = heading
        ? [
            ...reader.beyond(heading),
            ...new PieceReader(-1, 30, 2, isElsewhere).beyond(heading).reverse(),
            ...new PieceReader(1, 5, 1, isElsewhere).within(heading, 0),
          ]
        : reader.within(this.root, 0);
    }
    return this.#rest;
  }
}

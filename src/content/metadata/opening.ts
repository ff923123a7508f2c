import { squash } from '../../core/index.js';
import { type DomNode, type ElementNode, objectList } from '../../dom/index.js';

/** One short text, and the element that it stands in. */
export interface Piece {
  text: string;
  element: ElementNode;
}

const MAX_PIECE_LENGTH = 150;
const ELSEWHERE = /(?:^|[\s_-])(?:related|breadcrumbs?|toc|recommended)(?:[\s_-]|$)/i;

/** Reads short texts from a node on, forwards or backwards, until enough of them or of the long ones have passed. */
class PieceReader {
  readonly pieces = objectList<Piece>();

  constructor(
    start: ElementNode,
    private readonly step: 1 | -1,
    private readonly maxPieces: number,
    private paragraphsLeft: number,
  ) {
    for (let node = start; node.parent && !this.#isDone(); node = node.parent)
      this.#read(node.parent, node.parent.children.indexOf(node) + step);
  }

  #isDone(): boolean {
    return this.pieces.length >= this.maxPieces || this.paragraphsLeft <= 0;
  }

  #read(element: ElementNode, from: number): void {
    for (let at = from; at >= 0 && at < element.children.length && !this.#isDone(); at += this.step) {
      const node = element.children[at] as DomNode;
      if (node.kind === 'text') {
        const text = squash(node.text);
        if (text.length > MAX_PIECE_LENGTH) this.paragraphsLeft--;
        else if (text) this.pieces.push({ text, element });
      } else if (node.kind === 'element' && node.name !== 'nav' && !ELSEWHERE.test(node.attributes.class ?? ''))
        this.#read(node, this.step > 0 ? 0 : node.children.length - 1);
    }
  }
}

/** The short texts under a page's heading, then those just above it. A byline and a date stand among them. */
export const readOpening = (heading: ElementNode | undefined): Piece[] =>
  heading ? [...new PieceReader(heading, 1, 40, 2).pieces, ...new PieceReader(heading, -1, 6, 1).pieces.reverse()] : [];

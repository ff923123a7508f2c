import { squash } from '../../core/index.js';
import type { DomNode, ElementNode } from '../../dom/index.js';

/** One short text, and the element that it stands in. */
export interface Piece {
  text: string;
  element: ElementNode;
}

const MAX_PIECE_LENGTH = 150;
const ELSEWHERE = /(?:^|[\s_-])(?:related|breadcrumbs?|toc|recommended)(?:[\s_-]|$)/i;

/** Reads short texts from a node on, forwards or backwards, until enough of them or of the long ones have passed. */
function readFrom(start: ElementNode, step: 1 | -1, maxPieces: number, maxParagraphs: number): Piece[] {
  const pieces: Piece[] = [];
  let paragraphs = 0;
  const isDone = (): boolean => pieces.length >= maxPieces || paragraphs >= maxParagraphs;
  function readSiblings(element: ElementNode, from: number): void {
    for (let at = from; at >= 0 && at < element.children.length && !isDone(); at += step) {
      const node = element.children[at] as DomNode;
      if (node.kind === 'text') {
        const text = squash(node.text);
        if (text.length > MAX_PIECE_LENGTH) paragraphs++;
        else if (text) pieces.push({ text, element });
      } else if (node.kind === 'element' && node.name !== 'nav' && !ELSEWHERE.test(node.attributes.class ?? ''))
        readSiblings(node, step > 0 ? 0 : node.children.length - 1);
    }
  }
  for (let node = start; node.parent && !isDone(); node = node.parent)
    readSiblings(node.parent, node.parent.children.indexOf(node) + step);
  return pieces;
}

/** The short texts under a page's heading, then those just above it. A byline and a date stand among them. */
export const readOpening = (heading: ElementNode | undefined): Piece[] =>
  heading ? [...readFrom(heading, 1, 40, 2), ...readFrom(heading, -1, 6, 1).reverse()] : [];

/** The first value that `read` finds in the page, outside its comments and side columns. */
export function firstShown(root: ElementNode, read: (element: ElementNode) => string | undefined): string | undefined {
  for (const element of root.children) {
    if (element.kind !== 'element' || element.name === 'nav' || element.name === 'aside') continue;
    const isList = element.name === 'ol' || element.name === 'ul' || element.name === 'section';
    if (isList && /comment|related|sidebar|widget/i.test(element.attributes.class ?? '')) continue;
    const found = read(element) ?? firstShown(element, read);
    if (found) return found;
  }
  return undefined;
}

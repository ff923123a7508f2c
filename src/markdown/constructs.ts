import { BLOCK_TAGS, createElement, type DomNode, type ElementNode } from '../dom/index.js';

// The writers read a clean tree: plain HTML, plus these elements for what HTML has no tag for.
// No parsed tag starts with "#", so a page cannot forge them.

/** A note or warning. Attributes: `type`, and `title` when it says more than the type. */
export const CALLOUT = '#callout';
/** TeX, as its text. */
export const INLINE_MATH = '#math';
export const DISPLAY_MATH = '#display-math';
/** A footnote and a mark that points at it. Both carry `label`. */
export const FOOTNOTE = '#footnote';
export const FOOTNOTE_MARK = '#footnote-mark';
/** A task list's box. Has `checked` when ticked. */
export const CHECKBOX = '#checkbox';

export const isBlock = ({ name }: ElementNode): boolean =>
  BLOCK_TAGS.has(name) || name === CALLOUT || name === DISPLAY_MATH || name === FOOTNOTE;

/** A bold line that names what follows it, such as a tab's title. */
export const createLabel = (children: (DomNode | string)[]): ElementNode =>
  createElement('p', {}, [createElement('strong', {}, children)]);

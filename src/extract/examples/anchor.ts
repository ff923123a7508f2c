import type { ElementNode } from '../../dom/index.js';

/** A selector that leads to a value, and how likely it is to do so on other pages, from 0 to about 12. */
export interface Anchor {
  selector: string;
  trust: number;
  /** A `label` is words beside the value, and a `name` is an id, a class or the like. */
  kind: 'label' | 'name' | 'position';
  /** The words of a label. */
  label?: string;
  /** The part of the page in which a label is sought. */
  part?: string;
  /** Whether it means the first of its matches, so that more of them are no fault. */
  isFirst?: boolean;
}

/** What is known of the field whose anchors are sought. */
export interface Search {
  /** The page, or one item of its list. */
  scope: ElementNode;
  /** Whether a text shares a word with the field's name. */
  isNamesake(text: string): boolean;
  /** Whether a text is about this page alone, as its heading and the examples are. */
  isParticular(text: string): boolean;
}

export const wordsIn = (text: string): string[] =>
  text
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .match(/\p{L}{2,}|\d+/gu) ?? [];

/** How much more an anchor is trusted when it repeats the name that the user gave the field. */
export const NAMESAKE_TRUST = 2;

import { html } from 'parse5';
import { nameSet } from './tags.js';

/** What the standard does with a tag in the body, for the tags that make up most of any page. Each is a bit. */
export const KIND = {
  /** It has no short cut. */
  other: 0,
  /** Formatting that was left open starts again before it. */
  inline: 1,
  /** It ends an open paragraph. */
  block: 2,
  /** It may end an open element of its own kind. */
  single: 4,
  formatting: 8,
  empty: 16,
  /** It holds no tags. */
  raw: 32,
  /** The head treats it as the body does. */
  head: 64,
};

const NAMES: [kind: number, names: string][] = [
  [KIND.inline, 'span label sub sup var noscript svg'],
  [KIND.inline | KIND.single, 'button option'],
  [KIND.inline | KIND.formatting, 'b big code em font i s small strike strong tt u'],
  [KIND.inline | KIND.formatting | KIND.single, 'a'],
  [KIND.inline | KIND.empty, 'br img wbr input'],
  [
    KIND.block,
    `address article aside blockquote center details div dl fieldset figcaption figure footer header main nav ol p
    section summary ul`,
  ],
  [KIND.block | KIND.single, 'li dd dt h1 h2 h3 h4 h5 h6'],
  [KIND.empty, 'source'],
  [KIND.empty | KIND.head, 'link meta'],
  [KIND.raw | KIND.head, 'script style'],
];

/** By parse5's tag id. A tag that it has no id for, such as a custom element, is inline. */
export const TAG_KINDS = new Uint8Array(256);
TAG_KINDS[html.TAG_ID.UNKNOWN] = KIND.inline;
for (const [kind, names] of NAMES) for (const name of nameSet(names)) TAG_KINDS[html.getTagID(name)] = kind;

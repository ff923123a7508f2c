import { classesOf, type ElementNode } from '../../dom/index.js';
import type { Layout } from '../main/layout.js';
import { HINT } from '../main/names.js';
import type { Block, Box } from '../main/outline.js';
import { stillIn, textOf } from '../main/prune.js';
import { isHeadingTag, TAG } from '../main/tags.js';
import { mix } from '../main/words.js';

/** What a site's template needs to know of one page. It is plain JSON, and holds no text. */
export interface Sketch {
  /** Parents come first. The names are hashes of the element's id and classes. */
  boxes: [parent: number, tag: number, ...names: number[]][];
  blocks: [box: number, text: number, words: number, linked: number, traits: number][];
}

/** The bits of a block's traits. */
export const TRAIT = {
  /** The page, judged alone, keeps it. */
  kept: 1,
  title: 2,
  heading: 4,
  /** A warning, code or the like, which a writer may well put on every page. */
  deliberate: 8,
  /** In a table or a list of terms, where the labels are the same from page to page. */
  tabular: 16,
  /** In a box whose tag or name says that it is no part of the text. */
  aside: 32,
  /** A paragraph that stands directly among others. */
  flowing: 64,
};

const MAX_NAMES = 6;
const MAX_WARNING_BLOCKS = 6;
const ASIDES = HINT.comments | HINT.related | HINT.sharing | HINT.advert | HINT.signup | HINT.consent | HINT.reviews;
const WARNING =
  /^\W{0,4}(?:warning|caution|danger|important|note|attention|deprecated|experimental|warnung|achtung|hinweis|avertissement|remarque|advertencia|aviso|nota|внимание|警告|注意)(?![a-z])/i;

export function hashOf(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

function namesOf(element: ElementNode): number[] {
  const { id } = element.attributes;
  return [...(id ? [`#${id}`] : []), ...classesOf(element)].slice(0, MAX_NAMES).map(hashOf);
}

function traitsOfBox({ tag, element, first, end }: Box, blocks: Block[]): number {
  if (tag === TAG.note || tag === TAG.code) return TRAIT.deliberate;
  if (tag === TAG.nav || tag === TAG.dialog || tag === TAG.form) return TRAIT.aside;
  if (end - first > MAX_WARNING_BLOCKS || end === first) return 0;
  if (element.name === 'tr' || tag === TAG.term) return TRAIT.tabular;
  const opening = blocks[first] as Block;
  return opening.linked < opening.words && WARNING.test(textOf(opening).slice(0, 40).trim()) ? TRAIT.deliberate : 0;
}

/** Sketches a page before any of it is pruned. Gives a function that completes the sketch from what was then kept. */
export function startSketch(layout: Layout): (content: ElementNode) => Sketch {
  const { boxes, blocks } = layout.outline;
  const inherited = new Uint8Array(boxes.length);
  for (const box of boxes)
    inherited[box.index] = (inherited[box.parent?.index ?? 0] as number) | traitsOfBox(box, blocks);
  const traitsOf = (block: Block): number =>
    (inherited[block.box.index] as number) |
    (block === layout.title ? TRAIT.title : 0) |
    (isHeadingTag(layout.tagOf(block)) ? TRAIT.heading : 0) |
    ((layout.hints[block.box.index] as number) & ASIDES ? TRAIT.aside : 0) |
    (block.box.tag === TAG.paragraph && block.box.names.tokens.length === 0 ? TRAIT.flowing : 0);

  return (content) => {
    const isKept = stillIn(content);
    return {
      boxes: boxes.map(({ parent, element }) => [parent?.index ?? -1, hashOf(element.name), ...namesOf(element)]),
      blocks: blocks.map((block) => [
        block.box.index,
        block.hash,
        block.words,
        block.linked,
        traitsOf(block) | +isKept(block),
      ]),
    };
  };
}

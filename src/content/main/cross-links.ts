import type { Block } from './outline.js';
import { textOf } from './prune.js';
import type { Selection } from './selection.js';
import { TAG } from './tags.js';

const MIN_HEADLINE_WORDS = 4;
const MAX_LABEL_WORDS = 4;
const LABEL = new RegExp(
  `^[\\s[(>»►▶-]*(?:${[
    'related(?: \\w+)?|(?:also|must)[ -](?:read|see|watch)|(?:read|see) (?:also|more|next|this)|more(?: on this| news)?',
    "recommended|trending|don['’]t miss|you (?:may|might) also like|read|watch",
    'lesen sie auch|mehr zum thema|auch interessant|(?:[aà] )?(?:lire|voir) aussi|lea también|lee también|te puede interesar',
    'le(?:ia|r) (?:também|mais)|veja também|leggi anche|lees ook|czytaj (?:także|też)|baca juga|читайте также|関連記事|相关阅读',
  ].join('|')})\\s*(?:[:：|>»\\]–—-]|$)`,
);

/** Whether a block is a label such as "Read also:" and then one linked headline. */
function isCrossLink(block: Block): boolean {
  const { words, linked, beforeLink } = block;
  if (linked < MIN_HEADLINE_WORDS || beforeLink > MAX_LABEL_WORDS || words - linked > beforeLink + 1) return false;
  return LABEL.test(textOf(block).slice(0, 60).toLowerCase());
}

/** News sites set links to their other stories between a story's paragraphs. */
export function dropCrossLinks(selection: Selection): void {
  const { blocks, kept } = selection;
  blocks.forEach((block, index) => {
    if (kept[index] && block.box.tag !== TAG.item && block.box.tag !== TAG.cell && isCrossLink(block)) kept[index] = 0;
  });
}

import { LINK, linkKind } from './features.js';
import type { Block } from './outline.js';
import { textOf } from './prune.js';
import type { Selection } from './selection.js';
import { TAG } from './tags.js';

const MIN_HEADLINE_WORDS = 4;
const MAX_LABEL_WORDS = 5;
const SURE = 0.8;
/** Where headlines are a larger share of the words, they are what the page is for. */
const MAX_HEADLINE_SHARE = 0.1;
const LABEL = new RegExp(
  `^[\\s[(>»►▶-]*(?:${[
    'related(?: \\w+)?|(?:also|must)[ -](?:read|see|watch)|(?:read|see) (?:also|more|next|this)|more(?: on this| news)?',
    "recommended|trending|don['’]t miss|you (?:may|might) also like|read|watch",
    'lesen? (?:sie )?(?:auch|hier|mehr)|lies auch|auch lesen|mehr (?:zum thema|dazu)|auch interessant|(?:zum )?weiterlesen',
    '(?:[aà] )?(?:lire|voir) (?:aussi|également)|(?:lea|lee|vea|ver|mira)(?: también| más| además)?|[lt]e puede interesar|puedes ver',
    'le(?:ia|r) (?:também|mais)|veja também|leggi anche|lees ook|(?:czytaj|zobacz) (?:także|też|również|więcej)|baca juga',
    'читайте также|関連記事|相关阅读',
  ].join('|')})\\s*(?:[:：|>»\\]–—-]|$)`,
);

/** Whether a block is a label such as "Read also:" and then one linked headline. */
function isLabelled(block: Block): boolean {
  const { words, linked, beforeLink } = block;
  if (linked < MIN_HEADLINE_WORDS || beforeLink > MAX_LABEL_WORDS || words - linked > beforeLink + 1) return false;
  return LABEL.test(textOf(block).slice(0, 60).toLowerCase());
}

/** Whether a block is little but a link to another page of the site, and the model is not sure of it. */
function isHeadline(block: Block, { scores, layout }: Selection): boolean {
  const { words, linked, href, index, links } = block;
  if (linked < MIN_HEADLINE_WORDS || links > 1 || words - linked > Math.min(MAX_LABEL_WORDS, linked / 2)) return false;
  return (scores[index] as number) < SURE && linkKind(href, layout.signals.url) === LINK.site;
}

/** News sites set links to their other stories between a story's paragraphs. */
export function dropCrossLinks(selection: Selection): void {
  const kept = selection.blocks.filter(({ index }) => selection.has(index));
  const loose = kept.filter(({ box }) => box.tag !== TAG.item && box.tag !== TAG.cell);
  const headlines = loose.filter((block) => isHeadline(block, selection));
  const wordsIn = (blocks: Block[]): number => blocks.reduce((sum, { words }) => sum + words, 0);
  const areFew = wordsIn(headlines) <= wordsIn(kept) * MAX_HEADLINE_SHARE;
  for (const { index } of loose.filter(isLabelled).concat(areFew ? headlines : [])) selection.kept[index] = 0;
}

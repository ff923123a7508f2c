import { type Block, estimateTokens, splitSections } from '../content/index.js';
import { percentDecode } from '../core/index.js';

/** The unit of search: a section, or a part of a long one. */
export interface Passage {
  /** The headings above it, outermost first. */
  path: string[];
  /** The names that it defines. */
  terms: string[];
  /** Counted from 1. */
  line: number;
  text: string;
}

const MOST_TOKENS = 400;
const ANCHOR = /<a (?:id|name)="[^"]*"><\/a>\s*/g;
const DEFINITION = /^(?:[-*] )?(?:\*\*)?(`+)(?!`)(.{1,1000}?)\1(?: \([^()]{1,40}\))?(?:\*\*)?$/;
const LINK = /\[[^\]\n]{0,300}\]\([^\s)]{0,2000}\)/g;
const RELATIVE_LINK = /\]\((?![a-z][a-z\d+.-]*:)([^\s)#]{1,500}\.md)[#)]/gi;

/** The paths of the Markdown files that some Markdown links to. */
export const relativeLinks = (markdown: string): string[] =>
  [...markdown.matchAll(RELATIVE_LINK)].map(([, path = '']) => percentDecode(path));

export const withoutAnchors = (markdown: string): string => markdown.replace(ANCHOR, '');

/** The code in a paragraph that holds nothing else, which is how a reference page starts an entry. */
export const definitionIn = ({ kind, text }: Block): string | undefined =>
  kind === 'text' ? DEFINITION.exec(withoutAnchors(text).trim())?.[2]?.trim() : undefined;

/** A table of contents names topics, and answers nothing about them. */
const isOnlyLinks = ({ kind, text }: Block): boolean =>
  kind === 'text' && !/\p{L}/u.test(withoutAnchors(text).replace(LINK, ''));

/** Cuts a block that is too long for a passage at its line ends. */
function cut(block: Block): Block[] {
  if (estimateTokens(block.text) <= MOST_TOKENS * 2) return [block];
  return block.text.split('\n').map((text, index) => ({ ...block, text, line: block.line + index }));
}

function group(blocks: Block[]): Block[][] {
  const groups: Block[][] = [];
  let [tokens, hasBody] = [Infinity, true];
  for (const block of blocks.flatMap(cut)) {
    const size = estimateTokens(block.text);
    const isEntry = definitionIn(block) !== undefined;
    const limit = isEntry ? MOST_TOKENS / 4 : block.kind === 'code' ? MOST_TOKENS * 1.5 : MOST_TOKENS;
    if (hasBody && tokens + size > limit) {
      groups.push([]);
      tokens = 0;
    }
    groups.at(-1)?.push(block);
    tokens += size;
    hasBody = !isEntry && block.kind !== 'heading';
  }
  return groups;
}

export function toPassages(markdown: string): Passage[] {
  const lines = markdown.split('\n');
  return splitSections(markdown).flatMap(({ path, blocks }) => {
    const kept = blocks.filter((block) => !(block.start === 0 && block.text.startsWith('---')));
    return group(kept).flatMap((blocks) => {
      const [first, last] = [blocks[0], blocks.at(-1)];
      const body = blocks.filter(({ kind }) => kind !== 'heading');
      if (!first || !last || body.every(isOnlyLinks)) return [];
      const text = lines.slice(first.line - 1, last.line - 1 + last.text.split('\n').length).join('\n');
      const terms = blocks.flatMap((block) => definitionIn(block)?.replace(/\(.*/, '') ?? []);
      return { path, terms, line: first.line, text: withoutAnchors(text).trim() };
    });
  });
}

import { posix } from 'node:path';
import { type Block, plainText, type Section, splitSections } from '../../content/index.js';
import { squash } from '../../core/index.js';
import { escapeLinkText, escapeUrl } from '../../markdown/index.js';
import { relativeLinks, withoutAnchors } from '../../search/index.js';
import type { DocPage } from '../docs.js';
import { toSkillName } from '../spec.js';

/** A page, split once for all that reads it. */
export interface Page extends DocPage {
  sections: Section[];
}

const NOT_PROSE = /^(?:[>|<![-]|\* |\d+\. |\*\*\[|copyright\b|©|last (?:updated|modified))/i;
const STARTS_ENTRIES = /^(?:[-*] |\*\*)\[[^\]]{1,300}\]\((?!#|https?:)|^\*\*[^*]{1,80}\*\*$/;
const SENTENCE_END = /(?<=[.!?])(?<!\b(?:e\.g|i\.e|etc|vs|\p{Lu})\.) (?=[\p{Lu}"“`])|(?<=[。！？])/u;

export const toPage = (page: DocPage): Page => ({ ...page, sections: splitSections(page.markdown) });

/** The files of the pages that some Markdown of this page links to, in order. */
export const linkedFiles = ({ file }: Page, markdown: string): string[] =>
  relativeLinks(markdown).map((path) => posix.join(posix.dirname(file), path));

/** A block's plain text, if it is a paragraph of sentences. */
export function proseOf({ kind, text }: Block): string | undefined {
  const source = withoutAnchors(text).trim();
  if (kind !== 'text' || NOT_PROSE.test(source) || /^\*\*.*\*\*$/s.test(source)) return undefined;
  return plainText(squash(source.slice(0, 2000))) || undefined;
}

export const paragraphsOf = (page: Page, most: number): string[] =>
  page.sections
    .slice(0, most)
    .flatMap(({ blocks }) => blocks.slice(0, most * 2).flatMap((block) => proseOf(block) ?? []))
    .slice(0, most);

/** The paragraphs before any list of links or terms, whose text is about its entries. */
export function openingOf(page: Page, most: number): string[] {
  const blocks = page.sections.slice(0, most).flatMap(({ blocks }) => blocks.slice(0, most * 2));
  const end = blocks.findIndex(({ text }) => STARTS_ENTRIES.test(withoutAnchors(text)));
  return blocks
    .slice(0, end < 0 ? undefined : end)
    .flatMap((block) => proseOf(block) ?? [])
    .slice(0, most);
}

export const sentencesOf = (text: string): string[] => text.split(SENTENCE_END);

/** The heading that names the page. One that has others of its own level after it is only the first section's. */
export function titleSection({ sections, title }: Page): Section | undefined {
  const [first, ...others] = sections.filter(({ level, heading }) => level > 0 && heading);
  const isAlone = first && others.every(({ level }) => level > first.level);
  return isAlone || (first && title.startsWith(first.heading)) ? first : undefined;
}

/** The sections one level below the page's title. One that holds all the others counts as a title too. */
export function mainSections(page: Page): Section[] {
  const title = titleSection(page);
  let headed = page.sections.filter((section) => section.level > 0 && section.heading && section !== title);
  for (;;) {
    const top = headed.reduce((least, { level }) => Math.min(least, level), 6);
    const main = headed.filter(({ level }) => level === top);
    if (main.length !== 1 || main[0] !== headed[0] || headed.length < 3) return main;
    headed = headed.slice(1);
  }
}

export function shorten(text: string, most: number): string {
  if (text.length <= most) return text;
  const start = text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, '');
  return `${start.replace(/[\s,;:]+\S{0,30}$/, '')}…`;
}

/** As many of the items as fit, and how many more there are. */
export function listWithin(items: string[], most: number): string {
  const separator = items.some((item) => item.includes(',')) ? '; ' : ', ';
  let length = 0;
  const shown = items.filter((item) => {
    length += item.length + separator.length;
    return length <= most;
  });
  if (shown.length === 0) return '';
  return [...shown, ...(shown.length < items.length ? [`and ${items.length - shown.length} more`] : [])].join(
    separator,
  );
}

/** Text from a page, made safe to stand in a line of Markdown. */
export const inline = (text: string): string => escapeLinkText(squash(text));

/** The start of a title, as a part of a file's name. */
export const stemOf = (title: string): string => toSkillName(shorten(title, 32));

export const target = (path: string, slug?: string): string => escapeUrl(path) + (slug ? `#${slug}` : '');

export const link = (text: string, path: string, slug?: string): string => `[${inline(text)}](${target(path, slug)})`;

import { posix } from 'node:path';
import { isHistory } from '../../search/index.js';
import type { Page } from './page.js';

/** Pages about the project, as against its use. */
const HOUSEKEEPING =
  /contribut|community|authors|\bsupport$|vulnerabilit|release process|licen[cs]e|code of conduct|deprecation|migrat\w+ (?:to|from|guide|.{0,30} to .{0,20}\d)|upgrad/i;

export const isPeripheral = ({ title, file }: Page): boolean =>
  isHistory(title) || isHistory(file) || HOUSEKEEPING.test(title) || /^(?:community|about)\//.test(file);

/** Drops the "3.2." or "Chapter 7." before a title, and a manual page's "(1)" after it. */
export const unnumbered = (title: string): string =>
  title.replace(/^(?:(?:Part|Chapter|Appendix) \w{1,5}\.|(?:[A-Z]\.)?(?:\d+\.)+)\s+(?=\S)|(?<=\w)\(\d\)$/g, '');

export const humanised = (path: string): string =>
  posix
    .basename(path, '.md')
    .replace(/^\d+[-_.]|[-_]+/g, ' ')
    .trim()
    .replace(/\b(?:api|cli|css|faq|html|https?|json|sdk|sql|ui|url)\b|^./g, (letters) => letters.toUpperCase());

/** Gives how often a text is among some. */
export function tally(texts: string[]): (text: string) => number {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return (text) => counts.get(text) ?? 0;
}

const suffixOf = (title: string): string => /^.+( [-–—|·•»] .+)$/.exec(title.slice(0, 300))?.[1] ?? '';

/** The site's name with its separator, when many titles end in it. */
export function sharedSuffix(titles: string[]): string | undefined {
  const suffixes = titles.map(suffixOf).filter(Boolean);
  const count = tally(suffixes);
  return suffixes.find((suffix) => count(suffix) > Math.max(1, titles.length / 5));
}

/** Gives each page a title that names it and not the site: its own, or else its heading, or else its file's name. */
export function withOwnTitles(pages: Page[]): Page[] {
  const titles = pages.map(({ title }) => title);
  const [suffix, count] = [sharedSuffix(titles), tally(titles)];
  const isOwn = (title: string): boolean => title.trim() !== '' && count(title) <= Math.max(2, pages.length / 5);
  return pages.map((page) => {
    const headings = page.sections.slice(0, 2).map(({ heading }) => heading);
    const title = [page.title, ...headings].find(isOwn) ?? (page.title.trim() || humanised(page.file));
    const bare = suffix && title.endsWith(suffix) ? title.slice(0, -suffix.length) : title;
    return { ...page, title: bare.replace(/(?<=\(\d\w*\)) Manual Page$/i, '') };
  });
}

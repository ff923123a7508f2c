import { squash } from '../../core/index.js';
import { textContent } from '../../dom/index.js';
import type { Sources } from './sources.js';

const SEPARATOR = /( (?:[|\-–—·•»«›/:]|::|--) | ?[|｜] ?|(?<=[\u3000-\u9fff\uff01-\uff1f])[-_—](?=[\u3040-\u9fff]))/;
export const MAX_TITLE_LENGTH = 300;
const MAX_SITE_WORDS = 5;

export const letters = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '');

/** A title as the page's head gives it. */
export interface DeclaredTitle {
  /** Without the site's name. */
  title: string;
  site?: string;
  /** The letters of `title`, of the whole, and of each part between separators. */
  key: string;
  whole: string;
  parts: string[];
}

/** Parts a declared title from the site's name before or after it. */
function split(text: string, parts: string[], siteNames: string[]): { title: string; site?: string } {
  const [first = '', last = ''] = [parts[0], parts.at(-1)];
  if (parts.length < 3 || !first || !last) return { title: text };
  const isSite = (part: string): boolean => siteNames.some((name) => letters(part).includes(name));
  const isShorter = first.length < text.length / 2;
  if (!isSite(last) && (siteNames.includes(letters(first)) || (isShorter && isSite(first) && parts.length > 3)))
    return { title: split(parts.slice(2).join(''), parts.length > 3 ? parts.slice(2) : [], []).title, site: first };
  const isLabel = last.split(' ').length <= MAX_SITE_WORDS && !/^ [/:] $/.test(parts.at(-2) ?? '');
  return isSite(last) || (isLabel && (parts.length === 3 || last.length < text.length / 2))
    ? { title: parts.slice(0, -2).join(''), site: last }
    : { title: text };
}

/** The titles in JSON-LD, in the tags for sharing and in `<title>`, in that order. */
export function declaredTitles(sources: Sources, siteNames: string[]): DeclaredTitle[] {
  const { title: tag } = sources.survey;
  const texts = [sources.linked('headline')[0], sources.meta('og:title', 'twitter:title'), tag && textContent(tag)];
  return [...new Set(texts.map((text) => squash(text?.slice(0, MAX_TITLE_LENGTH * 2) ?? '')))]
    .filter(Boolean)
    .map((text) => {
      const pieces = text.split(SEPARATOR);
      const { title, site } = split(text, pieces, siteNames);
      const parts = pieces.filter((_, at) => at % 2 === 0).map(letters);
      return { title, site, key: letters(title), whole: parts.join(''), parts };
    });
}

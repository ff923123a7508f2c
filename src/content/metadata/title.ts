import { squash } from '../../core/index.js';
import { type ElementNode, named, objectList, readableText, textContent } from '../../dom/index.js';
import type { Sources } from './sources.js';

const SEPARATOR = /( (?:[|\-–—·•»/]|::) | ?[|｜] ?)/;
const MAX_HEADINGS = 40;
const MAX_LENGTH = 300;
const MAX_SITE_WORDS = 5;
/** How like a declared title a heading must be to stand for it. An `h1` gets the benefit of the doubt. */
const MIN_LIKENESS = 0.85;
const H1_BONUS = 0.35;

export const letters = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '');

function pairsOf(text: string): Set<number> {
  const pairs = new Set<number>();
  for (let at = 0; at < Math.max(1, text.length - 1); at++)
    pairs.add(text.charCodeAt(at) * 8191 + (text.charCodeAt(at + 1) || 0));
  return pairs;
}

/** From 0 to 1, by shared pairs of letters, which works with or without spaces between words. */
function likeness(a: Set<number>, b: Set<number>): number {
  let shared = 0;
  for (const pair of a) if (b.has(pair)) shared++;
  return (2 * shared) / (a.size + b.size);
}

/** Parts a declared title from the site's name before or after it. */
function split(text: string, siteNames: string[]): { title: string; site?: string } {
  const parts = text.split(SEPARATOR);
  const [first = '', last = ''] = [parts[0], parts.at(-1)];
  if (parts.length < 3 || !first || !last) return { title: text };
  const isSite = (part: string): boolean => siteNames.some((name) => letters(part).includes(name));
  if (!isSite(last) && siteNames.includes(letters(first))) return { title: parts.slice(2).join(''), site: first };
  const isLabel = last.split(' ').length <= MAX_SITE_WORDS && parts.at(-2) !== ' / ';
  return isSite(last) || isLabel ? { title: parts.slice(0, -2).join(''), site: last } : { title: text };
}

function findHeadings(parent: ElementNode, found: ElementNode[]): ElementNode[] {
  for (const child of parent.children) {
    if (child.kind !== 'element') continue;
    if (child.name === 'h1' || child.name === 'h2' || child.name === 'h3') found.push(child);
    else findHeadings(child, found);
  }
  return found;
}

export interface Title {
  title?: string;
  /** The element that shows it. */
  heading?: ElementNode;
  /** The site's name, when the declared title is just the heading and that. */
  site?: string;
}

/** The heading that the page's declared titles bear out, else the best of those without the site's name. */
export function readTitle(sources: Sources, site: string | undefined, host = ''): Title {
  const siteNames = [site ?? '', host.replace(/^www\./, ''), ...host.split('.').slice(-2, -1)]
    .map(letters)
    .filter((name) => name.length > 2);
  const { title: titleTag } = sources.survey;
  const declared = [
    sources.linked('headline')[0],
    sources.meta('og:title', 'twitter:title'),
    titleTag && textContent(titleTag),
  ]
    .map((text) => squash(text?.slice(0, MAX_LENGTH * 2) ?? ''))
    .filter(Boolean)
    .map((text) => ({ ...split(text, siteNames), whole: letters(text) }))
    .map((one) => ({ ...one, pairs: pairsOf(letters(one.title)) }));

  const headings = findHeadings(sources.visible, objectList());
  const hasH1Sections = headings.filter(named('h1')).length > 2;
  let best: Title | undefined;
  let firstH1: Title | undefined;
  let bestFit = MIN_LIKENESS;
  for (const heading of headings
    .filter(({ name }, at) => name === 'h1' || at < MAX_HEADINGS)
    .slice(0, MAX_HEADINGS * 2)) {
    const title = readableText(heading).replaceAll('\u00ad', '');
    const key = title.length > MAX_LENGTH ? '' : letters(title);
    if (!key || siteNames.includes(key)) continue;
    const pairs = pairsOf(key);
    let fit = Math.max(0, ...declared.map((one) => likeness(pairs, one.pairs)));
    // Where each section has an h1, only the first can be the page's.
    if (heading.name === 'h1' && !(firstH1 && hasH1Sections)) {
      firstH1 ??= { title, heading };
      const isPart = declared.some(
        ({ whole, site }) => whole.includes(key) && (key.length > 11 || letters(site ?? '') === key),
      );
      fit = Math.max(fit, isPart ? 0.51 : 0) + H1_BONUS;
    }
    if (fit > bestFit) [bestFit, best] = [fit, { title, heading }];
    if (fit > 1.2) break;
  }
  const stated = declared.find(({ title }) => !siteNames.includes(letters(title))) ?? declared[0];
  if (!best) return { ...firstH1, ...(stated && { title: stated.title }) };
  const key = letters(best.title ?? '');
  return { ...best, site: declared.findLast(({ title }) => letters(title) === key)?.site };
}

import { closest, type ElementNode, find, readableText } from '../../dom/index.js';
import { type DeclaredTitle, declaredTitles, letters, MAX_TITLE_LENGTH } from './declared-title.js';
import { findHeadings, type Heading, headlineOf, isLogo } from './headings.js';
import type { Sources } from './sources.js';

const MAX_HEADINGS = 40;
const MAX_NAME = 70;
/** How like a declared title a heading must be to stand for it. An `h1` gets the benefit of the doubt. */
const MIN_FIT = 0.85;
const H1_BONUS = 0.35;
/** A heading with this many characters of text under it heads something. */
const STORY = 300;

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

export interface Title {
  title?: string;
  /** The element that shows it. */
  heading?: ElementNode;
  /** The site's name, when the declared title is just the heading and that. */
  site?: string;
}

/** How well a heading's letters match one part of a title such as "Site » Archive » Story". */
function fitToPart(key: string, { parts, whole }: DeclaredTitle): number {
  if (!parts.includes(key)) return 0;
  return parts.every(({ length }) => length <= key.length) ? 0.95 : 0.5 + (0.5 * key.length) / whole.length;
}

/** The heading that the declared titles bear out best. */
function bestHeading(headings: Heading[], declared: DeclaredTitle[], siteNames: string[]): Title | undefined {
  const declaredPairs = declared.map(({ key }) => (siteNames.includes(key) ? new Set<number>() : pairsOf(key)));
  const isDeclared = (key: string): boolean => declared.some((one) => one.key === key);
  const hasH1Sections = headings.filter(({ rank }) => rank === 1).length > 2;
  let bestFit = MIN_FIT;
  let h1Count = 0;
  let best: ElementNode | undefined;
  const keyAt = (at: number): string => {
    const whole = headings[at] ? readableText(headings[at].element) : '';
    return whole.length > MAX_TITLE_LENGTH ? '' : letters(whole);
  };
  for (let at = 0; at < headings.length; at++) {
    const { element, rank, isAside, prose } = headings[at] as Heading;
    const key = keyAt(at);
    if (!key || siteNames.includes(key)) continue;
    // "Page - Site" over the site's name and then the page's.
    if (declared.some((one) => one.site && one.parts.at(-1) === key && one.key === keyAt(at + 1))) continue;
    const pairs = pairsOf(key);
    let fit = Math.max(
      0,
      ...declaredPairs.map((other) => likeness(pairs, other)),
      ...declared.map((one) => fitToPart(key, one)),
    );
    // Where each section has an h1, only the first can be the page's, unless the head says otherwise.
    if (rank === 1 && (!hasH1Sections || h1Count++ === 0 || fit > 0.9)) {
      const isPart = key.length > 11 && declared.some((one) => one.whole.includes(key));
      fit = Math.max(fit, isPart ? 0.51 : 0) + H1_BONUS;
    }
    fit += (prose >= STORY ? 0.1 : 0) * Number(rank === 1 || fit > 0.94) - (isAside ? 0.3 : 0);
    if (fit > bestFit) {
      bestFit = fit;
      best = element;
    }
    if (fit > 1.3) break;
  }
  return best && { title: headlineOf(best, isDeclared), heading: best };
}

/** Older pages show their title in a plain box. A link with the same words is a menu's or a teaser's. */
function findShown(root: ElementNode, title: string): ElementNode | undefined {
  const start = title.slice(0, 30);
  return find(
    root,
    (element) =>
      element.children.some(
        (node) => node.kind === 'text' && node.text.length < title.length + 80 && node.text.includes(start),
      ) && !closest(element, ({ name }) => name === 'a' || name === 'nav' || name === 'li', 3),
  );
}

/** The heading that the page's declared titles bear out, else the best of those without the site's name. */
export function readTitle(sources: Sources, site: string | undefined, url?: URL): Title {
  const [host, isHome] = [url?.hostname ?? '', url?.pathname === '/' && !url.search];
  const all = findHeadings(sources.visible)
    .filter(({ rank }, at) => rank === 1 || at < MAX_HEADINGS)
    .slice(0, MAX_HEADINGS * 2);
  const logo = all.find(
    ({ element, rank }, at) =>
      rank <= 2 && readableText(element).length <= MAX_NAME && at < 5 && !isHome && isLogo(element),
  )?.element;
  const siteNames = [site, 'Swagger UI', logo && readableText(logo), host.replace(/^www\./, ''), host.split('.').at(-2)]
    .map((name) => letters(name ?? ''))
    .filter((name) => name.length > 2);
  const declared = declaredTitles(sources, siteNames);
  const best = bestHeading(all, declared, siteNames);
  if (best) {
    const key = letters(best.title ?? '');
    return { ...best, site: declared.findLast((one) => one.key === key)?.site };
  }
  const stated = declared.find(({ key }) => !siteNames.includes(key));
  const own = all.filter(({ element, isAside }) => !isAside && !siteNames.includes(letters(readableText(element))));
  const h1 = own.find(({ rank }) => rank === 1)?.element;
  if (stated)
    return {
      title: stated.title,
      heading: h1 ?? findShown(sources.visible, stated.title) ?? own.find(({ prose }) => prose >= STORY)?.element,
    };
  // The head names only the site, so the first heading of a text is the better guess.
  const heading = h1 ?? own.find(({ prose }) => prose >= STORY)?.element;
  const title = heading && !isHome && headlineOf(heading, () => false);
  return { title: title || declared[0]?.title || (logo && readableText(logo)), heading };
}

import { tryParseJson } from '../core/index.js';
import { addressIn, compileJsonPath, looksLikeXPath } from '../extract/index.js';
import { cssQuery, type Element, nodeOf, type Page, xpathQuery } from '../select/index.js';
import { nextByNumber } from './page-numbers.js';

const NEXT_LABEL =
  /^(?:(?:go to (?:the )?)?next(?: page)?|older(?: posts| entries)?|weiter|nächste(?: seite)?|(?:page )?suivante?|siguiente|próxim[ao]|successiv[ao]|volgende|次へ|下一页)[\s›»→>]*$/i;
const NEXT_CLASS = /(?:^|[\s_-])next(?:$|[\s_-]|page)/i;

const SLIDES = /carousel|slide(?:r|show)?(?![a-z])|swiper|slick|gallery/i;

type Sign = (link: Element) => boolean;

/** A link may hold one label for the eye and another for screen readers. */
const labelsOf = (link: Element): (string | undefined)[] => [
  link.text,
  link.attr('aria-label'),
  link.attr('title'),
  ...(link.text.length < 40 && /next/i.test(link.text)
    ? link.children.map(({ text }) => text).filter((text) => / /.test(text))
    : []),
];

/** A slide show has a "next" of its own, which leads to no further page of the list. */
const isOfSlides: Sign = (link) =>
  [link, link.parent, link.parent?.parent].some((box) => SLIDES.test(box?.attr('class') ?? '')) ||
  link.attr('data-slide-index') !== undefined;

/** Signs of the link to the next page, surest first. */
const SIGNS: Sign[] = [
  (link) => /(?:^|\s)next(?:\s|$)/i.test(link.attr('rel') ?? ''),
  (link) => labelsOf(link).some((label) => NEXT_LABEL.test(label ?? '')),
];
/** These count only where the page's numbers do not tell. */
const WEAK_SIGNS: Sign[] = [
  (link) => [link, link.parent].some((element) => NEXT_CLASS.test(element?.attr('class') ?? '')),
  (link) => /^[›→>]$/.test(link.text),
];

function findNext(page: Page): string | undefined {
  const links = page
    .css('a[href], link[rel][href]', { adaptive: false })
    .filter((link) => !/^(#|javascript:|$)/i.test(link.attr('href') ?? ''));
  const by = (signs: Sign[]): string | undefined =>
    signs
      .map((isNext) => page.resolve(links.find((link) => isNext(link) && !isOfSlides(link))?.attr('href')))
      .find(Boolean);
  return by(SIGNS) ?? nextByNumber(page) ?? by(WEAK_SIGNS);
}

/** Gives the function that finds a page's link to the next. For JSON, `selector` is a path. */
export function compileNext(selector: string, isJson: boolean): (page: Page) => string | undefined {
  if (isJson) {
    const select = compileJsonPath(selector);
    return (page) => page.resolve(select(tryParseJson(page.body) ?? null).find((value) => typeof value === 'string'));
  }
  if (selector === 'auto') return findNext;
  const kind = looksLikeXPath(selector) ? 'xpath' : 'css';
  (kind === 'css' ? cssQuery : xpathQuery)(selector);
  return (page) => {
    // The last page has no such link, so there is nothing to heal.
    const nodes = page[kind](selector, { adaptive: false }).map(nodeOf);
    const addresses = nodes.map((node) => (node.kind === 'element' ? addressIn(node) : node.text));
    return page.resolve(addresses.find((address) => page.resolve(address) && address !== '#'));
  };
}

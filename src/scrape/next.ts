import { tryParseJson } from '../core/index.js';
import { addressIn, compileJsonPath, looksLikeXPath } from '../extract/index.js';
import { cssQuery, type Element, nodeOf, type Page, xpathQuery } from '../select/index.js';
import { nextByNumber } from './page-numbers.js';

const NEXT_LABEL =
  /^(?:(?:go to (?:the )?)?next(?: page)?|older(?: posts| entries)?|weiter|nächste(?: seite)?|(?:page )?suivante?|siguiente|próxim[ao]|successiv[ao]|volgende|次へ|下一页)[\s›»→>]*$/i;
const NEXT_CLASS = /(?:^|[\s_-])next(?:$|[\s_-]|page)/i;

/** Signs of the link to the next page, surest first. */
const SIGNS: ((link: Element) => boolean)[] = [
  (link) => /(?:^|\s)next(?:\s|$)/i.test(link.attr('rel') ?? ''),
  (link) => [link.text, link.attr('aria-label'), link.attr('title')].some((label) => NEXT_LABEL.test(label ?? '')),
  (link) => [link, link.parent].some((element) => NEXT_CLASS.test(element?.attr('class') ?? '')),
  (link) => /^[›→>]$/.test(link.text),
];

function findNext(page: Page): string | undefined {
  const links = page
    .css('a[href], link[rel][href]', { adaptive: false })
    .filter((link) => !/^(#|javascript:|$)/i.test(link.attr('href') ?? ''));
  return SIGNS.map((isNext) => page.resolve(links.find(isNext)?.attr('href'))).find(Boolean) ?? nextByNumber(page);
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

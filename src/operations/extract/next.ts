import { tryParseJson } from '../../core/index.js';
import { addressIn, compileJsonPath, looksLikeXPath } from '../../extract/index.js';
import { cssQuery, nodeOf, type Page, xpathQuery } from '../../select/index.js';

/** Gives the function that finds a page's link to the next. For JSON, `selector` is a path. */
export function compileNext(selector: string, isJson: boolean): (page: Page) => string | undefined {
  if (isJson) {
    const select = compileJsonPath(selector);
    return (page) => page.resolve(select(tryParseJson(page.body) ?? null).find((value) => typeof value === 'string'));
  }
  const kind = looksLikeXPath(selector) ? 'xpath' : 'css';
  (kind === 'css' ? cssQuery : xpathQuery)(selector);
  return (page) => {
    // The last page has no such link, so there is nothing to heal.
    const nodes = page[kind](selector, { adaptive: false }).map(nodeOf);
    const addresses = nodes.map((node) => (node.kind === 'element' ? addressIn(node) : node.text));
    return page.resolve(addresses.find((address) => page.resolve(address) && address !== '#'));
  };
}

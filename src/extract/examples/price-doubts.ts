import type { Tree } from '../../select/index.js';
import { localeOf, priceIn } from '../price/index.js';
import { readProduct } from '../product/index.js';
import { isAmongOthers } from '../product/view.js';
import { kindOf } from '../schema/drift.js';
import type { Tried } from './choose.js';

/**
 * A shop repeats a price in comparisons and offers, where another page has another amount. So a rule that was learned
 * from a product's price is checked against the product reader on the other pages.
 */
export function priceDoubts(name: string, rule: Tried, own: Tree, others: Tree[]): string[] {
  const amountOf = (value: string, tree: Tree): number | undefined => priceIn(value, localeOf(tree))?.amount;
  if (!/number|price/.test(kindOf(rule.spot.value))) return [];
  const example = amountOf(rule.spot.value, own);
  if (example === undefined || readProduct(own)?.price !== example) return [];
  if (isAmongOthers(rule.spot.element))
    return [
      `The ${name} was learned from a comparison or a list of other products, which on other pages may hold another amount. Check the values, or read the pages as products.`,
    ];
  for (const [at, tree] of others.entries()) {
    const value = rule.others[at];
    const product = value ? readProduct(tree) : null;
    if (value && product && product.price !== amountOf(value, tree))
      return [
        `The example of "${name}" is its product's price, but on ${tree.url || 'another page'} the same place holds ${JSON.stringify(value)}, while the product ${product.price === undefined ? 'seems to have no price' : `seems to cost ${product.price}`}. Check that page, and add its ${name} as an example.`,
      ];
  }
  return [];
}

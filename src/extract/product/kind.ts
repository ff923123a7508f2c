import type { JsonObject } from '../../core/index.js';
import type { ElementNode } from '../../dom/index.js';
import type { Claims } from './claims.js';
import type { ShownPrice } from './shown-price.js';
import type { Stated } from './stated.js';
import { toText } from './values.js';
import type { View } from './view.js';

export type StatingSource = 'json-ld' | 'microdata' | 'rdfa' | 'script' | 'open-graph';

/** All that has been read from a page. */
export interface Evidence {
  view: View;
  tags: JsonObject;
  statements: [StatingSource, Stated][];
  shown: ShownPrice[];
  buttons: ElementNode[];
}

const ENOUGH = 3;
const PRODUCT_ADDRESS =
  /\/(?:p|dp|ip|pd|pdp|ite?m|goods|produ[ck]t[os]?|produit|prodotto|tovar)\/[^/]|[-_/,]p-?\d{4,}|[?&](?:products?_?id|pid|sku)=/i;

/** Whether the page is about one thing for sale, rather than a list of them, or an article that names a price. */
export function isProductPage({ view, tags, statements, shown, buttons }: Evidence, claims: Claims): boolean {
  const weightOf = (field: 'sku' | 'brand' | 'availability' | 'gtin'): number => claims.ranked(field)[0]?.weight ?? 0;
  const states = (sources: RegExp): boolean =>
    statements.some(
      ([source, { facts }]) => sources.test(source) && (facts.price !== undefined || facts.sku || facts.availability),
    );
  const type = toText(tags['og:type']) ?? '';
  const [top] = shown;
  const buttonNearness = buttons[0] ? view.nearness(buttons[0]) : 0;
  const nearButtons = buttons.filter((button) => view.nearness(button) > 0.3);
  const nearPrices = new Set(shown.filter(({ score }) => score > 0.3).map(({ current }) => current.amount));
  const isList = view.offersBefore(top && top.score > 0.3 ? top.current.element : buttons[0]) > 2;
  const signs: [boolean, number][] = [
    [states(/json-ld|microdata|rdfa/), 3],
    [states(/script|open-graph/), 1],
    [/^(og:)?product(\.item)?$/i.test(type), 1.5],
    [(top?.score ?? 0) > 0.3, 1],
    [(top?.score ?? 0) > 0.7, 0.5],
    [top?.regular !== undefined && top.score > 0.3, 0.5],
    [view.isHeadingSure && top?.current.isNamed === true && top.score > 0.55 && nearPrices.size <= 3, 1],
    [view.addresses.some(({ pathname, search }) => PRODUCT_ADDRESS.test(pathname + search)), 1],
    [buttonNearness > 0.25, 1.5],
    [weightOf('sku') > 1, 0.5],
    [weightOf('sku') > 2.4, 1.5],
    [weightOf('gtin') > 0, 0.5],
    [weightOf('brand') > 1.5, 1],
    [weightOf('availability') > 2, 1],
    [isList, -3],
    // A filter by price.
    [shown.filter(({ current }) => /^ ?(?:to|[-–]) ?$/.test(current.link ?? '')).length > 3, -2],
    [nearButtons.length > 4 && nearPrices.size > 4, -2],
    [type === 'article' && buttonNearness <= 0.25, -1.5],
  ];
  return signs.reduce((sum, [holds, points]) => sum + (holds ? points : 0), 0) >= ENOUGH;
}

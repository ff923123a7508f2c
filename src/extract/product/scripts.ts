import { isJsonObject, type Json, type JsonObject } from '../../core/index.js';
import { chooseVariant, type Stated } from './stated.js';
import { objectsOf, propertyOf, toAmount, toAvailability, toCode, toCurrency, toGtin, toText } from './values.js';
import type { View } from './view.js';

const NAME_KEY = /^(?:(?:product|item|goods|prod|display)_?)?(?:name|title)$/i;
const PRICE_KEYS = [
  'salePrice',
  'finalPrice',
  'currentPrice',
  'sellingPrice',
  'offerPrice',
  'price',
  'productPrice',
  'prices',
  'unitPrice',
];

function* objectsIn(value: Json | undefined): Generator<JsonObject> {
  const pending = [value];
  for (const one of pending) {
    if (isJsonObject(one)) yield one;
    if (typeof one === 'object' && one !== null)
      for (const inner of Object.values(one)) if (typeof inner === 'object') pending.push(inner);
  }
}

function readObject(node: JsonObject, view: View) {
  const amount = (...keys: string[]): number | undefined =>
    keys.map((key) => toAmount(propertyOf(node, key), view.locale)).find(Boolean);
  return {
    price: amount(...PRICE_KEYS),
    regularPrice: amount('compareAtPrice', 'regularPrice', 'originalPrice', 'listPrice', 'oldPrice', 'wasPrice'),
    currency: toCurrency(propertyOf(node, 'currency', 'currencyCode', 'priceCurrency')),
    sku: toCode(propertyOf(node, 'sku', 'productSku', 'skuCode', 'articleNumber', 'itemNumber', 'productCode')),
    gtin: toGtin(propertyOf(node, 'gtin', 'gtin13', 'ean', 'upc', 'barcode')),
    brand: toText(propertyOf(node, 'brand', 'brandName', 'productBrand', 'itemBrand', 'vendor', 'manufacturer')),
    availability: toAvailability(
      propertyOf(
        node,
        'availability',
        'stockStatus',
        'inStock',
        'isInStock',
        'available',
        'availableForSale',
        'isAvailable',
      ),
    ),
  };
}

/** What the page's scripts hold on its product: the objects that bear its name, the fullest first. */
export function readScripts(values: Json[], view: View, shownPrices: number[]): Stated | undefined {
  const found = [...objectsIn(values)].flatMap((node) => {
    const name = Object.entries(node).find(([key, value]) => typeof value === 'string' && NAME_KEY.test(key))?.[1];
    if (typeof name !== 'string' || Object.keys(node).length < 3) return [];
    const likeness = view.likeness(name);
    if (likeness < 0.8) return [];
    const variants = objectsOf(node.variants).map((one) => ({
      ...readObject(one, view),
      url: `?variant=${toText(one.id)}`,
    }));
    const { url: _url, ...variant } = chooseVariant(variants, view) ?? {};
    const entries = [...Object.entries(readObject(node, view)), ...Object.entries(variant)].filter(
      ([, value]) => value !== undefined,
    );
    const facts: Stated['facts'] = Object.fromEntries(entries);
    return facts.price || facts.sku
      ? [{ node, facts, variants, score: 10 * likeness + Object.keys(facts).length / 4 }]
      : [];
  });
  const [best] = found.sort((a, b) => b.score - a.score);
  if (!best) return undefined;
  const { node, facts } = best;
  // Many platforms count in cents, and only the page can tell whether this one does.
  const { price = 0, regularPrice } = facts;
  const scale =
    shownPrices.includes(price) || !Number.isInteger(price) ? 1 : shownPrices.includes(price / 100) ? 100 : undefined;
  return {
    facts: {
      ...facts,
      price: scale && facts.price && price / scale,
      regularPrice: scale && regularPrice && regularPrice / scale,
    },
    otherPrices: [],
    id: toCode(propertyOf(node, 'productId', 'itemId', 'id')),
    images: [],
    variants: [],
  };
}

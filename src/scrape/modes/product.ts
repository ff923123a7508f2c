import { type JsonObject, option, plural } from '../../core/index.js';
import { type DataPage, PRODUCT_FIELDS, type Product } from '../../extract/index.js';
import type { ScrapeOptions } from '../options.js';
import type { Mode, Tools } from './mode.js';

const MAX_WARNINGS = 3;
const COUNTED = ['name', 'price', 'sku', 'availability'] as const;

const describeConflicts = (conflicts: Product['conflicts'] = []): string =>
  conflicts
    .map(({ field, values }) => `${field} is ${values.map(({ value, source }) => `${value} (${source})`).join(' or ')}`)
    .join('; ');

/** A sheet has the same columns for every shop, and the sources take one cell rather than a column for each field. */
function toLine(row: JsonObject): JsonObject {
  const { images, variants, sources, conflicts, url, ...fields } = row as Product;
  const cells = {
    url: url ?? null,
    images: images?.join(' ') ?? null,
    variants: variants ?? null,
    sources: Object.entries(sources)
      .map(([field, source]) => `${field}: ${source}`)
      .join('; '),
    conflicts: describeConflicts(conflicts),
  };
  return { ...Object.fromEntries(PRODUCT_FIELDS.map((field) => [field, null])), ...cells, ...fields };
}

export function productMode({ crawl }: ScrapeOptions, { context }: Tools): Mode {
  const read = new WeakMap<DataPage, Product | null>();
  const productOf = (page: DataPage): Product | null => {
    if (!read.has(page)) read.set(page, page.product());
    return read.get(page) ?? null;
  };
  const seen = new Set<string>();
  const filled = new Map(COUNTED.map((field) => [field, 0]));
  let [products, repeats, conflicting] = [0, 0, 0];

  /** A shop shows one product at several addresses, such as one for each category. */
  function isRepeat({ name, sku, gtin, price, currency, images }: Product): boolean {
    const key = JSON.stringify([name, sku, gtin, price, currency, images?.[0]]);
    return crawl === true && (sku ?? gtin) !== undefined && seen.size === seen.add(key).size;
  }

  return {
    nothing: `No product was found. For a list of products, use ${option('records')}; if scripts draw the page, add ${option('tier', 'browser')}.`,
    isEnough: (page) => productOf(page)?.price !== undefined,
    toLines: (row) => [toLine(row)],
    recipe: { kind: 'product' },
    find: productOf,
    extract(fetched) {
      const product = fetched.found === undefined ? productOf(fetched.page) : (fetched.found as Product | null);
      if (!product) return [];
      if (isRepeat(product)) {
        repeats++;
        return [];
      }
      products++;
      for (const [field, count] of filled) filled.set(field, count + Number(product[field] !== undefined));
      if (product.conflicts)
        (conflicting++ < MAX_WARNINGS ? context.warn : context.detail)(
          `${fetched.url || 'The page'} contradicts itself: ${describeConflicts(product.conflicts)}. The first was taken.`,
        );
      return product;
    },
    report: () => ({
      notes: [
        ...(products > 0
          ? [`Filled: ${[...filled].map(([field, count]) => `${field} ${count}/${products}`).join(', ')}.`]
          : []),
        ...(repeats > 0 ? [`${plural(repeats, 'page')} repeated a product, and gave no row.`] : []),
        ...(conflicting > MAX_WARNINGS ? [`${conflicting} products have conflicts, which their rows list.`] : []),
      ],
    }),
  };
}

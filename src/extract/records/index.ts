import { type JsonObject, plural, SitesiftError } from '../../core/index.js';
import { type ElementNode, readableText } from '../../dom/index.js';
import { commonSelector, Page, selectElements, treeOf } from '../../select/index.js';
import { localeOf } from '../price/index.js';
import { applySchema } from '../schema/apply.js';
import { parseSchema } from '../schema/schema.js';
import { doubtAbout } from './doubts.js';
import { elementAt, fieldsOf } from './fields.js';
import { isOffer, type RankedList, rankLists } from './groups.js';

const START_LENGTH = 70;

/** One of the lists on a page. */
export interface PageList extends JsonObject {
  /** Its number, by which it is chosen. The first is taken to be the main one. */
  list: number;
  items: number;
  /** How its first item starts. */
  first: string;
  /** On the first list: why it may not be the main one. */
  doubt?: string;
}

/** Shops set banners among their products. A selector leaves them out if they alone lack the products' title. */
function withoutBanners(base: string, [title, price]: JsonObject[], root: ElementNode): string {
  if (price?.type !== 'current_price' || typeof title?.selector !== 'string' || title.source) return base;
  const { selector } = title;
  const items = selectElements(root, base);
  const banners = items.filter((item) => selectElements(item, selector).length === 0);
  const areAlone = items.every((item) => banners.includes(item) !== isOffer(item));
  return banners.length > 0 && areAlone ? `${base}:has(${selector.replaceAll(':scope ', '')})` : base;
}

/** The lists of a page, the likeliest to be its main one first. */
export class Lists {
  readonly #page: Page;
  readonly #ranked: RankedList[];
  readonly #schemas = new Map<number, JsonObject | undefined>();

  constructor(page: Page) {
    const { root, url } = treeOf(page);
    // A twin of the page, so that trying a schema teaches an adaptive page nothing.
    this.#page = new Page(page.body, { url }, root);
    this.#ranked = rankLists(root);
  }

  /** A schema that reads a list. Undefined if the page has no list. */
  schema(list = 1): JsonObject | undefined {
    const { length } = this.#ranked;
    const chosen = this.#ranked[list - 1];
    if (!chosen && length > 0)
      throw new SitesiftError('NO_MATCH', `The page has ${plural(length, 'list')}, so there is no list ${list}.`);
    if (chosen && !this.#schemas.has(list)) this.#schemas.set(list, this.#write(chosen));
    return this.#schemas.get(list);
  }

  rows(list = 1): JsonObject[] {
    const schema = this.schema(list);
    return schema ? applySchema(parseSchema(schema), this.#page).items : [];
  }

  describe(): PageList[] {
    const tree = treeOf(this.#page);
    const rows = this.rows();
    const doubt = doubtAbout(this.#ranked, rows, tree.root, localeOf(tree));
    return this.#ranked.map(({ items }, index) => {
      const text = items[0] ? readableText(items[0]) : '';
      return {
        list: index + 1,
        items: index === 0 ? rows.length : items.length,
        first: text.length > START_LENGTH ? `${text.slice(0, START_LENGTH - 1).trimEnd()}…` : text,
        ...(index === 0 && doubt && { doubt }),
      };
    });
  }

  #write(list: RankedList): JsonObject | undefined {
    const tree = treeOf(this.#page);
    const items = list.items.map(
      (item) => (item.name === 'dd' && elementAt('preceding-sibling::*[1][self::dt]', item)) || item,
    );
    const base = commonSelector(items, tree.root);
    const fields = base ? fieldsOf(items, localeOf(tree)) : [];
    return base && fields.length > 0
      ? { name: 'records', baseSelector: withoutBanners(base, fields, tree.root), fields }
      : undefined;
  }
}

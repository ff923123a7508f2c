import { countWords, type JsonObject } from '../../core/index.js';
import type { ElementNode } from '../../dom/index.js';
import { applySchema, parseSchema } from '../../extract/index.js';
import { Page } from '../../select/index.js';
import { type PageStores, readStores } from '../page/extract.js';
import { metaContent, openPage, type StorePage } from '../page/store-page.js';
import { combine, type Place } from '../place.js';
import { toDetails } from '../records/details.js';
import { readSlots } from '../records/record.js';
import type { HarvestOptions } from './messages.js';

/** With fewer words of content than this, a page may be waiting for its scripts. */
const SHELL_WORDS = 60;

function schemaPlace(item: JsonObject, page: StorePage): Place[] {
  const details = toDetails(readSlots(item), page.countryHint);
  const url = page.resolve(details.url);
  return (details.street ?? details.phone) ? [combine([{ details: { ...details, url }, source: 'schema' }])] : [];
}

/** Reads a page's stores. What the user's schema finds comes first, and the page's own word fills the gaps. */
export function harvestPage(
  { html, tree, url }: { html: string; tree: ElementNode; url?: string },
  { schema, country }: HarvestOptions,
): PageStores & { page: StorePage } {
  const page = openPage(tree, url, country);
  const stores = readStores(page);
  const items = schema ? applySchema(parseSchema(schema), new Page(html, { url: url ?? '' }, tree)).items : [];
  const [first, ...rest] = items.flatMap((item) => schemaPlace(item, page));
  if (!first) return { ...stores, page };
  if (rest.length > 0) return { others: [first, ...rest], nearby: [], page };
  const readings = [first, stores.own ?? []].flat().map((details) => ({ details, source: details.sources }));
  return { own: combine([...readings, { details: { url }, source: 'page' }]), others: [], nearby: stores.nearby, page };
}

export const isShell = ({ mainLines, survey }: StorePage): boolean =>
  survey.scripts.length > 0 && countWords(mainLines.map(({ text }) => text).join(' ')) < SHELL_WORDS;

export const isProductPage = (page: StorePage, html: string): boolean =>
  /product/.test(metaContent(page.survey, 'og:type') ?? '') ||
  /"@type":\s*"Product"|schema\.org\/Product\b/.test(html) ||
  page.mainLines.some(({ text }) => /^(add to (cart|bag|basket)|in den warenkorb|ajouter au panier)$/i.test(text));

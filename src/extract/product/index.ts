import { readJsonLd } from '../../content/index.js';
import type { Json, JsonObject } from '../../core/index.js';
import type { Tree } from '../../select/index.js';
import { microdataToJsonLd, readEmbeddedData, readMicrodata, readOpenGraph, readRdfa } from '../structured/index.js';
import { Claims, type Facts, type Source } from './claims.js';
import { claimCodes } from './codes.js';
import { type Evidence, isProductPage } from './kind.js';
import { readScripts } from './scripts.js';
import { readShownPrices, type ShownPrice, showsFree } from './shown-price.js';
import { readStated, readTags, type Stated, type Variant } from './stated.js';
import { claimAvailability, findBuyButtons } from './stock.js';
import { isSoldOut, toText } from './values.js';
import { View } from './view.js';

export interface Product extends JsonObject {
  name?: string;
  /** What one costs now. */
  price?: number;
  /** A struck-out or former price. */
  regularPrice?: number;
  /** ISO 4217. */
  currency?: string;
  /** What the shop tells its products apart by. */
  sku?: string;
  gtin?: string;
  /** The maker's part number. */
  mpn?: string;
  brand?: string;
  /** Schema.org's name, such as `InStock` or `OutOfStock`. */
  availability?: string;
  /** Out of 5. */
  rating?: number;
  reviews?: number;
  description?: string;
  url?: string;
  images?: string[];
  variants?: Variant[];
  /** Where each field was read. */
  sources: Record<string, string>;
  /** The fields on which the page contradicts itself, with the chosen value first. */
  conflicts?: { field: string; values: { value: string | number; source: string }[] }[];
}

export const PRODUCT_FIELDS = [
  'name',
  'price',
  'regularPrice',
  'currency',
  'sku',
  'gtin',
  'mpn',
  'brand',
  'availability',
  'rating',
  'reviews',
  'description',
] as const;
const WEIGHTS = { 'json-ld': 3, microdata: 2.9, rdfa: 2.5, 'open-graph': 2, script: 1.7 };
/** A claim of less weight than this is a guess, which contradicts only another guess. */
const FIRM = 1.9;
const LEAST_SHOWN_SCORE = 0.2;

type Statements = Evidence['statements'];

function readStatements(view: View, tags: JsonObject, shown: ShownPrice[]): Statements {
  const { root, survey, resolve } = view.tree;
  const embedded = readEmbeddedData(survey.scripts).map(({ value }) => value);
  const stated = (blocks: Json[]): Stated | undefined => readStated(blocks, view, shown[0]?.current.amount);
  const jsonLd = stated(readJsonLd(survey.scripts));
  const microdata = stated(readMicrodata(root, resolve).map(microdataToJsonLd));
  const tagged = readTags(tags, view.locale);
  const known = [
    ...shown.map(({ current }) => current.amount),
    ...[jsonLd, microdata, tagged].flatMap((one) => one?.facts.price ?? []),
  ];
  for (const one of [jsonLd, microdata]) if (one?.saysZero && showsFree(view)) one.facts.price = 0;
  const all = {
    'json-ld': jsonLd,
    microdata,
    rdfa: stated(readRdfa(root, resolve)),
    script: stated(embedded) ?? readScripts(embedded, view, known),
    'open-graph': tagged,
  };
  return Object.entries(all).filter(([, one]) => one) as Statements;
}

/** What the page shows outweighs its data, which is often stale, unless it shows that price as well. */
function claimPrices(claims: Claims, statements: Statements, shown: ShownPrice[]): void {
  const [top] = shown;
  const stated = new Set(statements.flatMap(([, { facts }]) => facts.price ?? []));
  const [zeroSource] = statements.find(([, { saysZero }]) => saysZero) ?? [];
  // The amounts on the page of something free are those of extras and bundles.
  if (zeroSource && stated.has(0)) {
    for (const source of [zeroSource, 'page'] as const) claims.add('price', 0, source, WEIGHTS['json-ld']);
    return;
  }
  for (const [
    source,
    {
      facts: { price },
    },
  ] of statements) {
    const same = shown.find(({ current }) => current.amount === price);
    const isFormer =
      top !== undefined &&
      price !== top.current.amount &&
      top.score > 0.4 &&
      (price === top.regular?.amount || same?.current.role === 'former');
    claims.add('price', price, source, WEIGHTS[source] * (isFormer ? 0.1 : same || !top ? 1 : 0.7));
    if (same && !isFormer) claims.add('price', price, 'page', 1 + 2 * same.score);
  }
  if (!top || top.score < LEAST_SHOWN_SCORE) return;
  // A zero is mostly a blank, so it loses, but as a conflict.
  if (zeroSource && stated.size === 0) claims.add('price', 0, zeroSource, 2.5 * Math.min(top.score, 1));
  const rival =
    stated.size === 0 &&
    shown.find(({ current }) => ![top.current.amount, top.regular?.amount].includes(current.amount));
  if (rival && rival.score > 0.85 * top.score)
    claims.add('price', rival.current.amount, 'page', 2.9 * Math.min(rival.score, 1));
  const isVariant = statements.some(([, { otherPrices }]) => otherPrices.includes(top.current.amount));
  claims.add(
    'price',
    top.current.amount,
    'page',
    3 * Math.min(top.score, 1) + Number(isVariant && !stated.has(top.current.amount)),
  );
}

function weigh({ view, statements, shown, buttons }: Evidence): Claims {
  const claims = new Claims();
  for (const [source, { facts, id }] of statements) {
    const { price: _price, regularPrice: _regular, currency: _currency, ...others } = facts;
    claims.addAll(others, source, WEIGHTS[source]);
    claims.add('sku', id, source, WEIGHTS[source] / 2);
  }
  claims.add('name', view.name, 'page', view.isHeadingSure ? 2.5 : 0.9);
  claims.add('name', view.titles[0], 'page', 1);
  claimCodes(claims, view);
  claimAvailability(claims, view, buttons[0]);
  claimPrices(claims, statements, shown);

  // A former price and a currency mean something only beside the price that won.
  const price = claims.ranked('price')[0]?.value;
  const beside = (source: Source, weight: number, { regularPrice, currency }: Partial<Facts>): void =>
    claims.addAll(
      { currency, regularPrice: price && regularPrice && regularPrice > price ? regularPrice : undefined },
      source,
      weight,
    );
  for (const [source, { facts }] of statements)
    beside(source, WEIGHTS[source] * (facts.price === price ? 1 : 0.2), facts);
  for (const { current, regular } of shown.filter((one) => one.current.amount === price).slice(0, 3))
    beside('page', 2, { currency: current.currency, regularPrice: regular?.amount });
  return claims;
}

function conflictsIn(claims: Claims): Product['conflicts'] {
  const conflicts = (['price', 'availability', 'gtin'] as const).flatMap((field) => {
    const meaningOf = (value: string | number) => (field === 'availability' ? isSoldOut(String(value)) : Number(value));
    const [best, ...others] = claims.ranked(field);
    const rivals = others.filter(
      ({ value, weight }) =>
        best && weight >= Math.min(FIRM, 0.8 * best.weight) && meaningOf(value) !== meaningOf(best.value),
    );
    return best && rivals.length > 0
      ? [{ field, values: [best, ...rivals].map(({ value, sources }) => ({ value, source: sources.join(', ') })) }]
      : [];
  });
  return conflicts.length > 0 ? conflicts : undefined;
}

/** The product that a page is about, or null if it is about none. */
export function readProduct(tree: Tree): Product | null {
  const tags = readOpenGraph(tree.survey.metas);
  const view = new View(tree, toText(tags['og:title']));
  const buttons = findBuyButtons(view);
  const shown = readShownPrices(view, buttons[0]);
  const statements = readStatements(view, tags, shown);
  const evidence = { view, tags, statements, shown, buttons };
  const claims = weigh(evidence);
  if (!isProductPage(evidence, claims)) return null;

  const fields: JsonObject = {};
  const sources: Product['sources'] = {};
  const set = (field: string, value: Json | undefined, source: string | undefined): void => {
    if (value !== undefined && source) [fields[field], sources[field]] = [value, source];
  };
  for (const field of PRODUCT_FIELDS) {
    const [best] = claims.ranked(field);
    set(field, best?.value, best?.sources.join(', '));
  }
  const [pictured, { images = [] } = {}] = statements.find(([, one]) => one.images.length > 0) ?? [];
  const [varied, { variants } = { variants: [] }] = statements.find(([, one]) => one.variants.length > 0) ?? [];
  set('images', [...new Set(images.map((image) => tree.resolve(image) ?? image))], pictured);
  set('variants', variants, varied);
  const [url, conflicts] = [view.addresses[0]?.href, conflictsIn(claims)];
  return { ...fields, ...(url && { url }), sources, ...(conflicts && { conflicts }) };
}

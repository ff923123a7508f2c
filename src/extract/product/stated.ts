import { typesOf } from '../../content/index.js';
import { isJsonObject, type Json, type JsonObject, percentDecode, tryParseUrl } from '../../core/index.js';
import { readNumber } from '../numbers.js';
import type { Locale } from '../price/index.js';
import type { Facts } from './claims.js';
import {
  isSoldOut,
  listOf,
  objectsOf,
  propertyOf,
  toAmount,
  toAvailability,
  toCode,
  toCurrency,
  toGtin,
  toText,
} from './values.js';
import type { View } from './view.js';

/** One size, colour or seller of a product. */
export interface Variant extends JsonObject {
  name?: string;
  sku?: string;
  gtin?: string;
  price?: number;
  availability?: string;
  url?: string;
}

/** What one source says of the page's product. */
export interface Stated {
  facts: Partial<Facts>;
  /** Other prices that it allows: those of the variants, and the top of a range. */
  otherPrices: number[];
  /** It gives a price of zero, which means either that the product is free or that the shop filled in nothing. */
  saysZero?: boolean;
  /** An id that may stand in for a missing SKU. */
  id?: string;
  images: string[];
  variants: Variant[];
}

const PRODUCT_TYPE = /^(Product(Group|Model)?|(Individual|Some)Products?|Vehicle|Car|Motorcycle)$/i;
/** These are products where they are offered for sale. */
const WORK_TYPE = /^(Book|Movie|MusicAlbum|VideoGame|Drug|DietarySupplement)$/;
const OF_OTHERS =
  /^(isRelatedTo|isSimilarTo|isAccessoryOrSparePartFor|isConsumableFor|itemListElement|hasVariant|isVariantOf|itemOffered|review|model|hasOfferCatalog|makesOffer)$/;

const isProduct = (node: JsonObject): boolean =>
  typesOf(node).some((type) => PRODUCT_TYPE.test(type) || (WORK_TYPE.test(type) && node.offers !== undefined));

function productsIn(value: Json | undefined): JsonObject[] {
  if (Array.isArray(value)) return value.flatMap(productsIn);
  if (!isJsonObject(value)) return [];
  if (isProduct(value)) return [value];
  const offered = objectsOf(value.itemOffered).filter(isProduct);
  if (offered.length > 0) return offered.map((product) => ({ offers: value, ...product }));
  return Object.entries(value).flatMap(([key, inner]) => (OF_OTHERS.test(key) ? [] : productsIn(inner)));
}

const gtinOf = (node: JsonObject): string | undefined =>
  ['gtin', 'gtin13', 'gtin12', 'gtin14', 'gtin8', 'ean', 'upc', 'isbn']
    .map((name) => toGtin(propertyOf(node, name)))
    .find(Boolean);

function readOffer(offer: JsonObject, locale: Locale): Partial<Facts> {
  const specifications = objectsOf(offer.priceSpecification);
  const former = specifications.find(({ priceType }) => /Strikethrough|ListPrice|MSRP|SRP/i.test(String(priceType)));
  const plain = specifications.find((one) => one !== former && !one.referenceQuantity && !one.validForMemberTier);
  const amount = (node: JsonObject | undefined, name: string): number | undefined =>
    toAmount(propertyOf(node, name), locale);
  return {
    price: amount(offer, 'price') ?? amount(offer, 'lowPrice') ?? amount(plain, 'price'),
    regularPrice: amount(former, 'price'),
    currency: toCurrency(propertyOf(offer, 'priceCurrency', 'currency') ?? plain?.priceCurrency),
    availability: toAvailability(propertyOf(offer, 'availability')),
    sku: toCode(offer.sku),
    gtin: gtinOf(offer),
  };
}

const filled = <Value extends object>(object: Value): Value =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as Value;

type Offer = Partial<Facts> & { url?: string };

function offersOf(product: JsonObject, locale: Locale): Offer[] {
  const offers = objectsOf(propertyOf(product, 'offers', 'offer')).flatMap((offer) => {
    const inner = objectsOf(offer.offers);
    return inner.length > 0 ? inner.map((one) => ({ ...offer, ...one })) : [offer];
  });
  // Microdata often sets the price on the product itself.
  return (offers.length > 0 ? offers : [product]).map((offer) =>
    filled({ ...readOffer(offer, locale), name: toText(offer.name), url: toText(offer.url) }),
  );
}

function variantsOf(product: JsonObject, locale: Locale): Offer[] {
  return objectsOf(product.hasVariant).flatMap((variant) => {
    const own = filled({
      name: toText(variant.name),
      sku: toCode(variant.sku),
      gtin: gtinOf(variant),
      url: toText(variant.url),
    });
    return offersOf(variant, locale).map((offer) => ({ ...offer, ...own }));
  });
}

/** The variant that the address asks for, or else the first that is shown, in stock, and in the page's currency. */
export function chooseVariant<One extends Offer>(variants: One[], view: View, shownPrice?: number): One | undefined {
  const [address] = view.addresses;
  const asked = new Set([
    ...(address?.searchParams.values() ?? []),
    ...percentDecode(`${address?.pathname}${address?.hash}`).split(/[/#=&]/),
  ]);
  const scoreOf = ({ url, sku, price, availability }: One): number => {
    const values = [...(tryParseUrl(url ?? '', 'https://a.invalid')?.searchParams.values() ?? [])];
    const isAsked =
      (values.length > 0 && values.every((value) => asked.has(value))) || (sku !== undefined && asked.has(sku));
    const isHere = url !== undefined && view.isHere(url);
    return (
      16 * Number(isAsked) +
      8 * Number(isHere) +
      4 * Number(price !== undefined) +
      2 * Number(price === shownPrice) +
      Number(!isSoldOut(availability))
    );
  };
  return variants.map((variant) => ({ variant, score: scoreOf(variant) })).sort((a, b) => b.score - a.score)[0]
    ?.variant;
}

function ratingOf(product: JsonObject): Partial<Facts> {
  const [rating] = objectsOf(product.aggregateRating);
  const number = (...names: string[]): number | undefined =>
    readNumber(toText(propertyOf(rating, ...names)) ?? '') || undefined;
  const [value, best] = [number('ratingValue'), number('bestRating') ?? 5];
  return {
    rating: value && value <= best ? Math.round((500 * value) / best) / 100 : undefined,
    reviews: number('reviewCount', 'ratingCount'),
  };
}

/** Puts the things that `@id` refers to in place of the references that a product holds. */
function withReferences(products: JsonObject[], blocks: Json[]): JsonObject[] {
  const subjects = blocks.flatMap((block) => objectsOf(isJsonObject(block) ? (block['@graph'] ?? block) : block));
  const byId = new Map(subjects.filter((node) => node['@id']).map((node) => [node['@id'], node]));
  const follow = (value: Json): Json =>
    (isJsonObject(value) && Object.keys(value).length === 1 && byId.get(value['@id'])) || value;
  return products.map((product) =>
    Object.fromEntries(Object.entries(product).map(([key, value]) => [key, listOf(value).map(follow)])),
  );
}

/** The products that are the page's own. A shop and its review service may each describe the same one. */
function ownProducts(products: JsonObject[], view: View): JsonObject[] {
  const scored = products.map((product) => {
    const [name, url] = [toText(product.name), toText(product.url ?? objectsOf(product.offers)[0]?.url)];
    const isHere = view.isHere(url);
    const byName = name === undefined ? (products.length === 1 ? 0.5 : 0) : view.likeness(name);
    return {
      product,
      score: byName + (isHere ? 0.5 : url && view.addresses.length > 0 && products.length > 2 ? -0.5 : 0),
    };
  });
  const best = scored.reduce((most, { score }) => Math.max(most, score), 0);
  const least = products.length === 1 ? 0.15 : 0.5;
  return scored
    .filter(({ score }) => score >= least && (score === best || (products.length <= 3 && score > 0.8)))
    .sort((a, b) => b.score - a.score)
    .map(({ product }) => product);
}

/** Reads schema.org's description of the page's own product, from JSON-LD or from what has been given its shape. */
export function readStated(blocks: Json[], view: View, shownPrice: number | undefined): Stated | undefined {
  const products = withReferences(ownProducts(productsIn(blocks), view), blocks);
  if (products.length === 0) return undefined;
  const product: JsonObject = Object.fromEntries(products.toReversed().flatMap(Object.entries));
  const variants = variantsOf(product, view.locale);
  const offers = variants.some(({ price }) => price)
    ? variants
    : products.flatMap((one) =>
        offersOf(one, view.locale).map((offer) =>
          products.length > 1 ? { ...filled({ sku: toCode(one.sku) }), ...offer } : offer,
        ),
      );
  const { name: _name, url: _url, ...offer } = chooseVariant(offers, view, shownPrice) ?? {};
  const distinct = [...new Map(offers.filter(({ price }) => price).map((one) => [JSON.stringify(one), one])).values()];
  const own = filled({ sku: toCode(propertyOf(product, 'sku')), gtin: gtinOf(product) });
  const range = objectsOf(product.offers).flatMap((one) => toAmount(propertyOf(one, 'highPrice'), view.locale) ?? []);
  const written = objectsOf(product.offers).map((one) => toText(propertyOf(one, 'price')) ?? '');
  return {
    saysZero: distinct.length === 0 && written.length > 0 && written.every((price) => /^0([.,]0+)?$/.test(price)),
    facts: {
      name: toText(product.name),
      mpn: toCode(product.mpn),
      brand: toText(product.brand) ?? toText(product.manufacturer),
      description: toText(product.description),
      ...ratingOf(product),
      ...(distinct.length > 1 ? { ...own, ...offer } : { ...offer, ...own }),
    },
    otherPrices: [...distinct.flatMap(({ price }) => price ?? []), ...range],
    id: toCode(propertyOf(product, 'productID', 'productGroupID')),
    images: listOf(product.image).flatMap(
      (image) => toText(isJsonObject(image) ? (image.url ?? image.contentUrl) : image) ?? [],
    ),
    variants:
      distinct.length > 1
        ? distinct.map(({ name, sku, gtin, price, availability, url }) =>
            filled({ name, sku, gtin, price, availability, url }),
          )
        : [],
  };
}

export function readTags(tags: JsonObject, locale: Locale): Stated {
  const tag = (...names: string[]): Json | undefined =>
    names.flatMap((name) => [tags[`product:${name}`], tags[`og:${name}`], tags[`og:product:${name}`]]).find(Boolean);
  const [listed, sale] = [toAmount(tag('price:amount', 'price'), locale), toAmount(tag('sale_price:amount'), locale)];
  return {
    facts: {
      price: sale ?? listed,
      regularPrice: toAmount(tag('original_price:amount', 'price:standard_amount'), locale) ?? (sale && listed),
      currency: toCurrency(tag('price:currency', 'sale_price:currency')),
      availability: toAvailability(tag('availability')),
      brand: toText(tag('brand')),
      gtin: toGtin(tag('gtin', 'ean', 'upc', 'isbn')),
      mpn: toCode(tag('mfr_part_no')),
      description: toText(tag('description')),
    },
    otherPrices: [],
    id: toCode(tag('sku', 'retailer_item_id', 'retailer_part_no')),
    images: listOf(tags['og:image']).flatMap((image) => toText(image) ?? []),
    variants: [],
  };
}

import { toIsoDate } from '../../content/index.js';
import { childElements, closest, type ElementNode, find, named, readableText } from '../../dom/index.js';
import { rankedClasses } from '../../select/index.js';
import { looksLikePrice } from '../price/index.js';
import { SKU_LABELS } from '../product/codes.js';
import { availabilityIn, BUY_WORDS } from '../product/stock.js';
import type { ValueType } from '../schema/schema.js';
import { LABEL, type Slot, shareOf, varietyOf } from './slots.js';

/** What a column is called, and how its value is read. */
export interface Reading {
  name: string;
  type: ValueType | ValueType[];
  pattern?: string;
  multiple?: true;
}

/** What is known of a list before its lesser columns are named. */
export interface Setting {
  itemCount: number;
  isPriced: boolean;
  title?: Slot;
  url?: Slot;
}

const MOST = 0.7;
const COUNT = '(\\d[\\d.,]*[kK]?)';
/** Numbers that the words around them name. The patterns go into the schema, so they are kept plain. */
const NUMBERS: [name: string, pattern: string][] = [
  ['rating', '(?<![\\d./])([0-5](?:[.,]\\d+)?)(?: stars?)? ?(?:out of|of|/|von|sur|su|de|van) ?5(?![\\d/])'],
  ['rating', '(?<![\\d.])([0-5](?:[.,]\\d+)?) (?:[Ss]tars?|Sterne|étoiles|estrellas|stelle)\\b'],
  [
    'reviews',
    `(?<!of )${COUNT}\\)? (?:total |[A-Z][a-z]+ )?(?:[Rr]eviews?|[Rr]atings|votes|Bewertung|avis|recension|opinion)`,
  ],
  ['reviews', `[Rr]eviews: ?${COUNT}`],
  ['comments', `${COUNT}\\s(?:[Cc]omments?|[Rr]epl(?:y|ies)|Kommentare?|commentaires?)\\b`],
  ['rank', '^(#\\d+|\\d+\\.)$'],
  ['year', '^\\(?((?:19|20)\\d\\d)\\)?$'],
  ['views', `${COUNT}\\s[Vv]iews\\b`],
  ['points', `^${COUNT}\\spoints?\\b`],
];
/** Texts that say what they are. */
const BY_WORDS: [name: string, pattern: RegExp][] = [
  [
    'discount',
    /^\(?[-–−]\s?\d+\s?%\)?$|^.{0,9}\d\s?%\s?(?:off|savings?|rabatt)\W*$|^(?:you )?save:? (?:up to )?\d+\s?%/i,
  ],
  ['shipping', /^.{0,25}\b(?:shipping|delivery|ships|versand\w*|lieferung|livraison|envío)\b.{0,30}$/i],
  ['delivery', /^(?:get it|arrives) (?:by|in|on)\b/i],
  ['availability', /^only \d+ left|^low (?:in )?stock|^coming soon$/i],
  ['colors', /^\+?\d+ (?:more )?colou?rs?$/i],
  ['condition', /^(?:brand new|pre-owned|used|refurbished|open box|new \(other\))$/i],
  ['duration', /^\d+[ -]min(?:ute)?s?\.?(?: read)?$|^\d+ ?h(?:rs?)?(?: \d+ ?m(?:in)?)?$/i],
  ['date', /^(?:about )?(?:\d+|an?) ?\p{L}+ ago$/iu],
  [
    'badge',
    /^(?:new(?: arrival| product)?|(?:on )?sale|best ?seller|top rated|sponsored|featured|clearance|exclusive)!?$/i,
  ],
];
/** Words in a class, and what they make of its text. */
const BY_CLASS = Object.entries({
  sku: 'sku',
  author: 'authors?|byline|user-?name',
  brand: 'brand|vendor|manufacturer',
  seller: 'seller|merchant',
  company: 'company|employer',
  location: 'location|address|city',
  availability: 'stock|availability',
  color: '(?<!(?:text|background|bg|font|border)-)colou?r',
  category: 'category|categories|topic|kicker|eyebrow',
  badge: 'badges?|flag|ribbon|sticker',
  tag: 'tags?',
  subtitle: 'sub-?title|sub-?heading|tagline',
  description: 'description|desc|summary|excerpt|teaser',
  promotion: 'promo|promotion',
  date: 'date|time|published',
}).map(([name, words]) => ({
  name,
  pattern: new RegExp(
    `(?<![a-z])(?:${words})(?:-(?:name|text|label|link|list|item|info|title|value|status|wrap\\w*|container))?(?!\\S)`,
  ),
}));
const BY_LABEL: [name: string, pattern: RegExp][] = [
  ['sku', new RegExp(`^(?:${SKU_LABELS})$`, 'iu')],
  ['discount', /^(?:you )?save$/i],
  ['mpn', /^(?:mpn|mf[rg]\.?(?: part)?(?: #)?)$/i],
  ['brand', /^(?:brand(?: name)?|manufacturer|vendor|marke|hersteller|marque|marca)$/i],
];
const ACTION =
  /^\W*(?:quick ?(?:view|shop|add|look|buy)|(?:view|see|show|read|learn|shop|choose|select|add|get|buy|continue|check it|find out|go to|skip to|share|more)(?: .{0,25})?|compare|details|wishlist|\(?opens in .*)\W*$/i;
const PRICE_LABEL = /^\W*(?:(?:\w+ )?price|per|from|now|was|save|msrp|rrp|each|compared? (?:to|at)|discount of)\W*$/i;
const STYLE_WORD =
  /^(link|btn|button|item|small|large|base|primary|secondary|display|value|content|wrapper|wrap|inner|bold|muted|only|serif|normal|tertiary|circle|white|black|red|green|blue|yellow|orange|gr[ae]y|sticky|visuallyhidden|title|url|image|price|inline|underline|wider?|generic|custom|label|container|left|right|center|body|caption|regular|medium|light|uppercase|truncate|nowrap|root|span)$/;

const toName = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, '_')
    .replace(/^_|_$/g, '')
    .slice(0, 40);

const mostly = (slot: Slot, pattern: RegExp): boolean => shareOf(slot, (value) => pattern.test(value)) > MOST;
export const isPrice = (slot: Slot): boolean => slot.kind === 'text' && shareOf(slot, looksLikePrice) > MOST;
export const isDate = (slot: Slot): boolean =>
  slot.kind === 'text' &&
  shareOf(slot, (value, { attributes }) => value.length < 40 && toIsoDate(attributes.datetime ?? value)) > 0.9;

/** An element's names, without those that only style it, and without the ending that a build tool adds. */
const meantNamesOf = ({ attributes }: ElementNode): string =>
  [attributes.class, attributes['data-testid'], attributes['data-test']]
    .flatMap((names) => names?.split(/\s+/) ?? [])
    .filter((name) => !/^(?:text|bg|border|fill|font)-|[:[]/.test(name))
    .map((name) =>
      name
        .replace(/--.*/, '')
        .replace(/_+(?=[\w-]*[A-Z\d])[^\W_]{5,10}$/, '')
        .replace(/([a-z])([A-Z])/g, '$1-$2')
        .replace(/_+/g, '-'),
    )
    .join(' ')
    .toLowerCase();

/** The names of an element and of those close around it, nearest first. The item's own say nothing of its parts. */
function namesAround(node: ElementNode, item: ElementNode, levels: number): string[] {
  const names: string[] = [];
  closest(node, (box) => box === item || names.push(meantNamesOf(box)) > levels);
  return names;
}

export function columnName(node: ElementNode): string | undefined {
  const table = /^t[dh]$/.test(node.name) && node.parent ? closest(node, named('table')) : undefined;
  const row = table && find(table, named('th'))?.parent;
  const header = row && node.parent && childElements(row)[childElements(node.parent).indexOf(node)];
  return header && header.name === 'th' ? toName(readableText(header)) : undefined;
}

/** The term that stands before every value of a slot, as a `<dt>` does. */
function termBefore({ found }: Slot): string | undefined {
  const terms = [...found.values()].map(({ node }) => {
    const siblings = node.parent ? childElements(node.parent) : [];
    const before = siblings[siblings.indexOf(node) - 1];
    const text = before ? readableText(before) : '';
    return text.length < 30 && (before?.name === 'dt' || text.endsWith(':')) ? text.replace(/\s?:$/, '') : '';
  });
  return new Set(terms).size === 1 ? terms[0] || undefined : undefined;
}

const nameOfLabel = (label: string): string =>
  BY_LABEL.find(([, pattern]) => pattern.test(label))?.[0] ?? toName(label);

/** A rating and a count may share one text. */
function numbersIn(slot: Slot, names: string, { isPriced }: Setting): Reading[] {
  const isShort = shareOf(slot, (value) => value.length < 80) > MOST;
  const worded = NUMBERS.filter(([, pattern]) => isShort && mostly(slot, new RegExp(pattern)));
  if (worded.length > 0) return worded.map(([name, pattern]) => ({ name, type: ['regex', 'number'], pattern }));
  const isOfStars = /rating|review|(?<![a-z])stars?(?![a-z])/.test(names);
  if (isOfStars && mostly(slot, /^[0-5](?:[.,]\d+)?$/) && !/count|total|number/.test(names))
    return [{ name: 'rating', type: 'number' }];
  const isCount =
    (isOfStars && mostly(slot, /^\d{1,3}(?:[.,]?\d{3})*$/)) ||
    ((isOfStars || isPriced) && mostly(slot, /^\( ?\d[\d.,]*[km]? ?\)$/i));
  return isCount ? [{ name: 'reviews', type: 'number' }] : [];
}

/** A maker's name comes back from item to item, and starts the item's title or the last part of its address. */
function isBrand(slot: Slot, { title, url }: Setting): boolean {
  const leads = [...slot.found].filter(([item, { value }]) => {
    const stem = toName(value);
    const slug = url?.found
      .get(item)
      ?.value.replace(/\/?(?:[?#].*)?$/, '')
      .split('/')
      .at(-1);
    return (
      stem !== '' &&
      value.length < 30 &&
      [title?.found.get(item)?.value, slug].some((one) => toName(one ?? '').startsWith(`${stem}_`))
    );
  });
  return varietyOf(slot) < 0.9 * slot.found.size && leads.length > MOST * slot.found.size;
}

function nameOfText(slot: Slot, node: ElementNode, names: string[], setting: Setting): string | undefined {
  const isProse = shareOf(slot, (value) => value.length > 60) > 0.5;
  if (shareOf(slot, (value) => value.length < 40 && availabilityIn(value)) > MOST) return 'availability';
  const byWords = BY_WORDS.find(([, pattern]) => !isProse && mostly(slot, pattern))?.[0];
  const byClass = names
    .filter(() => mostly(slot, /\p{L}|\d{3}/u))
    .map((one) => BY_CLASS.find(({ pattern }) => pattern.test(one))?.name)
    .find(Boolean);
  const term = termBefore(slot);
  const href = (closest(node, named('a'), 2) ?? find(node, named('a')))?.attributes.href ?? '';
  const byLink = /\/(author|category|tag|brand)s?\//.exec(href)?.[1];
  if (isProse) return node.attributes.itemprop ?? (byClass === 'promotion' ? byClass : 'description');
  return (
    byWords ??
    (term && nameOfLabel(term)) ??
    node.attributes.itemprop ??
    byClass ??
    (href === setting.url?.found.values().next().value?.value ? undefined : byLink) ??
    (setting.isPriced && isBrand(slot, setting) ? 'brand' : undefined)
  );
}

/** The last word of an element's class, unless that only styles it. */
const ownWordOf = (node: ElementNode): string | undefined =>
  rankedClasses(node)
    .lasting.map((name) => name.split(/__|-/).at(-1) ?? '')
    .find((name) => /^[a-z]{3,14}$/.test(name) && !STYLE_WORD.test(name));

/** Whether a slot only repeats the title, as the label of a checkbox or a picture does. */
const echoesTitle = ({ found }: Slot, { title }: Setting): boolean =>
  [...found].filter(([item, { value }]) => {
    const own = title?.found.get(item)?.value;
    return own && value.includes(own) && value.length < own.length + 25;
  }).length >
  MOST * found.size;

/** The columns that a text or an attribute gives: none for a button's label or a part of the price, and at times two. */
export function readingsOf(slot: Slot, setting: Setting): Reading[] {
  const [first] = slot.found;
  if (!first) return [];
  const [item, { node }] = first;
  const names = namesAround(node, item, 2);
  const header = node.parent === item && columnName(node);
  if (header) return [{ name: header, type: isPrice(slot) ? 'price' : isDate(slot) ? 'date' : 'text' }];
  const numbers = numbersIn(
    slot,
    `${names.join(' ')} ${slot.attribute} ${node.attributes.itemprop?.toLowerCase()}`,
    setting,
  );
  if (numbers.length > 0) return numbers;
  if (slot.attribute) {
    const name = /sku|asin|brand/.exec(
      slot.attribute === 'content' ? (node.attributes.itemprop ?? '') : slot.attribute,
    )?.[0];
    return name ? [{ name: name === 'brand' ? name : 'sku', type: 'attribute' }] : [];
  }
  if (isDate(slot)) return [{ name: 'date', type: 'date' }];
  const isControl = (value: string): boolean => ACTION.test(value) || (value.length < 40 && BUY_WORDS.test(value));
  const isOfPrice = (value: string): boolean => PRICE_LABEL.test(value) || looksLikePrice(value.slice(0, 39));
  const isFew = varietyOf(slot) <= Math.max(3, slot.found.size / 4) || mostly(slot, /^\S+(?: \S+)?$/);
  if (setting.isPriced && shareOf(slot, (value) => value.length < 90 && isOfPrice(value)) > 0.5) return [];
  if ((isFew && shareOf(slot, isControl) > MOST) || mostly(slot, /:$/) || echoesTitle(slot, setting)) return [];
  const labels = new Set([...slot.found.values()].map(({ value }) => LABEL.exec(value)?.[1]));
  const [label] = labels.size === 1 && slot.found.size > 1 ? labels : [slot.label];
  if (label)
    return [
      {
        name: nameOfLabel(label),
        type: 'regex',
        pattern: '[:：]\\s*(.+)',
        ...(slot.run && !slot.label && { multiple: true }),
      },
    ];
  if (mostly(slot, /^[Bb]y:? \p{Lu}/u))
    return [
      {
        name: setting.isPriced && !/author/.test(names.join()) ? 'brand' : 'author',
        type: 'regex',
        pattern: '^(?:[Bb]y:? )?(.+?)[\\s•·|]*$',
      },
    ];
  if (setting.isPriced && /swatch/.test(names.join())) return [];
  const name = nameOfText(slot, node, names, setting);
  if (slot.run) {
    const plural = { tag: 'tags', category: 'categories', author: 'authors', badge: 'badges', color: 'colors' }[
      name ?? ''
    ];
    const isPoint = closest(node, named('li'), 1) && !closest(node, named('a'), 1) && !find(node, named('a'));
    const entries = plural ?? (isPoint ? 'features' : setting.isPriced ? 'options' : undefined);
    if (entries) return [{ name: entries, type: 'text', multiple: true }];
  }
  // A few items that carry the same short words are marked out by them.
  const isBadge =
    setting.isPriced &&
    varietyOf(slot) <= Math.min(3, slot.found.size / 2) &&
    slot.found.size < MOST * setting.itemCount &&
    mostly(slot, /^\D{3,25}$/);
  if (!name && !isBadge && varietyOf(slot) === 1 && slot.found.size > 2 && !mostly(slot, /\d/)) return [];
  return [
    {
      name: toName(name ?? '') || (isBadge ? 'badge' : (ownWordOf(node) ?? 'text')),
      type: isPrice(slot) ? 'price' : 'text',
    },
  ];
}

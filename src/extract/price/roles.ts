import { type ElementNode, nameSet } from '../../dom/index.js';
import { LETTER } from './currencies.js';

/**
 * What an amount is to the buyer. `former` is struck out or compared with. `regular` is called so, and is what is paid
 * unless there is a lower price. `rate` is by the unit or the month, without tax, or for members. `aside` is no price of
 * the item: a saving, or the cost of delivery.
 */
export type Role = 'current' | 'regular' | 'former' | 'rate' | 'aside';

const label = (words: string): RegExp => new RegExp(`(?<!${LETTER})(?:${words})[\\s:：.*(]{0,4}$`, 'iu');
const sequel = (words: string): RegExp => new RegExp(`^(?:${words})(?!${LETTER})`, 'iu');

const MEASURE =
  '(?:\\d[\\d.,]*\\s?)?(?:[km]?g|gr|gram(?:me?)?s?|kilo\\w*|[mcd]?l|lit(?:er|re|ro)|ltr|(?:fl\\.?\\s?)?oz|ounce|lbs?|pound|m[²2³]?|meter|metre|sq\\.?\\s?\\w+|ft|foot|count|ct|unit[àé]?|unidad|stück|stk|serving|sheet|wash|load|capsule|tablet|кг|г|л)';
const PERIOD = 'mo|mth|month|wk|week|monat|mois|mes|mese|mês|maand|mies|мес';

const LABELS: [Role, RegExp][] = [
  [
    'aside',
    label(
      `save(?: up to| an extra)?|savings?(?: of)?|discount|coupon|rebate|spend|worth|(?:sie )?sparen(?: sie)?|ersparnis|[ée]conomisez|économie|risparmi[ao]?|ahorr[ao]s?|economize|bespaar|oszczędzasz|ušetříte|ušetríte|скидка|экономия|выгода|(?:orders?|shipping|delivery|purchases?) (?:over|above|of|from)|(?:shipping|delivery|postage|versand(?:kosten)?|livraison|spedizione|envío|frete|доставка):|運費|运费|送料|배송비|(?:versand\\w*|lieferung) ab|dès|d'achats?|under|over|(?:points?|[點点]) ?=|(?:used|refurbished|open box)(?: for| from)`,
    ),
  ],
  [
    'former',
    label(
      `was|were|(?:list|old|previous|original|retail|full|typical|compare(?:d)? at|comparable|suggested|recommended|market|lowest)\\s(?:price|value)(?: was)?|compared?(?: at| to)?|comp\\. value|list|originally|orig|previously|m\\.?s?\\.?r\\.?p|rrp|srp|uvp|pvpr?|statt|vorher|bisher|ehem|avant|au lieu de|(?:ancien prix|prix conseillé)|prezzo (?:consigliato|precedente|di listino)|anziché|antes|precio (?:anterior|recomendado)|adviesprijs|pôvodná cena|původní cena|старая цена|原價|原价|定價|市價|建議售價|정가|定価`,
    ),
  ],
  [
    'regular',
    label(
      'reg|regular(?:ly|\\sprice)?|normal(?:ly|\\sprice|preis|er preis)|regulärer preis|prix (?:habituel|normal|régulier)|precio (?:habitual|normal|regular)|cena regularna',
    ),
  ],
  [
    'rate',
    label(
      `unit price|grundpreis|prix unitaire|(?:price\\s)?per ${MEASURE}|1 ?${MEASURE} ?=|(?:payments?|instal+ments?|cuotas|parcelas|rate|raten|fois)(?: sin interés)? (?:of|de|da|von|à)|\\d ?[x×](?: de| sem juros de)?|(?:members?|club|prime)(?:'s?)? price|ex(?:cl)?\\.? (?:vat|tax|gst):|bez dph|每期|月付`,
    ),
  ],
  [
    'current',
    label(
      'now|(?:sale|our|your|special|current|today.s|online) price|jetzt|ahora|特價|特价|售價|售价|網路價|優惠價|판매가|할인가',
    ),
  ],
];
const SEQUELS: [Role, RegExp][] = [
  [
    'aside',
    sequel(
      '[ \\t]?off(?!\\s?[-\\d])| ?(?:discount|savings?|coupon|voucher|rebate|credit|cash ?back|rabatt|de réduction|di sconto|de descuento|korting|(?:e-?)?gift|(?:for |flat )?(?:shipping|delivery|postage)|versand\\w*|de livraison|di spedizione|以上|이상|적립|or more|(?:and|&) (?:under|above)|minimum|value)',
    ),
  ],
  [
    'rate',
    sequel(
      `\\*?\\s?(?:/|per\\s|pro\\s|je\\s|par\\s|por\\s|al\\s|a\\s|за\\s)\\s?(?:${MEASURE}|${PERIOD})|\\s?(?:monthly|mtl|p/m)|\\s?\\(?(?:ex(?:cl|c|cluding)?\\.? (?:vat|tax|gst|btw)|(?:zzgl|exkl|ohne)\\.? mwst|netto|bez dph|ht|\\+ ?(?:vat|iva|gst))`,
    ),
  ],
];

/** The role that the words around an amount give it. */
export function roleByWords(before: string, after: string): Role | undefined {
  if (/(?:^|[\n\t(])[-−–+] ?$/.test(before) && !/^\s?[-−–] ?$/.test(before)) return 'aside';
  const sequelRole = SEQUELS.find(([, pattern]) => pattern.test(after))?.[0];
  return LABELS.find(([, pattern]) => pattern.test(before))?.[0] ?? sequelRole;
}

const STRUCK_TAGS = nameSet('del s strike');
const NAMING_ATTRIBUTES = [
  'class',
  'id',
  'itemprop',
  'data-testid',
  'data-test',
  'data-test-id',
  'data-qa',
  'data-price-type',
];

/** What an element is called, in lower-case words. */
export const namesOf = ({ attributes }: ElementNode): string =>
  NAMING_ATTRIBUTES.map((name) => attributes[name] ?? '')
    .join(' ')
    // Such a class tells of a state, or of another element, not of what this one is.
    .replace(/(?<!\S)(?:\S*[:[]\S*|(?:\S*[-_])?(?:has|no|not|with|without|show|hide)[-_]\S*)/g, '')
    .replace(/([a-z])([A-Z])/g, '$1-$2')
    .replace(/[-_]+/g, '-')
    .toLowerCase();

const word = (words: string): RegExp => new RegExp(`(?<![a-z])(?:${words})(?![a-z])`);
const NAMES: [Role, RegExp][] = [
  [
    'former',
    word(
      'strike(?:d|out|through|thru)?|struck|line-?through|crossed|slashed|(?:old|was|list|original|orig|prev|previous|before|retail|market|initial|full|non-sale)-?price|price-?(?:old|was|list|original|before|previous|retail|non-sale)|compared?-?(?:at|price)|price-compare|a-text-price|rrp|msrp|mrp|uvp|was|old',
    ),
  ],
  [
    'aside',
    word(
      'savings?|saved?|you-?save|(?:shipping|delivery)-?(?:price|cost|fee|message)|price-(?:shipping|delivery)|discount-(?:amount|badge|label)|coupon',
    ),
  ],
  [
    'rate',
    word(
      'unit-?price|price-?(?:per-)?unit|per-?unit|price-?per|ppu|instal+ments?|financ(?:e|ing)|monthly|klarna|afterpay|affirm|ex(?:cl|cluding)?-?(?:vat|tax)|member-?price',
    ),
  ],
  [
    'regular',
    word('(?:regular|normal|standard|base)-?price|price-?(?:item-)?(?:regular|normal|standard)|original|compare'),
  ],
  [
    'current',
    word(
      '(?:sale|sales|special|final|current|now|new|our|offer|deal|actual|selling|reduced|discounted|promo)-?price|price-?(?:item-)?(?:sale|sales|special|final|current|now|new|actual|reduced|discounted|primary)',
    ),
  ],
];

/** Whether an element's own attributes hide it, on a wide screen too. */
export const isConcealed = ({ attributes: { hidden, style = '', class: names = '' } }: ElementNode): boolean =>
  hidden !== undefined ||
  /display\s*:\s*none|visibility\s*:\s*hidden/i.test(style) ||
  (/(?<!\S)(?:(?:[a-z]{1,3}-)?hidden|hide|d-none)(?!\S)/.test(names) &&
    !/(?:md|lg|xl)[:-](?:block|flex|grid|inline)/.test(names));

export const isStruck = ({ name, attributes }: ElementNode): boolean =>
  STRUCK_TAGS.has(name) || /line-through/.test(attributes.style ?? '');

/** Whether words or names say that a price no longer holds. "List price" and "original" alone do not. */
export const isOutdated = (words: string): boolean =>
  /strike|struck|through|crossed|slashed|compare|previous|(?<![a-z])(?:was|old|statt|avant|antes)(?![a-z])/i.test(
    words,
  );

/** The role that an element's tag or name gives the amount in it. */
export function roleByName(element: ElementNode): Role | undefined {
  if (element.name === 'ins') return 'current';
  const names = namesOf(element);
  return NAMES.find(([, pattern]) => pattern.test(names))?.[0];
}

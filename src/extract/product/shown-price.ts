import { closest, type ElementNode, named, textContent } from '../../dom/index.js';
import { choosePrices, type Mention, mentionsIn, namesOf } from '../price/index.js';
import type { View } from './view.js';

export interface ShownPrice {
  current: Mention;
  regular?: Mention;
  /** From 0 to about 1. */
  score: number;
}

const ROLE_SCORES = { current: 1.2, regular: 0.8, rate: 0.25, former: 0.05, aside: 0.02 };
/** How many characters apart a price and its former one may be. */
const PAIR_REACH = 60;
const BUTTON_REACH = 400;

const PRICE_IN_CODE = /(?:price|amount|totalvalue)\w{0,12}\\?["']?\s?[:=]\s?\\?["']?(\d[\d.]*)/gi;
const isChoice = (element: ElementNode): boolean => /swatch|(?<![a-z])option/.test(namesOf(element));

/** The amounts that scripts and forms call a price. A fee or an instalment is seldom among them. */
function pricesInCode({ tree, own }: View): Set<number> {
  const inScripts = tree.survey.scripts.flatMap((script) =>
    [...textContent(script).matchAll(PRICE_IN_CODE)].map(([, amount]) => amount),
  );
  const inMarkup = own.flatMap(({ attributes }) =>
    Object.entries({ ...attributes, [attributes.name ?? attributes.id ?? '']: attributes.value }).flatMap(
      ([name, value]) => (/price/i.test(name) ? value : []),
    ),
  );
  return new Set([...inScripts, ...inMarkup].map(Number));
}

function scoreOf(mention: Mention, element: ElementNode, view: View, button: ElementNode | undefined): number {
  const { role, isNamed, isInProse, currency, amount } = mention;
  const byButton = button ? 1 / (1 + Math.abs(view.placeOf(button) - view.placeOf(element)) / BUTTON_REACH) : 0;
  const isLink = closest(
    element,
    (box) =>
      named('a')(box) && !/^(#|javascript:|$)/.test(box.attributes.href ?? '') && !view.isHere(box.attributes.href),
    6,
  );
  const isCalledMain = closest(
    element,
    (box) =>
      /(?:product|main|our|final|buy|pdp|primary|detail)\S*price|price\S*(?:main|large|big|primary)/.test(
        namesOf(box),
      ) || box.attributes.itemprop === 'price',
    3,
  );
  return (
    Math.max(view.nearness(element), 0.8 * byButton) *
    (role ? ROLE_SCORES[role] : 1) *
    (isNamed ? 1 : 0.55) *
    (isCalledMain ? 1.2 : 1) *
    (isInProse ? 0.3 : 1) *
    (isLink ? 0.3 : 1) *
    (closest(element, isChoice, 2) ? 0.3 : 1) *
    (currency === undefined ? 0.6 : 1) *
    Number(amount > 0)
  );
}

/** The prices that the page shows outside its menus and recommendations, the likeliest to be its product's first. */
export function readShownPrices(view: View, button: ElementNode | undefined): ShownPrice[] {
  const mentions = mentionsIn(view.line, view.locale);
  const inCode = pricesInCode(view);
  const scored = mentions
    .map((mention, index) => ({
      mention,
      index,
      score: mention.element
        ? scoreOf(mention, mention.element, view, button) * (inCode.has(mention.amount) ? 1.25 : 1)
        : 0,
    }))
    .sort((a, b) => b.score - a.score);
  return scored.map(({ mention, index, score }, rank): ShownPrice => {
    const near = mentions
      .slice(Math.max(0, index - 3), index + 4)
      .filter(({ at }) => Math.abs(at - mention.at) < PAIR_REACH);
    const { current = mention, regular } = choosePrices(near);
    if (current.amount === mention.amount) return { current: mention, regular, score };
    // The likeliest may turn out to be the struck-out half of a pair.
    return rank === 0 && regular?.amount === mention.amount ? { current, regular, score } : { current: mention, score };
  });
}

const FREE = /^(?:free(?: to play)?|gratis|gratuite?|gratuito|grátis|kostenlos|бесплатно|無料|免费|무료)!?$/i;

/** Whether a word such as "Free" stands where a price would. */
export function showsFree({ line: { text, pieces } }: View): boolean {
  const isCalled = (element: ElementNode, pattern: RegExp) => closest(element, (box) => pattern.test(namesOf(box)), 2);
  return pieces.some(
    ({ start, element }, at) =>
      FREE.test(text.slice(start, pieces[at + 1]?.start).trim()) &&
      isCalled(element, /price/) &&
      !isCalled(element, /shipping|deliver|postage|return/),
  );
}

import { createElement, type ElementNode } from '../../dom/index.js';
import type { Rule } from './page.js';
import { namesOf, shortText, textBeside } from './search.js';

const CENTS = /^(\p{Sc})?\s?(\d\d)\s?(\p{Sc})?$/u;
const CURRENCY = /\p{Sc}|(?<![a-z])(?:USD|EUR|GBP|CHF|kr|zł|Kč|lei)(?![a-z])/u;

const isRaised = (element: ElementNode): boolean =>
  element.name === 'sup' || /vertical-align\s*:\s*(?:super|top)/.test(element.attributes.style ?? '');

/** Shops show cents small and raised, with no decimal point. Without one, €12.49 would read as €1249. */
export const recogniseCents: Rule = (element, page) => {
  const [, opening = '', cents, closing = ''] = CENTS.exec(shortText(element, 5) ?? '') ?? [];
  const isNamed =
    cents &&
    /(?<![a-z])(?:cents?|fraction|dec(?:imals?)?|pence|minor|sup(?:er(?:script)?)?)(?![a-z])/.test(namesOf(element));
  if (!cents || !(isNamed || isRaised(element) || page.styles.flowOf(element).script === 'sup')) return undefined;
  const before = textBeside(element, -1, page.siblings);
  const whole = /\d[\d.,]{0,15}$/.exec(before.trimEnd().slice(-20))?.[0];
  if (!whole || /[.,]\d{0,2}$/.test(whole)) return undefined;

  const holder =
    element.parent?.parent && shortText(element.parent.parent, 20) ? element.parent.parent : element.parent;
  const near = `${before.trimEnd().slice(-whole.length - 4)}${opening}${closing}${textBeside(element, 1, page.siblings).trimStart().slice(0, 3)}`;
  const isPrice =
    CURRENCY.test(near) ||
    (holder && (/price|amount/.test(namesOf(element) + namesOf(holder)) || CURRENCY.test(shortText(holder, 20) ?? '')));
  // "$10¹²" is a power of ten.
  if (!isPrice || (whole === '10' && /^1[0-8]$/.test(cents) && !isNamed)) return undefined;
  return createElement('span', {}, [`${whole.includes('.') ? ',' : '.'}${cents}${opening}${closing}`]);
};

import { toIsoDate } from '../../content/index.js';
import type { Json } from '../../core/index.js';
import { attributeOf, closest, type ElementNode, find, type QueryNode } from '../../dom/index.js';
import type { Tree } from '../../select/index.js';
import { readNumber } from '../numbers.js';
import { localeOf, priceIn, pricesIn } from '../price/index.js';
import type { Field, ValueType } from './schema.js';

/** A step takes the matched node, or the text that the step before it gave. */
type Input = QueryNode | string;
type Step = (input: Input, field: Field, tree: Tree) => Json | undefined;

const elementIn = (input: Input): ElementNode | undefined =>
  typeof input !== 'string' && input.kind === 'element' ? input : undefined;
const languageOf = (tree: Tree): string => tree.survey.html?.attributes.lang ?? '';

/** The field's attribute if it names one, else the first of `usual` that the element has, else its text. */
function textOf(input: Input, { attribute }: Field, tree: Tree, usual: string[] = []): string {
  if (typeof input === 'string') return input;
  const element = elementIn(input);
  if (element && attribute) return attributeOf(element, attribute) ?? '';
  return usual.map((name) => element?.attributes[name]).find(Boolean) ?? tree.wrap(input).text;
}

/** A price is read from the element if it can be, since its markup says what is struck out and which digits are cents. */
function priced(input: Input, field: Field, tree: Tree): ElementNode | string {
  const element = elementIn(input);
  return element && !field.attribute && textOf(input, field, tree) ? element : textOf(input, field, tree, ['content']);
}

/** Lazy images keep their address aside, and a placeholder in `src`. */
export const imageAddress = ({ attributes }: ElementNode): string | undefined =>
  ['data-src', 'data-lazy-src', 'data-original', 'src', 'data-srcset', 'srcset']
    .map((name) => (name.endsWith('set') ? attributes[name]?.trim().split(/\s/, 1)[0] : attributes[name]?.trim()))
    .find((address) => address && !address.startsWith('data:'));

const isLink = ({ name, attributes }: ElementNode): boolean => name === 'a' && attributes.href !== undefined;

/** Where an element leads: its own address, or that of the link in or around it. */
export function addressIn(element: ElementNode): string | undefined {
  const { href, content } = element.attributes;
  return (
    href ?? imageAddress(element) ?? content ?? (find(element, isLink) ?? closest(element, isLink))?.attributes.href
  );
}

function toDate(text: string, language: string): string | undefined {
  const [, first, second, year] = /(?<!\d)(\d\d?)\/(\d\d?)\/(\d{4})/.exec(text) ?? [];
  // Only a language with its region says which way round 03/04/2024 is.
  const isKnown = year && language !== '' && language.toLowerCase() !== 'en';
  const [month, day] = /^en-us$/i.test(language) ? [first, second] : [second, first];
  return toIsoDate(text) ?? (isKnown ? toIsoDate(`${year}-${month}-${day}`) : undefined);
}

const STEPS: Record<ValueType, Step> = {
  text: (input, _field, tree) => (typeof input === 'string' ? input : tree.wrap(input).text),
  html: (input, _field, tree) => (typeof input === 'string' ? input : tree.wrap(input).html),
  markdown: (input, _field, tree) => (typeof input === 'string' ? input : tree.wrap(input).markdown),
  attribute(input, field, tree) {
    const element = elementIn(input);
    return element ? attributeOf(element, field.attribute ?? '') : textOf(input, field, tree);
  },
  regex(input, field, tree) {
    const match = field.pattern?.exec(textOf(input, field, tree));
    if (typeof field.group === 'string') return match?.groups?.[field.group];
    return match?.[field.group ?? Math.min(1, match.length - 1)];
  },
  number: (input, field, tree) => readNumber(textOf(input, field, tree, ['content']), languageOf(tree)),
  price: (input, field, tree) => priceIn(priced(input, field, tree), localeOf(tree)),
  current_price: (input, field, tree) => pricesIn(priced(input, field, tree), localeOf(tree)).price,
  regular_price: (input, field, tree) => pricesIn(priced(input, field, tree), localeOf(tree)).regularPrice,
  date: (input, field, tree) => toDate(textOf(input, field, tree, ['datetime', 'content']), languageOf(tree)),
  url(input, field, tree) {
    const element = elementIn(input);
    return tree.resolve(element && !field.attribute ? addressIn(element) : textOf(input, field, tree));
  },
};

const TRANSFORMS = {
  lowercase: (text: string) => text.toLowerCase(),
  uppercase: (text: string) => text.toUpperCase(),
  strip: (text: string) => text.trim(),
};

export function fieldValue(node: QueryNode, field: Field, tree: Tree): Json | undefined {
  let value: Json | undefined;
  for (const [index, type] of field.steps.entries()) {
    value = STEPS[type](index === 0 ? node : String(value), field, tree);
    if (value === undefined) return undefined;
  }
  return typeof value === 'string' && field.transform ? TRANSFORMS[field.transform](value) : value;
}

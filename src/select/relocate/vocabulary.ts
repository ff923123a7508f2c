import { type ElementNode, isHeading, nameSet } from '../../dom/index.js';

/** Words that designers use for the same thing. Each line's first word stands for the others. */
const SYNONYMS = new Map(
  `previous prev earlier ‹ « ←
  next › » →
  old was before original regular compare strike struck rrp msrp through
  now current sale final
  price amount cost fee fare
  salary pay wage compensation
  cart bag basket trolley
  buy purchase checkout
  search q query find keyword
  sort order sorting
  quantity qty
  count total hit result found
  rating star score
  author byline writer
  date time timestamp posted published
  title heading headline
  description summary desc about
  stock availability available
  breadcrumb crumb
  pagination pager paging
  image img photo picture thumbnail thumb
  phone tel telephone call
  comment discussion reply
  location address place where venue
  company employer organisation organization
  copyright ©
  login signin logon
  email mail
  message msg
  subscribe signup newsletter register join
  help support
  save watch watchlist wishlist bookmark favourite favorite
  book reserve booking
  serving serve yield portion
  category section topic
  warning caution
  monday mon
  tuesday tue
  wednesday wed
  thursday thu
  friday fri
  saturday sat
  sunday sun
  content article main`
    .split('\n')
    .map((line) => line.trim().split(' '))
    .flatMap(([first = '', ...others]) => [first, ...others].map((word) => [word, first] as const)),
);

/** Parts that a page names even when it names little else. */
export const FIXTURES = ['breadcrumb', 'search', 'copyright'];

export const OPPOSITES = [
  ['previous', 'next'],
  ['old', 'now'],
] as const;

/** Words of grammar and of layout, which say nothing of what an element is for. */
const EMPTY_WORDS = nameSet(`
  a an and at by for from in is of on or the this to with your
  bg block bold border box btn button center col container div el flex float font gap gray grid inline inner item js
  left lg link md muted outer right root rounded row sm span text wrap wrapper xl xs`);

const WORD = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}©‹›«»←→]|[\p{L}\p{M}]+|\d+/gu;

function normalise(word: string): string {
  const singular = word.length > 3 && word.endsWith('s') && !word.endsWith('ss') ? word.slice(0, -1) : word;
  return SYNONYMS.get(word) ?? SYNONYMS.get(singular) ?? singular;
}

export const isNumeral = (word: string): boolean => word.charCodeAt(0) <= 57;

/** The distinct words and numbers of a text, each in its standard form. */
export function wordsOf(text: string): string[] {
  const words =
    text
      .toLowerCase()
      .replace(/\b(sign|log)[ -](in|on|up|out)\b|(?<=\S )[›»→‹«←](?= \S)/g, '$1$2')
      .match(WORD) ?? [];
  const telling = words.filter((word) => !EMPTY_WORDS.has(word));
  return [...new Set((telling.length > 0 ? telling : words).map(normalise))];
}

/** The words in names such as `ProductCard_oldPrice__x7Yq2`, less the generated parts. */
export function namesIn(text: string): string[] {
  const parts =
    text
      .replace(/([a-z])([A-Z][a-z]{2})/g, '$1 $2')
      .toLowerCase()
      .match(/[\p{L}\d]+/gu) ?? [];
  const words = parts.filter((part) => (part.length > 2 || part === 'q') && !/\d/.test(part) && !EMPTY_WORDS.has(part));
  return [...new Set(words.map(normalise))];
}

const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
const VALUE_TYPES = Object.entries({
  money: /[$£€¥₹]\s?\d|\d\s?(?:[$£€¥₹]|(?:USD|EUR|GBP|CHF|kr|zł)(?![a-z]))|(?:USD|EUR|GBP|CHF)\s?\d/,
  date: new RegExp(
    `\\d(?:st|nd|rd|th)? ${MONTH}\\b|\\b${MONTH}\\.? \\d|\\d{4}-\\d\\d|\\d/\\d\\d?/\\d|\\bago$|^\\d\\d?[hdw]$|\\b(?:yesterday|today)$`,
    'i',
  ),
  email: /\w@\w/,
  phone: /\+?\(?\d{2,}\)?[ -]\d{3,}[ -]\d{3}/,
  version: /^v?\d+\.\d+\.\d{1,3}(?:-[\w.]+)?$/,
  temperature: /\d ?°/,
  percent: /\d\s?%/,
  number: /^[^\p{L}]{0,3}\d[\d\s.,:/]*\p{L}{0,4}(?:\/\p{L}+)?[^\p{L}]{0,3}$/u,
});

/** What sort of value a short text is. Such a text is expected to change while its sort stays. */
export const valueTypeOf = (text: string): string | undefined =>
  text.length > 48 || !/[\d@]|day$/i.test(text)
    ? undefined
    : VALUE_TYPES.find(([, pattern]) => pattern.test(text))?.[0];

const KINDS = new Map(
  Object.entries({
    link: 'a',
    button: 'button summary',
    field: 'input textarea',
    choice: 'select',
    image: 'img picture svg video iframe',
    list: 'ul ol dl menu',
    table: 'table',
    code: 'pre',
    form: 'form',
    option: 'option',
    hidden: 'html head body meta link script style title br hr path',
  }).flatMap(([kind, names]) => names.split(' ').map((name) => [name, kind] as const)),
);

/** What an element is to a visitor, whichever tag makes it. */
export function kindOf(element: ElementNode): string {
  const { name, attributes } = element;
  if (attributes.role === 'button' || (name === 'input' && /^(submit|button|reset)$/.test(attributes.type ?? '')))
    return 'button';
  return KINDS.get(name) ?? (isHeading(element) ? 'heading' : 'text');
}

/** A word in standard form, and the others that it stands for. */
export const spellingsOf = (word: string): string[] => [
  word,
  ...[...SYNONYMS].flatMap(([other, standard]) => (standard === word && other !== 'q' ? other : [])),
];

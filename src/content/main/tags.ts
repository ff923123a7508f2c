import { BLOCK_TAGS, type ElementNode } from '../../dom/index.js';
import { CALLOUT, DISPLAY_MATH, FOOTNOTE } from '../../markdown/index.js';

/** Block-level tags, grouped by what they mean. Those that hold text come first, in order of weight. */
const GROUPS = {
  other: '',
  item: 'li',
  cell: 'td th caption',
  term: 'dt dd summary',
  paragraph: 'p',
  code: `pre ${DISPLAY_MATH}`,
  minorHeading: 'h4 h5 h6',
  h3: 'h3',
  h2: 'h2',
  h1: 'h1',
  main: 'main',
  article: 'article',
  section: 'section',
  nav: 'nav menu search',
  aside: 'aside',
  header: 'header',
  footer: 'footer',
  form: 'form fieldset',
  dialog: 'dialog',
  table: 'table',
  list: 'ul ol dl',
  figure: 'figure figcaption',
  quote: 'blockquote',
  details: 'details',
  note: `${CALLOUT} ${FOOTNOTE}`,
};

type Group = keyof typeof GROUPS;
const NAMES = Object.keys(GROUPS) as Group[];
export const TAG = Object.fromEntries(NAMES.map((name, code) => [name, code])) as Record<Group, number>;
export const TAG_COUNT = NAMES.length;

const CODES = new Map<string, number>([
  ...[...BLOCK_TAGS].map((name) => [name, TAG.other] as const),
  ...NAMES.flatMap((group) => GROUPS[group].split(' ').map((name) => [name, TAG[group]] as const)),
]);

const ROLES = new Map([
  ['main', TAG.main],
  ['article', TAG.article],
  ['navigation', TAG.nav],
  ['search', TAG.nav],
  ['complementary', TAG.aside],
  ['banner', TAG.header],
  ['contentinfo', TAG.footer],
  ['dialog', TAG.dialog],
  ['alertdialog', TAG.dialog],
]);

/** The group of a block-level element, by its role or else its tag. Undefined for an inline element. */
export function tagOf({ name, attributes }: ElementNode): number | undefined {
  const code = CODES.get(name);
  const role = code === undefined ? undefined : attributes.role;
  return role ? (ROLES.get(role) ?? code) : code;
}

export const isHeadingTag = (tag: number): boolean => tag >= TAG.minorHeading && tag <= TAG.h1;

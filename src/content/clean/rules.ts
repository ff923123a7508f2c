import type { DomNode, ElementNode } from '../../dom/index.js';
import { explainBadge, keepLineBreaks } from './boxes.js';
import { recogniseCallout } from './callouts.js';
import { recogniseCode } from './code.js';
import { recogniseControl } from './controls.js';
import { recogniseEmbed } from './embeds.js';
import { recogniseInlineNote } from './footnotes/index.js';
import { dropForeignGallery } from './galleries.js';
import { dropHidden } from './hidden.js';
import { recogniseCross } from './icons.js';
import { recogniseImage } from './images.js';
import { recogniseLayout } from './layout.js';
import { recogniseLink } from './links.js';
import { recogniseList } from './lists.js';
import { recogniseMath, TEX_ATTRIBUTES } from './math.js';
import { recogniseNoscript } from './noscript.js';
import type { Rule, WorkingPage } from './page.js';
import { recogniseCents } from './prices.js';
import { recogniseRole } from './roles.js';
import { recogniseSignature } from './signatures.js';
import { flattenSchema, joinSplitTable, recogniseIconCell } from './tables.js';
import { labelExample, labelVariant, VARIANT_ATTRIBUTES } from './variants.js';

/** A rule, and what an element must have for the rule to be asked. Most elements have none of these. */
interface Entry {
  rule: Rule;
  tags?: string;
  attributes?: string;
  /** Parts of class names, in any case. */
  classes?: string;
  /** What its `style` must mention. */
  style?: RegExp;
}

// The first rule to answer wins.
const RULES: Entry[] = [
  { rule: labelVariant, attributes: VARIANT_ATTRIBUTES.join(' ') },
  { rule: labelExample, classes: 'tooltip' },
  {
    rule: recogniseInlineNote,
    tags: 'd-footnote',
    attributes: 'role hidden',
    style: /display\s*:\s*none|hidden/i,
    classes: 'note tooltip popover popup glossary mfn hid d-none',
  },
  { rule: recogniseCross, tags: 'svg i mat-icon', classes: 'icon material-' },
  {
    rule: dropHidden,
    tags: 'dialog mat-icon md-icon',
    attributes: 'hidden aria-hidden popover',
    style: /display\s*:\s*none|hidden|collapse|-\d{4}|clip|(?:opacity|font-size)\s*:\s*0|transparent|material/i,
    classes: 'hid d-none invisible sr-only for-sr reader material- icon -symbols',
  },
  { rule: dropForeignGallery, classes: 'gallery slideshow carousel' },
  {
    rule: recogniseMath,
    tags: 'script math mjx-container math-renderer',
    attributes: TEX_ATTRIBUTES.join(' '),
    classes: 'math arithmatex katex latex mjx- ltx_ formula equation',
  },
  {
    rule: recogniseCode,
    tags: 'table pre xmp listing plaintext code tt font',
    style: /monospace|courier|consolas|menlo|monaco/i,
    classes: 'redoc-json diagram cm-content code view-lines ace_text fragment enlighter mermaid plantuml graphviz',
  },
  { rule: recogniseSignature, tags: 'table dt', classes: 'signature code-header method-heading memtemplate' },
  {
    rule: recogniseCallout,
    tags: 'blockquote',
    attributes: 'data-callout data-callout-type',
    classes:
      'bg-fd-card admonition callout alert custom-block aside hint notice note tip warning caution important danger info attention remark bug failure question example abstract success',
  },
  { rule: recogniseNoscript, tags: 'noscript noframes' },
  { rule: recogniseImage, tags: 'img amp-img' },
  { rule: recogniseEmbed, tags: 'iframe embed object video audio lite-youtube' },
  { rule: recogniseControl, tags: 'button input select textarea option progress meter svg source area' },
  { rule: recogniseLink, tags: 'a', attributes: 'data-cfemail', classes: 'editsection viewcode' },
  {
    rule: recogniseCents,
    tags: 'sup',
    attributes: 'data-computed-style',
    style: /vertical-align/,
    classes: 'cent fraction dec pence minor sup',
  },
  { rule: flattenSchema, tags: 'table' },
  { rule: joinSplitTable, tags: 'table' },
  { rule: recogniseIconCell, tags: 'td th', attributes: 'role' },
  { rule: recogniseList, tags: 'ul ol', attributes: 'role', style: /mso-list/ },
  {
    rule: keepLineBreaks,
    attributes: 'data-computed-style',
    style: /white-space/i,
    classes: 'pre- prewrap preline break-spaces',
  },
  { rule: explainBadge, classes: 'badge' },
  { rule: recogniseLayout, tags: 'ul', classes: 'column-summary headertitle' },
  {
    rule: recogniseRole,
    attributes: 'role data-as data-computed-style',
    style: /display|font-(?:weight|style)|line-through|vertical-align/,
    classes: 'super subscript align-sub',
  },
];

/** For each word of one kind, the rules that it calls for, as bits. */
function indexBy(kind: 'tags' | 'attributes' | 'classes'): Map<string, number> {
  const index = new Map<string, number>();
  for (const [position, entry] of RULES.entries()) {
    for (const word of entry[kind]?.split(' ') ?? []) index.set(word, (index.get(word) ?? 0) | (1 << position));
  }
  return index;
}

const [BY_TAG, BY_ATTRIBUTE, BY_CLASS] = [indexBy('tags'), indexBy('attributes'), indexBy('classes')];
const BY_STYLE = RULES.map(({ style }) => style);
// The longest word is tried first, and calls for the rules of the words within it too.
const WORDS = [...BY_CLASS.keys()].sort((a, b) => b.length - a.length);
const BY_WORD = new Map(
  WORDS.map((word) => [
    word,
    WORDS.reduce((rules, part) => rules | (word.includes(part) ? (BY_CLASS.get(part) ?? 0) : 0), 0),
  ]),
);
/** Common words that hold one of those, and call for nothing. */
const LOOKALIKES = ['center', 'centre', 'decor', 'supp'];
const CLASS_WORDS = new RegExp([...LOOKALIKES, ...WORDS].join('|'), 'g');

/** The rules whose pattern a text matches, as bits. */
function matching(patterns: (RegExp | undefined)[], text: string): number {
  let rules = 0;
  for (let position = 0; position < patterns.length; position++)
    if (patterns[position]?.test(text)) rules |= 1 << position;
  return rules;
}

const bitOf = (rule: Rule): number => 1 << RULES.findIndex((entry) => entry.rule === rule);
const [HIDING, RESTYLING] = [
  bitOf(dropHidden),
  bitOf(keepLineBreaks) | bitOf(recogniseCode) | bitOf(recogniseCents) | bitOf(recogniseRole),
];

/** The rules that the page's own style sheets call for, on an element that a selector names so. */
const rulesForSelector = (selector: string, { styles }: WorkingPage): number =>
  (styles.hidden.has(selector) ? HIDING : 0) | (styles.restyled.has(selector) ? RESTYLING : 0);

const hasSelectors = ({ styles }: WorkingPage): boolean => styles.hidden.size + styles.restyled.size > 0;

const addRulesOfWord = (rules: number, word: string): number => rules | (BY_WORD.get(word) ?? 0);

function matchClass(names: string, page: WorkingPage): number {
  let rules = 0;
  if (hasSelectors(page)) for (const name of names.split(/\s+/)) rules |= rulesForSelector(`.${name}`, page);
  return names.toLowerCase().match(CLASS_WORDS)?.reduce(addRulesOfWord, rules) ?? rules;
}

function rulesForClass(names: string, page: WorkingPage): number {
  let rules = page.rulesByClass.get(names);
  if (rules === undefined) {
    rules = matchClass(names, page);
    page.rulesByClass.set(names, rules);
  }
  return rules;
}

function rulesForStyle(style: string, { rulesByStyle }: WorkingPage): number {
  const rules = rulesByStyle.get(style) ?? matching(BY_STYLE, style);
  rulesByStyle.set(style, rules);
  return rules;
}

/** What takes an element's place: a node, which may be the element itself, or null for nothing. */
export function applyRules(element: ElementNode, page: WorkingPage): DomNode | null {
  const { attributes } = element;
  let rules = BY_TAG.get(element.name) ?? 0;
  for (const name in attributes) {
    if (name === 'class') rules |= rulesForClass(attributes[name] ?? '', page);
    else if (name === 'style') rules |= rulesForStyle(attributes[name] ?? '', page);
    else if (name !== 'id') rules |= BY_ATTRIBUTE.get(name) ?? 0;
    else if (hasSelectors(page)) rules |= rulesForSelector(`#${attributes.id}`, page);
  }
  if (page.styles.restyled.size > 0 && page.styles.restylesByTag(element)) rules |= RESTYLING;
  for (let position = 0; rules !== 0; position++, rules >>= 1) {
    const result = rules & 1 ? RULES[position]?.rule(element, page) : undefined;
    if (result !== undefined) return result;
  }
  return element;
}

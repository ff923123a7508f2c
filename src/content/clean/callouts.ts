import { squash } from '../../core/index.js';
import {
  classesOf,
  closest,
  createElement,
  type DomNode,
  type ElementNode,
  findOutermost,
  named,
  removeAll,
  textContent,
} from '../../dom/index.js';
import { CALLOUT } from '../../markdown/index.js';
import type { Rule } from './page.js';
import { findNear, hasText, shortText } from './search.js';

const TYPES = new Map(
  Object.entries({
    note: 'note seealso remark',
    info: 'info information',
    tip: 'tip hint success',
    important: 'important',
    warning: 'warning warn attention',
    caution: 'caution',
    danger: 'danger error critical bug failure',
  }).flatMap(([type, words]) => words.split(' ').map((word) => [word, type] as const)),
);

// A class that makes a box a callout by itself, and one that does so together with a type.
const BOX = /^(?:theme-)?(?:admonition|admonitionblock|markdown-alert|starlight-aside|notecard)$/;
const TYPED_BOX =
  /(?:^|[-_])(?:callout|alert|custom-block|hint|notice|aside|admonition|box|panel|message|macro|blockquote-tag)(?:$|[-_]{1,2}([a-z]+)$)/i;
const BARE_TYPE = /^(?:note|tip|warning|caution|important|danger|attention)$/i;
// A box that folds away has only its kind for a class.
const FOLDED_KIND = /^(?:info|question|example|abstract|success|failure|bug)$/;
const PART = /title|heading|header|content|body|icon|text|label|inner|link|list/i;
const TITLE = /title|heading|header|(?:^|\s)icon(?:\s|$)/i;
const MAX_TITLE_LENGTH = 120;

const EMOJI = /^\p{Extended_Pictographic}\ufe0f?$/u;
const ICONS: [RegExp, string][] = [
  [/^[💡✅]/u, 'tip'],
  [/^[⚠🚧]/u, 'warning'],
  [/^[🚫❗⛔🚨]/u, 'danger'],
  [EMOJI, 'note'],
];

/** Some callouts say their kind only by the emoji that opens them. */
function typeByIcon(box: ElementNode): string | undefined {
  const first = /callout/i.test(box.attributes.class ?? '') ? firstFilled(box) : undefined;
  const icon = first?.kind === 'element' ? shortText(first, 3) : undefined;
  return icon ? ICONS.find(([pattern]) => pattern.test(icon))?.[1] : undefined;
}

const BY_COLOUR = new Map(
  Object.entries({ yellow: 'warning', red: 'danger', green: 'tip', blue: 'info', purple: 'important' }),
);

/** Fumadocs and Nextra name a callout's kind only in its colour. */
function colourOf({ attributes: { style = '', class: names = '' } }: ElementNode): string | undefined {
  if (names.startsWith('nextra-callout')) return BY_COLOUR.get(/bg-([a-z]+)/.exec(names)?.[1] ?? '') ?? 'note';
  return /--callout-color:([^,;]+)/.exec(style)?.[1]?.replace(/\W+/g, ' ');
}

function typeOf(element: ElementNode): string | undefined {
  const { attributes } = element;
  const declared =
    attributes['data-callout-type'] ??
    attributes['data-callout'] ??
    attributes['data-type'] ??
    attributes.type ??
    colourOf(element);
  const words = `${declared ?? ''} ${attributes.class ?? ''}`.toLowerCase().split(/[\s_-]+/);
  const types = words.flatMap((word) => TYPES.get(word) ?? []);
  // "note warning" is a warning, and "hint hint-info" is information.
  return (
    types.find((type) => !/^(note|tip|info)$/.test(type)) ??
    types.find((type) => type === 'info') ??
    types[0] ??
    typeByIcon(element)
  );
}

/** Words such as "message" and "panel" name many things, and make a callout only with its type or nothing after. */
function isTypedBox(name: string): boolean {
  const match = TYPED_BOX.exec(name);
  const ending = match?.[1]?.toLowerCase();
  return match !== null && (!ending || TYPES.has(ending) || !/^[-_]?(?:message|panel)/i.test(match[0]));
}

function isCallout(element: ElementNode, type: string | undefined): boolean {
  const { attributes, name } = element;
  if (attributes['data-callout-type'] ?? attributes['data-callout'] ?? colourOf(element)) return true;
  // In a vCard, "note" is a person's biography.
  if (closest(element, (holder) => /\b(?:vcard|h-card)\b/.test(holder.attributes.class ?? ''), 3)) return false;
  const names = classesOf(element).filter((one) => !PART.test(one));
  if (names.some((one) => BOX.test(one))) return true;
  if (name === 'dl' && /^(?:section remark|bug)$/.test(attributes.class ?? '')) return true;
  if (name === 'details' && FOLDED_KIND.test(attributes.class ?? '')) return true;
  if (type === undefined) return false;
  if (typeByIcon(element)) return true;
  if (attributes.role === 'note' || names.some((one) => BARE_TYPE.test(one))) return name !== 'section';
  return names.some((one) => isTypedBox(one) && !/^(?:info|error|success)-?(?:box|panel|message)$/.test(one));
}

const firstFilled = (element: ElementNode): DomNode | undefined => element.children.find((child) => hasText(child));

/** The element that opens the box and is marked as its title. */
function titleOf(box: ElementNode): ElementNode | undefined {
  for (let node = firstFilled(box); node?.kind === 'element'; node = firstFilled(node)) {
    const text = shortText(node, MAX_TITLE_LENGTH);
    if (text === undefined) continue;
    const isTitle =
      /^(summary|dt|th)$/.test(node.name) ||
      TITLE.test(node.attributes.class ?? '') ||
      (colourOf(box) && /font-medium/.test(node.attributes.class ?? '')) ||
      EMOJI.test(text) ||
      TYPES.has(text.toLowerCase().replace(/:$/, ''));
    if (isTitle && node.name !== 'code') return node;
  }
  return undefined;
}

/** AsciiDoc and DocBook set the icon beside the text with a table. */
function withoutFrame(box: ElementNode): DomNode[] {
  const frame = firstFilled(box);
  const isFrame =
    frame?.kind === 'element' &&
    frame.name === 'table' &&
    box.children.every((child) => child === frame || !hasText(child));
  const cells = isFrame ? findOutermost(frame, named('td')).filter((cell) => hasText(cell)) : [];
  return cells.length === 1 ? (cells[0]?.children ?? []) : box.children;
}

/** GitHub's `> [!NOTE]`, left as text by a renderer that does not know it. */
function fromTypedMark(quote: ElementNode): ElementNode | undefined {
  const paragraph = firstFilled(quote);
  const start = paragraph?.kind === 'element' ? firstFilled(paragraph) : paragraph;
  const [mark = '', word = ''] = (start?.kind === 'text' && /^\s*\[!(\w+)\](?= *(?:\n|$))/.exec(start.text)) || [];
  const type = TYPES.get(word.toLowerCase());
  if (!type || start?.kind !== 'text') return undefined;
  start.text = start.text.slice(mark.length);
  return createElement(CALLOUT, { id: quote.attributes.id, type }, quote.children);
}

export const recogniseCallout: Rule = (element) => {
  const { attributes, name } = element;
  if (name === 'blockquote' && !attributes.class) return fromTypedMark(element);
  if (!attributes.class && !attributes['data-callout'] && !attributes['data-callout-type']) return undefined;
  if (!/^(div|aside|blockquote|p|section|details|dl)$/.test(name)) return undefined;
  const declared = typeOf(element);
  if (!isCallout(element, declared) || findNear(element, named('h1')) || !hasText(element)) return undefined;
  // A second box that only wraps the same content is the same callout.
  if (
    element.parent?.name === CALLOUT &&
    element.parent.children.every((child) => child === element || !hasText(child))
  )
    return undefined;

  const heading = titleOf(element);
  const title = heading ? squash(textContent(heading)) : '';
  const titleType = TYPES.get(title.toLowerCase().replace(/:$/, ''));
  if (heading) removeAll([heading]);
  const type = declared ?? titleType ?? 'note';
  const shown = title.toLowerCase().replace(/:$/, '') === type || EMOJI.test(title) ? undefined : title;
  return createElement(
    CALLOUT,
    { id: attributes.id ?? heading?.attributes.id, class: attributes.class, type, title: shown },
    withoutFrame(element),
  );
};

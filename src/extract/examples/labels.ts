import { isBlank, squash } from '../../core/index.js';
import {
  childElements,
  closest,
  type DomNode,
  type ElementNode,
  isElement,
  isHeading,
  named,
  textContent,
  UNREAD_TAGS,
} from '../../dom/index.js';
import { rankedClasses } from '../../select/index.js';
import { looksLikePrice } from '../price/index.js';
import { type Anchor, NAMESAKE_TRUST, type Search } from './anchor.js';
import { leadOf } from './patterns.js';

const MAX_LABEL_LENGTH = 45;
/** How many elements may stand around a value and not around its label. */
const MAX_DEPTH = 5;
/** With this much trust, a text is surely a label. */
export const SURE_LABEL = 8;

/** The text as XPath's normalize-space() gives it, which keeps no-break spaces. */
const normalised = (node: DomNode): string =>
  textContent(node)
    .replace(/[ \t\r\n]+/g, ' ')
    .replace(/^ | $/g, '');

const quote = (text: string): string =>
  !text.includes("'")
    ? `'${text}'`
    : !text.includes('"')
      ? `"${text}"`
      : `concat('${text.replaceAll("'", `',"'",'`)}')`;

const stepOf = (node: DomNode): string =>
  !isElement(node) ? 'text()' : /^[a-z][\w-]*$/.test(node.name) ? node.name : '*';

const hasWords = (node: DomNode): boolean =>
  !(isElement(node) && UNREAD_TAGS.has(node.name)) && /\p{L}/u.test(textContent(node));

const piecesOf = (node: DomNode): number =>
  isElement(node) ? node.children.reduce((sum, child) => sum + piecesOf(child), 0) : Number(hasWords(node));

function looksLikeLabel(node: DomNode): number {
  if (!isElement(node)) return 4;
  if (/^(th|dt|label|legend)$/.test(node.name) || /label|(^|[^a-z])(key|term)\b/i.test(node.attributes.class ?? ''))
    return 8.5;
  const own = isHeading(node) && node.name !== 'h1' ? 6.8 : /^(b|strong|td)$/.test(node.name) ? 6 : 4;
  return Math.max(own, ...childElements(node).filter(hasWords).map(looksLikeLabel));
}

/** How surely a text labels what follows it, rather than being a value itself. */
function trustOf(text: string, looks: number, { isNamesake, isParticular }: Search): number {
  const hasColon = /[:：]\s*$/.test(text);
  const isSentence = text.split(' ').length > 4;
  const trust = (hasColon ? 9 : looks - (/\d/.test(text) ? 2 : 0)) - (isSentence ? 2.5 : 0);
  if (isParticular(text)) return trust - (hasColon && !isSentence ? 1 : 5);
  return isNamesake(text) && !isSentence ? Math.max(trust, 6.5) + NAMESAKE_TRUST : trust;
}

/** A step from a node's parent, or from an earlier sibling, to the node. */
function stepTo(node: DomNode, from?: DomNode): string {
  const siblings = node.parent?.children ?? [];
  const step = stepOf(node);
  const alike = siblings
    .slice(from ? siblings.indexOf(from) + 1 : 0)
    .filter((other) => other.kind === node.kind && stepOf(other) === step);
  return `${step}[${alike.indexOf(node) + 1}]`;
}

/** Tests for a label. The second lets it change its number, as "Author:" does before two names. */
function labelTests(text: string): [test: string, cost: number][] {
  // A divider before a label goes when the label comes first.
  const bare = text.replace(/^[,;|·•]\s*/, '');
  if (bare !== text) return [[`contains(., ${quote(bare)})`, 0]];
  const other = text.replace(/(s?)(\s*:?)$/, (_, plural, end) => (plural ? end : `s${end}`));
  const is = (label: string): string => `normalize-space()=${quote(label)}`;
  return [
    [is(text), 0],
    [`${is(text)} or ${is(other)}`, 0.05],
  ];
}

/** By the label that stands before the value, or before something around it. */
function siblingLabels(start: ElementNode | DomNode, search: Search): Anchor[] {
  let path = '';
  for (
    let node = start, depth = 0;
    node.parent && node !== search.scope && depth < MAX_DEPTH;
    node = node.parent, depth++
  ) {
    const earlier = node.parent.children.slice(0, node.parent.children.indexOf(node));
    const label = earlier.findLast(hasWords);
    if (!label) {
      path = `/${stepTo(node)}${path}`;
      continue;
    }
    const text = normalised(label);
    if (text.length > MAX_LABEL_LENGTH || piecesOf(label) > 2) return [];
    const between = earlier.slice(earlier.indexOf(label) + 1).filter((other) => !isBlank(textContent(other)));
    const next = node.parent.children[earlier.length + 1];
    const isMidSentence =
      !isElement(label) && !/[:：]$/.test(text) && next?.kind === 'text' && /^\s*\p{Ll}+ \p{Ll}/u.test(next.text);
    const trust =
      trustOf(squash(text), looksLikeLabel(label), search) -
      depth * 0.2 -
      between.length * 0.5 -
      (isMidSentence ? 4 : 0);
    // A value that is plain text here may be a link on the next page.
    const step = isElement(node) || between.length > 0 ? stepTo(node, label) : 'node()[normalize-space()][1]';
    return labelTests(text).map(([test, cost]) => ({
      selector: `//${stepOf(label)}[${test}]/following-sibling::${step}${path}`,
      trust: trust - cost,
      kind: 'label',
      label: squash(text),
    }));
  }
  return [];
}

/** By the words that share the value's element, as in "ISBN: 978…" and "320 pages". */
function innerLabels(node: DomNode, value: string, search: Search): Anchor[] {
  const holder = isElement(node) ? node : node.parent;
  const text = normalised(node);
  const at = squash(text).indexOf(value);
  if (!holder || at < 0 || holder === search.scope || holder.name === 'title') return [];
  const unit = /\d$/.test(value)
    ? /^ ?\p{L}{3,}(?!\p{L}| ?:)/u.exec(text.slice(at + value.length))?.[0].replace(/s$/, '')
    : undefined;
  const lead = leadOf(squash(text).slice(0, at)).trim();
  const isMidSentence = !/[:：#]$/.test(lead) && /^( \p{Ll}+){3}/u.test(squash(text).slice(at + value.length));
  return [lead, unit].flatMap((label): Anchor[] => {
    if (
      !label ||
      (/^[A-Z]{3}$/.test(label.trim()) && looksLikePrice(squash(text))) ||
      (label === lead && !/[\p{L}:：#]$/u.test(label))
    )
      return [];
    const part = holder.children.find(
      (child) => (isElement(node) || child === node) && normalised(child).includes(label.trim()),
    );
    if (!part) return [];
    const opens = normalised(part).startsWith(label);
    const test = `${stepOf(part)}[${opens ? 'starts-with' : 'contains'}(normalize-space(), ${quote(label.trim())})]`;
    const selector = isElement(node) ? `//${stepOf(holder)}[${test}]` : `//${stepOf(holder)}/${test}`;
    // An element's child that starts with the label may hold the value too, and then so does each element around it.
    const isWrapper = isElement(part) && squash(normalised(part)).includes(value);
    return isWrapper
      ? []
      : [
          {
            selector,
            trust:
              trustOf(label, opens ? 5.5 : 4.5, search) -
              (isMidSentence && label === lead ? 3 : 0) -
              (isElement(node) ? 0 : 0.3),
            kind: 'label',
            label,
          },
        ];
  });
}

/** By the header above a table's cell. */
function columnLabels(node: DomNode, search: Search): Anchor[] {
  if (!isElement(node) || node.name !== 'td' || !node.parent || search.scope.parent) return [];
  const table = closest(node, named('table'));
  const [head, first] = (table ? childElements(table) : []).flatMap(childElements).filter(named('tr'));
  const header = head && first === node.parent ? childElements(head)[childElements(first).indexOf(node)] : undefined;
  const text = header?.name === 'th' ? normalised(header) : '';
  if (!text || text.length > MAX_LABEL_LENGTH) return [];
  const cell = `//th[normalize-space()=${quote(text)}]`;
  return [
    {
      selector: `${cell}/../following::tr[1]/*[count(${cell}/preceding-sibling::*) + 1]`,
      trust: trustOf(text, 8, search),
      kind: 'label',
      label: text,
    },
  ];
}

/** The nearest named elements around a node. */
function partsAround(node: DomNode, { scope, isParticular }: Search): string[] {
  const parts: string[] = [];
  for (
    let outer = node.parent;
    outer && outer !== scope && outer.name !== 'body' && parts.length < 2;
    outer = outer.parent
  ) {
    const name = rankedClasses(outer).lasting.find((each) => !isParticular(each));
    if (name)
      parts.push(
        `//${stepOf(outer)}[${outer.attributes.class === name ? `@class=${quote(name)}` : `contains(@class, ${quote(name)})`}]`,
      );
  }
  return parts;
}

/** XPath that reaches a node by the words beside it, wherever on the page they stand. */
export function labelledAnchors(node: DomNode, value: string, search: Search): Anchor[] {
  const hasOwnLabel = /[:：]\s*$/.test(squash(textContent(node)).split(value)[0] ?? '');
  // What stands before "ISBN: 978…" is the line above, not its label.
  const anchors = [...(hasOwnLabel ? [] : siblingLabels(node, search)), ...innerLabels(node, value, search)];
  // A label that the page repeats is told from the others by the part that it stands in.
  const parts = anchors.length > 0 ? partsAround(node, search) : [];
  const scoped = parts.flatMap((part, index) =>
    anchors.map((anchor) => ({
      ...anchor,
      part,
      selector: part + anchor.selector,
      trust: anchor.trust - 0.2 - index * 0.1,
    })),
  );
  return [...anchors, ...scoped, ...columnLabels(node, search)];
}

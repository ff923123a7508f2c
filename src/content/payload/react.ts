import { isJsonObject } from '../../core/index.js';
import { type Attributes, createElement, type DomNode, TextNode, textContent } from '../../dom/index.js';
import { createLabel } from '../../markdown/index.js';
import type { Payload } from './payload.js';

const INERT = /^(?:script|style|svg|template|link|meta|title)$/;
const MAX_DEPTH = 100;
/** Rows can refer to each other many times over. */
const MAX_VALUES = 50_000;

function attributesOf(props: Record<string, unknown>): Attributes {
  const isPlain = ([name, value]: [string, unknown]): boolean =>
    name !== 'children' &&
    (value === true || typeof value === 'number' || (typeof value === 'string' && value[0] !== '$'));
  return Object.fromEntries(
    Object.entries(props)
      .filter(isPlain)
      .map(([name, value]) => [name === 'className' ? 'class' : name.toLowerCase(), String(value)]),
  );
}

const isCodeOfLines = (node: DomNode | undefined): boolean =>
  node?.kind === 'element' &&
  node.name === 'code' &&
  node.children.some((line) => line.kind === 'element' || line.text.includes('\n'));

/** A component's own markup is in a script. Its props and children tell enough of what it is. */
function standIn(attributes: Attributes, children: DomNode[], payload: Payload): DomNode[] {
  const { href, src, title = attributes.label ?? attributes.value } = attributes;
  if (href) return [createElement('a', { href: payload.address(href) }, children)];
  if (src) return [createElement('img', attributes)];
  const content =
    children.length === 1 && isCodeOfLines(children[0]) ? [createElement('pre', attributes, children)] : children;
  if (!title) return content;
  return title === content.map(textContent).join('') ? [] : [createLabel([title]), createElement('div', {}, content)];
}

/** The nodes that a tree of React elements in the payload describes. */
export function toNodes(tree: unknown, payload: Payload, budget = { values: MAX_VALUES }, depth = 0): DomNode[] {
  const value = payload.follow(tree);
  if (depth > MAX_DEPTH || budget.values-- <= 0) return [];
  if (typeof value === 'number') return [new TextNode(String(value))];
  // A dollar sign opens a value that is not text, unless it is doubled.
  if (typeof value === 'string') return /^\$(?!\$)/.test(value) ? [] : [new TextNode(value.replace(/^\$/, ''))];
  if (!Array.isArray(value)) return [];
  const [mark, type, , props] = value;
  if (mark !== '$' || typeof type !== 'string' || !isJsonObject(props))
    return value.flatMap((child) => toNodes(child, payload, budget, depth + 1));
  if (INERT.test(type)) return [];
  const children = toNodes(props.children, payload, budget, depth + 1);
  return /^[a-z][a-z\d-]*$/.test(type)
    ? [createElement(type, attributesOf(props), children)]
    : standIn(attributesOf(props), children, payload);
}

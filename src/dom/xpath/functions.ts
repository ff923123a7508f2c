import type { QueryNode } from '../query.js';
import { closest, find, isElement } from '../walk.js';
import { inDocumentOrder, rootOf } from './order.js';
import { asBoolean, asNumber, asString, type Expression, type Focus, stringValue, type XPathValue } from './values.js';

interface XPathFunction {
  type: Expression['type'];
  /** The fewest and the most arguments. A function that takes none or one is given the current node for none. */
  arity: [number, number];
  takesNodes?: boolean;
  call(values: XPathValue[], focus: Focus): XPathValue;
}

const NAMESPACES = {
  html: 'http://www.w3.org/1999/xhtml',
  svg: 'http://www.w3.org/2000/svg',
  math: 'http://www.w3.org/1998/Math/MathML',
};

const ofStrings = (
  type: Expression['type'],
  arity: [number, number],
  call: (...texts: string[]) => XPathValue,
): XPathFunction => ({
  type,
  arity,
  call: (values) => call(...values.map(asString)),
});
const ofNumber = (call: (value: number) => number, least = 1): XPathFunction => ({
  type: 'number',
  arity: [least, 1],
  call: ([value = '']) => call(asNumber(value)),
});
const ofNodes = (type: Expression['type'], least: number, call: (nodes: QueryNode[]) => XPathValue): XPathFunction => ({
  type,
  arity: [least, 1],
  takesNodes: true,
  call: ([nodes]) => call(nodes as QueryNode[]),
});
const ofFocus = (type: Expression['type'], call: (focus: Focus) => XPathValue): XPathFunction => ({
  type,
  arity: [0, 0],
  call: (_values, focus) => call(focus),
});

const nameOf = ([node]: QueryNode[]): string => (node && 'name' in node && node.name[0] !== '#' ? node.name : '');
const wordsOf = (text: string): string[] => text.match(/[^ \t\r\n]+/g) ?? [];

function substring([text = '', start = 1, length]: XPathValue[]): string {
  const first = Math.round(asNumber(start));
  const end = length === undefined ? Infinity : first + Math.round(asNumber(length));
  return [...asString(text)].filter((_sign, index) => index + 1 >= first && index + 1 < end).join('');
}

function translate(text: string, from: string, to: string): string {
  const [sources, targets] = [[...from], [...to]];
  return [...text].map((sign) => (sources.includes(sign) ? (targets[sources.indexOf(sign)] ?? '') : sign)).join('');
}

function byId([value = '']: XPathValue[], { node }: Focus): QueryNode[] {
  const root = rootOf(node);
  const ids = (Array.isArray(value) ? value.map(stringValue) : [asString(value)]).flatMap(wordsOf);
  return isElement(root)
    ? inDocumentOrder(ids.flatMap((id) => find(root, ({ attributes }) => attributes.id === id) ?? []))
    : [];
}

function isLanguage([value = '']: XPathValue[], { node }: Focus): boolean {
  const holder = closest(
    node.kind === 'element' ? node : node.parent,
    ({ attributes }) => attributes.lang !== undefined,
  );
  return `${holder?.attributes.lang}-`.toLowerCase().startsWith(`${asString(value).toLowerCase()}-`);
}

/** The core library of XPath 1.0. */
export const FUNCTIONS = new Map<string, XPathFunction>(
  Object.entries({
    last: ofFocus('number', ({ size }) => size),
    position: ofFocus('number', ({ position }) => position),
    true: ofFocus('boolean', () => true),
    false: ofFocus('boolean', () => false),
    count: ofNodes('number', 1, (nodes) => nodes.length),
    sum: ofNodes('number', 1, (nodes) => nodes.reduce((sum, node) => sum + asNumber([node]), 0)),
    name: ofNodes('string', 0, nameOf),
    'local-name': ofNodes('string', 0, nameOf),
    'namespace-uri': ofNodes('string', 0, ([node]) =>
      node?.kind === 'element' && node.parent ? NAMESPACES[node.namespace] : '',
    ),
    id: { type: 'nodes', arity: [1, 1], call: byId },
    lang: { type: 'boolean', arity: [1, 1], call: isLanguage },
    string: ofStrings('string', [0, 1], (text) => text),
    concat: ofStrings('string', [2, Infinity], (...texts) => texts.join('')),
    'starts-with': ofStrings('boolean', [2, 2], (text, part) => text.startsWith(part)),
    contains: ofStrings('boolean', [2, 2], (text, part) => text.includes(part)),
    'substring-before': ofStrings('string', [2, 2], (text, part) => text.slice(0, Math.max(0, text.indexOf(part)))),
    'substring-after': ofStrings('string', [2, 2], (text, part) =>
      text.includes(part) ? text.slice(text.indexOf(part) + part.length) : '',
    ),
    substring: { type: 'string', arity: [2, 3], call: substring },
    'string-length': ofStrings('number', [0, 1], (text) => [...text].length),
    'normalize-space': ofStrings('string', [0, 1], (text) => wordsOf(text).join(' ')),
    translate: ofStrings('string', [3, 3], translate),
    boolean: { type: 'boolean', arity: [1, 1], call: ([value = '']) => asBoolean(value) },
    not: { type: 'boolean', arity: [1, 1], call: ([value = '']) => !asBoolean(value) },
    number: ofNumber((value) => value, 0),
    floor: ofNumber(Math.floor),
    ceiling: ofNumber(Math.ceil),
    round: ofNumber(Math.round),
  } satisfies Record<string, XPathFunction>),
);

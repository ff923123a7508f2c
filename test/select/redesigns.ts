import { readFileSync } from 'node:fs';
import {
  append,
  createElement,
  type ElementNode,
  findAll,
  outerHtml,
  parseHtml,
  removeAll,
  walk,
} from '../../src/dom/index.js';
import { nodeOf, Page } from '../../src/select/index.js';

export const NAMES = ['recipe', 'house', 'news', 'event'];
export const FURTHER_NAMES = ['hotel', 'forum', 'stock', 'plans', 'book', 'car', 'package', 'weather'];
export const fixture = (name) => readFileSync(`test/fixtures/redesigns/${name}.html`, 'utf8');

/** Parses a fixture, and takes its `data-is` marks out of the tree. */
export function marked(html) {
  const root = parseHtml(html);
  const nodes = new Map<string, ElementNode>();
  for (const node of findAll(root, ({ attributes }) => 'data-is' in attributes)) {
    nodes.set(node.attributes['data-is'], node);
    node.attributes = Object.fromEntries(Object.entries(node.attributes).filter(([name]) => name !== 'data-is'));
  }
  const page = new Page(html, {}, root);
  const elements = new Map(page.css('*').map((one) => [nodeOf(one), one]));
  const element = (name) => elements.get(nodes.get(name));
  return { page, names: [...nodes.keys()], element };
}

const hash = (text) =>
  `_${[...text].reduce((sum, sign) => (sum * 31 + sign.charCodeAt(0)) % 0xffffff, 7).toString(16)}`;

const CHANGES = {
  /** Only the marked elements change: they lose their classes and ids, and a span becomes another tag. */
  renamed(element) {
    if (!element.attributes['data-is']) return;
    const { id, ...attributes } = element.attributes;
    element.attributes = { ...attributes, class: 'fresh' };
    if (element.name === 'span') element.name = 'em';
  },
  hashed(element) {
    const { id, ...attributes } = element.attributes;
    element.attributes = { ...attributes, ...(attributes.class && { class: attributes.class.replace(/\S+/g, hash) }) };
  },
  wrapped(element) {
    if (
      !/^(div|li|section|article|form)$/.test(element.name) ||
      element.children.length < 2 ||
      element.attributes['data-is']
    )
      return;
    const wrapper = createElement('div', { class: '_w' }, element.children);
    element.children = [];
    append(element, wrapper);
  },
  reordered(element) {
    if (/^(ul|ol|tbody)$/.test(element.name) && !outerHtml(element).includes('</th><th>')) element.children.reverse();
  },
  revalued(element) {
    for (const child of element.children)
      if (child.kind === 'text' && /^[^a-z]*$|^\d+ \w+$/i.test(child.text))
        child.text = child.text.replace(/[1-8]/g, (digit) => `${+digit + 1}`);
  },
};

/** Redesigns a page mechanically. The element marked `without` is removed. */
export function redesign(html, changes, without?) {
  const root = parseHtml(html);
  removeAll(findAll(root, ({ attributes }) => without && attributes['data-is'] === without));
  const elements = [];
  walk(root, (element) => void elements.push(element));
  for (const change of changes) elements.forEach(CHANGES[change]);
  return outerHtml(root);
}

/** Relocates each marked element of one page in another. */
export function outcomes(beforeHtml, afterHtml, only?) {
  const [before, after] = [marked(beforeHtml), marked(afterHtml)];
  return (only ? [only] : before.names).map((name) => {
    const found = after.page.relocate(JSON.parse(JSON.stringify(before.element(name).fingerprint())))?.element;
    return { name, outcome: found === after.element(name) ? 'right' : found ? 'wrong' : 'missed', found };
  });
}

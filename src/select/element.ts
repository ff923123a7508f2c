import type { Json } from '../core/index.js';
import {
  attributeOf,
  childElements,
  closest,
  compileSelector,
  type ElementNode,
  innerHtml,
  outerHtml,
  type QueryNode,
  readableText,
  textContent,
} from '../dom/index.js';
import { selectAdaptively } from './adaptive/select.js';
import type { Adaptive } from './adaptive/store.js';
import { type Filter, findInnermost, findMatching, type TextOptions, textTest } from './find.js';
import { uniqueSelector } from './generate.js';
import { cssQuery, xpathQuery } from './queries.js';
import { type Fingerprint, fingerprintOf } from './relocate/index.js';
import { Selection } from './selection.js';
import { similarTo } from './similar.js';
import type { Tree } from './tree.js';
import { jsonIn, matchesIn } from './values.js';

export interface QueryOptions {
  /** Remember the matches, and heal the selector when it stops matching. */
  adaptive?: Adaptive;
}

/** The parsed node behind an Element. The tree's shape is no part of the public API. */
export let nodeOf: (element: Element) => QueryNode;

/** The tree behind a Page or an Element, for the code that builds on it. */
export let treeOf: (element: Element) => Tree;

/** An element of a page, or a text or attribute that a query selected. One node is always the same object. */
export class Element {
  readonly #tree: Tree;
  readonly #node: QueryNode;

  static {
    nodeOf = (element) => element.#node;
    treeOf = (element) => element.#tree;
  }

  constructor(tree: Tree, node: QueryNode) {
    this.#tree = tree;
    this.#node = node;
  }

  /** The tag's name, or `#text`, `#attribute`, `#comment` or `#document`. */
  get tag(): string {
    return this.#node.kind === 'element' ? this.#node.name : `#${this.#node.kind}`;
  }

  get attributes(): Record<string, string | undefined> {
    return this.#node.kind === 'element' ? { ...this.#node.attributes } : {};
  }

  attr(name: string): string | undefined {
    return this.#node.kind === 'element' ? attributeOf(this.#node, name) : undefined;
  }

  /** All its text on one line, without the scripts and styles inside it. */
  get text(): string {
    return this.#node.kind === 'element' ? readableText(this.#node) : this.#node.text.trim();
  }

  /** Its text as written, white space and all. */
  get rawText(): string {
    return this.#node.kind === 'element' ? textContent(this.#node) : this.#node.text;
  }

  get html(): string {
    return this.#node.kind === 'attribute' ? this.#node.text : outerHtml(this.#node);
  }

  get innerHtml(): string {
    return this.#node.kind === 'element' ? innerHtml(this.#node) : '';
  }

  /** What a reader sees of it, as Markdown with absolute links. */
  get markdown(): string {
    return this.#node.kind === 'element' ? this.#tree.markdownOf(this.#node) : this.text;
  }

  /** The HTML of an element, or a selected text or attribute. */
  get(): string {
    return this.#node.kind === 'element' ? this.html : this.#node.text;
  }

  /** Each match in its text, or each group when the pattern has any. */
  re(pattern: RegExp | string): string[] {
    return matchesIn(this.text, pattern);
  }

  reFirst(pattern: RegExp | string): string | undefined {
    return this.re(pattern)[0];
  }

  json(): Json {
    return jsonIn(this.rawText, `The text of <${this.tag}>`);
  }

  css(selector: string, options?: QueryOptions): Selection {
    const query = cssQuery(selector);
    return this.#adapt(selector, this.#node.kind === 'element' ? query(this.#node) : [], options);
  }

  xpath(expression: string, options?: QueryOptions): Selection {
    return this.#adapt(expression, xpathQuery(expression)(this.#node), options);
  }

  /** Finds by tag, attributes and text: `findAll('a')`, `findAll({ tag: 'a', attributes: { href: /pdf$/ } })`. */
  findAll(filter: string | Filter): Selection {
    return this.#below((scope) => findMatching(scope, typeof filter === 'string' ? { tag: filter } : filter));
  }

  find(filter: string | Filter): Element | undefined {
    return this.findAll(filter).first;
  }

  /** The innermost elements with this text, in any case, or in whose text a pattern matches. */
  findByText(text: string | RegExp, options?: TextOptions): Selection {
    return this.#below((scope) => findInnermost(scope, textTest(text, options)));
  }

  /** The other elements that play the same part, such as the other cards of a list. */
  findSimilar(): Selection {
    return this.#below((node) => similarTo(node).filter((other) => other !== node));
  }

  get parent(): Element | undefined {
    const { parent } = this.#node;
    return parent?.parent ? this.#tree.wrap(parent) : undefined;
  }

  /** Nearest first. */
  get ancestors(): Selection {
    const { parent } = this;
    return Selection.holding(parent ? [parent, ...parent.ancestors] : []);
  }

  get children(): Selection {
    return this.#below(childElements);
  }

  get siblings(): Selection {
    return this.parent?.children.filter((other) => other !== this) ?? new Selection();
  }

  get next(): Element | undefined {
    return this.xpath('following-sibling::*[1]').first;
  }

  get previous(): Element | undefined {
    return this.xpath('preceding-sibling::*[1]').first;
  }

  /** Itself or its nearest ancestor that matches. */
  closest(selector: string): Element | undefined {
    const matches = compileSelector(selector);
    const found = closest(this.#owner, (node) => node.parent !== null && matches(node));
    return found && this.#tree.wrap(found);
  }

  /** A short CSS selector for this element alone, from the names least likely to change. */
  get selector(): string {
    return uniqueSelector(this.#owner);
  }

  fingerprint(): Fingerprint {
    return fingerprintOf(this.#owner);
  }

  toJSON(): string {
    return this.get();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const shown = this.get().replace(/\s+/g, ' ');
    const brief = shown.length > 100 ? `${shown.slice(0, 99)}…` : shown;
    return this.#node.kind === 'element' ? brief : JSON.stringify(brief);
  }

  /** The element itself, or the one that a text or attribute belongs to. */
  get #owner(): ElementNode {
    return this.#node.kind === 'element' ? this.#node : (this.#node.parent ?? this.#tree.root);
  }

  #select(nodes: QueryNode[]): Selection {
    return Selection.holding(nodes.map((node) => this.#tree.wrap(node)));
  }

  /** A page's own setting covers only the queries made on the page: inside one item, finding nothing is normal. */
  #adapt(selector: string, results: QueryNode[], options: QueryOptions | undefined): Selection {
    const memory = this.#tree.memory(options?.adaptive ?? (this.#node === this.#tree.root ? undefined : false));
    return this.#select(memory ? selectAdaptively(memory, selector, this.#owner, results) : results);
  }

  #below(search: (scope: ElementNode) => QueryNode[]): Selection {
    return this.#select(this.#node.kind === 'element' ? search(this.#node) : []);
  }
}

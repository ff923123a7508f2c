import { cleanPage, type Resolve, resolverOf, type Survey, surveyPage } from '../content/index.js';
import { ElementNode, type QueryNode } from '../dom/index.js';
import { toMarkdown } from '../markdown/index.js';
import { type Healing, Memory } from './adaptive/memory.js';
import type { Adaptive } from './adaptive/store.js';
import { Element } from './element.js';

/** A parsed page, and what all its Elements share. */
export class Tree {
  readonly healed: Healing[] = [];
  readonly #elements = new Map<QueryNode, Element>();
  #survey: Survey | undefined;
  #resolve: Resolve | undefined;

  constructor(
    readonly root: ElementNode,
    readonly url?: string,
    private readonly adaptive?: Adaptive,
  ) {}

  /** Undefined unless the query or the page asks for it. */
  memory(adaptive = this.adaptive): Memory | undefined {
    return adaptive ? new Memory(adaptive, this.root, this.url, (healing) => this.healed.push(healing)) : undefined;
  }

  get survey(): Survey {
    this.#survey ??= surveyPage(this.root);
    return this.#survey;
  }

  get resolve(): Resolve {
    this.#resolve ??= resolverOf(this.survey, this.url);
    return this.#resolve;
  }

  wrap(node: QueryNode): Element {
    return this.#elements.get(node) ?? this.adopt(node, new Element(this, node));
  }

  adopt(node: QueryNode, element: Element): Element {
    this.#elements.set(node, element);
    return element;
  }

  markdownOf(node: ElementNode): string {
    const isWhole = !node.parent?.parent || node.name === 'body';
    // A stand-in body, which does not take the node from its parent.
    const body = isWhole ? this.survey.body : Object.assign(new ElementNode('body'), { children: [node] });
    return toMarkdown(cleanPage({ ...this.survey, body }, { url: this.url, resolve: this.resolve }).root);
  }
}

import { convertTree } from '../content/index.js';
import type { Attempt, Document, Json } from '../core/index.js';
import { type ElementNode, parseHtml } from '../dom/index.js';
import type { Healing } from './adaptive/memory.js';
import type { Adaptive } from './adaptive/store.js';
import { Element } from './element.js';
import { type Fingerprint, relocate } from './relocate/index.js';
import { Tree } from './tree.js';
import { jsonIn } from './values.js';

export interface ParseOptions {
  /** The page's address. Relative links start from it. */
  url?: string;
  /** Have the page's selectors remember their matches, and heal when they stop matching. */
  adaptive?: Adaptive;
}

/** How a page was fetched. */
export interface Origin extends ParseOptions {
  status?: number;
  headers?: Record<string, string | string[] | undefined>;
  attempts?: Attempt[];
}

/** A whole page. It can be queried like any element. */
export class Page extends Element {
  readonly #tree: Tree;
  /** After redirects. Empty for HTML that was parsed without a URL. */
  readonly url: string;
  readonly status: number | undefined;
  readonly headers: NonNullable<Origin['headers']>;
  readonly attempts: Attempt[];

  constructor(
    /** The source, decoded. */
    readonly body: string,
    { url, status, headers = {}, attempts = [], adaptive }: Origin,
    root: ElementNode = parseHtml(body),
  ) {
    const tree = new Tree(root, url, adaptive);
    super(tree, root);
    tree.adopt(root, this);
    this.#tree = tree;
    this.url = url ?? '';
    this.status = status;
    this.headers = headers;
    this.attempts = attempts;
  }

  /** The adaptive selectors that have had to be replaced on this page. */
  get healed(): Healing[] {
    return this.#tree.healed;
  }

  /** Makes an address from the page absolute. Gives undefined for one that leads nowhere, such as `javascript:`. */
  resolve(reference: string | undefined): string | undefined {
    return this.#tree.resolve(reference);
  }

  override json(): Json {
    return jsonIn(this.body, this.url || 'The page');
  }

  /** The main content as Markdown, with metadata and links, as `convert` gives them. */
  toDocument(): Document {
    const document = convertTree(this.#tree.root, { url: this.#tree.url });
    return { ...document, status: this.status, attempts: this.attempts };
  }

  /** Finds an element again after a redesign. Gives null when it is gone, or when the choice is unclear. */
  relocate(fingerprint: Fingerprint): { element: Element; score: number } | null {
    const found = relocate(this.#tree.root, fingerprint);
    return found ? { element: this.#tree.wrap(found.node), score: found.score } : null;
  }
}

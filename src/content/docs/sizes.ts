import type { ElementNode } from '../../dom/index.js';

interface Size {
  text: number;
  linked: number;
}

/** How much text each element of a tree holds, and how much of it is in links. */
export class Sizes {
  readonly #sizes = new Map<ElementNode, Size>();

  constructor(root: ElementNode) {
    this.#measure(root);
  }

  text(element: ElementNode): number {
    return this.#sizes.get(element)?.text ?? 0;
  }

  prose(element: ElementNode): number {
    return this.text(element) - (this.#sizes.get(element)?.linked ?? 0);
  }

  linkShare(element: ElementNode): number {
    return 1 - this.prose(element) / (this.text(element) || 1);
  }

  #measure(element: ElementNode): Size {
    const size = { text: 0, linked: 0 };
    for (const child of element.children) {
      const part = child.kind === 'element' ? this.#measure(child) : { text: child.text.trim().length, linked: 0 };
      size.text += part.text;
      size.linked += element.name === 'a' ? part.text : part.linked;
    }
    this.#sizes.set(element, size);
    return size;
  }
}

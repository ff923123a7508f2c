import { childElements, type ElementNode } from '../../dom/index.js';

/** Finds an element's neighbours in constant time. It remembers each parent's children as it first saw them. */
export class Siblings {
  readonly #places = new Map<ElementNode, { siblings: ElementNode[]; index: number }>();

  /** The element `offset` places after this one, or before it when negative. */
  at(element: ElementNode, offset: number): ElementNode | undefined {
    if (!this.#places.has(element) && element.parent) {
      const siblings = childElements(element.parent);
      siblings.forEach((sibling, index) => void this.#places.set(sibling, { siblings, index }));
    }
    const place = this.#places.get(element);
    return place?.siblings[place.index + offset];
  }
}

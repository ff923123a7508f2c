import { isBlank } from '../../core/index.js';
import { childElements, type DomNode, type ElementNode } from '../../dom/index.js';

type Places<Node> = Map<DomNode, { siblings: Node[]; index: number }>;

function neighbour<Node extends DomNode>(
  places: Places<Node>,
  node: DomNode,
  offset: number,
  list: (parent: ElementNode) => Node[],
): Node | undefined {
  if (!places.has(node) && node.parent) {
    const siblings = list(node.parent);
    siblings.forEach((sibling, index) => void places.set(sibling, { siblings, index }));
  }
  const place = places.get(node);
  return place?.siblings[place.index + offset];
}

const filledChildren = ({ children }: ElementNode): DomNode[] =>
  children.filter((child) => child.kind === 'element' || !isBlank(child.text));

/** Finds an element's neighbours in constant time. It remembers each parent's children as it first saw them. */
export class Siblings {
  readonly #elements: Places<ElementNode> = new Map();
  readonly #nodes: Places<DomNode> = new Map();

  /** For a parent whose children have been replaced. */
  forget({ children }: ElementNode): void {
    for (const child of children) for (const places of [this.#elements, this.#nodes]) places.delete(child);
  }

  /** The element `offset` places after this one, or before it when negative. */
  at(element: ElementNode, offset: number): ElementNode | undefined {
    return neighbour(this.#elements, element, offset, childElements);
  }

  /** The same, but text that is not blank counts too. */
  nodeAt(element: ElementNode, offset: number): DomNode | undefined {
    return neighbour(this.#nodes, element, offset, filledChildren);
  }
}

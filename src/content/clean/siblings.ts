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

const FEW_CHILDREN = 16;

function stepFrom(children: DomNode[], place: number, offset: number): DomNode | undefined {
  let at = place;
  for (let left = Math.abs(offset); left > 0; ) {
    at += Math.sign(offset);
    const node = at >= 0 && at < children.length ? children[at] : undefined;
    if (!node) return undefined;
    if (node.kind === 'element' || !isBlank(node.text)) left--;
  }
  return children[at];
}

/** Finds an element's neighbours in constant time. It remembers a long row of children as it first saw it. */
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
    const few = element.parent?.children ?? [];
    const place = few.length <= FEW_CHILDREN ? few.indexOf(element) : -1;
    if (place >= 0) return stepFrom(few, place, offset);
    return neighbour(this.#nodes, element, offset, filledChildren);
  }
}

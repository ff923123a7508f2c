import type { DomNode } from '../nodes.js';
import { attributeNodesOf, type QueryNode } from '../query.js';

/** Every node of a tree in document order. `end` is the place after a node's last descendant. */
export interface Order {
  nodes: DomNode[];
  places: Map<DomNode, { start: number; end: number; index: number }>;
}

const orders = new WeakMap<QueryNode, Order>();

export function rootOf(node: QueryNode): DomNode {
  let root = node.kind === 'attribute' ? node.parent : node;
  while (root.parent) root = root.parent;
  return root;
}

export function orderOf(node: QueryNode): Order {
  const root = rootOf(node);
  const known = orders.get(root);
  if (known) return known;
  const order: Order = { nodes: [], places: new Map() };
  function add(current: DomNode, index: number): void {
    const start = order.nodes.push(current) - 1;
    if (current.kind === 'element') current.children.forEach(add);
    order.places.set(current, { start, end: order.nodes.length, index });
  }
  add(root, 0);
  orders.set(root, order);
  return order;
}

/** Sorts nodes of one tree, and drops repeats. */
export function inDocumentOrder(nodes: QueryNode[]): QueryNode[] {
  if (!nodes[0] || nodes.length === 1) return nodes;
  const { places } = orderOf(nodes[0]);
  const rank = (node: QueryNode): number =>
    node.kind === 'attribute'
      ? rank(node.parent) + 1 - 1 / (attributeNodesOf(node.parent).indexOf(node) + 2)
      : (places.get(node)?.start ?? 0);
  const ranked = [...new Set(nodes)].map((node) => ({ node, rank: rank(node) }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ node }) => node);
}

import type { DomNode } from '../nodes.js';
import { attributeNodesOf, type QueryNode } from '../query.js';
import { inDocumentOrder, orderOf } from './order.js';
import { asBoolean, type Expression } from './values.js';

/** Offers the nodes along an axis, nearest first, until `take` returns true. */
type Axis = (node: QueryNode, take: (node: QueryNode) => boolean) => unknown;

const childrenOf = (node: QueryNode | null): DomNode[] => (node?.kind === 'element' ? node.children : []);
const descendant: Axis = (node, take) => childrenOf(node).some((child) => take(child) || descendant(child, take));
const ancestor: Axis = ({ parent }, take) => parent && (take(parent) || ancestor(parent, take));
const placeOf = (node: DomNode) => orderOf(node).places.get(node) ?? { start: 0, end: 0, index: 0 };

function scan(nodes: DomNode[], from: number, direction: 1 | -1, take: (node: DomNode) => boolean): void {
  for (let at = from, node = nodes[at]; node && !take(node); node = nodes[at]) at += direction;
}

const siblings =
  (direction: 1 | -1): Axis =>
  (node, take) =>
    node.kind !== 'attribute' && scan(childrenOf(node.parent), placeOf(node).index + direction, direction, take);

export const AXES = new Map<string, Axis>([
  ['self', (node, take) => take(node)],
  ['child', (node, take) => childrenOf(node).some(take)],
  ['parent', ({ parent }, take) => parent && take(parent)],
  ['attribute', (node, take) => node.kind === 'element' && attributeNodesOf(node).some(take)],
  ['namespace', () => undefined],
  ['descendant', descendant],
  ['descendant-or-self', (node, take) => take(node) || descendant(node, take)],
  ['ancestor', ancestor],
  ['ancestor-or-self', (node, take) => take(node) || ancestor(node, take)],
  ['following-sibling', siblings(1)],
  ['preceding-sibling', siblings(-1)],
  [
    'following',
    (node, take) =>
      scan(
        orderOf(node).nodes,
        node.kind === 'attribute' ? placeOf(node.parent).start + 1 : placeOf(node).end,
        1,
        take,
      ),
  ],
  [
    'preceding',
    (node, take) => {
      const { nodes, places } = orderOf(node);
      const { start } = placeOf(node.kind === 'attribute' ? node.parent : node);
      scan(nodes, start - 1, -1, (other) => (places.get(other)?.end ?? 0) <= start && take(other));
    },
  ],
]);

export interface Step {
  axis: string;
  test: (node: QueryNode) => boolean;
  predicates: Expression[];
}

export function applyPredicates(start: QueryNode[], predicates: Expression[]): QueryNode[] {
  let nodes = start;
  for (const { evaluate } of predicates) {
    const size = nodes.length;
    nodes = nodes.filter((node, index) => {
      const value = evaluate({ node, position: index + 1, size });
      return typeof value === 'number' ? value === index + 1 : asBoolean(value);
    });
  }
  return nodes;
}

export function applyStep(from: QueryNode[], { axis, test, predicates }: Step): QueryNode[] {
  const along = AXES.get(axis);
  // `following-sibling::td[1]` need not look past the first.
  const enough = predicates[0]?.constant ?? Infinity;
  const found = new Set<QueryNode>();
  for (const start of from) {
    const nodes: QueryNode[] = [];
    along?.(start, (node) => test(node) && nodes.push(node) >= enough);
    for (const node of applyPredicates(nodes, predicates)) found.add(node);
  }
  if (from.length > 1 && !/^(self|attribute)$/.test(axis)) return inDocumentOrder([...found]);
  return /^(ancestor|preceding)/.test(axis) ? [...found].reverse() : [...found];
}

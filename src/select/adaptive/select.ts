import type { ElementNode, QueryNode } from '../../dom/index.js';
import { cssQuery } from '../queries.js';
import type { Memory } from './memory.js';

/** The elements behind a query's results, and the ending that leads from them to those results. */
export function ownersOf(results: QueryNode[]): { owners: ElementNode[]; ending: string } {
  const [first] = results;
  const owners = new Set(results.flatMap((node) => (node.kind === 'element' ? node : (node.parent ?? []))));
  const ending = first?.kind === 'attribute' ? `::attr(${first.name})` : first?.kind === 'text' ? '::text' : '';
  return { owners: [...owners].filter(({ parent }) => parent), ending };
}

/** Remembers what a selector matched, or heals it when that is nothing. */
export function selectAdaptively(
  memory: Memory,
  selector: string,
  scope: ElementNode,
  results: QueryNode[],
): QueryNode[] {
  if (results.length > 0) {
    const deep = /^([^,]+)\s::text\s*$/.exec(selector)?.[1];
    const { owners, ending } = ownersOf(deep ? cssQuery(deep)(scope) : results);
    memory.remember(selector, owners, deep ? ' ::text' : ending);
    return results;
  }
  const healed = memory.heal(selector, selector, [scope]);
  return healed ? cssQuery(healed)(scope) : [];
}

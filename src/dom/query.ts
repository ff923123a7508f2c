import { attributeOf, compileChecked, parseSelector } from './css.js';
import type { Alternative } from './css-syntax.js';
import type { DomNode, ElementNode } from './nodes.js';

/** An attribute, as the result of a query. */
export interface AttributeNode {
  readonly kind: 'attribute';
  readonly parent: ElementNode;
  readonly name: string;
  readonly text: string;
}
export type QueryNode = DomNode | AttributeNode;

/** Finds nodes from a starting element, in document order. */
export type Query = (scope: ElementNode) => QueryNode[];

const attributeNodes = new WeakMap<ElementNode, AttributeNode[]>();

/** The same objects on every call, so that they can be compared. */
export function attributeNodesOf(parent: ElementNode): AttributeNode[] {
  let nodes = attributeNodes.get(parent);
  if (!nodes) {
    nodes = Object.entries(parent.attributes).map(([name, text = '']) => ({ kind: 'attribute', parent, name, text }));
    attributeNodes.set(parent, nodes);
  }
  return nodes;
}

interface Matcher extends Pick<Alternative, 'projection'> {
  matches(element: ElementNode): boolean;
}

function toMatcher({ css, projection }: Alternative): (scope: ElementNode) => Matcher {
  if (css === '') return (scope) => ({ projection, matches: (element) => element === scope });
  // `div ::attr(id)` means the div's descendants.
  const whole = projection?.kind === 'attribute' && /\s$/.test(css) ? `${css}*` : css;
  const anchored = /^[>+~]/.test(whole) ? `:scope ${whole}` : whole;
  const shared = anchored.includes(':scope') ? undefined : compileChecked(anchored);
  return (scope) => {
    const test = shared ?? compileChecked(anchored, scope.parent ? scope : undefined);
    return { projection, matches: (element) => (element !== scope || !shared) && test(element) };
  };
}

function collect(element: ElementNode, matchers: Matcher[], takesAllText: boolean, found: QueryNode[]): void {
  let [takesSelf, takesText, isDeep] = [false, takesAllText, takesAllText];
  let attributes: Set<string> | undefined;
  for (const { matches, projection } of matchers) {
    if (!matches(element)) continue;
    if (!projection) takesSelf = true;
    else if (projection.kind === 'text') [takesText, isDeep] = [true, isDeep || projection.isDeep];
    else if (attributeOf(element, projection.name) !== undefined)
      attributes = (attributes ?? new Set()).add(projection.name.toLowerCase());
  }
  if (takesSelf && element.parent) found.push(element);
  if (attributes) found.push(...attributeNodesOf(element).filter(({ name }) => attributes.has(name.toLowerCase())));
  for (const child of element.children) {
    if (child.kind === 'element') collect(child, matchers, isDeep, found);
    else if (takesText && child.kind === 'text') found.push(child);
  }
}

/** Compiles CSS that may end in `::text` or `::attr(name)`, and may start with a combinator such as `>`. */
export function compileCssQuery(selector: string): Query {
  const alternatives = parseSelector(selector);
  const factories = alternatives.map(toMatcher);
  const looksSideways = alternatives.some(({ css }) => /^(:scope\s*)?[+~]/.test(css));
  return (scope) => {
    const found: QueryNode[] = [];
    collect(
      (looksSideways && scope.parent) || scope,
      factories.map((factory) => factory(scope)),
      false,
      found,
    );
    return found;
  };
}

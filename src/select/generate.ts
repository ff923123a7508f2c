import {
  childElements,
  classesOf,
  closest,
  compileCssQuery,
  type ElementNode,
  escapeCssName,
  isElement,
} from '../dom/index.js';

const NAMING_ATTRIBUTES = ['data-testid', 'data-test', 'data-qa', 'itemprop', 'name', 'property', 'rel', 'role'];
const STATE =
  /^(is-|has-|js-)|(^|[-_])(active|selected|open|hover|focus|first|last|odd|even|hidden|visible|loaded|lazy\w*)$/i;
const UTILITY =
  /[:[/!]|^-?(m|p)[trblxyse]?-|^(w|h|d|bg|col|row|gap|text|font|flex|grid|items|justify|align|border|rounded|shadow|float|space|leading|overflow|min|max)(-|$)|^(block|inline|relative|absolute|clearfix|group)$/;

/** Whether a class or id was made by a build tool or from a record's number, and so will not last. */
const isGenerated = (name: string): boolean =>
  /^(css|sc|jsx|svelte|emotion|ng|astro)-|^_|\d{3}|\d[a-z]+\d|[a-z]\d+[a-z]|__[\w-]{0,4}[A-Z\d][\w-]{0,5}$|[-_]\d+$|^:/.test(
    name,
  ) ||
  (/^[a-zA-Z]{5,8}$/.test(name) && /[A-Z].?[A-Z]/.test(name)) ||
  (/[a-z][A-Z]{2}|[A-Z]{2}[a-z]+[A-Z]{2}/.test(name) && /\d|^\w{16}/.test(name));

/** An element's classes, those most likely to outlast a redesign first. */
export function rankedClasses(node: ElementNode): { lasting: string[]; others: string[] } {
  const classes = classesOf(node).filter((name) => !STATE.test(name));
  const lasting = classes.filter((name) => !isGenerated(name) && !UTILITY.test(name));
  return { lasting, others: classes.filter((name) => !lasting.includes(name)) };
}

const tagOf = (node: ElementNode): string => escapeCssName(node.name.toLowerCase());
const quoted = (value: string): string => `"${value.replace(/["\\]/g, '\\$&')}"`;

/** Ways to name one element, the most stable first. Fragile classes are offered only when asked for. */
function namesOf(node: ElementNode, withFragile: boolean): string[] {
  const { attributes } = node;
  const tag = tagOf(node);
  const { lasting, others } = rankedClasses(node);
  const classes = [...lasting.slice(0, 4), ...(withFragile ? others.slice(0, 6) : [])].map(escapeCssName);
  return [
    ...(attributes.id && !isGenerated(attributes.id) ? [`#${escapeCssName(attributes.id)}`] : []),
    ...NAMING_ATTRIBUTES.flatMap((name) => {
      const value = attributes[name];
      return value && /^[^\n\r\f]{1,40}$/.test(value) && !isGenerated(value) ? `${tag}[${name}=${quoted(value)}]` : [];
    }),
    ...(/^(h1|main|title|body|html)$/.test(tag) ? [tag] : []),
    ...classes.map((name) => `${tag}.${name}`),
    ...(classes.length > 1 ? [`${tag}.${classes.join('.')}`] : []),
    tag,
  ];
}

/** Selectors that match `node` and perhaps others, short and stable ones first. */
export function* selectorsFor(node: ElementNode, scope: ElementNode, withFragile = false): Generator<string> {
  const own = namesOf(node, withFragile);
  yield* own;
  if (node.parent === scope && scope.parent) yield* own.map((name) => `:scope > ${name}`);
  for (
    let outer = node.parent, steps = 0;
    outer?.parent && outer !== scope && steps < 6;
    outer = outer.parent, steps++
  ) {
    const combinator = outer === node.parent ? ' > ' : ' ';
    for (const name of namesOf(outer, withFragile).slice(0, 4))
      yield* own.slice(-4).map((inner) => name + combinator + inner);
  }
}

export function positionStep(node: ElementNode): string {
  const same = node.parent ? childElements(node.parent).filter(({ name }) => name === node.name) : [];
  const [lasting] = rankedClasses(node).lasting;
  if (lasting && same.filter((other) => classesOf(other).includes(lasting)).length === 1)
    return `${tagOf(node)}.${escapeCssName(lasting)}`;
  return same.length > 1 ? `${tagOf(node)}:nth-of-type(${same.indexOf(node) + 1})` : tagOf(node);
}

export const selectElements = (scope: ElementNode, selector: string): ElementNode[] =>
  compileCssQuery(selector)(scope).filter((node) => node.kind !== 'attribute' && isElement(node));

export const documentOf = (node: ElementNode): ElementNode => closest(node, ({ parent }) => !parent) ?? node;

/** Whether `inner` is below `outer`. */
export const holds = (outer: ElementNode, inner: ElementNode): boolean =>
  closest(inner.parent, (node) => node === outer) !== undefined;

/** A short selector that matches only `node` below `scope`. It counts positions only when no name will do. */
export function uniqueSelector(node: ElementNode, scope: ElementNode = documentOf(node)): string {
  if (node === scope || !node.parent) return scope.parent ? ':scope' : ':root';
  if (!node.parent.parent) return ':root';
  for (const selector of selectorsFor(node, scope)) {
    const matches = selectElements(scope, selector);
    if (matches.length === 1 && matches[0] === node) return selector;
  }
  return `${uniqueSelector(node.parent, scope)} > ${positionStep(node)}`;
}

/** A selector for all of `nodes`, with as little else as can be. */
export function commonSelector(nodes: ElementNode[], scope: ElementNode): string | undefined {
  const [first] = nodes;
  if (!first) return undefined;
  let best: { selector: string; count: number } | undefined;
  const shared = closest(first.parent, (outer) => nodes.every((node) => holds(outer, node)));
  function* candidates(node: ElementNode): Generator<string> {
    yield* selectorsFor(node, scope);
    yield* selectorsFor(node, scope, true);
    if (!shared || (shared !== scope && !holds(scope, shared))) return;
    let between = '';
    for (let outer = node.parent; outer && outer !== shared; outer = outer.parent)
      between = `${tagOf(outer)} > ${between}`;
    const anchor = uniqueSelector(shared, scope);
    yield* namesOf(node, true).map((name) => `${anchor} > ${between}${name}`);
    yield `${anchor} > ${between}${positionStep(node)}`;
  }
  for (const selector of new Set(candidates(first))) {
    const matches = new Set(selectElements(scope, selector));
    if (!nodes.every((node) => matches.has(node)) || matches.size >= (best?.count ?? Infinity)) continue;
    best = { selector, count: matches.size };
    if (matches.size === nodes.length) break;
  }
  return best?.selector;
}

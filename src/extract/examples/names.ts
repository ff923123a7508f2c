import { type ElementNode, find, isHeading, named } from '../../dom/index.js';
import { positionStep, selectorsFor } from '../../select/index.js';
import { type Anchor, NAMESAKE_TRUST, type Search } from './anchor.js';

const IS_NAMED = /[#.[]|^h1$/;
/** These stand for something even without a class. */
const TELLING_TAG = /^(h[2-6]|time|title|address|caption|figcaption|img|cite|blockquote)$/;

const MAX_PATHS = 3;

const namesIn = (selector: string): string => selector.replace(/(^|[ >])[a-z]+\d?|\[[\w-]+=|:[\w-]+/g, ' ');

function trustOf(selector: string, { isNamesake, isParticular }: Search): number {
  const [, outer = '', combinator, own = selector] = /^(\S+) (> )?(\S+)$/.exec(selector.replace(/"[^"]*"/g, '')) ?? [];
  const isOuterNamed = IS_NAMED.test(outer) || outer === ':scope';
  const ownTrust = /^h1\b/.test(own)
    ? 9
    : /#|\[(?!role|rel)/.test(own)
      ? 7
      : IS_NAMED.test(own)
        ? 6.5
        : TELLING_TAG.test(own)
          ? 4.5
          : 2.5;
  const trust = !outer
    ? ownTrust
    : Math.max(ownTrust - (isOuterNamed ? 0.5 : 1), isOuterNamed ? (combinator ? 5 : 4.5) : 0);
  const names = namesIn(selector);
  // An id made from the page's own title is on no other page.
  const isOwn = names.split(/[\s#.]+/).some((name) => isParticular(name));
  return (
    trust +
    (isNamesake(IS_NAMED.test(own) && outer ? namesIn(selector.slice(selector.lastIndexOf(' '))) : names)
      ? NAMESAKE_TRUST
      : 0) -
    (isOwn ? 4 : 0)
  );
}

/** Paths that count their way down to an element: from the nearest named elements around it, then from the top. */
function positionsOf(element: ElementNode, scope: ElementNode): string[] {
  const paths: string[] = [];
  let path = positionStep(element);
  for (let outer = element.parent; outer?.parent && outer !== scope; outer = outer.parent) {
    const [name = ''] = selectorsFor(outer, scope);
    if (IS_NAMED.test(name) && paths.length < MAX_PATHS) paths.push(`${name} > ${path}`);
    path = `${positionStep(outer)} > ${path}`;
  }
  return [...paths, scope.parent ? `:scope > ${path}` : path];
}

/** Without an `<h1>`, a page's own heading has whatever rank the page has in its book. */
function headlineAnchors(element: ElementNode, scope: ElementNode): Anchor[] {
  if (scope.parent || find(scope, isHeading) !== element || find(scope, named('h1'))) return [];
  return [{ selector: 'h1, h2, h3, h4, h5, h6', trust: 6.8, kind: 'name', isFirst: true }];
}

/** CSS that reaches an element by its names or, failing those, by its position. */
export function namedAnchors(element: ElementNode, search: Search): Anchor[] {
  const { scope } = search;
  if (element === scope) return [{ selector: '', trust: 4, kind: 'name' }];
  const lasting = new Set(selectorsFor(element, scope));
  const byName = [...new Set([...lasting, ...selectorsFor(element, scope, true)])].map(
    (selector): Anchor => ({
      selector,
      trust: trustOf(selector, search) - (lasting.has(selector) ? 0 : 2),
      kind: 'name',
    }),
  );
  const positions = positionsOf(element, scope).map(
    (selector, index): Anchor => ({ selector, trust: (scope.parent ? 3 : 1.5) - index * 0.1, kind: 'position' }),
  );
  return [...byName, ...headlineAnchors(element, scope), ...positions.filter(({ selector }) => !lasting.has(selector))];
}

import { usageError } from '../../core/index.js';
import type { ElementNode } from '../../dom/index.js';
import { documentOf, holds } from '../generate.js';
import { type Fingerprint, takeFingerprint } from './fingerprint.js';
import { Layout } from './layout.js';
import { type Found, findAlike, findSame } from './search.js';

export type { Fingerprint } from './fingerprint.js';

export interface Relocated {
  node: ElementNode;
  score: number;
}

const layouts = new WeakMap<ElementNode, Layout>();

function layoutOf(node: ElementNode): Layout {
  const tree = documentOf(node);
  const layout = layouts.get(tree) ?? new Layout(tree);
  layouts.set(tree, layout);
  return layout;
}

const toRelocated = (found: Found | undefined): Relocated | undefined =>
  found && { node: found.spot.node, score: found.score };

export function fingerprintOf(node: ElementNode): Fingerprint {
  const layout = layoutOf(node);
  const spot = layout.spots.find((other) => other.node === node);
  if (!spot) throw usageError('Only an element of a page has a fingerprint.');
  return takeFingerprint(layout, spot);
}

export const relocate = (tree: ElementNode, fingerprint: Fingerprint): Relocated | undefined =>
  toRelocated(findSame(layoutOf(tree), fingerprint));

/** Looks below `scope` for an element that plays the fingerprint's part, whatever it now says. */
export function relocateAlike(scope: ElementNode, fingerprint: Fingerprint): Relocated | undefined {
  const layout = layoutOf(scope);
  const spots = scope.parent ? layout.spots.filter(({ node }) => holds(scope, node)) : undefined;
  return toRelocated(findAlike(layout, fingerprint, spots));
}

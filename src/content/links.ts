import { type Link, squash } from '../core/index.js';
import type { DomNode, ElementNode } from '../dom/index.js';
import { isBlock } from '../markdown/index.js';
import type { Resolve } from './urls.js';

function labelOf(node: DomNode): string {
  if (node.kind !== 'element') return node.kind === 'text' ? node.text : '';
  if (node.name === 'script' || node.name === 'style' || node.name === 'svg') return '';
  let text = '';
  const { children } = node;
  for (let at = 0; at < children.length; at++) text += labelOf(children[at] as DomNode);
  return isBlock(node) || node.name === 'br' ? ` ${text} ` : text;
}

/** Every address that the page links to, once each and in order. */
export function collectLinks(anchors: ElementNode[], resolve: Resolve): Link[] {
  const links = new Map<string, Link>();
  for (let at = 0; at < anchors.length; at++) {
    const anchor = anchors[at] as ElementNode;
    const { attributes } = anchor;
    const { href } = attributes;
    const url = href === '#' ? undefined : resolve(href ?? attributes.src);
    if (url && !links.get(url)?.text)
      links.set(url, {
        url,
        text: squash(labelOf(anchor)) || squash(attributes['aria-label'] ?? attributes.title ?? ''),
      });
  }
  return [...links.values()];
}

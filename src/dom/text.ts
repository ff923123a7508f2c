import type { DomNode } from './nodes.js';
import { BLOCK_TAGS, nameSet } from './tags.js';

/** Elements whose text is not for reading. */
export const UNREAD_TAGS = nameSet('script style template');

function spaced(node: DomNode): string {
  if (node.kind !== 'element') return node.kind === 'text' ? node.text : '';
  if (UNREAD_TAGS.has(node.name)) return '';
  let text = '';
  const { children } = node;
  for (let at = 0; at < children.length; at++) text += spaced(children[at] as DomNode);
  return BLOCK_TAGS.has(node.name) || node.name === 'br' || node.name === 'option' ? ` ${text} ` : text;
}

/** A node's text on one line: blocks are set apart by a space, and the scripts and styles inside it are left out. */
export function readableText(node: DomNode): string {
  const text = node.kind === 'element' ? node.children.map(spaced).join('') : spaced(node);
  return text.replace(/\s+/g, ' ').trim();
}

import { closest, hasClass } from '../../../dom/index.js';
import { outermost, type SitePage } from '../page.js';
import type { Reading } from '../reading.js';
import { conversationOf, titleOf, turnIn } from './turns.js';

/** Only the side that a bubble stands on tells who speaks. */
export function readPage(page: SitePage): Reading | undefined {
  const turns = outermost(page.tree, '.message-bubble').map((bubble) => {
    const row = closest(bubble.parent, (one) => hasClass(one, 'items-end') || hasClass(one, 'items-start'));
    return turnIn(row !== undefined && hasClass(row, 'items-end'), bubble);
  });
  return conversationOf('Grok', titleOf(page, 'Grok'), turns);
}

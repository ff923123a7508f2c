import { first, outermost, type SitePage, textAt } from '../page.js';
import type { Reading } from '../reading.js';
import { conversationOf, titleOf, turnIn } from './turns.js';

export function readPage(page: SitePage): Reading | undefined {
  const turns = outermost(page.tree, 'user-query, model-response, response-container').map((turn) => {
    const isUser = turn.name === 'user-query';
    // A response may open with the model's thoughts, in the same markup.
    const body = isUser
      ? first(turn, '.query-text')
      : (first(turn, '.model-response-text') ?? outermost(turn, '.markdown').at(-1));
    return turnIn(isUser, body ?? turn);
  });
  return conversationOf('Gemini', textAt(page.tree, '.share-title-section h1') ?? titleOf(page, 'Gemini'), turns);
}

import { estimateTokens, narrow } from '../../content/index.js';
import {
  type Document,
  LIMITS,
  mapInOrder,
  option,
  SitesiftError,
  throwIfAborted,
  toFailure,
  usageError,
} from '../../core/index.js';
import { searchWeb, type WebHit } from '../../discover/index.js';
import { Reader } from '../../read/index.js';
import type { Run } from '../operation.js';
import type { SearchInput, SearchResult } from './definition.js';

/** A page that fits is given whole. A search engine may have matched it by words that it does not have. */
function fitted(page: Document, { query, maxTokens }: SearchInput): string {
  if (estimateTokens(page.markdown) <= maxTokens) return page.markdown;
  try {
    const { markdown, omitted = [] } = narrow(page, { query, maxTokens });
    const isTold = omitted.length === 0 || markdown.includes('\n> Cut to ');
    return isTold ? markdown : `${markdown}\n\n> [!note]\n> The page has more. These sections best match the query.`;
  } catch {
    return narrow(page, { maxTokens }).markdown;
  }
}

export const run: Run<SearchInput, SearchResult> = async (input, context) => {
  if (input.dir) throw usageError(`${option('web')} takes no folder. Put a query of several words in quotes.`);
  const hits = await searchWeb(input.query, input);
  if (hits.length === 0) throw new SitesiftError('NO_MATCH', 'The search server found nothing. Try other words.');
  // Strangers chose these addresses.
  const reader = input.read ? new Reader({ ...input, cache: 'use', publicOnly: true }) : undefined;
  let failed = 0;

  async function resultOf({ url, title, snippet, score }: WebHit): Promise<SearchResult> {
    const page = await reader?.read({ url }).catch((error) => {
      throwIfAborted(context.signal);
      failed++;
      context.fail(toFailure(url, error), error);
    });
    return { file: '', url, heading: title, text: page ? fitted(page, input) : snippet, score, line: 0 };
  }

  try {
    for await (const result of mapInOrder(hits, LIMITS.requestsPerHost, resultOf)) {
      const shown = `==> ${result.heading} | ${result.url}\n\n${result.text}\n\n`;
      await context.emit(result, input.json ? `${JSON.stringify(result)}\n` : shown);
    }
  } finally {
    await reader?.close();
  }
  if (failed === 0) return { status: 'done' };
  return { status: 'partial', summary: `${failed} of ${hits.length} could not be read, and show only their snippets.` };
};

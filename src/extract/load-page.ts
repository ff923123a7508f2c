import type { Quality } from '../core/index.js';
import { OpenedPage, type PageRequest, type RawPage, type Reader, sourceOf } from '../read/index.js';
import { type Adaptive, type AsyncAdaptiveStore, adaptiveFor } from '../select/index.js';
import { type DataPage, pageOf } from './page.js';

export interface LoadOptions {
  adaptive?: Adaptive | AsyncAdaptiveStore;
  /** Says that a page holds what is wanted, so that no higher tier is tried however thin it looks. */
  isEnough?: (page: DataPage) => boolean;
}

/** Fetches through the tiers. An error status is a page too; a wall that remains is not. */
export async function loadPage(
  reader: Pick<Reader, 'load'>,
  request: PageRequest,
  { adaptive, isEnough }: LoadOptions,
): Promise<{ page: DataPage; response: RawPage }> {
  const open = async (response: RawPage) => {
    const opened = new OpenedPage(sourceOf(response));
    const { status, headers } = response;
    const store = await adaptiveFor(adaptive, opened.url);
    return { isHtml: opened.requireText() === 'html', page: pageOf(opened, { status, headers, adaptive: store }) };
  };
  // Posting again at another tier could do the deed twice.
  const canEscalate = /^(GET|HEAD)$/.test(request.method ?? 'GET');
  const { page: response, result } = await reader.load(
    request,
    async (answer): Promise<{ page: DataPage; quality?: Quality }> => {
      const { page, isHtml } = await open(answer);
      return { page, quality: isHtml && canEscalate && !isEnough?.(page) ? page.toDocument().quality : undefined };
    },
  );
  const { page } = result ?? (await open(response));
  page.attempts.push(...response.attempts);
  return { page, response };
}

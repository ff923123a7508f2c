import type { Document, Json } from '../../core/index.js';
import { documentOutput, type Handler, type PageOptions } from '../../crawl/index.js';
import type { RawPage } from '../../read/index.js';
import { negotiation } from './mirror.worker.js';

/** A detached crawl may be collected as JSON lines or as a mirror, so its pages come ready for the one, and whole. */
export interface DetachedPage {
  document: Document;
  response: RawPage;
  /** That of the request which got it. */
  data?: Json;
}

export const handle: Handler<DetachedPage, PageOptions> = async (page, options) => {
  const again = negotiation(page);
  if (again) return { again };
  const document = await page.document(options);
  const { 'set-cookie': _, ...headers } = page.response.headers;
  const response = { ...page.response, headers };
  return { ...documentOutput(page, document), result: { document, response, data: page.request.data } };
};

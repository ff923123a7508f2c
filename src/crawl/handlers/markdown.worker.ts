import type { Document } from '../../core/index.js';
import type { PageOptions } from '../documents.js';
import type { Handler } from './handler.js';
import { documentOutput } from './output.js';

/** Turns each page into its Document, and follows its links. */
export const handle: Handler<Document, PageOptions> = async (page, options) => {
  const document = await page.document(options);
  return { ...documentOutput(page, document), result: document };
};

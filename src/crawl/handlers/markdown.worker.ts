import type { Document } from '../../core/index.js';
import type { PageOptions } from '../documents.js';
import { convertAndSketch, type Sketched } from '../sketches.js';
import type { Handler } from './handler.js';
import { documentOutput } from './output.js';

/** Turns each page into its Document, and follows its links. */
export const handle: Handler<Document & { sketched?: Sketched }, PageOptions> = async (page, options) => {
  const [document, sketched] = await convertAndSketch(page, options);
  return { ...documentOutput(page, document), result: sketched ? { ...document, sketched } : document };
};

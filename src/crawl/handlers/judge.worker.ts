import type { Handler } from './handler.js';

/** Says only how good a page is, so that a tier can be picked for a handler that runs elsewhere. */
export const handle: Handler = async (page) => ({ quality: page.tree && (await page.document()).quality });

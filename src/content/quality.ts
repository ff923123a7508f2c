import type { Quality } from '../core/index.js';

/** How far the result can be trusted to be the page's real content. */
export function assessQuality(markdown: string): Quality {
  return markdown.trim() ? { score: 100, issues: [] } : { score: 0, issues: ['empty'] };
}

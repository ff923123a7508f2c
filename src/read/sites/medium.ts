import { readableText } from '../../dom/index.js';
import { outermost, type SitePage } from './page.js';
import type { Reading } from './reading.js';

/** The general path reads a story well, but keeps the hint that stands with each picture for screen readers. */
export function readPage({ tree, source, markdown, isWalled }: SitePage): Reading | undefined {
  if (isWalled) return undefined;
  const hints = new Set(outermost(tree, 'figure [role="button"] > span').map(readableText));
  return {
    markdown: markdown
      .split('\n\n')
      .filter((block) => !hints.has(block))
      .join('\n\n'),
    hasOwnTitle: true,
    missing: source.includes('"isLockedPreviewOnly":true') ? ['The rest of this story is for members.'] : [],
  };
}

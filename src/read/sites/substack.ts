import type { SitePage } from './page.js';
import type { Reading } from './reading.js';

/** The general path reads a post well, but cannot tell that a long preview stops short. */
export function readPage({ markdown, isWalled }: SitePage): Reading | undefined {
  return isWalled
    ? undefined
    : { markdown, hasOwnTitle: true, missing: ['The rest of this post is for paying subscribers.'] };
}

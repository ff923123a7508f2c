import { isProse } from '../content/index.js';
import type { Passage } from './passages.js';

/** Why a page that holds the words of a question is seldom its answer. */
export type Kind = 'generated' | 'history' | 'deprecated' | 'ordinary';

/** A list of changes mentions every feature and explains none. */
export const isHistory = (title: string): boolean =>
  /release[ _-]?(?:note|log|history)|\breleases\b|\brelease \d|change[ _-]?log|^changes$|what.?s[ _-]new/i.test(title);
const HISTORY_FILE = /(?:^|\/)(?:releases?|relnotes|whatsnew|new[_-]features[^/]*|history|news|changes)(?:\/|\.md$)/i;

/** Source listings, indexes, and the whole site on one page, as documentation generators name them. */
const GENERATED_FILE =
  /(?:^|\/)(?:_modules\/|_sources\/|src-html\/|(?:genindex[^/]*|[a-z]+-modindex|bookindex|index-all|sitemap|all|print|[^/]+_8[a-z]+_source|[^/]+\.rs)\.md$)/;
const GENERATED_TITLE = /^Source code for |\bSource File$|^(?:Alphabetical |General |Module )?Index$|^Site ?map$/i;

const DEPRECATED =
  /^[\s>*_]*(?:\[!\w+\][\s>*_]*)?(?:Stability: \d - )?(?:Deprecated|Obsolete)\b|\bThis (?:\w+ ){1,2}(?:is|has been) (?:now )?(?:deprecated|obsolete)\b/im;
const OPENING_BLOCKS = 5;

/** Whether a passage starts by saying that its subject is deprecated. A later note is about a detail. */
export function isDeprecated({ blocks, opens }: Passage): boolean {
  const firstProse = blocks.findIndex(isProse);
  const opening = blocks.slice(0, Math.min(OPENING_BLOCKS, firstProse < 0 ? Infinity : firstProse + 2));
  return opens && opening.some(({ text }) => DEPRECATED.test(text.slice(0, 300).replace(/<a [^>]*><\/a>/g, '')));
}

/** `file` is the page's path within its folder, with `/`. */
export function kindOf(file: string, title: string, [first]: Passage[]): Kind {
  if (GENERATED_FILE.test(file) || (GENERATED_TITLE.test(title) && !/(?:^|\/)index\.md$/.test(file)))
    return 'generated';
  if (isHistory(title) || HISTORY_FILE.test(file)) return 'history';
  return first && first.names.length === 0 && isDeprecated(first) ? 'deprecated' : 'ordinary';
}

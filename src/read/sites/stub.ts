import { USABLE_SCORE } from '../../content/index.js';
import { type Document, tryParseUrl } from '../../core/index.js';
import { type ReaderOptions, readersFor } from './registry.js';

const SCORE = 20;
/** A page that says more is likely to be the post, in markup that its reader no longer knows. */
const MOST_WORDS = 300;

/**
 * Some sites answer with a wall, a question about cookies or an empty frame, in words that change too often to be known.
 * The address tells instead: it names a post, and the site's reader has found none. `options.url` is the one asked for.
 */
export function markStub(document: Document, options: ReaderOptions): Document {
  const { url, attempts, metadata, quality } = document;
  const isRead = attempts.some(({ reader, outcome }) => reader && outcome === 'ok');
  const [landed, asked] = [url, options.url ?? ''].map((one) => tryParseUrl(one)?.hostname);
  const isConsent = landed !== asked && landed?.startsWith('consent.');
  const hasKnownCause = quality.issues.some((issue) => issue !== 'app-shell') && quality.score < USABLE_SCORE;
  if (isRead || hasKnownCause) return document;
  const isStub = isConsent || (metadata.wordCount <= MOST_WORDS && readersFor(options).some((one) => one.showsStubs));
  return isStub ? { ...document, quality: { score: SCORE, issues: ['stub'] } } : document;
}

import type { Json } from '../core/index.js';
import type { Handler } from '../crawl/index.js';
import { pageOf } from '../extract/index.js';
import { isSafeMethod } from '../net/index.js';
import type { RawPage } from '../read/index.js';
import { sha256 } from '../store/index.js';
import { modeFrom, type Recipe } from './modes/recipe.js';

export interface ExtractOptions {
  /** Without one, the mode depends on what the starter has learnt, or on a model. */
  recipe?: Recipe;
  isCrawl: boolean;
  /** Adaptive selectors need the starter's store. */
  isAdaptive: boolean;
}

/** What a worker makes of a page. */
export interface Extracted {
  response: RawPage;
  found?: Json;
}

function orNothing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    // The starter then tries, and reports the fault as a local run does.
    return undefined;
  }
}

/** Picks the tier, finds the links and does a mode's work, all from one fetch. */
export const handle: Handler<Extracted, ExtractOptions> = async (crawled, { recipe, isCrawl, isAdaptive }) => {
  const { response, request, tree } = crawled;
  if (isCrawl && !tree) return { skip: 'not HTML' };
  const kind = orNothing(() => crawled.requireText());
  if (!kind) return { result: { response } };
  const mode = recipe && modeFrom(recipe);
  const page = pageOf(crawled, { status: response.status, headers: response.headers });
  // Posting again at another tier could do the deed twice.
  const mayBeThin = kind === 'html' && isSafeMethod(request.method) && !mode?.isEnough?.(page);
  return {
    result: { response, found: isAdaptive ? undefined : orNothing(() => mode?.find?.(page)) },
    quality: mayBeThin ? (await crawled.document()).quality : undefined,
    ...(isCrawl && { links: crawled.links(), fingerprint: sha256(crawled.text) }),
  };
};

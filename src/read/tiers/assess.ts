import { USABLE_SCORE } from '../../content/index.js';
import { codeOf, type Quality } from '../../core/index.js';
import { type Decision, decide, mayChallenge } from './decide.js';
import type { Judge, RawPage } from './messages.js';
import { isHtml, qualityOf } from './walls.js';

export interface Examiner<T> {
  /** Absent when only the status counts. */
  examine?: (page: RawPage) => Promise<T>;
  judge?: Judge<T>;
  minQuality?: number;
  isRoute: boolean;
  hasStorage: boolean;
}

/** One tier's page, and what was made of it. */
export interface Assessment<T> extends Decision {
  page: RawPage;
  result?: T;
  /** Why there is no result. */
  error?: unknown;
  /** Its score if it could be given for want of a better one, and otherwise 0. */
  worth: number;
}

const SCRIPT = /<script[\s>]|<meta[^>]{1,100}http-equiv=.?refresh/i;

const hasScripts = (page: RawPage): boolean =>
  isHtml(page) && SCRIPT.test(Buffer.from(page.body.buffer, page.body.byteOffset, page.body.length).toString('latin1'));

async function look<T extends { quality?: Quality }>(
  page: RawPage,
  { examine }: Examiner<T>,
): Promise<{ result?: T; quality?: Quality; error?: unknown }> {
  if (page.status >= 300) return { quality: mayChallenge(page.status) ? await qualityOf(page) : undefined };
  try {
    const result = await examine?.(page);
    return { result, quality: result?.quality };
  } catch (error) {
    // A selector finds nothing in a shell, but may once it is rendered.
    if (codeOf(error) === 'NO_MATCH') return { error, quality: await qualityOf(page) };
    throw error;
  }
}

export async function assess<T extends { quality?: Quality }>(
  page: RawPage,
  examiner: Examiner<T>,
): Promise<Assessment<T>> {
  const { judge, minQuality = USABLE_SCORE, isRoute, hasStorage } = examiner;
  const { result, quality, error } = await look(page, examiner);
  const score = quality?.score ?? 100;
  const isPlainlyGood =
    page.status < 300 && score >= minQuality && !isRoute && !quality?.issues.includes('text-in-scripts');
  const evidence = {
    tier: page.tier,
    status: page.status,
    quality,
    isRoute,
    hasStorage,
    hasScripts: !isPlainlyGood && hasScripts(page),
  };
  let decision = decide(evidence, minQuality);
  // A judge may cost a call to a model, so it sees only what has passed.
  if (decision.outcome === 'ok' && result && judge)
    decision = decide({ ...evidence, rejection: await judge(result, page) }, minQuality);
  return { ...decision, page, result, error, worth: result && score >= USABLE_SCORE ? score : 0 };
}

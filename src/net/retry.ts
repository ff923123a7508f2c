import type { HttpResponse } from './messages.js';

const TRANSIENT_STATUSES = new Set([408, 425, 429, 500, 502, 503, 504]);
const FIRST_DELAY_MS = 400;
const LONGEST_DELAY_MS = 20_000;

export const isTransientStatus = (status: number): boolean => TRANSIENT_STATUSES.has(status);

/** Doubles with each retry, and varies so that parallel requests do not come back together. */
export const backOffMs = (retry: number): number =>
  Math.min(LONGEST_DELAY_MS, FIRST_DELAY_MS * 2 ** retry) * (0.75 + Math.random() / 2);

/** The wait that a `Retry-After` header asks for, in seconds or as a date. */
export function retryAfterMs(header: string | undefined, now = Date.now()): number | undefined {
  if (!header) return undefined;
  const wait = /^\s*\d+(\.\d+)?\s*$/.test(header) ? Number(header) * 1000 : Date.parse(header) - now;
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

export const isSafeMethod = (method = 'GET'): boolean => /^(GET|HEAD)$/i.test(method);

/** After how long to ask again, if at all, and for how long to hold back all requests to an overloaded host. */
export function judgeAnswer(
  { status, headers }: Pick<HttpResponse, 'status' | 'headers'>,
  method: string | undefined,
  retry: number,
  longestMs: number,
): { waitMs?: number; pauseMs?: number } {
  // Cloudflare marks its challenges, which no retry will pass.
  if (!isTransientStatus(status) || headers['cf-mitigated']) return {};
  const isOverloaded = status === 429 || status === 503;
  const askedMs = isOverloaded ? retryAfterMs(headers['retry-after']) : undefined;
  const isTooLong = (askedMs ?? 0) > longestMs;
  const ms = isTooLong || askedMs === undefined ? backOffMs(retry) : askedMs;
  return {
    waitMs: !isTooLong && (isSafeMethod(method) || status === 429) ? ms : undefined,
    pauseMs: isOverloaded ? ms : undefined,
  };
}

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

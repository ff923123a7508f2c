/** Defaults that bound the work one page can cause. docs/errors.md says how to raise each. */
export const LIMITS = {
  bodyBytes: 32 * 1024 * 1024,
  mediaBytes: 100 * 1024 * 1024,
  /** The results of a crawl that may wait in Redis. */
  uncollectedBytes: 256 * 1024 * 1024,
  cacheBytes: 256 * 1024 * 1024,
  timeoutSeconds: 30,
  redirects: 10,
  retries: 2,
  retryAfterSeconds: 120,
  requestsPerHost: 8,
  elementDepth: 512,
  jsonDepth: 512,
} as const;

export function formatBytes(bytes: number): string {
  if (bytes >= 1024 * 1024) return `${Number((bytes / 1024 / 1024).toFixed(1))} MiB`;
  return bytes >= 1024 ? `${Number((bytes / 1024).toFixed(1))} KiB` : `${bytes} bytes`;
}

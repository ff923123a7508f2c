import type { HeaderMap, HttpResponse } from '../../net/index.js';

const SECRET_NAME =
  /cookie|auth(?!or(?!iz))|token|secret|passw|pwd|credential|signature|session|jwt|api-?_?key|(^|[-_])(key|sig|code|sid)$/i;
/** They describe one connection or one transfer, and the stored body is already decoded. */
const TRANSFER_HEADER = /^(connection|keep-alive|transfer-encoding|content-encoding|content-length|age)$/;

/** The value of a `Cache-Control` directive: empty when it has none, undefined when it is absent. */
export function directive(headers: HeaderMap, name: string): string | undefined {
  for (const part of headers['cache-control']?.toLowerCase().split(',') ?? []) {
    const [key = '', value = ''] = part.split('=');
    if (key.trim() === name) return value.replaceAll('"', '').trim();
  }
  return undefined;
}

/** Whether the URL carries a password or a key, as a signed link does. */
export function holdsSecret(url: string): boolean {
  const { username, password, searchParams } = new URL(url);
  return Boolean(username || password) || [...searchParams.keys()].some((name) => SECRET_NAME.test(name));
}

export const isStorable = ({ url, status, headers, redirects }: HttpResponse): boolean =>
  (status === 200 || status === 203) &&
  directive(headers, 'no-store') === undefined &&
  !headers.vary?.includes('*') &&
  ![url, ...redirects.map((redirect) => redirect.url)].some(holdsSecret);

export const storableHeaders = (headers: HeaderMap): HeaderMap =>
  Object.fromEntries(
    Object.entries(headers).filter(([name]) => !SECRET_NAME.test(name) && !TRANSFER_HEADER.test(name)),
  );

/** Sites that serve Markdown on request often forget to say `Vary: Accept`. */
export const variesByAccept = (headers: HeaderMap): boolean =>
  /(^|,)\s*accept\s*(,|$)/i.test(headers.vary ?? '') || /markdown|text\/plain/i.test(headers['content-type'] ?? '');

/** For how long after `requestedAt` the server declared a response fresh (RFC 9111, 4.2). Nothing is guessed. */
export function freshForMs(headers: HeaderMap, requestedAt: number): number {
  if (directive(headers, 'no-cache') !== undefined) return 0;
  if (headers['cache-control'] === undefined && /no-cache/i.test(headers.pragma ?? '')) return 0;
  const sentAt = Date.parse(headers.date ?? '') || requestedAt;
  const maxAge = directive(headers, 'max-age');
  // Date.parse would read the "0" or "-1" that servers send for "already expired" as a year.
  const expiresAt = /\d:\d\d:\d/.test(headers.expires ?? '') ? Date.parse(headers.expires ?? '') : 0;
  const lifetime = maxAge === undefined ? expiresAt - sentAt : /^\d+$/.test(maxAge) ? Number(maxAge) * 1000 : 0;
  const age = Math.max(0, requestedAt - sentAt, Number.parseInt(headers.age ?? '', 10) * 1000 || 0);
  return Math.max(0, lifetime - age) || 0;
}

/** The headers that ask for the body only if it has changed. */
export function conditionsFor({ etag, 'last-modified': modified, date }: HeaderMap): Record<string, string> {
  if (etag) return { 'if-none-match': etag };
  // Dates count whole seconds, so a page sent in the second of its last change may have changed again unseen.
  return modified && modified !== date ? { 'if-modified-since': modified } : {};
}

/** A 304 renews the stored headers, but has no body whose type it could change. */
export const confirmHeaders = (stored: HeaderMap, renewed: HeaderMap): HeaderMap => ({
  ...stored,
  ...renewed,
  date: renewed.date,
  'content-type': stored['content-type'],
});

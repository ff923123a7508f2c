import { SitesiftError } from './errors.js';

export function tryParseUrl(reference: string, base?: string | URL): URL | undefined {
  try {
    return new URL(reference, base);
  } catch {
    return undefined;
  }
}

export const isWebUrl = (url: URL): boolean => url.protocol === 'http:' || url.protocol === 'https:';

const BARE_HOST = /^(localhost|\[[\da-f:]+\]|[\p{L}\p{N}-]+(\.[\p{L}\p{N}-]+)+)(:\d+)?([/?#]|$)/iu;
const LOCAL_HOST = /^(localhost|\[|\d+\.\d+\.\d+\.\d+)/i;

/** Whether text such as `example.com/docs` is a URL that only lacks its scheme. */
export const isBareHost = (text: string): boolean => BARE_HOST.test(text);

/** Reads a URL as people type it. A missing scheme is https, or http for localhost and IP addresses. */
export function parseWebUrl(input: string): URL {
  const text = String(input).trim();
  const url = tryParseUrl(isBareHost(text) ? `${LOCAL_HOST.test(text) ? 'http' : 'https'}://${text}` : text);
  if (!url) {
    throw new SitesiftError(
      'INVALID_URL',
      `"${redactUrl(text)}" is not a URL. Write it like https://example.com/page.`,
    );
  }
  if (!isWebUrl(url)) {
    throw new SitesiftError(
      'INVALID_URL',
      `Cannot fetch "${redactUrl(text)}": only http and https URLs are supported.`,
    );
  }
  return url;
}

/** The URL without its user name and password, fit for a message or a stored file. */
export const redactUrl = (url: string): string => url.replace(/^([a-z][a-z\d+.-]*:\/\/)[^/?#]*@/i, '$1');

export function withoutFragment(url: string): string {
  const hash = url.indexOf('#');
  return hash < 0 ? url : url.slice(0, hash);
}

/** Percent-decodes, leaving malformed text as it is. */
export function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

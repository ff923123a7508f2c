import { percentDecode, usageError, VERSION } from '../core/index.js';
import { ACCEPTED_ENCODINGS } from './body.js';

const DEFAULT_USER_AGENT = `Mozilla/5.0 (compatible; sitesift/${VERSION})`;
export const ACCEPT_HTML = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8';
export const ACCEPT_MARKDOWN = 'text/markdown,text/html;q=0.9,application/xhtml+xml;q=0.9,*/*;q=0.8';

export const DEFAULT_HEADERS = {
  'user-agent': DEFAULT_USER_AGENT,
  accept: ACCEPT_HTML,
  'accept-encoding': ACCEPTED_ENCODINGS,
};

// Any other header may hold a key, whatever its name.
const HARMLESS = /^(accept(-[a-z]+)?|user-agent|cache-control|dnt)$/;

// Node holds a header's bytes, one to a character. Browsers, their exports and impit hold text.
export const toBytes = (text: string): string => Buffer.from(text).toString('latin1');
export const toText = (bytes: string): string => Buffer.from(bytes, 'latin1').toString();

/** Checks a caller's headers, and puts their names in lower case. */
export function normaliseHeaders(headers: Record<string, string | undefined> = {}): Record<string, string> {
  const entries = Object.entries(headers).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) throw usageError(`${JSON.stringify(name)} is not a valid header name.`);
    if (/[^\t\x20-\x7e\x80-\xff]/.test(value)) {
      throw usageError(
        `The value of the ${name} header holds a line break or another character that HTTP cannot carry.`,
      );
    }
    return [[name.toLowerCase(), value] as const];
  });
  return Object.fromEntries(entries);
}

/** The headers that may go to an origin that the caller did not name. */
export const withoutCredentials = (headers: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => HARMLESS.test(name)));

/** The header that stands for the `user:password@` of a URL. */
export function basicAuthorization({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  return {
    authorization: `Basic ${Buffer.from(`${percentDecode(username)}:${percentDecode(password)}`).toString('base64')}`,
  };
}

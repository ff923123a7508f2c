import { isJsonObject, type Json, option, tryParseJson, tryParseUrl, usageError } from '../../core/index.js';
import type { CookieRecord } from '../../net/index.js';
import { linesOf } from './set-up-file.js';

// Tabs, or the spaces that an editor has made of them. The value may be empty or hold spaces.
const NETSCAPE_LINE =
  /^(#HttpOnly_)?([^\s#]\S*)\s+(true|false)\s+(\S+)\s+(true|false)(?:\s+(-?[\d.]+)|\t)\s+(\S+)(?:\s+(.*))?$/is;
const SAME_SITE: Record<string, CookieRecord['sameSite']> = {
  strict: 'Strict',
  lax: 'Lax',
  none: 'None',
  no_restriction: 'None',
};
const LATEST_SECONDS = 253_402_300_799;
const UNSENDABLE = /[\p{Cc};]/u;

const domainOf = (domain: string, hasSubdomains: boolean): string =>
  (hasSubdomains ? '.' : '') + domain.replace(/^\.|:\d+$/g, '').toLowerCase();

/** Exports give seconds, milliseconds or a date. Zero and less mean that the cookie ends with the visit. */
function expiryOf(given: Json | undefined): number {
  const number = Number(given) || Date.parse(/[a-z]/i.test(String(given)) ? String(given) : '') / 1000;
  return number > 0 ? Math.min(LATEST_SECONDS, Math.floor(number > LATEST_SECONDS ? number / 1000 : number)) : -1;
}

function fromLine(line: string): CookieRecord | undefined {
  // Where the tabs are intact, a name that is empty or has spaces must not be mistaken for a part of the value.
  if (/^(?:[^\t]+\t){5}(?:[^\t ]* [^\t]*)?\t[^\t]+$/.test(line)) return undefined;
  const [, httpOnly, domain, subdomains = '', path = '/', secure = '', expiry, name, value = ''] =
    NETSCAPE_LINE.exec(line) ?? [];
  if (!domain || !name) return undefined;
  return {
    name,
    value,
    domain: domainOf(domain, /true/i.test(subdomains) || domain.startsWith('.')),
    path,
    expires: expiryOf(expiry),
    httpOnly: httpOnly !== undefined,
    secure: /true/i.test(secure),
  };
}

/** The forms of browser extensions, DevTools, Playwright, Puppeteer and Selenium. */
export function cookieFromJson(entry: Json): CookieRecord | undefined {
  if (!isJsonObject(entry)) return undefined;
  const { name, value, hostOnly, path } = entry;
  const domain = entry.domain ?? tryParseUrl(String(entry.url))?.hostname;
  if (typeof name !== 'string' || typeof domain !== 'string' || !domain) return undefined;
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  return {
    name,
    value: String(value),
    domain: domainOf(domain, typeof hostOnly === 'boolean' ? !hostOnly : domain.startsWith('.')),
    path: typeof path === 'string' && path ? path : '/',
    expires: expiryOf(entry.expirationDate ?? entry.expires ?? entry.expiry),
    httpOnly: entry.httpOnly === true,
    secure: entry.secure === true,
    sameSite: SAME_SITE[String(entry.sameSite).toLowerCase()],
  };
}

function entriesIn(text: string, path: string): { place: string; cookie?: CookieRecord }[] {
  if (!/^\s*[[{]/.test(text)) {
    return linesOf(text).flatMap((line, index) =>
      /^\s*(#(?!HttpOnly_)|$)/i.test(line) ? [] : { place: `Line ${index + 1}`, cookie: fromLine(line.trim()) },
    );
  }
  const json = tryParseJson(text);
  if (json === undefined) throw usageError(`${path} is not valid JSON. Export the cookies again.`);
  const list = isJsonObject(json) ? (json.cookies ?? json) : json;
  return [list].flat().map((entry, index) => ({ place: `Entry ${index + 1}`, cookie: cookieFromJson(entry) }));
}

/** Reads a Netscape cookies.txt or a JSON export. No message repeats what the file holds. */
export function parseCookieFile(text: string, path: string, warn?: (message: string) => void): CookieRecord[] {
  const entries = entriesIn(text, path).map(({ place, cookie }) => ({
    place,
    cookie: cookie && !UNSENDABLE.test(cookie.name + cookie.value) ? cookie : undefined,
  }));
  const cookies = entries.flatMap(({ cookie }) => cookie ?? []);
  if (cookies.length === 0)
    throw usageError(
      `${path} holds no cookies. Give a Netscape cookies.txt or a JSON export, or use ${option('cookies')} name=value.`,
    );
  for (const { place, cookie } of entries) if (!cookie) warn?.(`${place} of ${path} is not a cookie, and was skipped.`);
  if (cookies.every(({ expires }) => expires >= 0 && expires * 1000 < Date.now()))
    warn?.(`Every cookie in ${path} has expired. Export them again.`);
  return cookies;
}

import { messageOf, option, SitesiftError } from '../core/index.js';
import { networkError } from '../net/index.js';

/** Playwright's message, without the name of its method and the log that follows. */
export const firstLineOf = (error: unknown): string =>
  (messageOf(error).split('\n')[0] ?? '').replace(/^\w+\.\w+: (Error: )?/, '').replace(/[.:]$/, '');

export const isTimeout = (error: unknown): boolean => error instanceof Error && error.name === 'TimeoutError';

export const crashError = (url: string): SitesiftError =>
  new SitesiftError(
    'BROWSER_CRASHED',
    `The browser crashed on ${url}. Try again, with a lower ${option('concurrency')}.`,
    {
      url,
    },
  );

/** Gives one of Chromium's `net::ERR_` names the code and advice that the same fault has in the HTTP tier. */
export function navigationError(name: string, url: URL): SitesiftError {
  if (/TOO_MANY_REDIRECTS/.test(name))
    return new SitesiftError('TOO_MANY_REDIRECTS', `${url.href} redirects in a loop.`, { url: url.href });
  if (/PROXY_CONNECTION_FAILED/.test(name)) {
    const message = 'The browser cannot reach the proxy on this machine. Give a remote browser a proxy of its own.';
    return new SitesiftError('REMOTE_BROWSER', message, { url: url.href });
  }
  const isLost = /EMPTY_RESPONSE|CONNECTION_(RESET|CLOSED)/.test(name);
  const code = isLost ? 'ECONNRESET' : /NAME_NOT_RESOLVED/.test(name) ? 'ENOTFOUND' : name;
  return networkError(Object.assign(new Error(name), { code }), url, undefined);
}

import { option, parseWebUrl, type Quality, redactUrl, SitesiftError } from '../../core/index.js';
import type { HttpResponse } from '../../net/index.js';
import { kindOf } from '../kind.js';
import { sourceOf, toDocument } from '../opened-page.js';
import type { PageRequest, RawPage } from './messages.js';

const WALLS = {
  'bot-challenge': { code: 'CHALLENGE', name: 'a bot challenge', step: 'pass it yourself' },
  'login-wall': { code: 'LOGIN_REQUIRED', name: 'a login wall', step: 'sign in' },
  paywall: { code: 'PAYWALL', name: 'a paywall', step: 'sign in with your subscription' },
} as const;

export type Wall = keyof typeof WALLS;

export const wallAmong = (issues: string[] = []): Wall | undefined =>
  issues.find((issue): issue is Wall => Object.hasOwn(WALLS, issue));

export const isHtml = ({ body, headers }: HttpResponse): boolean =>
  kindOf(body, headers['content-type'], '') === 'html';

/** The quality of a whole page, whatever part of it the caller wants. */
export async function qualityOf(response: HttpResponse): Promise<Quality | undefined> {
  return isHtml(response) ? (await toDocument(sourceOf(response), { url: response.url })).quality : undefined;
}

export const wallOf = async (response: HttpResponse): Promise<Wall | undefined> =>
  wallAmong((await qualityOf(response))?.issues);

export function wallError(wall: Wall, url: string, { status, attempts }: RawPage, session?: string): SitesiftError {
  const { code, name, step } = WALLS[wall];
  const advice =
    session === undefined
      ? `Add ${option('wait')} to ${step} in a window, or save a session with \`sitesift login <url>\` and pass ${option('session')}.`
      : `The session "${session}" may have expired: ${step} again with \`sitesift login <url> --session ${session}\`.`;
  const notes = [
    ...(status < 300 ? [] : [`status ${status}`]),
    ...(attempts.length < 2 ? [] : [`tried ${attempts.map(({ tier }) => tier).join(', ')}`]),
  ];
  const message = `${url} is behind ${name}${notes.length > 0 ? ` (${notes.join('; ')})` : ''}. ${advice}`;
  return new SitesiftError(code, message, { url, status });
}

const LOGIN_PATH = /log-?[io]n|sign[-_]?in|auth|session|sso\b|anmeld|connexion/i;

/** The error for a login wall that was taken as a page, unless it is the one that the request asked for. */
export function unaskedLogin(
  { url, method = 'GET', session }: Pick<PageRequest, 'url' | 'method' | 'session'>,
  page: RawPage,
): SitesiftError | undefined {
  const { hostname, pathname } = parseWebUrl(String(url));
  const isAskedFor =
    method.toUpperCase() === 'GET' &&
    LOGIN_PATH.test(`${hostname.split('.')[0]} ${pathname}`.replace(/authors?/gi, ''));
  const isWall = page.attempts.at(-1)?.outcome === 'login-wall';
  return isWall && !isAskedFor ? wallError('login-wall', redactUrl(String(url)), page, session) : undefined;
}

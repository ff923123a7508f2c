import { type Quality, SitesiftError } from '../../core/index.js';
import type { HttpResponse } from '../../net/index.js';
import { kindOf } from '../kind.js';
import { sourceOf, toDocument } from '../to-document.js';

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

export function wallError(wall: Wall, url: string, status: number, session: string | undefined): SitesiftError {
  const { code, name, step } = WALLS[wall];
  const advice =
    session === undefined
      ? `Add --wait to ${step} in a window, or save a session with \`sitesift login <url>\` and pass --session.`
      : `The session "${session}" may have expired: ${step} again with \`sitesift login <url> --session ${session}\`.`;
  return new SitesiftError(code, `${url} is behind ${name}${status < 300 ? '' : ` (status ${status})`}. ${advice}`, {
    url,
    status,
  });
}

import { createRenderer } from '../../browser/index.js';
import { parseWebUrl, SitesiftError } from '../../core/index.js';
import { plainTransport, statusError } from '../../net/index.js';
import { type AccessOptions, renderOptionsOf } from '../tiers/options.js';
import { wallOf } from '../tiers/walls.js';
import { sessionPath } from './saved.js';
import { Sessions } from './sessions.js';

export interface SignedIn {
  session: string;
  path: string;
  cookies: number;
  /** How many origins keep something in the browser's storage. */
  origins: number;
}

/** Opens a window for a person to sign in, or lets `actions` do it without one, and saves the session. */
export async function signIn(address: string, options: AccessOptions): Promise<SignedIn> {
  const url = parseWebUrl(address);
  const session =
    options.session ??
    url.hostname
      .replace(/^www\.|[[\]]/g, '')
      .replace(/\W/g, (sign) => (sign === '.' ? sign : '-'))
      .replace(/^\W+/, '');
  const sessions = new Sessions({ ...options, session }, () => plainTransport, true);
  const render = renderOptionsOf(options);
  const isScripted = Boolean(render.actions?.length || render.js);
  const person = isScripted ? undefined : { confirm: options.onWait, onlySignsIn: true };
  const renderer = await createRenderer(options);
  try {
    const warn = options.onWarning ?? (() => undefined);
    const page = await renderer.render({ url, render, isStealthy: true, person, wallOf, warn }, sessions.main);
    if (isScripted && page && page.status >= 400) throw statusError(page.url, page.status);
    if (isScripted && page && (await wallOf(page))) {
      const message = `${page.url} still asks for a sign-in or a check, so no session was saved. Check the steps and the password.`;
      throw new SitesiftError('LOGIN_FAILED', message, { url: page.url });
    }
  } finally {
    await renderer.close();
  }
  if ((await sessions.main.client.cookies.list()).length === 0 && !sessions.main.storage?.length)
    throw new SitesiftError(
      'LOGIN_FAILED',
      `${url.host} stored nothing in the browser, so no session was saved. Finish signing in first.`,
    );
  const { cookies, origins } = await sessions.save(session);
  return { session, path: sessionPath(session), cookies: cookies.length, origins: origins.length };
}

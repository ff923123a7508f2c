import { SitesiftError } from '../core/index.js';
import type { Person, Rendering } from './messages.js';
import type { Profile } from './profile.js';
import type { Tab } from './tab.js';

const POLL_MS = 500;
const LONGEST_WAIT_MS = 15 * 60_000;

/** A site may add a query to the address on the way back from signing in. */
export function isAt(address: string, wanted: URL): boolean {
  const { origin, pathname } = new URL(address);
  return origin === wanted.origin && pathname.replace(/\/$/, '') === wanted.pathname.replace(/\/$/, '');
}

/**
 * Waits until the person says that they are done, closes the window, reaches `waitFor`, or has made the page's
 * wall go away. A wall gone on another page proves nothing, since that may be a second step of signing in.
 */
export async function waitForPerson(
  tab: Tab,
  profile: Profile,
  person: Person,
  look: () => Promise<Rendering>,
): Promise<void> {
  const { page, visit } = tab;
  const deadline = Date.now() + LONGEST_WAIT_MS;
  let isConfirmed = false;
  let hasMetWall = false;
  void person.confirm?.().then(() => {
    isConfirmed = true;
  });

  async function isThrough(): Promise<boolean> {
    // Quitting the browser takes its cookies with it, so they are collected as they come.
    await profile.cookies.sync();
    if (visit.render.waitFor) return (await tab.within(page.locator(visit.render.waitFor).count())) > 0;
    const rendering = await look();
    const isWall = rendering.status >= 400 || (await visit.wallOf(rendering)) !== undefined;
    hasMetWall ||= isWall;
    if (isWall) return false;
    return hasMetWall ? isAt(rendering.url, new URL(tab.url)) : person.isOnlyForWalls === true;
  }

  try {
    while (!isConfirmed && !(await isThrough())) {
      if (Date.now() > deadline)
        throw new SitesiftError('TIMEOUT', `Nobody finished with the window for ${tab.url} within 15 minutes.`);
      await tab.pause(POLL_MS);
    }
  } catch (error) {
    if (!page.isClosed()) throw error;
  }
}

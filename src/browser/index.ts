import type { BrowserOptions } from './messages.js';
import type { Renderer } from './renderer.js';

export { checkActions } from './check-actions.js';
export { findBrowser, hasDisplay } from './find.js';
export type * from './messages.js';
export type { Renderer };

/** The code that drives a browser loads here, and the browser's package later still. */
export const createRenderer = async (options: BrowserOptions): Promise<Renderer> =>
  new (await import('./renderer.js')).Renderer(options);

/** Starts the browser, and ends it again. Returns its version. */
export async function browserVersion(options: BrowserOptions): Promise<string> {
  const browser = await (await import('./launch.js')).launch(options);
  await browser.close();
  return browser.version();
}

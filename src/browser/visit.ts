import { setTimeout as sleep } from 'node:timers/promises';
import type { Page, Response } from 'playwright-core';
import { abortedError, option, redactUrl, SitesiftError } from '../core/index.js';
import { type Try, timeoutError, tooLargeError } from '../net/index.js';
import { performAll, runScript, waitFor } from './actions.js';
import { crashError, firstLineOf, isTimeout } from './failures.js';
import { dismissConsent } from './in-page/consent.js';
import { openPanels } from './in-page/panels.js';
import { Interceptor } from './intercept.js';
import { captureJson } from './json-capture.js';
import type { Rendering, RenderRequest } from './messages.js';
import { type Entry, Navigation } from './navigation.js';
import { isAt, waitForPerson } from './person.js';
import { takePictures } from './pictures.js';
import type { Profile } from './profile.js';
import { scrollThrough } from './scroll.js';
import { settle } from './settle.js';
import { Tab } from './tab.js';

/** How long a challenge gets to pass by itself. */
const CHALLENGE_MS = 6000;
/** In letters. A longer page is not worth converting to see whether it is one. */
const LONGEST_CHALLENGE = 2000;
const CLOSE_MS = 5000;
const PANELS_MS = 8000;
/** They describe the shell that the server sent, not what scripts made of it. */
const STALE_HEADERS = /^(etag|last-modified|content-(length|encoding))$/;

/** One page, from opening it to its rendering. */
class PageVisit {
  readonly tab: Tab;
  readonly #navigation: Navigation;
  readonly #maxBytes: number;

  constructor(
    page: Page,
    private readonly profile: Profile,
    private readonly visit: RenderRequest,
    one: Try,
    private readonly entry: Entry,
  ) {
    const { timeoutMs, maxBytes } = profile.traits.identity.client.options;
    this.tab = new Tab(page, visit, timeoutMs);
    this.#navigation = new Navigation(this.tab, profile, one, entry);
    this.#maxBytes = visit.maxBytes ?? maxBytes;
  }

  /** Undefined when a person has closed the window, or came only to sign in. */
  async run(): Promise<Rendering | undefined> {
    const { tab, profile, visit } = this;
    const { render, person, warn } = visit;
    const json = render.captureJson ? captureJson(tab.page, this.#maxBytes, warn) : undefined;
    await tab.within(Promise.all([profile.cookies.sync(), Interceptor.attach(tab, profile, this.#navigation)]));
    const answer = await this.#open();
    if (person) {
      this.#navigation.isLed = true;
      await waitForPerson(tab, profile, person, () => this.#look());
      if (tab.page.isClosed() || person.onlySignsIn) return undefined;
      if (!isAt(tab.page.url(), this.entry.url)) await this.#open();
    }
    const isSettled = await this.#prepare();
    if (!isSettled && !render.waitFor && !render.scroll)
      warn(`${tab.url} was still changing when it was read. Name what to wait for with ${option('waitFor')}.`);

    const shown = await this.#look(render.scroll ? await scrollThrough(tab) : undefined);
    const pictures = await takePictures(tab);
    // Whoever acts on the page, or has scrolled it, has it in the state that they want.
    const isSteered = person || render.scroll || render.js || render.actions?.length;
    const rendering = isSteered ? shown : await this.#withPanels(shown);
    const served = visit.keepsServed
      ? await tab.within(Promise.resolve(answer?.body())).catch(() => undefined)
      : undefined;
    return {
      ...rendering,
      ...pictures,
      served,
      ...(render.snapshot && { snapshot: rendering.body }),
      ...(json && { json: await tab.within(json()) }),
    };
  }

  #open(): Promise<Response | null> {
    const { tab } = this;
    return tab.within(tab.page.goto(this.entry.url.href, { waitUntil: 'commit' })).catch(async (error) => {
      // The interceptor is about to stop the tab with a better reason.
      if (/net::ERR_/.test(String(error))) await tab.pause(1000);
      throw error;
    });
  }

  /** Brings the page to the state in which it is read. Returns whether it came to rest. */
  async #prepare(): Promise<boolean> {
    const { tab } = this;
    const { actions = [], js, waitFor: selector } = this.visit.render;
    let isSettled = await settle(tab);
    if ((await tab.measure()).prose < LONGEST_CHALLENGE) await this.#sitOutChallenge();
    if (await tab.ask(() => tab.page.evaluate(dismissConsent))) isSettled = await settle(tab);
    if (actions.length === 0 && !js && !selector) return isSettled;

    this.#navigation.isLed = actions.length > 0 || Boolean(js);
    await performAll(tab, actions);
    if (js) await runScript(tab, js);
    if (selector) await waitFor(tab, selector);
    return settle(tab);
  }

  /** The page with its unloaded tabs and sections opened, unless that led elsewhere or lost something. */
  async #withPanels(shown: Rendering): Promise<Rendering> {
    const { tab } = this;
    if (!(await tab.ask(() => tab.page.evaluate(openPanels, 0)))) return shown;
    await tab.ask(() => tab.page.evaluate(openPanels, Math.min(PANELS_MS, tab.timeoutMs / 2)));
    await settle(tab);
    const opened = await this.#look();
    return opened.url === shown.url && opened.body.length > shown.body.length ? opened : shown;
  }

  /** Some checks only ask to be run. Nothing is clicked or solved. */
  async #sitOutChallenge(): Promise<void> {
    const deadline = Date.now() + Math.min(CHALLENGE_MS, this.tab.timeoutMs);
    while ((await this.visit.wallOf(await this.#look())) === 'bot-challenge' && Date.now() < deadline)
      await settle(this.tab);
  }

  async #look(html?: string): Promise<Rendering> {
    const body = Buffer.from(html ?? (await this.tab.html()));
    if (body.length > this.#maxBytes) throw tooLargeError(this.tab.url, this.#maxBytes);
    const { head, redirects, url: last } = this.#navigation;
    const headers = Object.fromEntries(Object.entries(head.headers).filter(([name]) => !STALE_HEADERS.test(name)));
    const shown = this.tab.page.url();
    return {
      url: redactUrl(/^https?:/.test(shown) ? shown : last.href),
      status: head.status,
      headers: { ...headers, 'content-type': 'text/html; charset=utf-8' },
      redirects,
      body,
    };
  }
}

function explain(error: unknown, tab: Tab): unknown {
  if (error instanceof SitesiftError || !(error instanceof Error)) return error;
  if (isTimeout(error)) return timeoutError(tab.url, tab.timeoutMs);
  if (tab.page.isClosed() || /crashed|has been closed/.test(error.message)) return crashError(tab.url);
  return new SitesiftError('BROWSER_ERROR', `The browser could not read ${tab.url}: ${firstLineOf(error)}.`, {
    url: tab.url,
  });
}

/** Renders one page in a profile, and closes it on every path. Throws a `Detour` for an answer that is no page. */
export async function visitPage(
  profile: Profile,
  visit: RenderRequest,
  one: Try,
  entry: Entry,
): Promise<Rendering | undefined> {
  const page = await profile.context.newPage();
  const pageVisit = new PageVisit(page, profile, visit, one, entry);
  const { tab } = pageVisit;
  const cancel = (): void => one.signal && tab.stop(abortedError(one.signal));
  one.signal?.addEventListener('abort', cancel);
  if (one.signal?.aborted) cancel();
  if (!visit.person) page.on('popup', (popup) => void popup.close().catch(() => undefined));
  try {
    return await pageVisit.run();
  } catch (error) {
    if (visit.person && page.isClosed() && !one.signal?.aborted) return undefined;
    throw explain(error, tab);
  } finally {
    one.signal?.removeEventListener('abort', cancel);
    tab.stop(crashError(tab.url));
    const closing = (visit.person ? profile.remember() : profile.cookies.sync()).finally(() => page.close());
    await Promise.race([closing.catch(() => undefined), sleep(CLOSE_MS, undefined, { ref: false })]);
  }
}
